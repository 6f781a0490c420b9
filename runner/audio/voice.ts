import type { Sound } from "../formats/sound/sound.ts";

/** Audio time is counted in ticks: sample frames of the mix since the cart started. */
export const MIX_RATE = 44_100;

/** The sample frames from `start` up to, but not including, `end`. */
export interface Loop {
  readonly start: number;
  readonly end: number;
}

type Extent = Pick<Sound, "rate" | "length">;

/** A channel that is sounding. It says where the sound is at any later tick, so time passing changes nothing in it. */
export interface Voice<S extends Extent = Sound> {
  readonly channel: number;
  /** Goes up whenever the sound jumps, rather than running on. */
  readonly jumps: number;
  readonly sound: S;
  /** The tick at which the sound was at `position`. */
  readonly since: number;
  /** In sample frames of the sound, with a fraction. */
  readonly position: number;
  /** 0 to 100. */
  readonly volume: number;
  /** -100 to 100. */
  readonly pan: number;
  readonly pitch: number;
  readonly loop: Loop | null;
}

export function ticksOf(milliseconds: number): number {
  return Math.round((milliseconds * MIX_RATE) / 1000);
}

function wrapIntoLoop(position: number, loop: Loop | null): number {
  return loop && position >= loop.end ? loop.start + ((position - loop.start) % (loop.end - loop.start)) : position;
}

export function positionAt({ sound, since, position, pitch, loop }: Voice<Extent>, tick: number): number {
  // Dividing last keeps whole positions whole.
  return wrapIntoLoop(position + ((tick - since) * pitch * sound.rate) / MIX_RATE, loop);
}

export function hasEnded(voice: Voice<Extent>, tick: number): boolean {
  return positionAt(voice, tick) >= voice.sound.length;
}

/** The pan law of every output, left then right: the centre leaves a sound as it is, and panning fades the far side. */
export function gainsOf({ volume, pan }: Voice<Extent>): [number, number] {
  return [(volume / 100) * Math.min(1, 1 - pan / 100), (volume / 100) * Math.min(1, 1 + pan / 100)];
}
