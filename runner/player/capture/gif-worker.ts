// The worker that encodes one GIF.

import { expose } from "comlink";
import { GifWriter } from "../../formats/image/gif-writer.ts";
import { Film, filmSize, type SizeRange } from "./film.ts";

const SIZES: SizeRange = { enlargeTo: 640, shrinkTo: 960 };

const writer = new GifWriter();
let film: Film | undefined;

function filmFor(picture: ImageBitmap): Film {
  const { width, height } = filmSize(picture, SIZES);
  return new Film(new OffscreenCanvas(width, height).getContext("2d", { alpha: false, willReadFrequently: true }));
}

const service = {
  /** Gives the size of the file so far. */
  add(picture: ImageBitmap, timeMs: number): number {
    film ??= filmFor(picture);
    film.expose(picture);
    picture.close();
    return writer.add(film.read(), timeMs);
  },

  finish: (timeMs: number): Uint8Array<ArrayBuffer> | undefined => film && writer.finish(timeMs),
};

export type GifService = typeof service;

expose(service);
