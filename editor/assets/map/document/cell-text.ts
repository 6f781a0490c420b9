// Writes a layer's cells in each of Tiled's encodings.

import { encodeBase64 } from "../../../../runner/base/base64.ts";
import { deflatedCells } from "./deflate-writer.ts";
import { zstdOf } from "./zstd-writer.ts";

export interface Encoding {
  /** "csv", "base64" or "xml". */
  readonly encoding: string;
  readonly compression: string;
}

const ELEMENT = /<!--[^>]*>|<tile[^>]*?(?:\/>|>\s*<\/tile>)/g;

function packed(cells: Uint32Array, compression: string, changed: readonly number[]): string {
  if (compression === "zlib" || compression === "gzip") return encodeBase64(deflatedCells(cells, compression, changed));
  return encodeBase64(
    compression === "zstd" ? zstdOf(cells) : new Uint8Array(cells.buffer, cells.byteOffset, cells.byteLength),
  );
}

function elementOf(tile: number): string {
  return tile === 0 ? "<tile/>" : `<tile gid="${tile}"/>`;
}

export function writeCells(cells: Uint32Array, width: number, { encoding, compression }: Encoding): string {
  if (encoding === "base64") return packed(cells, compression, []);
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
  return before + packed(cells, form.compression, changed) + after;
}
