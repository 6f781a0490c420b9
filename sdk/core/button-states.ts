import { SMKST_HIT, SMKST_KEEP, SMKST_NONE, SMKST_RELEASE } from "../protocol/constants.ts";

/** The SMKST_* state of each of a set of keys or buttons. */
export class ButtonStates {
  readonly states: Uint8Array;
  readonly held = new Set<number>();
  private changed: number[] = [];

  constructor(count: number) {
    this.states = new Uint8Array(count);
  }

  /** @returns false if the button was already so. */
  set(button: number, down: boolean): boolean {
    if (down === this.held.has(button)) return false;
    if (down) this.held.add(button);
    else this.held.delete(button);
    // A tap between two frames stays a hit for this frame, and is released in the next.
    if (down || this.states[button] !== SMKST_HIT) this.states[button] = down ? SMKST_HIT : SMKST_RELEASE;
    if (!this.changed.includes(button)) this.changed.push(button);
    return true;
  }

  /** Moves on to the next frame. */
  age(): void {
    if (this.changed.length === 0) return;
    this.changed = this.changed.filter((button) => {
      const tapped = this.states[button] === SMKST_HIT && !this.held.has(button);
      if (tapped) this.states[button] = SMKST_RELEASE;
      else this.states[button] = this.held.has(button) ? SMKST_KEEP : SMKST_NONE;
      return tapped;
    });
  }
}
