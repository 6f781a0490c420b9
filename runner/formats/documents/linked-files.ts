import { FileError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { type FileMap, findPath, folderOf, normalisePath, type Warn } from "../../base/paths.ts";
import { quoted } from "../../base/text.ts";
import { isPack, packFiles, readPack } from "../archive/dtp.ts";
import type { RgbaImage } from "../image/rgba-image.ts";

export interface FileSource {
  /** One of the cart's own files, or undefined. */
  find(path: string): Uint8Array | undefined;
  decodeImage(bytes: Uint8Array, name: string): RgbaImage;
  readonly warn: Warn;
}

/** What one map, sheet or font may decode. */
const MAX_PIXELS = 2 ** 27;

/** The path in the cart of what a file calls `link`. */
export function resolveLink(from: string, link: string): string {
  try {
    if (!/^([\\/]|[a-z]*:)/i.test(link)) return normalisePath(folderOf(from.replaceAll("\\", "/")) + link);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
  }
  throw new FileError(from, `it uses ${quoted(link)}, which is outside the cart. Move that into the cart's folder`);
}

/** The files that a map, a sheet or a font is made of. A path may lead into packs, as "art.dtp/hero.png" does. */
export class LinkedFiles {
  /** All that were asked for, in lower case, for a live edit to go by. */
  readonly paths = new Set<string>();
  readonly warn: Warn;
  private readonly packs = new Map<string, FileMap>();
  private packBytes = 0;
  private pixels = 0;

  constructor(private readonly source: FileSource) {
    this.warn = source.warn;
  }

  find(path: string): Uint8Array | undefined {
    if (path.length > LIMITS.pathLength) return undefined;
    const normal = normalisePath(path);
    this.paths.add(normal.toLowerCase());
    return this.search(normal, 0, (inner) => this.source.find(inner), 0);
  }

  /** `user` is the file that needs it. */
  read(path: string, user?: string): Uint8Array {
    const bytes = this.find(path);
    if (bytes) return bytes;
    if (user === undefined) throw new FileError(path, "the cart has no such file. Paths start at the cart's root");
    throw new FileError(user, `it uses ${path}, and the cart has no such file`);
  }

  /** A new image, which the caller may change. */
  decodeImage(bytes: Uint8Array, name: string): RgbaImage {
    const tooLarge = (): FileError =>
      new FileError(name, `the images of one file may have ${MAX_PIXELS} pixels in all`);
    if (this.pixels >= MAX_PIXELS) throw tooLarge();
    const image = this.source.decodeImage(bytes, name);
    this.pixels += image.width * image.height;
    if (this.pixels > MAX_PIXELS) throw tooLarge();
    return image;
  }

  image(user: string, link: string): RgbaImage {
    const path = resolveLink(user, link);
    return this.decodeImage(this.read(path, user), path);
  }

  /** Looks for the rest of `path`, from `start`, with `find`. */
  private search(path: string, start: number, find: FileSource["find"], depth: number): Uint8Array | undefined {
    const bytes = find(path.slice(start));
    if (bytes || depth === LIMITS.packDepth) return bytes;
    for (let end = path.indexOf("/", start); end >= 0; end = path.indexOf("/", end + 1)) {
      const members = this.membersOf(path.slice(0, end), find(path.slice(start, end)));
      if (!members) continue;
      return this.search(path, end + 1, (inner) => members.get(findPath(members, inner, this.warn) ?? ""), depth + 1);
    }
    return undefined;
  }

  private membersOf(name: string, bytes: Uint8Array | undefined): FileMap | undefined {
    if (bytes && !this.packs.has(name) && isPack(bytes)) {
      const pack = readPack(bytes, name);
      this.packBytes += pack.byteLength;
      if (this.packBytes > LIMITS.packBytes) throw new FileError(name, "the packs that one file uses are too large");
      this.packs.set(name, packFiles(pack));
    }
    return this.packs.get(name);
  }
}
