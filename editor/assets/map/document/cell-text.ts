// Writes a layer's cells in each of Tiled's encodings.

import { gzipSync, zlibSync } from "fflate";
import { encodeBase64 } from "../../../../runner/base/base64.ts";
import { zstdOf } from "./zstd-writer.ts";

export interface Encoding {
  /** "csv", "base64" or "xml". */
  readonly encoding: string;
  readonly compression: string;
}

/** Above this many cells, a stroke would wait for thorough packing. */
const THOROUGH_CELLS = 2 ** 16;
const ELEMENT = /<!--[^>]*>|<tile[^>]*?(?:\/>|>\s*<\/tile>)/g;

function packed(cells: Uint32Array, compression: string): Uint8Array {
  const bytes = new Uint8Array(cells.buffer, cells.byteOffset, cells.byteLength);
  const level = cells.length > THOROUGH_CELLS ? 1 : 6;
  if (compression === "zlib") return zlibSync(bytes, { level });
  if (compression === "gzip") return gzipSync(bytes, { level, mtime: 0 });
  return compression === "zstd" ? zstdOf(cells) : bytes;
}

function elementOf(tile: number): string {
  return tile === 0 ? "<tile/>" : `<tile gid="${tile}"/>`;
}

export function writeCells(cells: Uint32Array, width: number, { encoding, compression }: Encoding): string {
  if (encoding === "base64") return encodeBase64(packed(cells, compression));
  if (encoding === "xml") return `\n${Array.from(cells, elementOf).join("\n")}\n`;
  const rows = Array.from({ length: cells.length / width }, (_, row) => cells.subarray(row * width, (row + 1) * width));
  return `\n${rows.map((row) => row.join(",")).join(",\n")}\n`;
}

function patchCsv(text: string, cells: Uint32Array, changed: readonly number[]): string {
  const pieces: string[] = [];
  let [copied, start, index] = [0, 0, 0];
  for (const wanted of changed) {
    for (; index < wanted; index++) start = text.indexOf(",", start) + 1;
    while (text[start] <= " ") start++;
    pieces.push(text.slice(copied, start) + cells[wanted]);
    for (copied = start; text[copied] >= "0" && text[copied] <= "9"; ) copied++;
  }
  pieces.push(text.slice(copied));
  return pieces.join("");
}

function patchElements(text: string, cells: Uint32Array, changed: readonly number[]): string {
  let [index, next] = [-1, 0];
  return text.replace(ELEMENT, (element) => {
    if (element[1] === "!" || ++index !== changed[next]) return element;
    next++;
    return elementOf(cells[index]);
  });
}

/** Rewrites only the cells at the rising indexes `changed`, as far as the encoding allows. */
export function patchCells(text: string, cells: Uint32Array, changed: readonly number[], form: Encoding): string {
  if (form.encoding === "csv") return patchCsv(text, cells, changed);
  if (form.encoding === "xml") return patchElements(text, cells, changed);
  const [before, after] = [text.slice(0, text.length - text.trimStart().length), text.slice(text.trimEnd().length)];
  return before + writeCells(cells, cells.length, form) + after;
}
