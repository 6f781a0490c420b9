import { transfer } from "comlink";
import { MIB } from "../../base/limits.ts";
import type { ScreenSize } from "../types.ts";
import { WorkerLink } from "../worker-link.ts";
import type { Encoder } from "./encoder.ts";
import type { GifService } from "./gif-worker.ts";

/** A little under two frames at 60 Hz, so that every other one is taken. */
const MIN_GAP_MS = 28;
/** While this many pictures wait for the worker, frames are skipped and the one before them lasts longer. */
const MAX_WAITING = 3;
const FILE_BYTES = 48 * MIB;

/** Sends pictures to a worker, as reading them back and choosing their colours would hold up the page. */
export class GifEncoder implements Encoder {
  readonly label = "GIF";
  readonly limitMs = 30_000;
  readonly extension = ".gif";
  isFull = false;
  private readonly link: WorkerLink<GifService>;
  /** Settles when the worker has taken every picture so far. */
  private sent: Promise<void> = Promise.resolve();
  private waiting = 0;
  private lastFrameMs = Number.NEGATIVE_INFINITY;

  constructor(worker: Worker) {
    this.link = new WorkerLink(worker);
  }

  wantsFrame(timeMs: number): boolean {
    return timeMs >= this.lastFrameMs + MIN_GAP_MS && this.waiting < MAX_WAITING;
  }

  addFrame(picture: ImageBitmap, screen: ScreenSize, timeMs: number): void {
    this.lastFrameMs = timeMs;
    this.waiting++;
    this.sent = this.sent.then(() => this.send(picture, screen, timeMs));
  }

  async finish(timeMs: number): Promise<Blob> {
    try {
      await this.sent;
      const bytes = await this.link.call((service) => service.finish(timeMs));
      return new Blob(bytes && [bytes]);
    } finally {
      this.link.end();
    }
  }

  private async send(picture: ImageBitmap, screen: ScreenSize, timeMs: number): Promise<void> {
    try {
      const fileBytes = await this.link.call((gif) => gif.add(transfer(picture, [picture]), screen, timeMs));
      this.isFull ||= (fileBytes ?? 0) > FILE_BYTES;
    } catch {
      // `finish` saves what there is, or says what went wrong.
      this.isFull = true;
    }
    this.waiting--;
  }
}
