import { viewOf } from "../../base/bytes.ts";
import { FileError } from "../../base/errors.ts";
import { blankImage, flipImage, type ImageSize, type RgbaImage } from "./rgba-image.ts";

const INFO_START = 14;
const OS2_INFO_BYTES = 12;
const MASKS_START = 54;
const INFO_BYTES_WITH_ALPHA = 56;
const PLAIN = 0;
const RLE8 = 1;
const RLE4 = 2;
const BIT_FIELDS = 3;
const DEPTHS_BY_COMPRESSION = [[1, 2, 4, 8, 16, 24, 32], [8], [4], [16, 32]];

/** Puts a stored value at a pixel, counting rows in the file's order. */
type Plot = (x: number, y: number, value: number) => void;

function paletteWriter({ width, height, data }: RgbaImage, palette: Uint8Array, entryBytes: number): Plot {
  return (x, y, index) => {
    if (x >= width || y >= height) return;
    const to = (y * width + x) * 4;
    for (let channel = 0; channel < 3; channel++) data[to + channel] = palette[index * entryBytes + 2 - channel];
    data[to + 3] = 255;
  };
}

function maskWriter({ width, data }: RgbaImage, masks: readonly number[]): Plot {
  const scales = masks.map((mask) => (mask === 0 ? 0 : 255 / mask));
  return (x, y, value) => {
    for (let channel = 0, to = (y * width + x) * 4; channel < 4; channel++) {
      data[to + channel] = ((value & masks[channel]) >>> 0) * scales[channel] + 0.5;
    }
  };
}

function masksOf(view: DataView, compression: number, depth: number): number[] {
  if (compression === PLAIN) return depth === 16 ? [0x7c00, 0x3e0, 0x1f, 0] : [0xff0000, 0xff00, 0xff, 0xff000000];
  const hasAlpha = view.getUint32(INFO_START, true) >= INFO_BYTES_WITH_ALPHA;
  return [0, 1, 2, 3].map((channel) => (channel < 3 || hasAlpha ? view.getUint32(MASKS_START + channel * 4, true) : 0));
}

function valueAt(pixels: DataView, start: number, index: number, depth: number): number {
  const at = start + ((index * depth) >> 3);
  if (depth === 32) return pixels.getUint32(at, true);
  if (depth === 24) return pixels.getUint16(at, true) | (pixels.getUint8(at + 2) << 16);
  if (depth === 16) return pixels.getUint16(at, true);
  return (pixels.getUint8(at) >> (8 - depth - ((index * depth) & 7))) & ((1 << depth) - 1);
}

function readRows(pixels: DataView, { width, height }: ImageSize, depth: number, plot: Plot): void {
  const stride = Math.ceil((width * depth) / 32) * 4;
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) plot(x, y, valueAt(pixels, y * stride, x, depth));
}

function readRuns(pixels: DataView, { width, height }: ImageSize, depth: number, plot: Plot): void {
  for (let at = 0, x = 0, y = 0; y < height; ) {
    const count = pixels.getUint8(at++);
    const code = pixels.getUint8(at++);
    if (count > 0) {
      for (let index = 0; index < count && x < width; index++)
        plot(x++, y, valueAt(pixels, at - 1, index % (8 / depth), depth));
    } else if (code === 0) [x, y] = [0, y + 1];
    else if (code === 1) return;
    else if (code === 2) [x, y] = [x + pixels.getUint8(at++), y + pixels.getUint8(at++)];
    else {
      for (let index = 0; index < code; index++) plot(x++, y, valueAt(pixels, at, index, depth));
      at += Math.ceil((code * depth) / 16) * 2;
    }
  }
}

/** Many programs leave the fourth byte at zero without meaning the picture to be invisible. */
function showIfInvisible({ data }: RgbaImage): void {
  for (let at = 3; at < data.length; at += 4) if (data[at] !== 0) return;
  for (let at = 3; at < data.length; at += 4) data[at] = 255;
}

/** Throws a RangeError if the file ends early. */
export function decodeBmp(bytes: Uint8Array, name: string, size: ImageSize): RgbaImage {
  const view = viewOf(bytes);
  const infoBytes = view.getUint32(INFO_START, true);
  const isOs2 = infoBytes === OS2_INFO_BYTES;
  const depth = view.getUint16(isOs2 ? 24 : 28, true);
  const compression = isOs2 ? PLAIN : view.getUint32(30, true);
  if (compression > BIT_FIELDS || !DEPTHS_BY_COMPRESSION[compression].includes(depth)) {
    throw new FileError(
      name,
      `a BMP with compression ${compression} and ${depth} bits is not supported. Convert it to PNG`,
    );
  }
  const image = blankImage(size.width, size.height);
  const plot =
    depth <= 8
      ? paletteWriter(image, bytes.subarray(INFO_START + infoBytes), isOs2 ? 3 : 4)
      : maskWriter(image, masksOf(view, compression, depth));
  const read = compression === RLE8 || compression === RLE4 ? readRuns : readRows;
  read(viewOf(bytes.subarray(view.getUint32(10, true))), size, depth, plot);
  showIfInvisible(image);
  const isTopFirst = !isOs2 && view.getInt32(22, true) < 0;
  return isTopFirst ? image : flipImage(image);
}
