import { lstatSync } from "node:fs";
import { join } from "node:path";
import { FileError } from "../../base/errors.ts";
import { type FileMap, normalisePath } from "../../base/paths.ts";
import { readLimitedFile } from "../cart-source/folder.ts";
import { asFileError } from "./file-errors.ts";
import { writeFileSafely } from "./write-file.ts";

/** Throws unless the file can be written within `folder`, and loses nothing by it. */
function checkTarget(folder: string, path: string, files: FileMap, replaces: boolean): void {
  const steps = normalisePath(path).split("/");
  for (let depth = 1; depth <= steps.length; depth++) {
    const part = steps.slice(0, depth).join("/");
    const target = join(folder, part);
    const isLast = depth === steps.length;
    if (!isLast && files.has(part)) throw new FileError(target, "this would be both a file and a folder");
    const found = lstatSync(target, { throwIfNoEntry: false });
    if (!found) continue;
    if (found.isSymbolicLink())
      throw new FileError(target, "this is a symbolic link, which could lead out of the folder");
    if (isLast ? !found.isFile() : !found.isDirectory()) throw new FileError(target, `this is in the way of ${path}`);
    if (isLast && !replaces && Buffer.compare(readLimitedFile(target), files.get(path) ?? new Uint8Array()) !== 0) {
      throw new FileError(target, "a different file is already there. Choose another folder, or add --force");
    }
  }
}

/** Writes files that a stranger has named into a folder, after checking them all. It follows no symbolic link. */
export async function extractFiles(folder: string, files: FileMap, { replaces }: { replaces: boolean }): Promise<void> {
  try {
    for (const path of files.keys()) checkTarget(folder, path, files, replaces);
  } catch (error) {
    throw asFileError(error, folder);
  }
  for (const [path, bytes] of files) await writeFileSafely(join(folder, path), bytes);
}
