import { viewOf } from "../../base/bytes.ts";
import { hasSignature } from "../../base/text.ts";
import { asepriteImageSize, isAseprite } from "../sprites/kinds.ts";
import { jpegSize } from "./jpeg/segments.ts";
import type { ImageSize } from "./rgba-image.ts";
import { isTga } from "./tga.ts";
import { unknownImage } from "./unsupported.ts";

export type ImageFormat = "PNG" | "JPEG" | "BMP" | "TGA" | "GIF" | "WebP" | "Aseprite file";

/** Undefined for a file of no format that we read. */
export function findImageFormat(bytes: Uint8Array): ImageFormat | undefined {
  // It starts with its length, which can look like any signature.
  if (isAseprite(bytes)) return "Aseprite file";
  if (hasSignature(bytes, "\x89PNG")) return "PNG";
  if (hasSignature(bytes, "\xff\xd8")) return "JPEG";
  if (hasSignature(bytes, "BM")) return "BMP";
  if (hasSignature(bytes, "GIF8")) return "GIF";
  if (hasSignature(bytes, "RIFF") && hasSignature(bytes, "WEBP", 8)) return "WebP";
  return isTga(bytes) ? "TGA" : undefined;
}

export function imageFormat(bytes: Uint8Array, name: string): ImageFormat {
  const format = findImageFormat(bytes);
  if (!format) throw unknownImage(bytes, name);
  return format;
}

function bmpSize(view: DataView): ImageSize {
  const isOs2 = view.getUint32(14, true) === 12;
  if (isOs2) return { width: view.getUint16(18, true), height: view.getUint16(20, true) };
  return { width: view.getInt32(18, true), height: Math.abs(view.getInt32(22, true)) };
}

/** The size in a WebP chunk of kind "VP8 ", "VP8L" or "VP8X" that starts at `at`. */
export function webpChunkSize(view: DataView, at: number): ImageSize {
  const kind = String.fromCharCode(view.getUint8(at + 3));
  if (kind === "X") {
    return { width: (view.getUint32(at + 11, true) >>> 8) + 1, height: (view.getUint32(at + 14, true) >>> 8) + 1 };
  }
  if (kind === "L") {
    const bits = view.getUint32(at + 9, true);
    return { width: (bits & 0x3fff) + 1, height: ((bits >>> 14) & 0x3fff) + 1 };
  }
  return { width: view.getUint16(at + 14, true), height: view.getUint16(at + 16, true) };
}

const SIZE_READERS: Record<Exclude<ImageFormat, "JPEG" | "Aseprite file">, (view: DataView) => ImageSize> = {
  PNG: (view) => ({ width: view.getUint32(16), height: view.getUint32(20) }),
  BMP: bmpSize,
  TGA: (view) => ({ width: view.getUint16(12, true), height: view.getUint16(14, true) }),
  GIF: (view) => ({ width: view.getUint16(6, true), height: view.getUint16(8, true) }),
  WebP: (view) => webpChunkSize(view, 12),
};

/** The size that the header states. Throws a RangeError if the header ends early. */
export function statedSize(bytes: Uint8Array, name: string, format: ImageFormat): ImageSize {
  if (format === "Aseprite file") return asepriteImageSize(bytes);
  return format === "JPEG" ? jpegSize(bytes, name) : SIZE_READERS[format](viewOf(bytes));
}
