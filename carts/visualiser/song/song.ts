import type { Steps } from "./steps.ts";
import type { Timing } from "./timing.ts";

export const DRUM_CHANNEL = 9;

/** A channel's controls, by time in seconds. All but the bends are from 0 to 127. */
export interface Controls {
  readonly program: Steps<number>;
  readonly volume: Steps<number>;
  readonly expression: Steps<number>;
  readonly pan: Steps<number>;
  readonly pedal: Steps<number>;
  /** From -1 to 1. */
  readonly bend: Steps<number>;
  /** The semitones of a full bend. */
  readonly bendRange: Steps<number>;
}

/** One channel's music. A note is an index into the arrays, which are in the order of `starts`. */
export interface Part {
  /** From 0 to 15. */
  readonly channel: number;
  /** In seconds. */
  readonly starts: Float64Array;
  readonly ends: Float64Array;
  readonly keys: Uint8Array;
  readonly velocities: Uint8Array;
  readonly controls: Controls;
}

export interface Song {
  readonly title: string;
  /** Whether the end of its file is missing. */
  readonly isCut?: boolean;
  /** In seconds, with a moment for the last notes to die away. */
  readonly duration: number;
  /** The channels that have notes. */
  readonly parts: readonly Part[];
  readonly lowestKey: number;
  readonly highestKey: number;
  readonly timing: Timing;
  /** Such as "E minor", by time in seconds. */
  readonly keyNames: Steps<string>;
}

/** In semitones. */
export function bendAt({ controls }: Part, time: number): number {
  const bend = controls.bend.at(time);
  return bend && bend * controls.bendRange.at(time);
}
