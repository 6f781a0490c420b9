import { ConsoleError, FileError } from "../../runner/base/errors.ts";
import { LIMITS, MIB } from "../../runner/base/limits.ts";
import type { FileMap } from "../../runner/base/paths.ts";
import { isClutter, isScript, isSource } from "../../runner/formats/cart/cart-paths.ts";
import { importedPackages, isOwnFile } from "../../runner/formats/cart/project-files.ts";
import { isEarlierBuild } from "../../runner/formats/export/earlier-build.ts";
import { revisionOf } from "../../runner/site/revision.ts";
import type { FileStore, FileWrite } from "./file-store.ts";
import { revisionsOf } from "./history.ts";

type Folder = FileSystemDirectoryHandle;

interface KnownFile {
  /** As the disk spells it. */
  readonly diskPath: string;
  /** Changes when the file does, so that unchanged files are not read again. */
  readonly stamp: string;
  readonly bytes: Uint8Array;
  readonly isBuild: boolean;
}

const POLL_MS = 1000;
/** What Chromium writes to before it replaces a file. */
const SWAP_FILE = /\.crswap$/;
const LICENCE = /(^|\/)(licen[cs]e|copying)[^/]*$/i;
const CAUSES: Readonly<Record<string, string>> = {
  NotAllowedError: "the browser no longer lets this page use the folder. Open it again from My projects",
  NotFoundError: "the folder is gone, or is being changed",
  QuotaExceededError: "the disk is full",
};

function explain(error: unknown): never {
  throw error instanceof DOMException && CAUSES[error.name] ? new ConsoleError(CAUSES[error.name]) : error;
}

function unlessMissing(error: unknown): undefined {
  if (error instanceof DOMException && error.name === "NotFoundError") return undefined;
  throw error;
}

async function bytesOf(file: File): Promise<Uint8Array> {
  return new Uint8Array(await file.arrayBuffer());
}

/** The files under a folder, by their paths on the disk. `wanted` is asked about a folder with a closing slash. */
async function walk(start: Folder, prefix: string, wanted: (path: string) => boolean): Promise<Map<string, File>> {
  const files = new Map<string, File>();
  const queue = [{ folder: start, prefix }];
  let total = 0;
  for (const { folder, prefix } of queue) {
    for await (const entry of folder.values()) {
      const path = prefix + entry.name + (entry.kind === "directory" ? "/" : "");
      if (isClutter(entry.name) || SWAP_FILE.test(path) || !wanted(path.normalize("NFC"))) continue;
      if (entry instanceof FileSystemDirectoryHandle) queue.push({ folder: entry, prefix: path });
      const file = entry instanceof FileSystemFileHandle && (await entry.getFile().catch(unlessMissing));
      if (file) files.set(path, file);
      total += file ? file.size : 0;
      if (Math.max(files.size, queue.length) > LIMITS.cartFiles || total > LIMITS.packBytes) {
        const limit = `${LIMITS.cartFiles} files and ${LIMITS.packBytes / MIB} MiB`;
        throw new FileError(start.name, `it holds more than a cart can, which is ${limit}`);
      }
    }
  }
  return files;
}

/** A folder on the user's disk, which the browser itself reads and writes. */
export class FolderStore implements FileStore {
  readonly place: string;
  private known = new Map<string, KnownFile>();
  /** What the editor has written stays listed, even if a pack would leave it out. */
  private readonly written = new Set<string>();
  /** Added to rather than replaced, as code that is half typed imports nothing. */
  private readonly packages = new Map<string, Uint8Array>();
  private readonly packageNames = new Set<string>();
  private readonly wantedPackages = new Set<string>();

  constructor(
    readonly id: string,
    private readonly root: Folder,
  ) {
    this.place = `in the folder ${root.name}`;
  }

  async list(): Promise<ReadonlyMap<string, string>> {
    await this.scan().catch(explain);
    const own = [...this.known].filter(([path, { isBuild }]) => !isBuild || this.written.has(path));
    return revisionsOf(new Map([...this.packages, ...own.map(([path, { bytes }]) => [path, bytes] as const)]));
  }

