import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { asFileError } from "../disk/file-errors.ts";

/** Makes a folder and those above it. An error names it. */
export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw asFileError(error, path);
  }
}

/** A hidden folder for unfinished files, by its whole path. It goes when the process ends. */
export function makeScratchFolder(parent: string): string {
  makeFolder(parent);
  try {
    const folder = mkdtempSync(join(resolve(parent), ".smelt-render-"));
    // The retries outlast a virus scanner's lock on Windows.
    process.once("exit", () => rmSync(folder, { recursive: true, force: true, maxRetries: 8 }));
    return folder;
  } catch (error) {
    throw asFileError(error, parent);
  }
}
