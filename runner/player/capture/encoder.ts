export type CaptureKind = "gif" | "video";

/** Turns pictures into a file. Times are in ms from the start of the recording, less its pauses. */
export interface Encoder {
  readonly label: string;
  readonly extension: string;
  readonly limitMs: number;
  /** Whether it can take no more, short of its time limit. */
  readonly isFull: boolean;
  addFrame(picture: HTMLCanvasElement, timeMs: number): void;
  setPaused?(isPaused: boolean): void;
  finish(timeMs: number): Promise<Blob>;
}
