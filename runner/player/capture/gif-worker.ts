// The worker that encodes one GIF.

import { expose } from "comlink";
import { GifWriter } from "../../formats/image/gif-writer.ts";
import type { ScreenSize } from "../types.ts";
import { FixedCanvas, recordingSize, type SizeRange } from "./fixed-canvas.ts";

const SIZES: SizeRange = { enlargeTo: 640, shrinkTo: 960 };

const writer = new GifWriter();
let target: FixedCanvas | undefined;

function canvasFor(screen: ScreenSize): FixedCanvas {
  const { width, height } = recordingSize(screen, SIZES);
  return new FixedCanvas(
    new OffscreenCanvas(width, height).getContext("2d", { alpha: false, willReadFrequently: true }),
  );
}

const service = {
  /** Gives the size of the file so far. */
  add(picture: ImageBitmap, screen: ScreenSize, timeMs: number): number {
    target ??= canvasFor(screen);
    target.draw(picture, screen);
    picture.close();
    return writer.add(target.read(), timeMs);
  },

  finish: (timeMs: number): Uint8Array<ArrayBuffer> | undefined => target && writer.finish(timeMs),
};

export type GifService = typeof service;

expose(service);
