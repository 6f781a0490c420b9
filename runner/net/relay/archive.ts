import { KIB } from "../../base/limits.ts";
import { NET } from "../protocol/limits.ts";
import type { Client } from "./client.ts";

/** How much of an archive a member has been sent. */
export interface Bookmark {
  bytes: number;
  entries: number;
}

/** The memory that all of a relay's rooms share. */
export interface Store {
  freeBytes: number;
}

/** Roughly what keeping an entry takes, besides its text. */
const ENTRY_BYTES = 32;
/** A download goes on while less than this waits in the socket, by so many pieces at a time. */
const [LOW_WATER_BYTES, PIECES_AT_ONCE] = [256 * KIB, 16];

/** A room's cart and its input so far, for those who come later. The relay never looks into the cart. */
export class Archive {
  private readonly chunks: Uint8Array[] = [];
  private setupBytes = 0;
  /** As JSON. Undefined once there has been too much to keep. */
  private entries: string[] | undefined = [];
  private entryBytes = 0;

  constructor(
    /** Of the whole setup. */
    readonly bytes: number,
    private readonly store: Store,
  ) {}

  get hasSetup(): boolean {
    return this.setupBytes === this.bytes;
  }

  get hasHistory(): boolean {
    return this.entries !== undefined;
  }

  get nextChunkBytes(): number {
    return Math.min(this.bytes - this.setupBytes, NET.chunkBytes);
  }

  /** Whether a member can have got so far. */
  reaches({ bytes, entries }: Bookmark): boolean {
    const isBetweenChunks = bytes === this.bytes || (bytes < this.bytes && bytes % NET.chunkBytes === 0);
    return isBetweenChunks && entries <= (this.entries?.length ?? 0);
  }

  /** False if the relay has no room for it. */
  addChunk(chunk: Uint8Array): boolean {
    if (chunk.length > this.store.freeBytes) return false;
    // A copy, as a socket's message may be a view of a larger buffer.
    this.chunks.push(new Uint8Array(chunk));
    this.setupBytes += chunk.length;
    this.store.freeBytes -= chunk.length;
    return true;
  }

  addEntry(json: string): void {
    const bytes = json.length + ENTRY_BYTES;
    if (bytes > this.store.freeBytes || this.entryBytes + bytes > NET.historyLength) this.dropHistory();
    if (!this.entries) return;
    this.entries.push(json);
    this.entryBytes += bytes;
    this.store.freeBytes -= bytes;
  }

  /** Sends some more, as fast as the client takes it. Tells whether it now has everything. */
  sendOn(client: Client, bookmark: Bookmark): boolean {
    const { entries = [] } = this;
    for (let piece = 0; piece < PIECES_AT_ONCE && client.wire.bufferedBytes < LOW_WATER_BYTES; piece++) {
      if (bookmark.bytes < this.bytes) {
        const chunk = this.chunks[bookmark.bytes / NET.chunkBytes];
        bookmark.bytes += chunk.length;
        client.send(chunk);
      } else if (bookmark.entries < entries.length) {
        const first = bookmark.entries;
        for (let length = 0; length < NET.chunkBytes && bookmark.entries < entries.length; )
          length += entries[bookmark.entries++].length;
        client.send(`[${entries.slice(first, bookmark.entries)}]`);
      }
    }
    return bookmark.bytes === this.bytes && bookmark.entries === entries.length;
  }

  release(): void {
    this.dropHistory();
    this.store.freeBytes += this.setupBytes;
  }

  private dropHistory(): void {
    this.store.freeBytes += this.entryBytes;
    this.entryBytes = 0;
    this.entries = undefined;
  }
}
