import type { FileMap } from "../../runner/base/paths.ts";
import { freePath, withSuffix } from "../project/file-names.ts";

/** Where the other side's version goes when both sides changed a file. Tells the user so. */
export function pathForTheirs(files: FileMap, path: string, tell: (message: string) => void): string {
  const copy = freePath(files, withSuffix(path, ".theirs"));
  tell(`${path} was changed both here and elsewhere. The other side's version is in ${copy}.`);
  return copy;
}
