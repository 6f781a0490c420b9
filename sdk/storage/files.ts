import { nameBytes, nameOfBytes } from "../bridge/byte-names.ts";
import { connect } from "../bridge/host.ts";
import { FILE_CALLS } from "../protocol/tables/core-calls.ts";
import { TEXT_FILE_CALLS } from "../protocol/tables/text-file-calls.ts";

const host = connect({ ...FILE_CALLS, ...TEXT_FILE_CALLS });

/** A copy of one of the cart's files, or of one that it has written. Throws if there is no such file. */
export function readFile(path: string): Uint8Array {
  return nameBytes(host.readFile({ path }), path);
}

/**
 * One of the cart's files as a string, in whatever encoding it was saved. Line ends stay as they are, so split it with
 * `/\r\n?|\n/`. Throws if there is no such file, or if it is not text.
 * @param codePage For a file that is not Unicode, such as "windows-1252" or "shift_jis". Without it the code page is
 * guessed, with a warning; "guess" does that without one.
 */
export function readText(path: string, codePage = ""): string {
  return host.readText({ path, codePage });
}

/** As `readText`, from the bytes of a text file, such as one in a pack. */
export function readTextFromMemory(data: Uint8Array, codePage = ""): string {
  return host.readTextFromMemory({ data, name: nameOfBytes(data), codePage });
}

/** Writes to the cart's output area, from where the user can save the file. It is gone at the next start. */
export function writeFile(path: string, data: Uint8Array): void {
  host.writeFile({ path, data });
}

/** The path of every file that `readFile` can read, sorted. */
export function listFiles(): string[] {
  return host.listFiles({});
}
