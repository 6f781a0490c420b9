import { nameBytes, nameOfBytes } from "../bridge/byte-names.ts";
import { connect } from "../bridge/host.ts";
import { wrongArgument } from "../bridge/misuse.ts";
import { type OpenedPack, PACK_CALLS } from "../protocol/tables/pack-calls.ts";

const host = connect(PACK_CALLS);
/** For bytes that came out of a pack, how many packs deep they lay. */
const depths = new WeakMap<Uint8Array, number>();

/** Reads a .dtp or .anm pack. An open pack takes none of the cart's memory, but close it when you are done. */
export class smDtpFileR {
  #opened: OpenedPack | null = null;
  #name = "";
  #depth = 0;

  /** Opens one of the cart's files, in place of any pack that was open. If it cannot, logs why and returns false. */
  openDtp(path: string): boolean {
    this.closeDtp();
    return this.#keep(host.openDtp({ path }), path, 1);
  }

  /** As `openDtp`, from the bytes of a pack, compressed or not. Packs may lie inside packs, 8 deep. */
  openDtpFromMemory(data: Uint8Array): boolean {
    this.closeDtp();
    const name = nameOfBytes(data);
    const depth = (depths.get(data) ?? 0) + 1;
    return this.#keep(host.openDtpFromMemory({ data, name, depth }), name, depth);
  }

  /** Frees the pack, if one is open. Bytes that you took from it stay good. */
  closeDtp(): void {
    if (this.#opened) host.closeDtp({ pack: this.#opened.pack });
    this.#opened = null;
  }

  /** The first path in byte order, or null if there are no files. */
  getFirstFile(): string | null {
    return this.#pathAt(0);
  }

  /** The last path in byte order, or null if there are no files. */
  getLastFile(): string | null {
    return this.#opened?.files.at(-1)?.path ?? null;
  }

  /** The path after this one, or null if it is the last or not in the pack. */
  getNextFile(path: string): string | null {
    const index = this.#indexOf("getNextFile", path);
    return index < 0 ? null : this.#pathAt(index + 1);
  }

  /** The path before this one, or null if it is the first or not in the pack. */
  getPrevFile(path: string): string | null {
    return this.#pathAt(this.#indexOf("getPrevFile", path) - 1);
  }

  /** A copy of a file's bytes. If it is missing or fails its CRC, logs that and returns null. */
  getFilePtr(path: string): Uint8Array | null {
    if (!this.#opened)
      throw new Error("getFilePtr: no pack is open. Call openDtp first; if that failed, the log says why");
    const bytes = host.getFilePtr({ pack: this.#opened.pack, path });
    if (!bytes) return null;
    depths.set(bytes, this.#depth);
    return nameBytes(bytes, `${this.#name}/${path}`);
  }

  /** Kept for ported code. There is nothing to do: bytes are freed when nothing refers to them. */
  releaseFilePtr(_path: string): void {}

  /** A file's size in bytes, or 0 if it is not in the pack. */
  getFileSize(path: string): number {
    return this.#opened?.files[this.#indexOf("getFileSize", path)]?.size ?? 0;
  }

  /** The CRC-32 that the pack records for a file, or 0 if it is not in the pack. */
  getFileCRC(path: string): number {
    return this.#opened?.files[this.#indexOf("getFileCRC", path)]?.crc ?? 0;
  }

  #keep(opened: OpenedPack | null, name: string, depth: number): boolean {
    this.#opened = opened;
    this.#name = name;
    this.#depth = depth;
    return opened !== null;
  }

  #pathAt(index: number): string | null {
    return this.#opened?.files[index]?.path ?? null;
  }

  #indexOf(caller: string, path: string): number {
    if (typeof path !== "string") throw wrongArgument(caller, "path", "a string", path);
    if (!this.#opened) return -1;
    const index = this.#opened.files.findIndex((file) => file.path === path);
    return index >= 0 ? index : host.findInDtp({ pack: this.#opened.pack, path });
  }
}

/** Makes a .dtp pack in the cart's output area, where the cart can open it and the user can save it. */
export class smDtpFileW {
  #draft = 0;

  /**
   * Adds a file, as it is now. If it cannot, logs why and returns false.
   * @param path Its name in the pack.
   * @param realpath One of the cart's files, or one that it has written.
   */
  addFile(path: string, realpath: string): boolean {
    const draft = host.addFile({ draft: this.#draft, path, realpath });
    this.#draft ||= draft;
    return draft !== 0;
  }

  /** Writes the files, compressed, and starts afresh with none. If it cannot, logs why, keeps them and returns false. */
  writeDtp(path: string): boolean {
    const written = host.writeDtp({ draft: this.#draft, path });
    if (written) this.#draft = 0;
    return written;
  }
}
