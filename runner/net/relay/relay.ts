import { type PeerMessage, ProtocolError, type Refusal, readPeerMessage } from "../protocol/messages.ts";
import { Archive, type Store } from "./archive.ts";
import { Client, type Wire } from "./client.ts";
import { RELAY_LIMITS, type RelayLimits } from "./limits.ts";
import { Room } from "./room.ts";

/** What a socket calls. */
export interface WireListener {
  onMessage(data: string | Uint8Array): void;
  onClose(): void;
}

/** Where a client is: nowhere until it has greeted, and for a host, sending its cart before it is in its room. */
interface Visit {
  room?: Room;
  upload?: { readonly archive: Archive; readonly name: string };
}

/** How often `sweep` should be called. */
export const SWEEP_MS = 40;
/** Those who are dropped for these may come back to their seats. */
const BLAMELESS: readonly Refusal[] = ["idle", "slow"];

/** The rooms of one server, and the limits on its clients. It knows no sockets and no clock of its own. */
export class Relay {
  private readonly limits: RelayLimits;
  private readonly store: Store;
  private readonly visits = new Map<Client, Visit>();
  private readonly rooms = new Map<string, { readonly room: Room; readonly address: string | undefined }>();

  constructor(
    private readonly now: () => number,
    limits: Partial<RelayLimits> = {},
  ) {
    this.limits = { ...RELAY_LIMITS, ...limits };
    this.store = { freeBytes: this.limits.storedBytes };
  }

  /** The most connections that it can have a use for. */
  get maxClients(): number {
    return this.limits.rooms * this.limits.members;
  }

  get stats(): { rooms: number; clients: number; storedBytes: number } {
    const storedBytes = this.limits.storedBytes - this.store.freeBytes;
    return { rooms: this.rooms.size, clients: this.visits.size, storedBytes };
  }

  accept(wire: Wire): WireListener {
    const client = new Client(wire, this.limits, this.now());
    const neighbours = wire.address ? [...this.visits.keys()].filter((it) => it.wire.address === wire.address) : [];
    this.visits.set(client, {});
    if (this.visits.size > this.maxClients || neighbours.length >= this.limits.clientsPerAddress)
      this.drop(client, "busy");
    return { onMessage: (data) => this.receive(client, data), onClose: () => this.forget(client, true) };
  }

  sweep(): void {
    const { limits } = this;
    const now = this.now();
    for (const [name, { room }] of this.rooms) {
      room.sweep();
      if (!room.isAbandoned) continue;
      room.archive.release();
      this.rooms.delete(name);
    }
    for (const [client, { room, upload }] of this.visits) {
      const isLate = !room && now > client.openedAt + (upload ? limits.transferMs : limits.greetingMs);
      const refusal = client.refusal ?? (isLate || now > client.heardAt + limits.idleMs ? "idle" : undefined);
      if (refusal) this.drop(client, refusal);
    }
  }

  private receive(client: Client, data: string | Uint8Array): void {
    const visit = this.visits.get(client);
    if (!visit) return;
    try {
      client.refusal ??=
        typeof data === "string" ? this.takeText(client, visit, data) : this.takeChunk(client, visit, data);
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      client.refusal = "malformed";
    }
    if (client.refusal) this.drop(client, client.refusal);
  }

  private takeText(client: Client, visit: Visit, text: string): Refusal | undefined {
    if (!client.mayHaveSent(text.length, this.now())) return "flooding";
    const message = readPeerMessage(text);
    if (message === "version") return message;
    const { room, upload } = visit;
    if (message.type === "host" || message.type === "join") {
      if (room || upload) return "malformed";
      return message.type === "host" ? this.beginUpload(client, visit, message) : this.join(client, visit, message);
    }
    if (message.type === "leave") {
      this.forget(client, false);
      client.wire.close();
    } else if (!room) return "malformed";
    else if (message.type === "ping") client.tell({ type: "pong", at: message.at });
    else room.receive(client, message);
    return undefined;
  }

  private beginUpload(
    client: Client,
    visit: Visit,
    { bytes, name }: PeerMessage & { type: "host" },
  ): Refusal | undefined {
    if (bytes > this.limits.cartBytes) return "tooLarge";
    if (!this.hasRoomFor(client) || bytes > this.store.freeBytes) return "busy";
    visit.upload = { archive: new Archive(bytes, this.store), name };
    return undefined;
  }

  /** The pieces of a cart count towards no rate: their size and their number are fixed. */
  private takeChunk(client: Client, visit: Visit, chunk: Uint8Array): Refusal | undefined {
    if (chunk.length !== visit.upload?.archive.nextChunkBytes) return "malformed";
    const { archive, name } = visit.upload;
    client.heardAt = this.now();
    if (!archive.addChunk(chunk)) return "busy";
    if (!archive.hasSetup) return undefined;
    visit.upload = undefined;
    visit.room = new Room(archive, this.limits, this.now);
    this.rooms.set(visit.room.name, { room: visit.room, address: client.wire.address });
    return visit.room.admit(client, { name, plays: true, bytes: archive.bytes, entries: 0 });
  }

  private join(client: Client, visit: Visit, message: PeerMessage & { type: "join" }): Refusal | undefined {
    visit.room = this.rooms.get(message.room)?.room;
    return visit.room ? visit.room.admit(client, message) : "noRoom";
  }

  /** A cart that is on its way up counts as a room. */
  private hasRoomFor({ wire: { address } }: Client): boolean {
    const uploading = [...this.visits].filter(([, { upload }]) => upload).map(([{ wire }]) => wire);
    const all = [...this.rooms.values(), ...uploading];
    const own = address ? all.filter((each) => each.address === address) : [];
    return all.length < this.limits.rooms && own.length < this.limits.roomsPerAddress;
  }

  private drop(client: Client, reason: Refusal): void {
    this.forget(client, BLAMELESS.includes(reason));
    client.wire.send(JSON.stringify([{ type: "refused", reason }]));
    client.wire.close();
  }

  private forget(client: Client, keepsSeat: boolean): void {
    const visit = this.visits.get(client);
    this.visits.delete(client);
    visit?.upload?.archive.release();
    visit?.room?.remove(client, keepsSeat);
  }
}
