// Every machine begins by parsing and running the same SDK, which takes longer than all the rest of its start.
// The first notes which words of memory that changes, and later ones only write those.
import type { Span } from "./heap.ts";

/** What one run of some work did to the memory. */
export interface Changes {
  readonly indices: Uint32Array;
  readonly before: Int32Array;
  readonly after: Int32Array;
}

/** @param spansInUse The parts of the memory that matter, in whole words. The work may make the last one longer. */
export function recordChanges(buffer: ArrayBuffer, spansInUse: () => readonly Span[], work: () => void): Changes {
  const words = new Int32Array(buffer);
  const copies = spansInUse().map(({ start, end }) => words.slice(start / 4, end / 4));
  work();
  const [indices, before]: number[][] = [[], []];
  for (const [nth, { start, end }] of spansInUse().entries()) {
    const copy = copies[nth];
    for (let index = start / 4, at = 0; index < end / 4; index++, at++) {
      const old = at < copy.length ? copy[at] : 0;
      if (words[index] === old) continue;
      indices.push(index);
      before.push(old);
    }
  }
  const after = new Int32Array(indices.length);
  for (let at = 0; at < after.length; at++) after[at] = words[indices[at]];
  return { indices: new Uint32Array(indices), before: new Int32Array(before), after };
}

/** Changes nothing and returns false if the work would have begun from something else, such as another random seed. */
export function repeatChanges(buffer: ArrayBuffer, { indices, before, after }: Changes): boolean {
  const words = new Int32Array(buffer);
  // Only the few words that were in use are read: reading a fresh page, and then writing it, takes two page faults.
  for (let at = 0; at < indices.length; at++) if (before[at] !== 0 && words[indices[at]] !== before[at]) return false;
  for (let at = 0; at < indices.length; at++) words[indices[at]] = after[at];
  return true;
}
