import { transfer } from "comlink";
import { MIB } from "../../formats/limits.ts";
import type { ScreenSize } from "../input/pointer.ts";
import { WorkerLink } from "../worker-link.ts";
import type { Encoder } from "./encoder.ts";
import { Film, filmSize, type SizeRange } from "./film.ts";
import type { GifService } from "./gif-worker.ts";

const SIZES: SizeRange = { enlargeTo: 640, shrinkTo: 960 };
/** A little under two frames at 60 Hz, so that every other one is taken. */
const MIN_GAP_MS = 28;
/** While this much waits for the worker, frames are skipped and the one before them lasts longer. */
const BACKLOG_BYTES = 32 * MIB;
const FILE_BYTES = 48 * MIB;

/** Sends frames to a worker, as choosing their colours would hold up the page. */
export class GifEncoder implements Encoder {
  readonly label = "GIF";
  readonly limitMs = 30_000;
  readonly extension = ".gif";
  isFull = false;
  private readonly film: Film;
  private readonly link: WorkerLink<GifService>;
  private backlogBytes = 0;
  private lastFrameMs = Number.NEGATIVE_INFINITY;

  constructor(screen: ScreenSize, worker: Worker) {
    this.film = new Film(filmSize(screen, SIZES));
    this.link = new WorkerLink(worker);
  }

  async addFrame(picture: HTMLCanvasElement, timeMs: number): Promise<void> {
    if (timeMs < this.lastFrameMs + MIN_GAP_MS || this.backlogBytes > BACKLOG_BYTES) return;
    this.lastFrameMs = timeMs;
    this.film.expose(picture);
    const { context } = this.film;
    const { width, height, data } = context.getImageData(0, 0, context.canvas.width, context.canvas.height);
    const { length, buffer } = data;
    const frame = transfer({ width, height, data: new Uint8Array(buffer) }, [buffer]);
    this.backlogBytes += length;
    // If the worker has failed, `finish` says why.
    const fileBytes = await this.link.call((service) => service.add(frame, timeMs)).catch(() => undefined);
    this.backlogBytes -= length;
    this.isFull ||= fileBytes === undefined || fileBytes > FILE_BYTES;
  }

  async finish(timeMs: number): Promise<Blob> {
    try {
      const bytes = await this.link.call((service) => service.finish(timeMs));
      return new Blob(bytes && [bytes], { type: "image/gif" });
    } finally {
      this.link.end();
    }
  }
}
