import type { RgbaImage } from "../../../runner/formats/image/rgba-image.ts";
import type { Rect, Size } from "../geometry.ts";

/** A pixel as it lies in memory, read as one number: 0xAABBGGRR. */
export type Colour = number;

export function pixelsOf({ data }: RgbaImage): Uint32Array {
  return new Uint32Array(data.buffer, data.byteOffset, data.length / 4);
}

/** Clear pixels look alike, whatever colour they hide. */
export function seenAs(colour: Colour): Colour {
  return colour >>> 24 === 0 ? 0 : colour;
}

export function looksAlike(a: RgbaImage, b: RgbaImage): boolean {
  if (a === b) return true;
  const theirs = pixelsOf(b);
  const isSameSize = a.width === b.width && a.height === b.height;
  return isSameSize && pixelsOf(a).every((pixel, index) => seenAs(pixel) === seenAs(theirs[index]));
}

export function areaOf({ width, height }: Size): Rect {
  return { x: 0, y: 0, w: width, h: height };
}

/** It has neither width nor height if they do not meet. */
export function overlap(a: Rect, b: Rect): Rect {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const [w, h] = [Math.min(a.x + a.w, b.x + b.w) - x, Math.min(a.y + a.h, b.y + b.h) - y];
  return w > 0 && h > 0 ? { x, y, w, h } : { x, y, w: 0, h: 0 };
}

/** The smallest rectangle that holds them all. */
export function around(...rects: Rect[]): Rect {
  const [x, y] = [Math.min(...rects.map((rect) => rect.x)), Math.min(...rects.map((rect) => rect.y))];
  const [right, bottom] = [rects.map((rect) => rect.x + rect.w), rects.map((rect) => rect.y + rect.h)];
  return { x, y, w: Math.max(...right) - x, h: Math.max(...bottom) - y };
}
