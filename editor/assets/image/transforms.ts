// Whole images in, new ones out. None changes the image that it is given.
import { blankImage, cropImage, pasteImage, type RgbaImage } from "../../../runner/formats/image/rgba-image.ts";
import type { Point, Rect, Size } from "../geometry.ts";
import { areaOf, overlap, pixelsOf, seenAs } from "./pixels.ts";

export type Transform = "flip across" | "flip down" | "turn right" | "turn left";

export function transformed(image: RgbaImage, transform: Transform): RgbaImage {
  const { width, height } = image;
  const result = transform.startsWith("turn") ? blankImage(height, width) : blankImage(width, height);
  // Where the first pixel goes, and how far a step across and a step down then lead.
  const [first, across, down] = {
    "flip across": [width - 1, -1, width],
    "flip down": [(height - 1) * width, 1, -width],
    "turn right": [height - 1, height, -1],
    "turn left": [(width - 1) * height, -height, 1],
  }[transform];
  const [from, to] = [pixelsOf(image), pixelsOf(result)];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) to[first + x * across + y * down] = from[y * width + x];
  }
  return result;
}

/** The pixels of a rectangle, with clear ones where it leaves the image. */
export function partOf(image: RgbaImage, rect: Rect): RgbaImage {
  const part = blankImage(rect.w, rect.h);
  const { x, y, w, h } = overlap(rect, areaOf(image));
  if (w > 0) pasteImage(part, cropImage(image, x, y, w, h), x - rect.x, y - rect.y);
  return part;
}

/** A larger or smaller canvas. `anchor` is what stays put, from 0 to 1 along each side. */
export function resized(image: RgbaImage, { width, height }: Size, anchor: Point): RgbaImage {
  const [x, y] = [Math.trunc((image.width - width) * anchor.x), Math.trunc((image.height - height) * anchor.y)];
  return partOf(image, { x, y, w: width, h: height });
}

export function cleared(image: RgbaImage, rect: Rect): RgbaImage {
  const result = { ...image, data: new Uint8Array(image.data) };
  const { x, y, w, h } = overlap(rect, areaOf(image));
  if (w > 0) pasteImage(result, blankImage(w, h), x, y);
  return result;
}

/** With a piece laid on top. The image shows through the piece's clear pixels. */
export function stamped(image: RgbaImage, piece: RgbaImage, at: Point): RgbaImage {
  const result = { ...image, data: new Uint8Array(image.data) };
  const [from, to] = [pixelsOf(piece), pixelsOf(result)];
  const { x: left, y: top, w, h } = overlap({ ...areaOf(piece), x: at.x, y: at.y }, areaOf(image));
  for (let y = top; y < top + h; y++) {
    for (let x = left; x < left + w; x++) {
      const pixel = from[(y - at.y) * piece.width + x - at.x];
      if (seenAs(pixel) !== 0) to[y * image.width + x] = pixel;
    }
  }
  return result;
}
