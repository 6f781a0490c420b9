// Math.sin, Math.exp and ** differ between JavaScript engines in their last bits, and a song must not. So the
// synthesiser uses only what is exactly specified: + - * /, Math.sqrt, rounding, and these.

export const SAMPLE_RATE = 44_100;

/** The sine of a share of a whole turn, to within 1e-7. */
export function sineOfTurns(turns: number): number {
  const half = turns - Math.round(turns);
  const x = 2 * Math.PI * (half > 0.25 ? 0.5 - half : half < -0.25 ? -0.5 - half : half);
  const s = x * x;
  return x * (1 - s * (1 / 6 - s * (1 / 120 - s * (1 / 5040 - s * (1 / 362_880 - s / 39_916_800)))));
}

const MAX_POWER = 30;

/** To within 2e-7 of itself. Powers are held within 30 of 0. */
export function twoToThe(power: number): number {
  const held = Math.min(Math.max(power, -MAX_POWER), MAX_POWER);
  const whole = Math.round(held);
  const x = (held - whole) * Math.LN2;
  const rest = 1 + x * (1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x / 720)))));
  return whole < 0 ? rest / (1 << -whole) : rest * (1 << whole);
}

export function hzOfKey(key: number): number {
  return 440 * twoToThe((key - 69) / 12);
}

export function framesIn(seconds: number): number {
  return Math.round(seconds * SAMPLE_RATE);
}

/** A value, or one for each moment, in seconds from the start of the sound. */
export type Curve = number | ((time: number) => number);

export function valueAt(curve: Curve, time: number): number {
  return typeof curve === "number" ? curve : curve(time);
}

export function times(first: Curve, second: Curve): Curve {
  if (typeof first === "number" && typeof second === "number") return first * second;
  return (time) => valueAt(first, time) * valueAt(second, time);
}

/** Starts at `from`, and gets half of the way to `to` in each `halfLife`. Suits gains, pitches and cut-offs alike. */
export function decay(from: number, halfLife: number, to = 0): (time: number) => number {
  return (time) => to + (from - to) * twoToThe(-time / halfLife);
}
