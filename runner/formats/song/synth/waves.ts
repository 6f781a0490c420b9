// Waves are tables of summed harmonics. Each pitch reads a table that stops below half the sample rate, so none aliases.

import { sineOfTurns } from "./maths.ts";

/** The level of each harmonic of a wave, counted from 1. */
export type Harmonics = (harmonic: number) => number;

export const TABLE_SIZE = 4096;
/** The numbers of harmonics that tables have: about half an octave apart. */
const COUNTS = [0, 1, 2, 3, 4, 6, 8, 11, 16, 23, 32, 45, 64, 90, 128, 181, 256, 362];
const HIGHEST_HZ = 20_000;

export function listed(...levels: number[]): Harmonics {
  return (harmonic) => levels[harmonic - 1] ?? 0;
}

/** Each has a peak of about 1. */
export const WAVES = {
  sine: listed(1),
  triangle: (n) => (n % 2 === 0 ? 0 : (n % 4 === 1 ? 8 : -8) / (Math.PI * Math.PI * n * n)),
  saw: (n) => 2 / (Math.PI * n),
  square: (n) => (n % 2 === 0 ? 0 : 4 / (Math.PI * n)),
  /** High for a quarter of each cycle. Its harmonics are cosines, and all others' are sines. */
  pulse: (n) => (4 * sineOfTurns(n / 8)) / (Math.PI * n * Math.SQRT2),
} satisfies Record<string, Harmonics>;

export interface WaveTable {
  /** One cycle, and its first sample again. */
  readonly samples: Float64Array;
  /** The pitches that it suits. The margins keep a vibrato from switching tables to and fro. */
  readonly lowestHz: number;
  readonly highestHz: number;
}

const tables = new WeakMap<Harmonics, WaveTable[]>();
let sines: Float64Array | undefined;

function makeTable(harmonics: Harmonics, rank: number): WaveTable {
  sines ??= new Float64Array(TABLE_SIZE).map((_, index) => sineOfTurns(index / TABLE_SIZE));
  const [sine, samples] = [sines, new Float64Array(TABLE_SIZE + 1)];
  const shift = harmonics === WAVES.pulse ? TABLE_SIZE / 4 : 0;
  for (let harmonic = 1; harmonic <= COUNTS[rank]; harmonic++) {
    const level = harmonics(harmonic);
    if (level === 0) continue;
    for (let at = 0; at <= TABLE_SIZE / 2; at++)
      samples[at] += level * sine[(at * harmonic + shift) & (TABLE_SIZE - 1)];
  }
  // The second half of a cycle mirrors the first.
  for (let at = 0; at < TABLE_SIZE / 2; at++) samples[TABLE_SIZE - at] = shift > 0 ? samples[at] : -samples[at];
  const lowestHz = rank + 1 < COUNTS.length ? (0.9 * HIGHEST_HZ) / COUNTS[rank + 1] : 0;
  return { samples, lowestHz, highestHz: (1.1 * HIGHEST_HZ) / COUNTS[rank] };
}

export function tableFor(harmonics: Harmonics, hz: number): WaveTable {
  const rank = COUNTS.findLastIndex((count) => count * hz <= HIGHEST_HZ);
  const made = tables.get(harmonics) ?? [];
  tables.set(harmonics, made);
  made[rank] ??= makeTable(harmonics, rank);
  return made[rank];
}
