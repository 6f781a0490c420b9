// What all channels share: an echo, a room, and a limiter. Each keeps its state from one block to the next.

import { framesIn, SAMPLE_RATE, twoToThe } from "./maths.ts";

const ECHO_BEATS = 0.75;
const LONGEST_ECHO_SECONDS = 0.7;
const ECHOES = 3;
/** Holds the last of the echoes at their longest. */
const ECHO_BUFFER = 1 << 17;

/** The frames from a sound to its first echo: a dotted quaver, or in a slow song a half or a quarter of one. */
export function echoGap(tempo: number): number {
  let seconds = (ECHO_BEATS * 60) / tempo;
  while (seconds > LONGEST_ECHO_SECONDS) seconds /= 2;
  return framesIn(seconds);
}

export function echoFrames(tempo: number): number {
  return ECHOES * echoGap(tempo);
}

/** Three echoes, from side to side. */
export class Echo {
  private readonly past = new Float64Array(ECHO_BUFFER);
  private at = 0;

  add(input: Float64Array, gap: number, left: Float64Array, right: Float64Array): void {
    const { past } = this;
    const mask = ECHO_BUFFER - 1;
    let { at } = this;
    for (let index = 0; index < input.length; index++) {
      past[at] = input[index];
      const odd = past[(at - gap) & mask] + 0.16 * past[(at - 3 * gap) & mask];
      const even = 0.4 * past[(at - 2 * gap) & mask];
      left[index] += 0.4 * odd + 1.2 * even;
      right[index] += 1.2 * odd + 0.4 * even;
      at = (at + 1) & mask;
    }
    this.at = at;
  }
}

/** In this time the room's sound falls by 60 dB. */
const REVERB_SECONDS = 1.5;
/** After this many frames, it is too faint to hear. */
export const REVERB_FRAMES: number = framesIn(REVERB_SECONDS);
/** Keeps a dying sound from becoming numbers so small that processors slow down on them. */
const FLOOR = 1e-30;

class Delay {
  private readonly past: Float64Array;
  private at = 0;
  private dulled = 0;
  private readonly loss: number;

  constructor(frames: number) {
    this.past = new Float64Array(frames);
    this.loss = twoToThe((-10 * frames) / (REVERB_SECONDS * SAMPLE_RATE));
  }

  /** What comes out at the far end, as from a wall: fainter and duller. */
  reflection(): number {
    this.dulled += 0.55 * (this.past[this.at] - this.dulled);
    return this.dulled * this.loss;
  }

  push(sample: number): void {
    this.past[this.at] = sample;
    if (++this.at === this.past.length) this.at = 0;
  }

  /** An all-pass filter, which smears a click and leaves its colour. */
  smear(sample: number): number {
    const delayed = this.past[this.at];
    const fed = sample + 0.65 * delayed;
    this.push(fed);
    return delayed - 0.65 * fed;
  }
}

/** Four delays that feed each other. The lengths are primes, so that their echoes never line up. */
export class Reverb {
  private readonly smears = [149, 233, 397, 613].map((frames) => new Delay(frames));
  private readonly walls = [1433, 2129, 2897, 3671].map((frames) => new Delay(frames));
  private rumble = 0;

  add(input: Float64Array, left: Float64Array, right: Float64Array): void {
    const [smearA, smearB, smearC, smearD] = this.smears;
    const [wallA, wallB, wallC, wallD] = this.walls;
    for (let index = 0; index < input.length; index++) {
      // Bass stays out of the room, which it would muddy.
      this.rumble += 0.025 * (input[index] + FLOOR - this.rumble);
      const sound = smearD.smear(smearC.smear(smearB.smear(smearA.smear(input[index] - this.rumble + FLOOR))));
      const a = wallA.reflection();
      const b = wallB.reflection();
      const c = wallC.reflection();
      const d = wallD.reflection();
      wallA.push(0.5 * (sound + a + b + c + d));
      wallB.push(0.5 * (sound + a - b + c - d));
      wallC.push(0.5 * (sound + a + b - c - d));
      wallD.push(0.5 * (sound + a - b - c + d));
      left[index] += a - d;
      right[index] += b - c;
    }
  }
}

/** Peaks above this turn the whole mix down. */
const CEILING = 0.85;
/** What slips past while it is being turned down is rounded off within this much more. */
const HEADROOM = 0.14;
/** The limiter forgets a peak within this many frames. */
export const LIMITER_FRAMES: number = framesIn(0.4);

function rounded(sample: number): number {
  const excess = Math.abs(sample) - CEILING;
  return excess <= 0 ? sample : Math.sign(sample) * (CEILING + (HEADROOM * excess) / (HEADROOM + excess));
}

/** Keeps the mix from clipping. A mix below the ceiling passes unchanged. */
export class Limiter {
  private peak = CEILING;
  private gain = 1;

  apply(left: Float64Array, right: Float64Array): void {
    let { peak, gain } = this;
    for (let index = 0; index < left.length; index++) {
      peak = Math.max(peak * 0.9999, CEILING, Math.abs(left[index]), Math.abs(right[index]));
      gain += 0.05 * (CEILING / peak - gain);
      left[index] = rounded(left[index] * gain);
      right[index] = rounded(right[index] * gain);
    }
    this.peak = peak;
    this.gain = gain;
  }
}
