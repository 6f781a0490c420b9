import { joinBytes } from "../../../../runner/base/bytes.ts";
import { MIB } from "../../../../runner/base/limits.ts";

/** The part of a file that an edit changed. */
export interface Splice {
  readonly path: string;
  readonly start: number;
  readonly removed: Uint8Array;
  readonly inserted: Uint8Array;
}

interface Step {
  readonly gesture: object | undefined;
  readonly splices: Splice[];
  bytes: number;
}

const MAX_STEPS = 500;
const MAX_BYTES = 128 * MIB;

/** Undefined if the two are the same. It compares four bytes at a time, as a map may be megabytes. */
export function spliceBetween(path: string, before: Uint8Array, after: Uint8Array): Splice | undefined {
  if (before === after) return undefined;
  const [a, b] = [before, after].map(({ buffer, byteOffset, length }) => new DataView(buffer, byteOffset, length));
  const shorter = Math.min(before.length, after.length);
  let [start, endA, endB] = [0, before.length, after.length];
  while (start + 4 <= shorter && a.getInt32(start) === b.getInt32(start)) start += 4;
  while (start < shorter && before[start] === after[start]) start++;
  if (start === endA && start === endB) return undefined;
  while (endA - 4 >= start && endB - 4 >= start && a.getInt32(endA - 4) === b.getInt32(endB - 4)) {
    endA -= 4;
    endB -= 4;
  }
  const [removed, inserted] = [before.subarray(start, endA), after.subarray(start, endB)].map(
    (part) => new Uint8Array(part),
  );
  return { path, start, removed, inserted };
}

export function applySplice(bytes: Uint8Array, { start, removed, inserted }: Splice): Uint8Array {
  return joinBytes([bytes.subarray(0, start), inserted, bytes.subarray(start + removed.length)]);
}

/** The edits to a map and its tilesets. It keeps only what each one changed, so that a large map has many steps too. */
export class History {
  private past: Step[] = [];
  private future: Step[] = [];

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  /** Edits in a row with one `gesture` are undone together. */
  add(splices: readonly Splice[], gesture?: object): void {
    if (splices.length === 0) return;
    const { past } = this;
    if (!gesture || past.at(-1)?.gesture !== gesture) past.push({ gesture, splices: [], bytes: 0 });
    const step = past[past.length - 1];
    step.splices.push(...splices);
    for (const { removed, inserted } of splices) step.bytes += removed.length + inserted.length;
    this.future = [];
    let total = past.reduce((sum, { bytes }) => sum + bytes, 0);
    while (past.length > MAX_STEPS || (past.length > 1 && total > MAX_BYTES)) total -= past.shift()?.bytes ?? 0;
  }

  /** These give the splices to apply, in order. */
  undo(): Splice[] {
    const step = this.past.pop();
    if (step) this.future.push(step);
    const splices = step?.splices.toReversed() ?? [];
    return splices.map((splice) => ({ ...splice, removed: splice.inserted, inserted: splice.removed }));
  }

  redo(): Splice[] {
    const step = this.future.pop();
    if (step) this.past.push(step);
    return step?.splices ?? [];
  }

  /** Undoes a gesture for good, if it is the last. */
  drop(gesture: object): Splice[] {
    if (this.past.at(-1)?.gesture !== gesture) return [];
    const splices = this.undo();
    this.future = [];
    return splices;
  }

  clear(): void {
    [this.past, this.future] = [[], []];
  }
}
