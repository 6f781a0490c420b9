import { FileError } from "../../base/errors.ts";
import type { FileMap, Warn } from "../../base/paths.ts";
import { decodeImage } from "../image/decode.ts";
import { encodePng } from "../image/encode.ts";
import { blankImage, type RgbaImage } from "../image/rgba-image.ts";

export const THUMBNAIL_PATH = "thumbnail.png";
export const ICON_PATH = "icon.png";

/** A picture of the cart that its author made. One that cannot be read is passed over with a warning. */
export function ownPicture(files: FileMap, path: string, warn: Warn): RgbaImage | undefined {
  const bytes = files.get(path);
  try {
    return bytes && decodeImage(bytes, path);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    warn(`${error.message}. It is not used as the cart's picture`);
    return undefined;
  }
}

/** A PNG of the square in a picture's middle. Pixels are repeated to enlarge it, and averaged to reduce it. */
export function iconOf({ width, height, data }: RgbaImage, side: number): Uint8Array<ArrayBuffer> {
  const square = Math.min(width, height);
  const spanOf = (index: number, length: number): [from: number, to: number] => {
    const edge = (at: number): number => ((length - square) >> 1) + Math.floor((at * square) / side);
    return [edge(index), Math.max(edge(index + 1), edge(index) + 1)];
  };
  const icon = blankImage(side, side);
  for (let y = 0, out = 0; y < side; y++) {
    const [top, bottom] = spanOf(y, height);
    for (let x = 0; x < side; x++, out += 4) {
      const [left, right] = spanOf(x, width);
      const sums = [0, 0, 0];
      let alpha = 0;
      for (let row = top; row < bottom; row++) {
        for (let at = (row * width + left) * 4; at < (row * width + right) * 4; at += 4) {
          for (let channel = 0; channel < 3; channel++) sums[channel] += data[at + channel] * data[at + 3];
          alpha += data[at + 3];
        }
      }
      for (let channel = 0; channel < 3; channel++) icon.data[out + channel] = Math.round(sums[channel] / alpha);
      icon.data[out + 3] = Math.round(alpha / ((bottom - top) * (right - left)));
    }
  }
  return encodePng(icon);
}
