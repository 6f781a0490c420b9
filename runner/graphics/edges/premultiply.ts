// With cleanEdges, back ends hold colours multiplied by their alpha. A clear texel then adds nothing to its neighbours
// when they are filtered, and drawing through a see-through target gives what drawing directly does.
import type { RgbaImage } from "../../formats/image/rgba-image.ts";
import { premultiply, unpremultiply } from "../software/pixel.ts";

function pixelsOf({ data }: RgbaImage): Int32Array {
  return new Int32Array(data.buffer, data.byteOffset, data.length / 4);
}

/** A premultiplied copy, or the image itself if it is opaque. */
export function premultipliedImage(image: RgbaImage): RgbaImage {
  const straight = pixelsOf(image);
  let at = 0;
  while (at < straight.length && straight[at] >>> 24 === 255) at++;
  if (at === straight.length) return image;
  const pixels = straight.slice();
  for (; at < pixels.length; at++) pixels[at] = premultiply(pixels[at]);
  return { width: image.width, height: image.height, data: new Uint8Array(pixels.buffer) };
}

/** Back to plain RGBA, in place. Added light can be brighter than its alpha, which is then raised to hold it. */
export function unpremultiplyImage(image: RgbaImage): RgbaImage {
  const { data } = image;
  const pixels = pixelsOf(image);
  for (let at = 0; at < pixels.length; at++) {
    const red = at * 4;
    data[red + 3] = Math.max(data[red], data[red + 1], data[red + 2], data[red + 3]);
    pixels[at] = unpremultiply(pixels[at]);
  }
  return image;
}
