import { FileError, messageOf } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { decodeBmp } from "./bmp.ts";
import { decodeGif, decodeWebp } from "./gif-webp.ts";
import { type ImageFormat, type ImageSize, imageFormat, statedSize } from "./header.ts";
import { decodeJpeg } from "./jpeg.ts";
import { decodePng } from "./png.ts";
import type { RgbaImage } from "./rgba-image.ts";

const DECODERS: Record<ImageFormat, (bytes: Uint8Array, name: string, size: ImageSize) => RgbaImage> = {
  PNG: decodePng,
  JPEG: decodeJpeg,
  BMP: decodeBmp,
  GIF: decodeGif,
  WebP: decodeWebp,
};

/** Runs a reader, and turns whatever a broken file makes it throw into a FileError. */
function reading<T>(bytes: Uint8Array, name: string, read: (format: ImageFormat) => T): T {
  const format = imageFormat(bytes, name);
  try {
    return read(format);
  } catch (error) {
    if (error instanceof FileError) throw error;
    const cause = error instanceof RangeError || error instanceof TypeError ? "" : ` (${messageOf(error)})`;
    throw new FileError(name, `the ${format} is truncated or corrupt${cause}`);
  }
}

/** The size from the header alone. An image beyond the limit is refused. */
export function imageSize(bytes: Uint8Array, name: string): ImageSize {
  const { width, height } = reading(bytes, name, (format) => statedSize(bytes, format));
  const most = LIMITS.textureSide;
  if (Math.min(width, height) >= 1 && Math.max(width, height) <= most) return { width, height };
  throw new FileError(name, `the image is ${width} x ${height}, and must be from 1 x 1 to ${most} x ${most}`);
}

/** Decodes PNG, JPEG, BMP, or the first frame of a GIF or WebP. The bytes say which, not the name. */
export function decodeImage(bytes: Uint8Array, name: string): RgbaImage {
  const size = imageSize(bytes, name);
  return reading(bytes, name, (format) => DECODERS[format](bytes, name, size));
}
