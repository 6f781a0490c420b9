// The feature "gif-webp".

import { GifDecoder } from "image-in-browser/lib/src/formats/gif-decoder.js";
import { WebPDecoder } from "image-in-browser/lib/src/formats/webp-decoder.js";
import type { MemoryImage } from "image-in-browser/lib/src/image/image.js";
import { joinBytes, viewOf } from "../../base/bytes.ts";
import { FileError } from "../../base/errors.ts";
import { hasSignature } from "../../base/text.ts";
import type { LibraryDecoders } from "./decode.ts";
import { webpChunkSize } from "./header.ts";
import { blankImage, type ImageSize, pasteImage, type RgbaImage } from "./rgba-image.ts";

const RIFF_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;
const FRAME_HEADER_BYTES = 16;

interface Frame extends ImageSize {
  readonly x: number;
  readonly y: number;
}

/** Checked before decoding, as the library would allocate whatever a frame claims. */
function checkFrame({ x, y, width, height }: Frame, canvas: ImageSize, name: string): void {
  if (width < 1 || height < 1 || x + width > canvas.width || y + height > canvas.height) {
    throw new FileError(name, "the image is corrupt: its first frame does not fit its size");
  }
}

function placeFrame(decoded: MemoryImage | undefined, frame: Frame, canvas: ImageSize, name: string): RgbaImage {
  const rgba =
    decoded && (decoded.hasPalette || decoded.numChannels !== 4) ? decoded.convert({ numChannels: 4 }) : decoded;
  const data = rgba?.toUint8Array();
  if (data?.length !== frame.width * frame.height * 4) throw new FileError(name, "the image is corrupt or truncated");
  const image = blankImage(canvas.width, canvas.height);
  pasteImage(image, { ...frame, data }, frame.x, frame.y);
  return image;
}

/** The first frame. */
function decodeGif(bytes: Uint8Array, name: string, size: ImageSize): RgbaImage {
  const decoder = new GifDecoder();
  const first = decoder.startDecode(bytes)?.frames[0];
  if (!first) throw new FileError(name, "the GIF is corrupt or truncated: it has no frame");
  const frame = { x: first.x, y: first.y, width: first.width, height: first.height };
  checkFrame(frame, size, name);
  // The library would make up the missing pixels. After one byte, the data is in blocks that start with their length.
  let at = first.inputPosition + 1;
  while (bytes[at] > 0) at += 1 + bytes[at];
  if (at >= bytes.length) throw new FileError(name, "the GIF is truncated");
  return placeFrame(decoder.decodeFrame(0), frame, size, name);
}

/** The first frame. The library is given that frame's chunks alone, so it meets no other size and no metadata. */
function decodeWebp(bytes: Uint8Array, name: string, size: ImageSize): RgbaImage {
  const view = viewOf(bytes);
  const offset = (at: number): number => (view.getUint32(at, true) & 0xffffff) * 2;
  let place = { x: 0, y: 0 };
  let alpha: Uint8Array = new Uint8Array();
  for (let at = RIFF_BYTES; ; ) {
    const start = at + CHUNK_HEADER_BYTES;
    const length = view.getUint32(at + 4, true);
    if (start + length > bytes.length) throw new FileError(name, "the WebP is truncated");
    const chunk = bytes.subarray(at, start + length + (length % 2));
    if (hasSignature(chunk, "VP8 ") || hasSignature(chunk, "VP8L")) {
      const frame = { ...place, ...webpChunkSize(view, at) };
      checkFrame(frame, size, name);
      const still = joinBytes([bytes.subarray(0, RIFF_BYTES), alpha, chunk]);
      return placeFrame(new WebPDecoder().decode({ bytes: still }), frame, size, name);
    }
    if (hasSignature(chunk, "ALPH")) alpha = chunk;
    const isFrame = hasSignature(chunk, "ANMF");
    if (isFrame) place = { x: offset(start), y: offset(start + 3) };
    at = isFrame ? start + FRAME_HEADER_BYTES : at + chunk.length;
  }
}

export default function start(): LibraryDecoders {
  return { GIF: decodeGif, WebP: decodeWebp };
}
