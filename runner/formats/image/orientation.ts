import { viewOf } from "../../base/bytes.ts";
import { hasSignature } from "../../base/text.ts";
import { blankImage, type RgbaImage } from "./rgba-image.ts";

/** What to do to stored pixels to show them upright. The mirrors apply to the stored ones. */
export interface Orientation {
  readonly mirrorsX: boolean;
  readonly mirrorsY: boolean;
  /** Whether stored rows become columns. */
  readonly transposes: boolean;
}

const EXIF_SIGNATURE = "Exif\0\0";
const ORIENTATION_TAG = 0x112;
const ENTRY_BYTES = 12;
const [SHORT, LONG] = [3, 4];

/** From the body of a JPEG's APP1 segment. Undefined if it has no orientation, or is damaged, which harms no pixel. */
export function exifOrientation(segment: Uint8Array): Orientation | undefined {
  const tiff = viewOf(segment.subarray(EXIF_SIGNATURE.length));
  if (!hasSignature(segment, EXIF_SIGNATURE) || tiff.byteLength < 8) return undefined;
  const isLittle = hasSignature(segment, "II", EXIF_SIGNATURE.length);
  const first = tiff.getUint32(4, isLittle) + 2;
  const count = first <= tiff.byteLength ? tiff.getUint16(first - 2, isLittle) : 0;
  for (let at = first; at < first + count * ENTRY_BYTES && at + ENTRY_BYTES <= tiff.byteLength; at += ENTRY_BYTES) {
    const type = tiff.getUint16(at + 2, isLittle);
    if (tiff.getUint16(at, isLittle) !== ORIENTATION_TAG || (type !== SHORT && type !== LONG)) continue;
    const code = type === SHORT ? tiff.getUint16(at + 8, isLittle) : tiff.getUint32(at + 8, isLittle);
    const isOneOf = (...codes: number[]): boolean => codes.includes(code);
    return { mirrorsX: isOneOf(2, 3, 7, 8), mirrorsY: isOneOf(3, 4, 6, 7), transposes: isOneOf(5, 6, 7, 8) };
  }
  return undefined;
}

export function orientImage(image: RgbaImage, { mirrorsX, mirrorsY, transposes }: Orientation): RgbaImage {
  if (!mirrorsX && !mirrorsY && !transposes) return image;
  const { width, height } = image;
  const upright = transposes ? blankImage(height, width) : blankImage(width, height);
  const [from, to] = [image, upright].map(({ data }) => new Int32Array(data.buffer, data.byteOffset, width * height));
  const [stepX, stepY] = transposes ? [height, 1] : [1, width];
  for (let y = 0; y < height; y++) {
    const line = (mirrorsY ? height - 1 - y : y) * stepY;
    for (let x = 0; x < width; x++) to[line + (mirrorsX ? width - 1 - x : x) * stepX] = from[y * width + x];
  }
  return upright;
}
