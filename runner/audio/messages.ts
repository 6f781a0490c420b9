import type { Samples } from "../formats/sound/sound.ts";
import type { Voice } from "./voice.ts";

/** A sound whose samples travel separately, once. */
export interface SoundReference {
  readonly id: number;
  readonly rate: number;
  readonly length: number;
}

export type RemoteVoice = Voice<SoundReference>;

/** From a RemoteOutput to a Speaker. */
export type AudioMessage =
  /** The next block of a sound. */
  | { readonly kind: "samples"; readonly sound: SoundReference; readonly samples: Samples }
  | { readonly kind: "forget"; readonly id: number }
  /** A frame has run. `voices` is left out while they stay the same. */
  | { readonly kind: "frame"; readonly tick: number; readonly voices?: readonly RemoteVoice[] }
  /** Time has stopped or jumped. The next frame lists the voices again. */
  | { readonly kind: "silence" };

export type PostAudio = (message: AudioMessage, transfer: ArrayBuffer[]) => void;
