import { viewOf } from "../../base/bytes.ts";
import { FileError } from "../../base/errors.ts";
import { hasSignature } from "../../base/text.ts";

export type ImageFormat = "PNG" | "JPEG" | "BMP" | "GIF" | "WebP";

export interface ImageSize {
  readonly width: number;
  readonly height: number;
}

const UNSUPPORTED: readonly (readonly [format: string, signature: string, offset?: number])[] = [
  ["TIFF", "II*\0"],
  ["TIFF", "MM\0*"],
  ["AVIF", "ftypavi", 4],
  ["HEIC", "ftyphei", 4],
  ["HEIC", "ftypmif1", 4],
  ["JPEG XL", "\xff\x0a"],
  ["JPEG XL", "JXL ", 4],
  ["Photoshop", "8BPS"],
  ["GIMP", "gimp xcf"],
  ["DDS", "DDS "],
  ["QOI", "qoif"],
  ["ICO", "\0\0\x01\0"],
  ["SVG", "<svg"],
  ["SVG", "<?xml"],
];

export function imageFormat(bytes: Uint8Array, name: string): ImageFormat {
  if (hasSignature(bytes, "\x89PNG")) return "PNG";
  if (hasSignature(bytes, "\xff\xd8")) return "JPEG";
  if (hasSignature(bytes, "BM")) return "BMP";
  if (hasSignature(bytes, "GIF8")) return "GIF";
  if (hasSignature(bytes, "RIFF") && hasSignature(bytes, "WEBP", 8)) return "WebP";
  const other = UNSUPPORTED.find(([, signature, offset]) => hasSignature(bytes, signature, offset));
  if (other) {
    throw new FileError(
      name,
      `${other[0]} images are not supported. Convert it to PNG, as with "magick input output.png"`,
    );
  }
  throw new FileError(
    name,
    bytes.length === 0 ? "the file is empty" : "this is not a PNG, JPEG, BMP, GIF or WebP image",
  );
}

function jpegSize(view: DataView): ImageSize {
  for (let at = 2; ; ) {
    const marker = view.getUint8(at + 1);
    if (view.getUint8(at) !== 0xff || marker === 0xff || marker === 0) at++;
    // Of the markers from C0 to CF, all but these three start a frame.
    else if (marker >> 4 !== 0xc || [0xc4, 0xc8, 0xcc].includes(marker)) at += 2 + view.getUint16(at + 2);
    else return { width: view.getUint16(at + 7), height: view.getUint16(at + 5) };
  }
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

const SIZE_READERS: Record<ImageFormat, (view: DataView) => ImageSize> = {
  PNG: (view) => ({ width: view.getUint32(16), height: view.getUint32(20) }),
  JPEG: jpegSize,
  BMP: bmpSize,
  GIF: (view) => ({ width: view.getUint16(6, true), height: view.getUint16(8, true) }),
  WebP: (view) => webpChunkSize(view, 12),
};

/** The size that the header states. Throws a RangeError if the header ends early. */
export function statedSize(bytes: Uint8Array, format: ImageFormat): ImageSize {
  return SIZE_READERS[format](viewOf(bytes));
}
