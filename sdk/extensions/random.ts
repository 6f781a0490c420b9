import { checkNumber, checkNumbers } from "../bridge/misuse.ts";

const { fround, imul, trunc } = Math;
// SMELT works this out in 32-bit floats, and the numbers must match its own to the last bit.
const UNIT_STEP = fround(1 / 65535);

/** Random numbers that a seed decides: the same ones as the C++ library gives. */
export class smRandomEngine {
  #seed = 0;

  /** Starts from `seed`, or from 0. */
  constructor(seed = 0) {
    this.setSeed(seed);
  }

  /** Starts the sequence that belongs to `seed`, an unsigned 32-bit integer. */
  setSeed(seed: number): void {
    this.#seed = checkNumber("setSeed", "seed", seed) >>> 0;
  }

  /** A whole number from `min` to `max`, both included. They may be given in either order. */
  nextInt(min: number, max: number): number {
    if (typeof min !== "number" || typeof max !== "number") checkNumbers("nextInt", { min, max });
    const seed = this.#advance();
    const low = trunc(Math.min(min, max));
    const high = trunc(Math.max(min, max));
    return low + (((seed ^ (seed >>> 15)) >>> 0) % (high - low + 1));
  }

  /** One of 65,536 evenly spaced numbers from `min` to `max`, both included. They may be given in either order. */
  nextDouble(min: number, max: number): number {
    if (typeof min !== "number" || typeof max !== "number") checkNumbers("nextDouble", { min, max });
    const unit = fround((this.#advance() >>> 16) * UNIT_STEP);
    return min < max ? min + unit * (max - min) : max + unit * (min - max);
  }

  /** A copy that goes on to give the same numbers as this one. */
  clone(): smRandomEngine {
    return new smRandomEngine(this.#seed);
  }

  #advance(): number {
    this.#seed = (imul(this.#seed, 214013) + 2531011) >>> 0;
    return this.#seed;
  }
}
