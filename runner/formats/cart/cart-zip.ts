import { totalLength } from "../../base/bytes.ts";
import { LIMITS } from "../../base/limits.ts";
import type { FileMap } from "../../base/paths.ts";
import { readZip } from "../archive/zip.ts";
import { isClutter, isPackageFile } from "./cart-paths.ts";
import { importedPackages, isOwnFile, packageOf } from "./project-files.ts";

/** Packages that import packages that import... Each step reads the zip's list of files again. */
const MAX_IMPORT_DEPTH = 32;

/** A zipped project's files. It may hold all that `npm install` fetched, so packages are read only if imported. */
export function readZippedProject(bytes: Uint8Array, name: string): FileMap {
  const read = (wanted: (path: string) => boolean): FileMap =>
    readZip(bytes, name, (path) => !isClutter(path) && wanted(path));
  const files = new Map(read(isOwnFile));
  const seen = new Set<string>();
  let latest: FileMap = files;
  // What passes the limit on size is refused by the caller.
  for (let depth = 0; depth < MAX_IMPORT_DEPTH && totalLength(files.values()) <= LIMITS.packBytes; depth++) {
    const wanted = new Set([...importedPackages(latest)].filter((each) => !seen.has(each)));
    if (wanted.size === 0) break;
    for (const each of wanted) seen.add(each);
    latest = read((path) => isPackageFile(path) && wanted.has(packageOf(path)));
    for (const [path, data] of latest) files.set(path, data);
  }
  return files;
}
