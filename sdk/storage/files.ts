import { nameBytes } from "../bridge/byte-names.ts";
import { connect } from "../bridge/host.ts";
import { FILE_CALLS } from "../protocol/tables/core-calls.ts";

const host = connect(FILE_CALLS);

/** A copy of one of the cart's files, or of one that it has written. Throws if there is no such file. */
export function readFile(path: string): Uint8Array {
  return nameBytes(host.readFile({ path }), path);
}

/** Writes to the cart's output area, from where the user can save the file. It is gone at the next start. */
export function writeFile(path: string, data: Uint8Array): void {
  host.writeFile({ path, data });
}

/** The path of every file that `readFile` can read, sorted. */
export function listFiles(): string[] {
  return host.listFiles({});
}
