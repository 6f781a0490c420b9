import { crc32 } from "../base/crc32.ts";

/** The revision of a file that does not exist. */
export const NO_FILE = "none";

const revisions = new WeakMap<Uint8Array, string>();

/** Names a file's content, to tell whether it has changed. The editor stores these, so the form must stay. */
export function revisionOf(bytes: Uint8Array | undefined): string {
  if (!bytes) return NO_FILE;
  const revision = revisions.get(bytes) ?? `${bytes.length}-${crc32(bytes).toString(16)}`;
  revisions.set(bytes, revision);
  return revision;
}
