import { CartFault, type Fault } from "../../console/fault.ts";
import type { Timeline } from "../../console/timeline/timeline.ts";
import type { Post } from "../protocol.ts";

const PROGRESS_INTERVAL_MS = 100;

/** How a replay beside the running game has ended. Only after "replayed" does it take the game's place. */
export type ReplayEnd =
  | { readonly end: "replayed" | "cancelled" | "differs"; readonly frame: number }
  | { readonly end: "stopped"; readonly frame: number; readonly fault: Fault | undefined };

/** Runs a recording at full speed up to a frame, however long that takes, and tells the page how far it has got. */
export async function hurry(timeline: Timeline, frame: number, signal: AbortSignal, post: Post): Promise<void> {
  let toldAt = performance.now();
  const onProgress = (reached: number): void => {
    if (performance.now() < toldAt + PROGRESS_INTERVAL_MS) return;
    toldAt = performance.now();
    post({ kind: "progress", frame: reached, of: frame });
  };
  try {
    await timeline.seekInSlices(frame, signal, onProgress);
  } catch (error) {
    if (!(error instanceof CartFault)) throw error;
  }
}

/** Keeps what a run says from the page, until that run is on show. */
export class HeldPost {
  private logs: Parameters<Post>[0][] | undefined = [];

  constructor(private readonly toPage: Post) {}

  readonly post: Post = (message, transfer) => {
    if (!this.logs) this.toPage(message, transfer);
    else if (message.kind === "log") this.logs.push(message);
  };

  release(): void {
    for (const message of this.logs ?? []) this.toPage(message);
    this.logs = undefined;
  }
}
