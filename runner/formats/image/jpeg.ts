import jpeg from "jpeg-js";
import { FileError } from "../../base/errors.ts";
import { LIMITS, MIB } from "../../base/limits.ts";
import type { ImageSize } from "./header.ts";
import type { RgbaImage } from "./rgba-image.ts";

/** Pixels are taken as stored, as SMELT takes them: an EXIF orientation is not applied. */
export function decodeJpeg(bytes: Uint8Array, name: string, { width, height }: ImageSize): RgbaImage {
  const image = jpeg.decode(bytes, {
    useTArray: true,
    tolerantDecoding: true,
    // A second frame header must not get round the check of the first.
    maxResolutionInMP: (width * height + 1) / 1e6,
    maxMemoryUsageInMB: LIMITS.resourceBytes / MIB,
  });
  if (image.width !== width || image.height !== height)
    throw new FileError(name, "the JPEG is corrupt: it states two sizes");
  return { width, height, data: image.data };
}
