import { checkNumber } from "../bridge/misuse.ts";

const FLATTEST_RADIUS = 64;

/** What both progressers share: a value that goes from `a` to `b` as progress goes from 0 to a limit. */
export abstract class smProgresser {
  #from = 0;
  #to = 0;
  #limit = 0;
  #elapsed = 0;

  /** Sets the value to go from `a` to `b` over `lim` of progress, in any unit, and starts from the beginning. */
  init(a: number, b: number, lim: number): void {
    this.#from = checkNumber("init", "a", a);
    this.#to = checkNumber("init", "b", b);
    this.#limit = Math.max(0, checkNumber("init", "lim", lim));
    this.launch();
  }

  /** Goes back to the beginning. */
  launch(): void {
    this.#elapsed = 0;
  }

  /** Adds to the progress, which stays within 0 and the limit. A negative `delta` goes backwards. */
  update(delta: number): void {
    this.#elapsed = Math.max(0, Math.min(this.#limit, this.#elapsed + checkNumber("update", "delta", delta)));
  }

  /** Whether the progress has reached the limit. */
  isDone(): boolean {
    return this.#elapsed >= this.#limit;
  }

  /** The value now: exactly `a` at the beginning and exactly `b` when done. */
  getValue(): number {
    if (this.isDone()) return this.#to;
    if (this.#elapsed === 0) return this.#from;
    return this.#from + (this.#to - this.#from) * this.ease(this.getPercentage());
  }

  /** The progress as a share of the limit, from 0 to 1, whatever the curve. */
  getPercentage(): number {
    return this.isDone() ? 1 : this.#elapsed / this.#limit;
  }

  /** How far the value has moved from `a`. */
  getDelta(): number {
    return this.getValue() - this.#from;
  }

  /** The progress so far, in the unit of the limit. */
  getElapsed(): number {
    return this.#elapsed;
  }

  /** @internal */
  protected ease(share: number): number {
    return share;
  }
}

/** A value that changes at a steady rate. */
export class smProgresserLinear extends smProgresser {
  /** As `init`. With no arguments, it is done and 0 until you call that. */
  constructor(a = 0, b = 0, lim = 0) {
    super();
    this.init(a, b, lim);
  }
}

/** The height at `x` of the arc of this radius that passes above the diagonal from (0,0) to (1,1). */
function arcHeight(x: number, radius: number): number {
  const offset = Math.sqrt((radius * radius - 0.5) / 2);
  return 0.5 - offset + Math.sqrt(Math.max(0, radius * radius - (x - 0.5 - offset) ** 2));
}

/** A value that eases in or out, along an arc of a circle. */
export class smProgresserCurve extends smProgresser {
  #curve = 0;

  /** As `init`. With no arguments, it is done and 0 until you call that. */
  constructor(a = 0, b = 0, lim = 0, curve = 0) {
    super();
    this.init(a, b, lim, curve);
  }

  /**
   * Sets the value to go from `a` to `b` over `lim` of progress, and starts from the beginning.
   * @param curve Positive starts fast, negative ends fast, and 0 is steady. The bend shows from about 55, and is a
   * quarter circle from 63 on.
   */
  override init(a: number, b: number, lim: number, curve = 0): void {
    super.init(a, b, lim);
    this.#curve = checkNumber("init", "curve", curve);
  }

  /** @internal */
  protected override ease(share: number): number {
    if (this.#curve === 0) return share;
    const radius = Math.max(1, FLATTEST_RADIUS - Math.abs(this.#curve));
    return this.#curve > 0 ? arcHeight(share, radius) : 1 - arcHeight(1 - share, radius);
  }
}
