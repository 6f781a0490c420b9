// A cart as a picture: a PNG with one more chunk, which holds a version byte and then a pack.

import { joinBytes, viewOf } from "../../base/bytes.ts";
import { crc32 } from "../../base/crc32.ts";
import { FileError } from "../../base/errors.ts";
import { hasSignature } from "../../base/text.ts";
import { encodePng, pngChunk } from "../image/encode.ts";
import type { RgbaImage } from "../image/rgba-image.ts";

/** The letters' cases tell other programs that it is optional, private, and safe to copy. */
const CHUNK_TYPE = "dtPk";
const VERSION = 1;
const SIGNATURE_BYTES = 8;
/** A chunk's length, type and CRC. */
const FRAME_BYTES = 12;

/** Where the chunk starts; undefined for any other picture or file. */
function findChunk(bytes: Uint8Array): number | undefined {
  if (!hasSignature(bytes, "\x89PNG")) return undefined;
  const view = viewOf(bytes);
  for (let at = SIGNATURE_BYTES; at + FRAME_BYTES <= bytes.length; at += FRAME_BYTES + view.getUint32(at)) {
    if (hasSignature(bytes, CHUNK_TYPE, at + 4)) return at;
  }
  return undefined;
}

export function isPackPicture(bytes: Uint8Array): boolean {
  return findChunk(bytes) !== undefined;
}

/** The pack that a picture carries, as a view. Undefined if this is no such picture. */
export function packInPicture(bytes: Uint8Array, name: string): Uint8Array | undefined {
  const at = findChunk(bytes);
  if (at === undefined) return undefined;
  const view = viewOf(bytes);
  const end = at + 8 + view.getUint32(at);
  if (end + 4 > bytes.length) throw new FileError(name, "it is truncated: the cart in this picture ends early");
  if (crc32(bytes.subarray(at + 4, end)) !== view.getUint32(end)) {
    throw new FileError(name, "it is corrupt: the CRC of the cart in this picture does not match");
  }
  if (bytes[at + 8] !== VERSION) throw new FileError(name, "the cart in this picture needs a newer SMELT Console");
  return bytes.subarray(at + 9, end);
}

export function pictureWithPack(picture: RgbaImage, pack: Uint8Array): Uint8Array<ArrayBuffer> {
  const png = encodePng(picture);
  const chunk = pngChunk(CHUNK_TYPE, joinBytes([Uint8Array.of(VERSION), pack]));
  // The last chunk of a PNG is empty, and must stay last.
  return joinBytes([png.subarray(0, -FRAME_BYTES), chunk, png.subarray(-FRAME_BYTES)]);
}
