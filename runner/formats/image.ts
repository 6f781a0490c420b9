import { BmpDecoder } from "image-in-browser/lib/src/formats/bmp-decoder.js";
import { GifDecoder } from "image-in-browser/lib/src/formats/gif-decoder.js";
import { JpegDecoder } from "image-in-browser/lib/src/formats/jpeg-decoder.js";
import { WebPDecoder } from "image-in-browser/lib/src/formats/webp-decoder.js";
import { FileError, messageOf } from "./errors.ts";
import { type ImageSize, imageFormat, statedSize } from "./image-header.ts";
import { LIMITS } from "./limits.ts";
import { decodePng } from "./png.ts";
import type { RgbaImage } from "./rgba-image.ts";

const DECODERS = { JPEG: JpegDecoder, BMP: BmpDecoder, GIF: GifDecoder, WebP: WebPDecoder };

/** The size from the header alone. An image beyond the limit is refused. */
export function imageSize(bytes: Uint8Array, name: string): ImageSize {
  const format = imageFormat(bytes, name);
  let size: ImageSize;
  try {
    size = statedSize(bytes, format);
  } catch {
    throw new FileError(name, `the ${format} is truncated: its header ends early`);
  }
  const { width, height } = size;
  const most = LIMITS.textureSide;
  if (Math.min(width, height) >= 1 && Math.max(width, height) <= most) return size;
  throw new FileError(name, `the image is ${width} x ${height}, and must be from 1 x 1 to ${most} x ${most}`);
}

export function decodeImage(bytes: Uint8Array, name: string): RgbaImage {
  const size = imageSize(bytes, name);
  const format = imageFormat(bytes, name);
  if (format === "PNG") return decodePng(bytes, name);
  try {
    const image = new DECODERS[format]().decode({ bytes, frameIndex: 0 });
    if (!image) throw new Error("it has no picture");
    return { ...size, data: new Uint8Array(image.convert({ format: 3, numChannels: 4, alpha: 255 }).toUint8Array()) };
  } catch (error) {
    throw new FileError(name, `the ${format} is corrupt: ${messageOf(error)}`);
  }
}
