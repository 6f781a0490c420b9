// Packs a layer's cells as zlib or gzip. It does so in parts, so that a stroke packs only those that it has touched.

import { Deflate } from "fflate";
import { joinBytes, viewOf } from "../../../../runner/base/bytes.ts";
import { crc32 } from "../../../../runner/base/crc32.ts";
import { adler32 } from "../../../../runner/formats/archive/zlib.ts";

const PART_CELLS = 2 ** 15;
/** An empty last block. */
const END = Uint8Array.of(3, 0);
const HEADERS = { zlib: Uint8Array.of(0x78, 0x9c), gzip: Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3) };

const packed = new WeakMap<Uint32Array, (Uint8Array | undefined)[]>();

/** Blocks that end on a whole byte, so that more can follow. */
function deflatePart(bytes: Uint8Array, level: 1 | 6): Uint8Array {
  const pieces: Uint8Array[] = [];
  const stream = new Deflate({ level }, (piece) => pieces.push(piece.slice()));
  stream.push(bytes);
  stream.flush(true);
  return joinBytes(pieces);
}

/** `changed` has the indexes of the cells that differ from when this array was last packed. */
export function deflatedCells(cells: Uint32Array, format: "zlib" | "gzip", changed: readonly number[]): Uint8Array {
  const bytes = new Uint8Array(cells.buffer, cells.byteOffset, cells.byteLength);
  const [known, count] = [packed.get(cells) ?? [], Math.ceil(cells.length / PART_CELLS)];
  for (const at of changed) known[Math.floor(at / PART_CELLS)] = undefined;
  const parts = Array.from(
    { length: count },
    (_, at) =>
      known[at] ?? deflatePart(bytes.subarray(4 * at * PART_CELLS, 4 * (at + 1) * PART_CELLS), count > 2 ? 1 : 6),
  );
  packed.set(cells, [...parts]);
  const check = new Uint8Array(format === "zlib" ? 4 : 8);
  if (format === "zlib") viewOf(check).setUint32(0, adler32(bytes));
  else for (const [at, word] of [crc32(bytes), bytes.length].entries()) viewOf(check).setUint32(4 * at, word, true);
  return joinBytes([HEADERS[format], ...parts, END, check]);
}
