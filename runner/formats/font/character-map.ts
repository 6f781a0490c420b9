import { viewOf } from "../../base/bytes.ts";
import { FileError } from "../../base/errors.ts";

/** The subtable formats that opentype.js reads, the most complete first. */
const FORMATS = [12, 4, 13, 0];
const UNICODE_CHARACTERS = 0x110000;
/** A cmap header that lists one Unicode subtable, which follows it. */
const SINGLE_MAP_HEADER = [0, 0, 0, 1, 0, 3, 0, 1, 0, 0, 0, 12];

function countCharacters(map: DataView): number {
  const format = map.getUint16(0);
  let count = 0;
  if (format === 4) {
    const span = map.getUint16(6) & ~1;
    for (let at = 14; at < 14 + span; at += 2) count += Math.abs(map.getUint16(at) - map.getUint16(at + span + 2)) + 1;
  } else if (format !== 0) {
    const end = 16 + map.getUint32(12) * 12;
    for (let at = 16; at < end; at += 12) count += Math.abs(map.getUint32(at + 4) - map.getUint32(at)) + 1;
  }
  return count;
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
