import type { ScreenSize } from "../types.ts";

export type CaptureKind = "gif" | "video";

/** Turns pictures into a file. Times are in ms from the start of the recording, less its pauses. */
export interface Encoder {
  readonly label: string;
  readonly extension: string;
  readonly limitMs: number;
  /** Whether it can take no more, short of its time limit. */
  readonly isFull: boolean;
  /** `screen` is the cart's size, of which the picture may be a whole multiple. */
  addFrame(picture: HTMLCanvasElement, screen: ScreenSize, timeMs: number): void;
  setPaused?(isPaused: boolean): void;
  finish(timeMs: number): Promise<Blob>;
}
