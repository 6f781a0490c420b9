import { viewOf } from "../../base/bytes.ts";
import { FileError } from "../../base/errors.ts";

/** The subtable formats that opentype.js reads, the most complete first. */
const FORMATS = [12, 4, 13, 0];
const UNICODE_CHARACTERS = 0x110000;
/** A cmap header that lists one Unicode subtable, which follows it. */
const SINGLE_MAP_HEADER = [0, 0, 0, 1, 0, 3, 0, 1, 0, 0, 0, 12];

/** The first and last character of each range in a subtable. */
function rangesOf(map: DataView): [number, number][] {
  const format = map.getUint16(0);
  const ranges: [number, number][] = [];
  if (format === 4) {
    const span = map.getUint16(6) & ~1;
    for (let at = 14; at < 14 + span; at += 2) ranges.push([map.getUint16(at + span + 2), map.getUint16(at)]);
  } else if (format !== 0) {
    const end = 16 + Math.min(map.getUint32(12), UNICODE_CHARACTERS + 1) * 12;
    for (let at = 16; at < end; at += 12) ranges.push([map.getUint32(at), map.getUint32(at + 4)]);
  }
  return ranges;
}

function countCharacters(map: DataView): number {
  return rangesOf(map).reduce((count, [first, last]) => count + Math.abs(last - first) + 1, 0);
}

/** The ranges in which a table from `bestCharacterMap` has its characters beyond the first 256. */
export function mappedRanges(table: Uint8Array): [number, number][] {
  return rangesOf(viewOf(table.subarray(SINGLE_MAP_HEADER.length)));
}

/**
 * A cmap table with the best of its subtables alone. Left to itself, opentype.js takes the last, which may be an
 * 8-bit one, and spells out every range in it, however vast.
 */
export function bestCharacterMap(cmap: Uint8Array, name: string): Uint8Array {
  const view = viewOf(cmap);
  const offsets = Array.from({ length: view.getUint16(2) }, (_, index) => view.getUint32(8 + index * 8));
  const [best] = FORMATS.flatMap((format) => offsets.filter((offset) => view.getUint16(offset) === format));
  if (best === undefined) throw new FileError(name, "the font has no Unicode character map");
  const map = cmap.subarray(best);
  if (countCharacters(viewOf(map)) > UNICODE_CHARACTERS) {
    throw new FileError(name, "the font claims more characters than Unicode has");
  }
  const table = new Uint8Array(SINGLE_MAP_HEADER.length + map.length);
  table.set(SINGLE_MAP_HEADER);
  table.set(map, SINGLE_MAP_HEADER.length);
  return table;
}
