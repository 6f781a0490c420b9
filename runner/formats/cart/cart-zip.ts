import { FileError } from "../../base/errors.ts";
import { LIMITS, MIB } from "../../base/limits.ts";
import { type FileMap, folderOf, memberPath } from "../../base/paths.ts";
import { listZip, type ZipMember } from "../archive/zip.ts";
import { isClutter, isPackageFile } from "./cart-paths.ts";
import { importedPackages, isOwnFile, packageOf } from "./project-files.ts";

export interface ZippedProject {
  readonly files: FileMap;
  /** Why each file that belongs with them could not be read. The cart may well not use it. */
  readonly leftOut: ReadonlyMap<string, FileError>;
  readonly warnings: readonly string[];
}

/** Packages that import packages that import... */
const MAX_IMPORT_DEPTH = 32;
const MAX_LINK_STEPS = 8;
const MAX_WARNINGS = 10;
const CART_MARK = /(^|\/)(cart\.json|main\.[jt]s)$/i;

/** The topmost folder that has a cart's manifest or its usual entry. */
function findCartFolder(paths: readonly string[], name: string): string {
  const folders = new Set(paths.filter((path) => CART_MARK.test(path) && !isPackageFile(path)).map(folderOf));
  const depthOf = (folder: string): number => folder.split("/").length;
  const [first = "", ...others] = [...folders].sort((a, b) => depthOf(a) - depthOf(b));
  const rival = others.find((other) => depthOf(other) === depthOf(first));
  if (rival) throw new FileError(name, `it holds more than one cart, such as ${first} and ${rival}. Zip one alone`);
  return first;
}

/** Unpacks a zip's files within a cart's limits, and notes those that it cannot. */
class Unpacker {
  /** By clean path. */
  readonly members = new Map<string, ZipMember>();
  readonly files = new Map<string, Uint8Array>();
  readonly leftOut = new Map<string, FileError>();
  private room: number = LIMITS.packBytes;

  constructor(
    bytes: Uint8Array,
    private readonly name: string,
  ) {
    for (const member of listZip(bytes, name)) {
      if (isClutter(member.path)) continue;
      this.attempt(member.path, () => this.members.set(memberPath(member.path, name, this.members), member));
    }
  }

  /** `paths` gives the path in the zip for each in the cart. The smallest go first, so the largest are left out. */
  unpack(paths: readonly (readonly [inCart: string, inZip: string])[]): FileMap {
    if (this.files.size + paths.length > LIMITS.cartFiles) {
      throw new FileError(this.name, `it holds more than ${LIMITS.cartFiles} files`);
    }
    const sizeOf = (path: string): number => this.members.get(path)?.size ?? 0;
    const unpacked = new Map<string, Uint8Array>();
    for (const [inCart, inZip] of paths.toSorted(([, a], [, b]) => sizeOf(a) - sizeOf(b))) {
      this.attempt(inCart, () => unpacked.set(inCart, this.follow(inZip)));
    }
    for (const [path, bytes] of unpacked) this.files.set(path, bytes);
    return unpacked;
  }

  /** A symbolic link stands for the file of the zip that it leads to. */
  private follow(start: string): Uint8Array {
    let path = start;
    for (let step = 0; step <= MAX_LINK_STEPS; step++) {
      const member = this.members.get(path);
      if (!member || (member.isLink && member.size > LIMITS.pathLength)) break;
      if (!member.isLink) return this.read(member);
      const target = new TextDecoder().decode(this.read(member));
      if (target.startsWith("/")) break;
      try {
        path = memberPath(folderOf(path) + target, this.name, new Set());
      } catch {
        break;
      }
    }
    throw new FileError(this.name, `${start} is a symbolic link that leads to no file of the zip`);
  }

  private read({ path, size, read }: ZipMember): Uint8Array {
    if (size > this.room) {
      throw new FileError(
        this.name,
        `with ${path}, it unpacks to more than the limit of ${LIMITS.packBytes / MIB} MiB`,
      );
    }
    this.room -= size;
    return read();
  }

  private attempt(path: string, work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.leftOut.set(path, error);
    }
  }
}

/** Where a file of the zip goes in the cart, if anywhere. Packages may have been installed in a folder above it. */
function pathInCart(path: string, folder: string): string | undefined {
  if (path.startsWith(folder)) return path.slice(folder.length);
  const packagesAt = path.search(/(?<=^|\/)node_modules\//);
  return packagesAt >= 0 && folder.startsWith(path.slice(0, packagesAt)) ? path.slice(packagesAt) : undefined;
}

function describeLeftOut(leftOut: ReadonlyMap<string, FileError>, name: string): string[] {
  const shown = [...leftOut.values()]
    .slice(0, MAX_WARNINGS)
    .map(({ reason }) => `${name}: a file was left out: ${reason}`);
  return leftOut.size > MAX_WARNINGS ? [...shown, `${name}: so were ${leftOut.size - MAX_WARNINGS} more`] : shown;
}

/** A zipped project's files. It may hold all that `npm install` fetched, so packages are read only if imported. */
export function readZippedProject(bytes: Uint8Array, name: string): ZippedProject {
  const unpacker = new Unpacker(bytes, name);
  const paths = [...unpacker.members.keys()];
  const folder = findCartFolder(paths, name);
  const inZip = new Map<string, string>();
  for (const path of paths) {
    const inCart = pathInCart(path, folder);
    // The nearer of two copies of a package has the longer path.
    if (inCart && path.length > (inZip.get(inCart)?.length ?? 0)) inZip.set(inCart, path);
  }
  const unpack = (wanted: (path: string) => boolean): FileMap =>
    unpacker.unpack([...inZip].filter(([path]) => wanted(path)));
  const seen = new Set<string>();
  let latest = unpack(isOwnFile);
  for (let depth = 0; depth < MAX_IMPORT_DEPTH; depth++) {
    const wanted = new Set([...importedPackages(latest)].filter((each) => !seen.has(each)));
    if (wanted.size === 0) break;
    for (const each of wanted) seen.add(each);
    latest = unpack((path) => isPackageFile(path) && wanted.has(packageOf(path)));
  }
  const { files, leftOut } = unpacker;
  const outside = paths.find((path) => !path.startsWith(folder) && isOwnFile(path));
  const note = outside
    ? [`${name}: the cart is its folder ${folder}, without the files outside that, such as ${outside}`]
    : [];
  return { files, leftOut, warnings: [...note, ...describeLeftOut(leftOut, name)] };
}
