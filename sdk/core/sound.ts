import { nameOfBytes } from "../bridge/byte-names.ts";
import { connect } from "../bridge/host.ts";
import type { SMCHN, SMSFX } from "../protocol/handles.ts";
import { CHANNEL_CALLS, SOUND_CALLS } from "../protocol/tables/sound-calls.ts";

/**
 * Sounds, and the 128 channels that play them. Samples are counted at the file's own rate, a stereo pair as one.
 * A channel's handle does nothing once that channel has ended or been stopped, so it is always safe to use.
 */
export interface SoundFunctions {
  /** Loads a WAV, Ogg Vorbis, MP3, FLAC or Opus file, or a song. Returns 0 if it cannot, and logs why. */
  smSFXLoad(path: string): SMSFX;
  /** As `smSFXLoad`, from the bytes of a sound file. */
  smSFXLoadFromMemory(data: Uint8Array): SMSFX;
  /**
   * Plays a sound on a new channel.
   * @param vol From 0 to 100, the default.
   * @param pan From -100 (left) to 100 (right); 0 by default.
   * @param pitch The speed, 1 by default: 2 is twice as fast and an octave higher.
   * @param loop Whether to repeat until stopped. See `smSFXSetLoopPoint`.
   * @returns The channel, or 0 if all 128 are taken or `fx` is 0.
   */
  smSFXPlay(fx: SMSFX, vol?: number, pan?: number, pitch?: number, loop?: boolean): SMCHN;
  /** A sound's length in seconds. */
  smSFXGetLengthf(fx: SMSFX): number;
  /** A sound's length in samples. */
  smSFXGetLengthd(fx: SMSFX): number;
  /**
   * Makes later looping plays run from the start up to sample `r`, and then repeat from `l` up to `r` without a gap.
   * Until this is called, the whole sound repeats, or a song's own loop.
   */
  smSFXSetLoopPoint(fx: SMSFX, l: number, r: number): void;
  /**
   * As `smSFXSetLoopPoint`, with the points that the sound's file states: a WAV's sampler loop, or the tag `LOOPSTART`
   * with `LOOPLENGTH` or `LOOPEND`.
   * @returns Those points, or null if the file has none. The whole sound then repeats.
   */
  smSFXUseFileLoop(fx: SMSFX): { l: number; r: number } | null;
  /** Frees a sound, and stops the channels that play it. Using it afterwards is an error. */
  smSFXFree(fx: SMSFX): void;
  /** Sets a channel's volume, from 0 to 100. */
  smChannelVol(chn: SMCHN, vol: number): void;
  /** Moves a channel between left (-100) and right (100). */
  smChannelPan(chn: SMCHN, pan: number): void;
  /** Sets a channel's speed, and with it the pitch: 1 is as recorded. Kept within 1/256 to 256. */
  smChannelPitch(chn: SMCHN, pitch: number): void;
  /** Holds a channel where it is. It still counts as one of the 128. */
  smChannelPause(chn: SMCHN): void;
  /** Lets a paused channel go on. */
  smChannelResume(chn: SMCHN): void;
  /** Ends a channel for good. */
  smChannelStop(chn: SMCHN): void;
  /** Pauses every channel. Sounds played afterwards are not paused. */
  smChannelPauseAll(): void;
  /** Lets every paused channel go on. */
  smChannelResumeAll(): void;
  /** Ends every channel, paused ones included. */
  smChannelStopAll(): void;
  /** Whether a channel is sounding: false while it is paused, and after its end. */
  smChannelIsPlaying(chn: SMCHN): boolean;
  /** Where a channel is in its sound, in seconds; 0 after its end. It follows the console's clock, frame by frame. */
  smChannelGetPosf(chn: SMCHN): number;
  /** Jumps to a time in seconds. Past the end, the channel ends, or wraps if it loops. */
  smChannelSetPosf(chn: SMCHN, pos: number): void;
  /** As `smChannelGetPosf`, in samples. */
  smChannelGetPosd(chn: SMCHN): number;
  /** As `smChannelSetPosf`, in samples. */
  smChannelSetPosd(chn: SMCHN, pos: number): void;
}

const host = connect({ ...SOUND_CALLS, ...CHANNEL_CALLS });

export const soundFunctions: SoundFunctions = {
  smSFXLoad: (path) => host.smSFXLoad({ path }),
  smSFXLoadFromMemory: (data) => host.smSFXLoadFromMemory({ data, name: nameOfBytes(data) }),
  smSFXPlay: (fx, vol = 100, pan = 0, pitch = 1, loop = false) => host.smSFXPlay({ fx, vol, pan, pitch, loop }),
  smSFXGetLengthf: (fx) => host.smSFXGetLengthf({ fx }),
  smSFXGetLengthd: (fx) => host.smSFXGetLengthd({ fx }),
  smSFXSetLoopPoint: (fx, l, r) => host.smSFXSetLoopPoint({ fx, l, r }),
  smSFXUseFileLoop: (fx) => host.smSFXUseFileLoop({ fx }),
  smSFXFree: (fx) => host.smSFXFree({ fx }),
  smChannelVol: (chn, vol) => host.smChannelVol({ chn, vol }),
  smChannelPan: (chn, pan) => host.smChannelPan({ chn, pan }),
  smChannelPitch: (chn, pitch) => host.smChannelPitch({ chn, pitch }),
  smChannelPause: (chn) => host.smChannelPause({ chn }),
  smChannelResume: (chn) => host.smChannelResume({ chn }),
  smChannelStop: (chn) => host.smChannelStop({ chn }),
  smChannelPauseAll: () => host.smChannelPauseAll({}),
  smChannelResumeAll: () => host.smChannelResumeAll({}),
  smChannelStopAll: () => host.smChannelStopAll({}),
  smChannelIsPlaying: (chn) => host.smChannelIsPlaying({ chn }),
  smChannelGetPosf: (chn) => host.smChannelGetPosf({ chn }),
  smChannelSetPosf: (chn, pos) => host.smChannelSetPosf({ chn, pos }),
  smChannelGetPosd: (chn) => host.smChannelGetPosd({ chn }),
  smChannelSetPosd: (chn, pos) => host.smChannelSetPosd({ chn, pos }),
};
