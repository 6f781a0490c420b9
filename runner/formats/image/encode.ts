import { zlibSync } from "fflate";
import { joinBytes, viewOf } from "../../base/bytes.ts";
import { crc32 } from "../../base/crc32.ts";
import { encodeText } from "../../base/text.ts";
import type { RgbaImage } from "./rgba-image.ts";

const PNG_SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
const PNG_RGBA = 6;
const FILTER_LEFT = 1;
const BMP_HEADER_BYTES = 54;

export function pngChunk(type: string, data: Uint8Array): Uint8Array {
  const chunk = joinBytes([new Uint8Array(4), encodeText(type), data, new Uint8Array(4)]);
  viewOf(chunk).setUint32(0, data.length);
  viewOf(chunk).setUint32(chunk.length - 4, crc32(chunk.subarray(4, -4)));
  return chunk;
}

/** 8-bit RGBA. The same pixels give the same bytes. */
export function encodePng({ width, height, data }: RgbaImage): Uint8Array<ArrayBuffer> {
  const stride = width * 4;
  const rows = new Uint8Array((stride + 1) * height);
  for (let from = 0, to = 0; to < rows.length; ) {
    rows[to++] = FILTER_LEFT;
    for (let x = 0; x < stride; x++, from++) rows[to++] = x < 4 ? data[from] : data[from] - data[from - 4];
  }
  const header = new Uint8Array(13);
  viewOf(header).setUint32(0, width);
  viewOf(header).setUint32(4, height);
  header.set([8, PNG_RGBA], 8);
  const chunks = [pngChunk("IHDR", header), pngChunk("IDAT", zlibSync(rows)), pngChunk("IEND", new Uint8Array())];
  return joinBytes([PNG_SIGNATURE, ...chunks]);
}

/** 24-bit, which every reader takes. Alpha is dropped. */
export function encodeBmp({ width, height, data }: RgbaImage): Uint8Array<ArrayBuffer> {
  const stride = Math.ceil((width * 3) / 4) * 4;
  const bytes = new Uint8Array(BMP_HEADER_BYTES + stride * height);
  const view = viewOf(bytes);
  bytes.set(encodeText("BM"));
  view.setUint32(2, bytes.length, true);
  view.setUint32(10, BMP_HEADER_BYTES, true);
  view.setUint32(14, BMP_HEADER_BYTES - 14, true);
  view.setUint32(18, width, true);
  view.setUint32(22, height, true);
  view.setUint16(26, 1, true); // planes
  view.setUint16(28, 24, true);
  view.setUint32(34, stride * height, true);
  for (let y = 0, from = 0; y < height; y++) {
    for (let x = 0, to = BMP_HEADER_BYTES + (height - 1 - y) * stride; x < width; x++, from += 4) {
      bytes[to++] = data[from + 2];
      bytes[to++] = data[from + 1];
      bytes[to++] = data[from];
    }
  }
  return bytes;
}
