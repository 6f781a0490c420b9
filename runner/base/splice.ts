import { joinBytes, viewOf } from "./bytes.ts";

/** The one stretch in which two versions of a file differ. */
export interface Splice {
  readonly start: number;
  readonly removed: Uint8Array;
  readonly inserted: Uint8Array;
}

/** Undefined if the two are the same. It compares four bytes at a time, as a file may be megabytes. */
export function spliceBetween(before: Uint8Array, after: Uint8Array): Splice | undefined {
  if (before === after) return undefined;
  const [a, b] = [viewOf(before), viewOf(after)];
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  let tail = 0;
  while (start + 4 <= shorter && a.getInt32(start) === b.getInt32(start)) start += 4;
  while (start < shorter && before[start] === after[start]) start++;
  if (start === before.length && start === after.length) return undefined;
  while (start + tail + 4 <= shorter && a.getInt32(before.length - tail - 4) === b.getInt32(after.length - tail - 4))
    tail += 4;
  // Copies, so that the whole files can be let go.
  const [removed, inserted] = [before, after].map(
    (bytes) => new Uint8Array(bytes.subarray(start, bytes.length - tail)),
  );
  return { start, removed, inserted };
}

export function applySplice(bytes: Uint8Array, { start, removed, inserted }: Splice): Uint8Array {
  return joinBytes([bytes.subarray(0, start), inserted, bytes.subarray(start + removed.length)]);
}
