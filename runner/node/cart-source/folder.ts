import { readdirSync, readFileSync, realpathSync, type Stats, statSync } from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import { FileError } from "../../base/errors.ts";
import { LIMITS, MIB } from "../../base/limits.ts";
import { normalisePath } from "../../base/paths.ts";
import { isClutter } from "../../formats/cart/cart-paths.ts";
import { asFileError } from "../disk/file-errors.ts";

/** A file found by a walk. `path` is normalised, and `diskPath` is spelt as the disk has it. */
export interface FoundFile {
  readonly path: string;
  readonly diskPath: string;
}

export interface WalkRules {
  /** Whether to take a file, or enter a folder, which is asked about with a closing slash. */
  readonly wanted: (path: string) => boolean;
  /** Called for what cannot be read. It may throw to end the walk. */
  readonly onError: (error: FileError) => void;
}

/** Reads a whole file that is no larger than a pack may be. */
export function readLimitedFile(path: string): Uint8Array {
  try {
    // Gzip and zip add a little to data that does not compress.
    if (statSync(path).size > LIMITS.packBytes + MIB) {
      throw new FileError(path, `it is larger than the limit of ${LIMITS.packBytes / MIB} MiB`);
    }
    const buffer = readFileSync(path);
    return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);
  } catch (error) {
    throw asFileError(error, path);
  }
}

/** A folder on disk that no path or symbolic link can lead out of. */
export class Folder {
  private readonly root: string;

  constructor(readonly name: string) {
    this.root = realpathSync(name);
  }

  /** Undefined for what is missing, and for pipes, sockets and devices. */
  stat(diskPath: string): Stats | undefined {
    const shown = join(this.name, diskPath);
    let real: string;
    try {
      real = realpathSync(join(this.root, diskPath));
    } catch (error) {
      if (["ENOENT", "ENOTDIR"].includes(Reflect.get(Object(error), "code"))) return undefined;
      throw asFileError(error, shown);
    }
    const inside = relative(this.root, real);
    if (inside.split(sep)[0] === ".." || isAbsolute(inside)) {
      throw new FileError(shown, "a symbolic link leads out of the cart's folder. Copy the file into the folder");
    }
    const stats = statSync(real);
    return stats.isFile() || stats.isDirectory() ? stats : undefined;
  }

  read(diskPath: string): Uint8Array | undefined {
    return this.stat(diskPath)?.isFile() ? readLimitedFile(join(this.name, diskPath)) : undefined;
  }

  /** The names in one of its folders, sorted. */
  list(diskPath: string): string[] {
    return this.stat(diskPath)?.isDirectory() ? readdirSync(join(this.root, diskPath)).sort() : [];
  }

  /** Its files, nearest first, without clutter. */
  *walk({ wanted, onError }: WalkRules): Generator<FoundFile & { size: number }> {
    const attempt = <T>(diskPath: string, work: () => T): T | undefined => {
      try {
        return work();
      } catch (error) {
        onError(asFileError(error, join(this.name, diskPath)));
        return undefined;
      }
    };
    // Folders are told apart by their real paths. File ids collide as numbers on NTFS, and some network drives have none.
    const queue = [{ folder: "", above: [this.root] }];
    for (const { folder, above } of queue) {
      if (queue.length > LIMITS.cartFiles)
        return onError(new FileError(this.name, `it holds more than ${LIMITS.cartFiles} folders`));
      for (const name of attempt(folder, () => this.list(folder)) ?? []) {
        const diskPath = folder + name;
        const path = isClutter(name) ? undefined : attempt(diskPath, () => normalisePath(diskPath));
        if (!path || !(wanted(path) || wanted(`${path}/`))) continue;
        const stats = attempt(diskPath, () => this.stat(diskPath));
        if (stats?.isFile() && wanted(path)) yield { path, diskPath, size: stats.size };
        else if (stats?.isDirectory() && wanted(`${path}/`)) {
          const real = attempt(diskPath, () => realpathSync(join(this.root, diskPath)));
          // A link back to a folder above would never end.
          if (real && !above.includes(real)) queue.push({ folder: `${diskPath}/`, above: [...above, real] });
        }
      }
    }
  }

  /** Reads the files of a walk. Throws a FileError when there are more than `maxFiles`, or more bytes than `maxBytes`. */
  readAll(
    rules: WalkRules,
    maxFiles: number = LIMITS.cartFiles,
    maxBytes: number = LIMITS.packBytes,
  ): Map<string, Uint8Array> {
    const found: FoundFile[] = [];
    let total = 0;
    for (const file of this.walk(rules)) {
      total += file.size;
      if (found.push(file) > maxFiles) throw new FileError(this.name, `it holds more than ${maxFiles} files`);
      if (total > maxBytes)
        throw new FileError(this.name, `its files are larger than the limit of ${maxBytes / MIB} MiB`);
    }
    const files = new Map<string, Uint8Array>();
    for (const { path, diskPath } of found) {
      try {
        if (files.has(path)) throw new FileError(this.name, `two of its files have the name ${path}`);
        files.set(path, readLimitedFile(join(this.name, diskPath)));
      } catch (error) {
        rules.onError(asFileError(error, diskPath));
      }
    }
    return files;
  }
}

export function stopAtError(error: FileError): never {
  throw error;
}