  /** As the last `list` found them. */
  async read(paths: readonly string[]): Promise<FileMap> {
    const files = new Map<string, Uint8Array>();
    for (const path of paths) {
      const bytes = this.known.get(path)?.bytes ?? this.packages.get(path);
      if (bytes) files.set(path, bytes);
    }
    return files;
  }

  async write(writes: readonly FileWrite[]): Promise<string[]> {
    const written: string[] = [];
    // Removals come last, so that a move cut short leaves two copies rather than none.
    for (const write of writes.toSorted((a, b) => Number(!a.bytes) - Number(!b.bytes))) {
      if (await this.writeOne(write).catch(explain)) written.push(write.path);
    }
    return written;
  }

  watch(listener: () => void): () => void {
    const timer = setInterval(listener, POLL_MS);
    return () => clearInterval(timer);
  }

  /** The root, and each folder from there on. */
  private async descend(names: readonly string[], create = false): Promise<Folder[]> {
    const folders = [this.root];
    for (const name of names) folders.push(await folders[folders.length - 1].getDirectoryHandle(name, { create }));
    return folders;
  }

  private async writeOne({ path, bytes, over }: FileWrite): Promise<boolean> {
    const known = this.known.get(path);
    const names = (known?.diskPath ?? path).split("/");
    const [above, name] = [names.slice(0, -1), names[names.length - 1]];
    const folders = (await this.descend(above, bytes !== undefined).catch(unlessMissing)) ?? [];
    const folder = folders.at(-1);
    const current = await folder?.getFileHandle(name).then((handle) => handle.getFile(), unlessMissing);
    // Its stamp may stay the same, on a disk whose clock is coarse.
    if (known) this.known.set(path, { ...known, stamp: "" });
    this.written.add(path);
    if (revisionOf(current && (await bytesOf(current))) !== over) return false;
    if (bytes) {
      if (!folder) throw new ConsoleError(CAUSES.NotFoundError);
      const stream = await (await folder.getFileHandle(name, { create: true })).createWritable();
      await stream.write(bytes.slice());
      await stream.close();
    } else if (current) {
      await folder?.removeEntry(name);
      // Only an empty folder can be removed this way.
      for (let at = above.length - 1; at >= 0; at--) await folders[at].removeEntry(above[at]).catch(() => {});
    }
    return true;
  }

  private async scan(): Promise<void> {
    const found = new Map<string, KnownFile>();
    const isWanted = (path: string): boolean => isOwnFile(path) || this.written.has(path);
    for (const [diskPath, file] of await walk(this.root, "", isWanted)) {
      const [path, stamp] = [diskPath.normalize("NFC"), `${file.size} ${file.lastModified}`];
      let known = this.known.get(path);
      if (known?.stamp !== stamp) {
        const bytes = await bytesOf(file);
        known = { diskPath, stamp, bytes, isBuild: isEarlierBuild(path, bytes) };
        if (isScript(path)) this.wantPackagesOf(new Map([[path, bytes]]));
      }
      found.set(path, known);
    }
    this.known = found;
    // The set grows meanwhile, by what each package imports. One that is missing may yet be installed.
    for (const name of this.wantedPackages) await this.readPackage(name);
  }

  private wantPackagesOf(files: FileMap): void {
    for (const name of importedPackages(files)) if (!this.packageNames.has(name)) this.wantedPackages.add(name);
  }

  private async readPackage(name: string): Promise<void> {
    // An import may be anything that was typed, and no folder's name at all.
    const folder = (await this.descend(["node_modules", ...name.split("/")]).catch(() => [])).at(-1);
    // Half of a scoped name is a folder of many packages.
    if (!folder || !(await folder.getFileHandle("package.json").catch(unlessMissing))) return;
    const isWanted = (path: string): boolean => path.endsWith("/") || isSource(path) || LICENCE.test(path);
    const files = new Map<string, Uint8Array>();
    for (const [path, file] of await walk(folder, `node_modules/${name}/`, isWanted))
      files.set(path, await bytesOf(file));
    for (const [path, bytes] of files) this.packages.set(path, bytes);
    this.packageNames.add(name);
    this.wantedPackages.delete(name);
    this.wantPackagesOf(files);
  }
}
