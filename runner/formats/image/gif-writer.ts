/// <reference path="./gifenc.d.ts" />
import { applyPalette, GIFEncoder, quantize } from "gifenc/dist/gifenc.esm.js";
import type { RgbaImage } from "./rgba-image.ts";

/** One index of the 256 stands for a pixel that stays as it was. */
const COLOURS = 255;
const KEEP_PREVIOUS_FRAME = 1;
const TICK_MS = 10;
/** Browsers slow down a frame that is shorter. */
const MIN_DELAY_MS = 20;
/** Choosing colours takes time by the square of their number. */
const MAX_SAMPLES = 16_384;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

interface Frame {
  readonly image: RgbaImage;
  readonly pixels: Uint32Array;
}

function bytesOf(pixels: Uint32Array): Uint8Array {
  return new Uint8Array(pixels.buffer);
}

function changedPlaces(pixels: Uint32Array, before: Uint32Array | undefined): Uint32Array {
  const places = new Uint32Array(pixels.length);
  let count = 0;
  for (let at = 0; at < pixels.length; at++) if (pixels[at] !== before?.[at]) places[count++] = at;
  return places.subarray(0, count);
}

/** Spread by the golden ratio, as an even stride could fall in step with the rows and miss whole columns. */
function samplesOf(colours: Uint32Array): Uint32Array {
  if (colours.length <= MAX_SAMPLES) return colours;
  return new Uint32Array(MAX_SAMPLES).map((_, at) => colours[Math.floor(((at * GOLDEN_RATIO) % 1) * colours.length)]);
}

/** Writes a looping GIF from opaque frames of one size. Each holds only what changed, in colours of its own. */
export class GifWriter {
  private readonly encoder = GIFEncoder();
  private written: Frame | undefined;
  private writtenMs = 0;
  /** A frame's length is known only when a different one comes. */
  private waiting: Frame | undefined;

  /** `timeMs` is when the frame appears. Gives the size of the file so far. */
  add(image: RgbaImage, timeMs: number): number {
    const frame = { image, pixels: new Uint32Array(image.data.slice().buffer) };
    if (!this.waiting?.pixels.every((pixel, at) => pixel === frame.pixels[at])) {
      this.writeWaiting(timeMs);
      this.waiting = frame;
    }
    return this.encoder.bytesView().length;
  }

  /** `timeMs` is when the last frame ends. */
  finish(timeMs: number): Uint8Array<ArrayBuffer> {
    this.writeWaiting(timeMs);
    this.encoder.finish();
    return this.encoder.bytes();
  }

  private writeWaiting(untilMs: number): void {
    if (!this.waiting) return;
    const { image, pixels } = this.waiting;
    const places = changedPlaces(pixels, this.written?.pixels);
    const colours = places.map((place) => pixels[place]);
    const palette = quantize(bytesOf(samplesOf(colours)), COLOURS);
    const unchanged = palette.length;
    const indices = new Uint8Array(pixels.length).fill(unchanged);
    const chosen = applyPalette(bytesOf(colours), palette);
    for (let at = 0; at < places.length; at++) indices[places[at]] = chosen[at];
    const delay = Math.max(Math.round((untilMs - this.writtenMs) / TICK_MS) * TICK_MS, MIN_DELAY_MS);
    this.encoder.writeFrame(indices, image.width, image.height, {
      palette: [...palette, [0, 0, 0]],
      delay,
      transparent: this.written !== undefined,
      transparentIndex: unchanged,
      dispose: KEEP_PREVIOUS_FRAME,
    });
    this.written = this.waiting;
    this.writtenMs += delay;
  }
}
