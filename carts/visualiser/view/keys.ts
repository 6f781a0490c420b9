import type { Song } from "../song/song.ts";

// Lengths are in widths of a white key.

export const WHITE_LENGTH = 4.4;
export const BLACK_LENGTH = 2.8;
export const BLACK_WIDTH = 0.58;
/** The middles of an octave's keys, from the left edge of C. */
const MIDDLES = [0.5, 0.92, 1.5, 2.08, 2.5, 3.5, 3.88, 4.5, 5, 5.5, 6.12, 6.5];
export const SEMITONE: number = 7 / MIDDLES.length;
/** Five octaves. */
const [ALWAYS_FROM, ALWAYS_TO] = [36, 96];

export const IS_BLACK: readonly boolean[] = Array.from({ length: 128 }, (_, key) => MIDDLES[key % 12] % 1 !== 0.5);

/** The keys that are drawn: those in the middle of a piano, and as many more as the song needs. */
export interface KeyRange {
  readonly all: readonly number[];
  readonly width: number;
  /** The middle of each of the 128, from the middle of the range. */
  readonly x: readonly number[];
}

export function keyRangeOf({ lowestKey, highestKey }: Song): KeyRange {
  const first = Math.min(lowestKey - Number(IS_BLACK[lowestKey]), ALWAYS_FROM);
  const last = Math.max(highestKey + Number(IS_BLACK[highestKey]), ALWAYS_TO);
  const places = IS_BLACK.map((_, key) => 7 * Math.floor(key / 12) + MIDDLES[key % 12]);
  return {
    all: Array.from({ length: last - first + 1 }, (_, index) => first + index),
    width: places[last] - places[first] + 1,
    x: places.map((place) => place - (places[first] + places[last]) / 2),
  };
}
