// How a channel's loudness changes without a click. The player gives these curves to Web Audio, and the offline mixer
// works them out sample by sample.
import type { Voice } from "./voice.ts";

/** A voice fades in and out in a straight line, over this many seconds: too short to be heard as a fade. */
export const FADE_SECONDS = 0.006;
/** Volume and pan glide to a new value exponentially, with this time constant in seconds. */
export const GLIDE_SECONDS = FADE_SECONDS / 2;

/** A sound that plays from its beginning keeps its attack. One that is resumed or joined midway fades in. */
export function fadesInFrom(position: number): boolean {
  return position > 0;
}

/** Whether a channel's sound runs on. If not, the old voice fades out while any new one starts. */
export function runsOn<V extends Pick<Voice, "jumps">>(old: V, voice: V | undefined): voice is V {
  return voice !== undefined && voice.jumps === old.jumps;
}

/** The share of a fade that is done after some seconds, from 0 to 1. */
export function fadeProgress(seconds: number): number {
  return Math.max(0, Math.min(1, seconds / FADE_SECONDS));
}

/** A gain some seconds into a glide, as `setTargetAtTime` makes it. */
export function glide(from: number, to: number, seconds: number): number {
  return to + (from - to) * Math.exp(-seconds / GLIDE_SECONDS);
}
