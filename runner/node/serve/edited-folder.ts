import { lstatSync, realpathSync, rmdirSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { ConsoleError, FileError } from "../../base/errors.ts";
import { hashTexts } from "../../base/hash.ts";
import { LIMITS, MIB } from "../../base/limits.ts";
import { type FileMap, normalisePath } from "../../base/paths.ts";
import { isClutter, isPackageFile, isScript } from "../../formats/cart/cart-paths.ts";
import { importedPackages, isOwnFile } from "../../formats/cart/project-files.ts";
import { isEarlierBuild } from "../../formats/export/earlier-build.ts";
import type { FolderListing } from "../../site/folder-protocol.ts";
import { revisionOf } from "../../site/revision.ts";
import { Folder } from "../cart-source/folder.ts";
import { readCart } from "../cart-source/read-cart.ts";
import { asFileError } from "../disk/file-errors.ts";
import { writeFileSafely } from "../disk/write-file.ts";

interface KnownFile {
  readonly diskPath: string;
  /** Changes when the file does, so that unchanged files are not read again. */
  readonly stamp: string;
  readonly revision: string;
  readonly isBuild: boolean;
}

/** A cart's folder as the editor sees it: the files that would be packed, and no way to any other. */
export class EditedFolder {
  readonly id: string;
  readonly root: string;
  private readonly folder: Folder;
  private known = new Map<string, KnownFile>();
  /** What the editor has written stays listed, even if a pack would leave it out. */
  private readonly written = new Set<string>();
  private packages: FileMap = new Map();
  private scriptsStamp = "";
  private readonly warnings = new Set<string>();

  constructor(
    path: string,
    private readonly onWarning: (message: string) => void,
  ) {
    try {
      this.root = realpathSync(path);
    } catch (error) {
      throw asFileError(error, path);
    }
    if (!lstatSync(this.root).isDirectory()) {
      throw new FileError(path, "this is not a folder. To edit a .dtp, drop it on the editor or use smelt unpack");
    }
    this.folder = new Folder(this.root);
    this.id = `folder-${hashTexts([this.root]).slice(0, 16)}`;
  }

  async list(): Promise<FolderListing> {
    this.scan();
    await this.findPackages();
    const own = [...this.known].filter(([path, { isBuild }]) => !isBuild || this.written.has(path));
    const files = [
      ...own.map(([path, { revision }]) => [path, revision] as const),
      ...[...this.packages].map(([path, bytes]) => [path, revisionOf(bytes)] as const),
    ];
    return { id: this.id, name: basename(this.root), files };
  }

  read(path: string): Uint8Array | undefined {
    return this.packages.get(path) ?? this.folder.read(this.locate(path));
  }

  /** Writes or removes a file, unless it has changed from the revision `over`. Returns whether it did. */
  async write(path: string, bytes: Uint8Array | undefined, over: string): Promise<boolean> {
    const diskPath = this.locate(path);
    const target = join(this.root, diskPath);
    const current = this.folder.read(diskPath);
    if (!current && lstatSync(target, { throwIfNoEntry: false })) {
      throw new FileError(path, "something that is not a file has this name");
    }
    this.written.add(path);
    if (revisionOf(current) !== over) return false;
    if (bytes) await writeFileSafely(target, bytes);
    else this.remove(target);
    return true;
  }

  /** Refuses a path that is not plainly one of the cart's, or that passes through a link out of the folder. */
  private locate(path: string): string {
    if (path === "" || normalisePath(path) !== path || isClutter(path) || isPackageFile(path)) {
      throw new FileError(path, "this is not one of the cart's own files");
    }
    const diskPath = this.known.get(path)?.diskPath ?? path;
    const steps = diskPath.split("/");
    for (let count = 1; count <= steps.length; count++) this.folder.stat(steps.slice(0, count).join("/"));
    return diskPath;
  }

  private remove(target: string): void {
    rmSync(target, { force: true });
    try {
      for (let parent = dirname(target); parent !== this.root; parent = dirname(parent)) rmdirSync(parent);
    } catch {
      // Empty parent folders are removed, up to the first that is not empty.
    }
  }

  private scan(): void {
    if (!this.folder.stat("")) throw new FileError(this.root, "the folder is gone");
    const isWritten = (path: string): boolean => this.written.has(path);
    const walk = this.folder.walk({
      wanted: (path) => isOwnFile(path) || isWritten(path),
      onError: this.warn,
    });
    const found = new Map<string, KnownFile>();
    let total = 0;
    for (const { path, diskPath, size } of walk) {
      total += size;
      if (found.size >= LIMITS.cartFiles || total > LIMITS.packBytes) {
        const limit = `${LIMITS.cartFiles} files and ${LIMITS.packBytes / MIB} MiB`;
        throw new FileError(this.root, `it holds more than a cart can, which is ${limit}`);
      }
      const file = this.examine(path, diskPath);
      if (file) found.set(path, file);
    }
    this.known = found;
  }

  private examine(path: string, diskPath: string): KnownFile | undefined {
    try {
      const stats = this.folder.stat(diskPath);
      const [stamp, known] = [`${stats?.ino} ${stats?.size} ${stats?.mtimeMs} ${stats?.ctimeMs}`, this.known.get(path)];
      if (known?.stamp === stamp) return known;
      const bytes = this.folder.read(diskPath);
      return bytes && { diskPath, stamp, revision: revisionOf(bytes), isBuild: isEarlierBuild(path, bytes) };
    } catch (error) {
      this.warn(asFileError(error, path));
      return undefined;
    }
  }

  /** Of node_modules, the editor gets only what the cart imports. */
  private async findPackages(): Promise<void> {
    const sources = [...this.known].filter(([path]) => isScript(path) || path === "package.json");
    const stamp = sources.map(([, { revision }]) => revision).join();
    if (stamp === this.scriptsStamp) return;
    this.scriptsStamp = stamp;
    try {
      if (importedPackages(new Map(sources.map(([path]) => [path, this.read(path) ?? new Uint8Array()]))).size === 0)
        return;
      // Added to rather than replaced, as code that is half typed imports nothing.
      const imported = [...(await readCart(this.root)).files].filter(([path]) => isPackageFile(path));
      this.packages = new Map([...this.packages, ...imported]);
    } catch (error) {
      if (!(error instanceof ConsoleError)) throw error;
      this.warn(error);
    }
  }

  private readonly warn = ({ message }: ConsoleError): void => {
    if (!this.warnings.has(message)) this.onWarning(message);
    this.warnings.add(message);
  };
}
