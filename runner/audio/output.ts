import type { Sound } from "../formats/sound/sound.ts";
import type { Voice } from "./voice.ts";

/** What the console's channels amount to at one moment. Each list stays the same object until it changes. */
export interface AudioState {
  readonly tick: number;
  /** What sounds from `tick` on. Paused channels are left out. */
  readonly voices: readonly Voice[];
  /** Everything that is loaded, and so may be played soon. */
  readonly sounds: readonly Sound[];
}

export const SILENCE: AudioState = { tick: 0, voices: [], sounds: [] };

/** Where a machine's sound goes. Nothing flows back, so a cart runs the same with any output or none. */
export interface AudioOutput {
  /** Called after the cart's start-up, each frame, each call from outside, and each restore. */
  update(state: AudioState): void;
  /** Part of a snapshot. The function that it returns is called on each restore, before `update`. */
  capture(): () => void;
  dispose(): void;
}
