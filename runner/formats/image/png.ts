import { joinBytes, viewOf } from "../../base/bytes.ts";
import { crc32 } from "../../base/crc32.ts";
import { FileError } from "../../base/errors.ts";
import { inflate } from "../archive/inflate.ts";
import { blankImage, type RgbaImage } from "./rgba-image.ts";

const GREY = 0;
const RGB = 2;
const PALETTE = 3;
const GREY_ALPHA = 4;
const RGBA = 6;

const COLOUR_TYPES = new Map([
  [GREY, { channels: 1, depths: [1, 2, 4, 8, 16] }],
  [RGB, { channels: 3, depths: [8, 16] }],
  [PALETTE, { channels: 1, depths: [1, 2, 4, 8] }],
  [GREY_ALPHA, { channels: 2, depths: [8, 16] }],
  [RGBA, { channels: 4, depths: [8, 16] }],
]);

/** Where a pass's first pixel is, and how far apart its pixels are. */
type Pass = readonly [left: number, top: number, stepX: number, stepY: number];
const WHOLE: readonly Pass[] = [[0, 0, 1, 1]];
const ADAM7: readonly Pass[] = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

interface PngFile {
  readonly width: number;
  readonly height: number;
  readonly depth: number;
  readonly colourType: number;
  readonly channels: number;
  readonly interlaced: boolean;
  readonly palette: Uint8Array;
  readonly transparency: Uint8Array;
  readonly compressed: Uint8Array;
}

function readChunks(bytes: Uint8Array, name: string): PngFile {
  const view = viewOf(bytes);
  const chunks: Record<string, Uint8Array[]> = { IHDR: [], PLTE: [], tRNS: [], IDAT: [] };
  for (let at = 8; at + 12 <= bytes.length; ) {
    const end = at + 8 + view.getUint32(at);
    const type = String.fromCharCode(...bytes.subarray(at + 4, at + 8));
    if (type === "IEND") break;
    if (at === 8 && type !== "IHDR") throw new FileError(name, "the PNG is corrupt: it does not start with a header");
    if (end + 4 > bytes.length) throw new FileError(name, "the PNG is truncated");
    if (type in chunks && end > at + 8) {
      if (crc32(bytes.subarray(at + 4, end)) !== view.getUint32(end)) {
        throw new FileError(name, `the PNG is corrupt: the CRC of its ${type} chunk does not match`);
      }
      chunks[type].push(bytes.subarray(at + 8, end));
    }
    at = end + 4;
  }
  const [depth, colourType, , , interlace] = bytes.subarray(24, 29);
  const kind = COLOUR_TYPES.get(colourType);
  if (!kind?.depths.includes(depth))
    throw new FileError(name, "the PNG is corrupt: its colour type or depth is unknown");
  if (colourType === PALETTE && chunks.PLTE.length === 0)
    throw new FileError(name, "the PNG is corrupt: it has no palette");
  return {
    width: view.getUint32(16),
    height: view.getUint32(20),
    depth,
    colourType,
    channels: kind.channels,
    interlaced: interlace === 1,
    palette: joinBytes(chunks.PLTE),
    transparency: joinBytes(chunks.tRNS),
    compressed: joinBytes(chunks.IDAT),
  };
}

function paeth(left: number, above: number, corner: number): number {
  const toLeft = Math.abs(above - corner);
  const toAbove = Math.abs(left - corner);
  const toCorner = Math.abs(left + above - 2 * corner);
  if (toLeft <= toAbove && toLeft <= toCorner) return left;
  return toAbove <= toCorner ? above : corner;
}

/** Undoes a row's filter in place. `step` is the number of bytes back to the pixel on the left. */
function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  const { length } = row;
  if (filter === 1) for (let x = step; x < length; x++) row[x] += row[x - step];
  else if (filter === 2) for (let x = 0; x < length; x++) row[x] += above[x];
  else if (filter === 3) for (let x = 0; x < length; x++) row[x] += ((x < step ? 0 : row[x - step]) + above[x]) >> 1;
  else if (filter === 4) {
    for (let x = 0; x < length; x++) row[x] += x < step ? above[x] : paeth(row[x - step], above[x], above[x - step]);
  }
}

