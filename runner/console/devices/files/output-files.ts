import { joinBytes } from "../../../base/bytes.ts";
import { FileError } from "../../../base/errors.ts";
import { KIB, LIMITS, MIB } from "../../../base/limits.ts";
import { captureState, type Memento } from "../../../base/memento.ts";
import { normalisePath } from "../../../base/paths.ts";
import { isClutter } from "../../../formats/cart/cart-paths.ts";

/** A file as a chain of pieces, so that appending copies nothing and snapshots share the earlier ones. */
interface Piece {
  readonly before: Piece | null;
  readonly bytes: Uint8Array;
  /** Of the file up to here. */
  readonly byteLength: number;
}

const MAX_PATH_LENGTH = 255;
/** A piece grows until it is this long, as each costs some hundred bytes besides its own. */
const PIECE_BYTES = 4 * KIB;

/** What a host may do with a cart's output files. `state` is a new object after each change. */
export type WrittenFiles = Pick<OutputFiles, "paths" | "read" | "entries"> & { readonly state: object };

/** The files that a cart has written. They stay in memory until the user saves them. */
export class OutputFiles {
  state: { files: ReadonlyMap<string, Piece>; bytes: number } = { files: new Map(), bytes: 0 };

  paths(): string[] {
    return [...this.state.files.keys()].sort();
  }

  read(path: string): Uint8Array | undefined {
    const last = this.state.files.get(path);
    if (!last) return undefined;
    const whole = new Uint8Array(last.byteLength);
    for (let piece: Piece | null = last; piece; piece = piece.before) {
      whole.set(piece.bytes, piece.byteLength - piece.bytes.length);
    }
    return whole;
  }

  /** Every file by its path, in order. */
  *entries(): Generator<[string, Uint8Array]> {
    for (const path of this.paths()) yield [path, this.read(path) ?? new Uint8Array()];
  }

  /** Returns the path in its normal form. */
  write(name: string, bytes: Uint8Array): string {
    const path = normalisePath(name);
    if (path === "" || path.length > MAX_PATH_LENGTH) {
      throw new FileError(name.slice(0, MAX_PATH_LENGTH), `a path must have 1 to ${MAX_PATH_LENGTH} characters`);
    }
    // Saved to a folder, these could be .git/config or .npmrc, which other programs obey.
    if (isClutter(path)) throw new FileError(path, "a cart may not write hidden files. Start no name with a dot");
    const { files } = this.state;
    if (!files.has(path) && files.size >= LIMITS.outputFiles) {
      throw new FileError(path, `a cart may write at most ${LIMITS.outputFiles} files`);
    }
    if (!this.store(path, { before: null, bytes, byteLength: bytes.length })) {
      throw new FileError(path, `a cart may write at most ${LIMITS.outputBytes / MIB} MiB in all`);
    }
    return path;
  }

  /** For logs, which are dropped rather than refused when there is no room. */
  append(path: string, bytes: Uint8Array): void {
    const last = this.state.files.get(path) ?? null;
    const byteLength = (last?.byteLength ?? 0) + bytes.length;
    if (last && last.bytes.length < PIECE_BYTES) {
      this.store(path, { before: last.before, bytes: joinBytes([last.bytes, bytes]), byteLength });
    } else this.store(path, { before: last, bytes, byteLength });
  }

  capture(): Memento {
    return captureState(
      this,
      [...this.state.files.values()].map((piece) => piece.bytes),
    );
  }

  private store(path: string, piece: Piece): boolean {
    const { files } = this.state;
    const bytes = this.state.bytes + piece.byteLength - (files.get(path)?.byteLength ?? 0);
    if (bytes > LIMITS.outputBytes) return false;
    this.state = { files: new Map(files).set(path, piece), bytes };
    return true;
  }
}
