import { MIB } from "../../../../runner/base/limits.ts";
import type { Splice } from "../../../../runner/base/splice.ts";

export interface FileChange extends Splice {
  readonly path: string;
}

interface Step {
  readonly gesture: object | undefined;
  readonly splices: FileChange[];
  bytes: number;
}

const MAX_STEPS = 500;
const MAX_BYTES = 128 * MIB;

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
  add(splices: readonly FileChange[], gesture?: object): void {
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
  undo(): FileChange[] {
    const step = this.past.pop();
    if (step) this.future.push(step);
    const splices = step?.splices.toReversed() ?? [];
    return splices.map((splice) => ({ ...splice, removed: splice.inserted, inserted: splice.removed }));
  }

  redo(): FileChange[] {
    const step = this.future.pop();
    if (step) this.past.push(step);
    return step?.splices ?? [];
  }

  /** Undoes a gesture for good, if it is the last. */
  drop(gesture: object): FileChange[] {
    if (this.past.at(-1)?.gesture !== gesture) return [];
    const splices = this.undo();
    this.future = [];
    return splices;
  }

  clear(): void {
    [this.past, this.future] = [[], []];
  }
}