function sampleAt(row: Uint8Array, index: number, depth: number): number {
  if (depth === 8) return row[index];
  if (depth === 16) return (row[index * 2] << 8) | row[index * 2 + 1];
  const bit = index * depth;
  return (row[bit >> 3] >> (8 - depth - (bit & 7))) & ((1 << depth) - 1);
}

/** Writes a row's `count` pixels to `out` from byte `start` on, `step` bytes apart. */
function expandRow(png: PngFile, row: Uint8Array, count: number, out: Uint8Array, start: number, step: number): void {
  const { depth, colourType, channels, palette, transparency } = png;
  const scale = 255 / (2 ** depth - 1);
  const hasColour = channels >= 3;
  const hasAlpha = colourType >= GREY_ALPHA;
  const keyOf = (channel: number): number =>
    transparency.length === channels * 2 ? sampleAt(transparency, hasColour ? channel : 0, 16) : -1;
  const [keyRed, keyGreen, keyBlue] = [0, 1, 2].map(keyOf);
  for (let from = 0, to = start; from < count * channels; from += channels, to += step) {
    const first = sampleAt(row, from, depth);
    if (colourType === PALETTE) {
      for (let channel = 0; channel < 3; channel++) out[to + channel] = palette[first * 3 + channel];
      out[to + 3] = first < transparency.length ? transparency[first] : 255;
      continue;
    }
    const green = hasColour ? sampleAt(row, from + 1, depth) : first;
    const blue = hasColour ? sampleAt(row, from + 2, depth) : first;
    out[to] = first * scale + 0.5;
    out[to + 1] = green * scale + 0.5;
    out[to + 2] = blue * scale + 0.5;
    if (hasAlpha) out[to + 3] = sampleAt(row, from + channels - 1, depth) * scale + 0.5;
    else out[to + 3] = first === keyRed && green === keyGreen && blue === keyBlue ? 0 : 255;
  }
}

/** Decodes a PNG whose size has been checked. */
export function decodePng(bytes: Uint8Array, name: string): RgbaImage {
  const png = readChunks(bytes, name);
  const bitsPerPixel = png.depth * png.channels;
  const passes = (png.interlaced ? ADAM7 : WHOLE).map(([left, top, stepX, stepY]) => {
    const columns = Math.ceil((png.width - left) / stepX);
    const rows = columns > 0 ? Math.ceil((png.height - top) / stepY) : 0;
    return { left, top, stepX, stepY, columns, rows, rowBytes: Math.ceil((columns * bitsPerPixel) / 8) };
  });
  const size = passes.reduce((sum, pass) => sum + pass.rows * (1 + pass.rowBytes), 0);
  // The zlib header is skipped, and its checksum too: the chunks' CRCs have vouched for the data.
  const raw = inflate(png.compressed.subarray(2), name, size);
  if (raw.length < size) throw new FileError(name, "the PNG is truncated: it has fewer pixels than its size says");
  const image = blankImage(png.width, png.height);
  let at = 0;
  for (const { left, top, stepX, stepY, columns, rows, rowBytes } of passes) {
    let above: Uint8Array = new Uint8Array(rowBytes);
    for (let y = 0; y < rows; y++, at += 1 + rowBytes) {
      if (raw[at] > 4) throw new FileError(name, "the PNG is corrupt: a row has an unknown filter");
      const row = raw.subarray(at + 1, at + 1 + rowBytes);
      unfilter(raw[at], row, above, Math.ceil(bitsPerPixel / 8));
      const start = ((top + y * stepY) * png.width + left) * 4;
      if (png.colourType === RGBA && png.depth === 8 && stepX === 1) image.data.set(row, start);
      else expandRow(png, row, columns, image.data, start, stepX * 4);
      above = row;
    }
  }
  return image;
}
