import { viewOf } from "../../base/bytes.ts";
import { FileError } from "../../base/errors.ts";
import { hasSignature } from "../../base/text.ts";
import { orientImage } from "./orientation.ts";
import { blankImage, type ImageSize, makeOpaque, type RgbaImage } from "./rgba-image.ts";
import { unsupportedImage } from "./unsupported.ts";

/** Gives the stored value at a byte as a little-endian RGBA word. */
type PixelReader = (at: number) => number;

const HEADER_BYTES = 18;
const [MAPPED, COLOUR, GREY, RUN_LENGTH] = [1, 2, 3, 8];
const HUFFMAN_TYPES = [32, 33];
const COLOUR_DEPTHS = [15, 16, 24, 32];
const FOOTER_BYTES = 26;
/** In the extension area, and what it can say of the alpha channel. */
const ALPHA_KIND_AT = 494;
const [NO_ALPHA, MEANT_ALPHA, PREMULTIPLIED] = [0, 3, 4];

/** TGA has no signature, so this asks whether every field of the header is possible. */
export function isTga(bytes: Uint8Array): boolean {
  const [, hasMap, type] = bytes;
  const isType = [MAPPED, COLOUR, GREY].includes(type & ~RUN_LENGTH) || HUFFMAN_TYPES.includes(type);
  const mapFits = hasMap === 1 ? COLOUR_DEPTHS.includes(bytes[7]) : hasMap === 0 && (type & 7) !== MAPPED;
  return bytes.length >= HEADER_BYTES && isType && mapFits && [1, 8, ...COLOUR_DEPTHS].includes(bytes[16]);
}

function colourReader(bytes: Uint8Array, bits: number): PixelReader {
  if (bits > 16) {
    return (at) =>
      bytes[at + 2] | (bytes[at + 1] << 8) | (bytes[at] << 16) | ((bits === 32 ? bytes[at + 3] : 255) << 24);
  }
  const widen = (value: number): number => Math.round(((value & 31) * 255) / 31);
  return (at) => {
    const word = bytes[at] | (bytes[at + 1] << 8);
    return widen(word >> 10) | (widen(word >> 5) << 8) | (widen(word) << 16) | (word >> 15 ? 255 << 24 : 0);
  };
}

function pixelReader(bytes: Uint8Array, mapAt: number, name: string): PixelReader {
  const [kind, bits] = [bytes[2] & ~RUN_LENGTH, bytes[16]];
  if (kind === COLOUR && COLOUR_DEPTHS.includes(bits)) return colourReader(bytes, bits);
  if (HUFFMAN_TYPES.includes(bytes[2])) throw unsupportedImage(name, "Huffman-coded TGA");
  if (kind === COLOUR || (bits !== 8 && bits !== 16)) throw unsupportedImage(name, `${bits}-bit TGA`);
  if (kind === GREY) return (at) => (bytes[at] * 0x10101) | ((bits === 16 ? bytes[at + 1] : 255) << 24);
  const [first, count] = [3, 5].map((at) => viewOf(bytes).getUint16(at, true));
  const [readEntry, entryBytes] = [colourReader(bytes, bytes[7]), Math.ceil(bytes[7] / 8)];
  return (at) => {
    const index = bytes[at] + (bits === 16 ? bytes[at + 1] << 8 : 0) - first;
    if (index < 0 || index >= count) throw new RangeError("a colour is not in the map");
    return readEntry(mapAt + index * entryBytes);
  };
}

function readPixels(bytes: Uint8Array, start: number, read: PixelReader, pixels: Int32Array): void {
  const [hasRuns, pixelBytes] = [bytes[2] & RUN_LENGTH, Math.ceil(bytes[16] / 8)];
  for (let [at, filled] = [start, 0]; filled < pixels.length; ) {
    const packet = hasRuns ? bytes[at++] : 0;
    const end = hasRuns ? Math.min(filled + (packet & 127) + 1, pixels.length) : pixels.length;
    const stored = packet & 128 ? 1 : end - filled;
    if (at + stored * pixelBytes > bytes.length) throw new RangeError("the pixels end early");
    for (let index = 0; index < stored; index++, at += pixelBytes) pixels[filled + index] = read(at);
    pixels.fill(pixels[filled], filled + stored, end);
    filled = end;
  }
}

/** Old video cards stored every second or fourth row first. */
function deinterleave(image: RgbaImage, ways: number): RgbaImage {
  const [ordered, stride] = [blankImage(image.width, image.height), image.width * 4];
  let at = 0;
  for (let first = 0; first < ways; first++) {
    for (let row = first; row < image.height; row += ways, at += stride) {
      ordered.data.set(image.data.subarray(at, at + stride), row * stride);
    }
  }
  return ordered;
}

function statedAlphaKind(bytes: Uint8Array): number | undefined {
  const footer = bytes.length - FOOTER_BYTES;
  const extension = hasSignature(bytes, "TRUEVISION-XFILE", footer + 8) ? viewOf(bytes).getUint32(footer, true) : 0;
  return extension > 0 ? bytes[extension + ALPHA_KIND_AT] : undefined;
}

/** Many writers fill an alpha channel and state none, or leave one at 0 and mean nothing by it. */
function settleAlpha(image: RgbaImage, bytes: Uint8Array): void {
  const { data } = image;
  const [kind, alphaBits] = [statedAlphaKind(bytes), bytes[17] & 15];
  const hasOneBit = (bytes[2] & 7) !== GREY && ((bytes[2] & 7) === MAPPED ? bytes[7] : bytes[16]) <= 16;
  const isDenied = kind !== undefined && kind < MEANT_ALPHA && (kind !== NO_ALPHA || alphaBits === 0);
  const isBlank = (): boolean => data.every((value, at) => value === 0 || at % 4 !== 3);
  if (isDenied || (hasOneBit && alphaBits === 0) || ((hasOneBit || alphaBits === 0) && isBlank())) makeOpaque(image);
  if (kind !== PREMULTIPLIED) return;
  for (let at = 0; at < data.length; at++) {
    if (at % 4 !== 3) data[at] = Math.min(Math.round((data[at] * 255) / (data[at | 3] || 255)), 255);
  }
}

export function decodeTga(bytes: Uint8Array, name: string, { width, height }: ImageSize): RgbaImage {
  const mapAt = HEADER_BYTES + bytes[0];
  const mapBytes = bytes[1] * viewOf(bytes).getUint16(5, true) * Math.ceil(bytes[7] / 8);
  const read = pixelReader(bytes, mapAt, name);
  // No packet stands for more than 128 pixels, so a short file is refused before room is made for it.
  if ((bytes.length - mapAt - mapBytes) * 128 < width * height) throw new FileError(name, "the TGA is truncated");
  const image = blankImage(width, height);
  readPixels(bytes, mapAt + mapBytes, read, new Int32Array(image.data.buffer));
  settleAlpha(image, bytes);
  const layout = bytes[17];
  const orientation = { mirrorsX: (layout & 16) !== 0, mirrorsY: (layout & 32) === 0, transposes: false };
  const ways = [1, 2, 4, 1][layout >> 6];
  return orientImage(ways > 1 ? deinterleave(image, ways) : image, orientation);
}
