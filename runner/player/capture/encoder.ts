import type { ScreenSize } from "../types.ts";

export type CaptureKind = "gif" | "video";

/** Turns pictures into a file. Times are in ms from the start of the recording, less its pauses. */
export interface Encoder {
  readonly label: string;
  readonly extension: string;
  readonly limitMs: number;
  /** Whether it can take no more, short of its time limit. */
  readonly isFull: boolean;
  /** Whether a frame at this time would be used. Always, if absent. */
  wantsFrame?(timeMs: number): boolean;
  /** Takes the picture over. `screen` is the cart's size, of which the picture may be a whole multiple. */
  addFrame(picture: ImageBitmap, screen: ScreenSize, timeMs: number): void;
  setPaused?(isPaused: boolean): void;
  finish(timeMs: number): Promise<Blob>;
}
