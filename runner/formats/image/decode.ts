import { FileError, messageOf } from "../../base/errors.ts";
import { type FeatureKey, type Features, NO_FEATURES } from "../../base/features.ts";
import { LIMITS } from "../../base/limits.ts";
import { SPRITES } from "../sprites/kinds.ts";
import { decodeBmp } from "./bmp.ts";
import { findImageFormat, type ImageFormat, imageFormat, statedSize } from "./header.ts";
import { decodeJpeg } from "./jpeg/decode.ts";
import { decodePng } from "./png.ts";
import type { ImageSize, RgbaImage } from "./rgba-image.ts";
import { decodeTga } from "./tga.ts";

type Decoder = (bytes: Uint8Array, name: string, size: ImageSize) => RgbaImage;
export type LibraryDecoders = Readonly<Record<"GIF" | "WebP", Decoder>>;

const GIF_WEBP: FeatureKey<LibraryDecoders> = { name: "gif-webp" };
const DECODERS = { PNG: decodePng, JPEG: decodeJpeg, BMP: decodeBmp, TGA: decodeTga } satisfies Record<string, Decoder>;

export function isGifOrWebp(bytes: Uint8Array): boolean {
  const format = findImageFormat(bytes);
  return format === "GIF" || format === "WebP";
}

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
  const { width, height } = reading(bytes, name, (format) => statedSize(bytes, name, format));
  const most = LIMITS.textureSide;
  if (Math.min(width, height) >= 1 && Math.max(width, height) <= most) return { width, height };
  throw new FileError(name, `the image is ${width} x ${height}, and must be from 1 x 1 to ${most} x ${most}`);
}

/** Decodes PNG, JPEG, BMP, TGA, Aseprite, or the first frame of a GIF or WebP. The bytes say which, not the name. */
export function decodeImage(bytes: Uint8Array, name: string, features: Features = NO_FEATURES): RgbaImage {
  const size = imageSize(bytes, name);
  const decoderOf = (format: ImageFormat): Decoder => {
    if (format === "Aseprite file") return features.require(SPRITES, name).asepriteImage;
    return format === "GIF" || format === "WebP" ? features.require(GIF_WEBP, name)[format] : DECODERS[format];
  };
  return reading(bytes, name, (format) => decoderOf(format)(bytes, name, size));
}
