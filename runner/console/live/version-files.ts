// A run keeps the files of all its edits, for rewinding. Each stroke on a large map would keep megabytes, so an old
// version of a large file is kept as its difference from the next.

import type { FileMap } from "../../base/paths.ts";
import { applySplice, type Splice, spliceBetween } from "../../base/splice.ts";
import { sameBytes } from "./versions.ts";

const LARGE_BYTES = 64 * 1024;
/** Then one version is kept whole, so that going back takes no more steps than this. */
const MOST_STEPS = 50;

const contents = new WeakMap<Uint8Array, Content>();

/** One version of one file, which all the versions of the cart that have it share. */
class Content {
  private kept: Uint8Array | { readonly next: Content; readonly back: Splice; rebuilt: WeakRef<Uint8Array> };
  /** How many older versions are made from this one. */
  private steps = 0;

  private constructor(bytes: Uint8Array) {
    this.kept = bytes;
  }

  static of(bytes: Uint8Array): Content {
    const content = contents.get(bytes) ?? new Content(bytes);
    contents.set(bytes, content);
    return content;
  }

  get bytes(): Uint8Array {
    const { kept } = this;
    if (kept instanceof Uint8Array) return kept;
    const bytes = kept.rebuilt.deref() ?? applySplice(kept.next.bytes, kept.back);
    kept.rebuilt = new WeakRef(bytes);
    contents.set(bytes, this);
    return bytes;
  }

  giveWayTo(next: Content): void {
    const { kept, steps } = this;
    if (!(kept instanceof Uint8Array && next.kept instanceof Uint8Array) || steps >= MOST_STEPS) return;
    const back = spliceBetween(next.kept, kept);
    if (!back || back.removed.length + back.inserted.length >= kept.length) return;
    this.kept = { next, back, rebuilt: new WeakRef(kept) };
    next.steps = Math.max(next.steps, steps + 1);
  }
}

class VersionFiles implements FileMap {
  private readonly contents: ReadonlyMap<string, Content>;

  constructor(files: FileMap) {
    this.contents = new Map([...files].map(([path, bytes]) => [path, Content.of(bytes)]));
  }

  get size(): number {
    return this.contents.size;
  }

  has(path: string): boolean {
    return this.contents.has(path);
  }

  get(path: string): Uint8Array | undefined {
    return this.contents.get(path)?.bytes;
  }

  keys(): MapIterator<string> {
    return this.contents.keys();
  }

  values(): MapIterator<Uint8Array> {
    return this.whole().values();
  }

  entries(): MapIterator<[string, Uint8Array]> {
    return this.whole().entries();
  }

  [Symbol.iterator](): MapIterator<[string, Uint8Array]> {
    return this.entries();
  }

  forEach(visit: (bytes: Uint8Array, path: string, files: FileMap) => void): void {
    for (const [path, bytes] of this) visit(bytes, path, this);
  }

  private whole(): FileMap {
    return new Map([...this.contents].map(([path, { bytes }]) => [path, bytes]));
  }
}

/** Files that have come from another thread are all copies. This shares what it can with the version before. */
export function sharingBytes(files: FileMap, earlier: FileMap): FileMap {
  const shared = new Map(files);
  for (const [path, bytes] of files) {
    const old = earlier.get(path);
    if (old && sameBytes(old, bytes)) shared.set(path, old);
    else if (old && old.length >= LARGE_BYTES) Content.of(old).giveWayTo(Content.of(bytes));
  }
  return [...shared.values()].some(({ length }) => length >= LARGE_BYTES) ? new VersionFiles(shared) : shared;
}
