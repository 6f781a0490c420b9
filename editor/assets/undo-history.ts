import { totalLength } from "../../runner/base/bytes.ts";
import { MIB } from "../../runner/base/limits.ts";

const MAX_STEPS = 200;
const MAX_BYTES = 64 * MIB;
const GESTURE_MS = 1000;

/** The versions of one file. Undoing gives back the very bytes, whatever an edit made of their format. */
export class UndoHistory {
  private readonly past: Uint8Array[] = [];
  private future: Uint8Array[] = [];
  private last: { readonly gesture?: string; readonly time: number } | undefined;

  constructor(public current: Uint8Array) {}

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  add(bytes: Uint8Array, gesture?: string): void {
    const time = performance.now();
    const continues = gesture !== undefined && gesture === this.last?.gesture && time - this.last.time < GESTURE_MS;
    if (!continues) this.past.push(this.current);
    while (this.past.length > MAX_STEPS || (this.past.length > 1 && totalLength(this.past) > MAX_BYTES)) {
      this.past.shift();
    }
    [this.current, this.future, this.last] = [bytes, [], { gesture, time }];
  }

  undo(): boolean {
    return this.step(this.past, this.future);
  }

  redo(): boolean {
    return this.step(this.future, this.past);
  }

  private step(from: Uint8Array[], to: Uint8Array[]): boolean {
    const bytes = from.pop();
    if (!bytes) return false;
    to.push(this.current);
    [this.current, this.last] = [bytes, undefined];
    return true;
  }
}
