// Pair kerning, looked up in the font's own bytes. opentype.js would unpack all of GPOS at load, and it skips the
// extension lookups in which most recent fonts keep their kerning.
import { viewOf } from "../../base/bytes.ts";
import { type FontTables, tagAt } from "./sfnt.ts";

/** How much further apart two glyphs belong, in font units. */
export type Kerning = (left: number, right: number) => number;

const PAIR_LOOKUP = 2;
const EXTENSION_LOOKUP = 9;
const X_ADVANCE = 4;
/** Far more than real fonts have. It bounds the work that one pair can cost. */
const MAX_ENTRIES = 8192;
const MAX_KNOWN_PAIRS = 2048;

/** Where the first record with a 16-bit key of at least `key` starts, among sorted ones. */
function seek(view: DataView, first: number, count: number, size: number, key: number): number | undefined {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (view.getUint16(first + middle * size) < key) low = middle + 1;
    else high = middle;
  }
  return low < count ? first + low * size : undefined;
}

/** The record, of first glyph, last glyph and value, that holds `glyph`. */
function findRange(view: DataView, table: number, glyph: number): number | undefined {
  const last = seek(view, table + 6, view.getUint16(table + 2), 6, glyph);
  return last !== undefined && view.getUint16(last - 2) <= glyph ? last - 2 : undefined;
}

function coverageIndex(view: DataView, table: number, glyph: number): number | undefined {
  if (view.getUint16(table) === 1) {
    const at = seek(view, table + 4, view.getUint16(table + 2), 2, glyph);
    return at !== undefined && view.getUint16(at) === glyph ? (at - table - 4) / 2 : undefined;
  }
  const range = findRange(view, table, glyph);
  return range === undefined ? undefined : view.getUint16(range + 4) + glyph - view.getUint16(range);
}

function classOf(view: DataView, table: number, glyph: number): number {
  if (view.getUint16(table) === 1) {
    const index = glyph - view.getUint16(table + 2);
    return index >= 0 && index < view.getUint16(table + 4) ? view.getUint16(table + 6 + index * 2) : 0;
  }
  const range = findRange(view, table, glyph);
  return range === undefined ? 0 : view.getUint16(range + 4);
}

/** A value record has one 16-bit field for each bit of its format. */
function valueBytes(format: number): number {
  return format === 0 ? 0 : (format & 1) * 2 + valueBytes(format >>> 1);
}

/** Nothing if this subtable leaves the pair to the next. */
function adjustPair(view: DataView, table: number, left: number, right: number): number | undefined {
  const field = (at: number): number => view.getUint16(table + at);
  const index = coverageIndex(view, table + field(2), left);
  if (index === undefined) return undefined;
  const format = field(4);
  const size = valueBytes(format) + valueBytes(field(6));
  const advanceAt = (record: number): number =>
    format & X_ADVANCE ? view.getInt16(record + valueBytes(format & (X_ADVANCE - 1))) : 0;
  if (field(0) === 1) {
    const pairs = table + field(10 + index * 2);
    const pair = seek(view, pairs + 2, view.getUint16(pairs), size + 2, right);
    return pair !== undefined && view.getUint16(pair) === right ? advanceAt(pair + 2) : undefined;
  }
  const cell = classOf(view, table + field(8), left) * field(14) + classOf(view, table + field(10), right);
  return advanceAt(table + 16 + cell * size);
}

/** For each lookup of a "kern" feature, in any script, where its pair subtables start. */
function findPairLookups(gpos: Uint8Array): number[][] {
  const view = viewOf(gpos);
  let room = MAX_ENTRIES * 8;
  const listAt = (at: number): number[] => {
    const length = Math.min(view.getUint16(at), room);
    room -= length;
    return Array.from({ length }, (_, index) => view.getUint16(at + 2 + index * 2));
  };
  const [features, lookups] = [view.getUint16(6), view.getUint16(8)];
  const indices = new Set<number>();
  for (let feature = 0; feature < view.getUint16(features); feature++) {
    const record = features + 2 + feature * 6;
    if (tagAt(gpos, record) !== "kern") continue;
    for (const index of listAt(features + view.getUint16(record + 4) + 2)) indices.add(index);
  }
  room = MAX_ENTRIES;
  return [...indices].map((index) => {
    const lookup = lookups + view.getUint16(lookups + 2 + index * 2);
    const tables = listAt(lookup + 4).map((offset) => lookup + offset);
    if (view.getUint16(lookup) !== EXTENSION_LOOKUP) return view.getUint16(lookup) === PAIR_LOOKUP ? tables : [];
    return tables.filter((at) => view.getUint16(at + 2) === PAIR_LOOKUP).map((at) => at + view.getUint32(at + 4));
  });
}

function gposKerning(gpos: Uint8Array): Kerning | undefined {
  const view = viewOf(gpos);
  const lookups = findPairLookups(gpos).filter((tables) => tables.length > 0);
  if (lookups.length === 0) return undefined;
  // Scripts often repeat a pair in lookups of their own, so the first to move it wins; adding would double it.
  return (left, right) => {
    for (const tables of lookups) {
      let amount: number | undefined;
      for (let at = 0; at < tables.length && amount === undefined; at++) {
        amount = adjustPair(view, tables[at], left, right);
      }
      if (amount) return amount;
    }
    return 0;
  };
}

/** From the first subtable of the older kern table, in Microsoft's layout or Apple's, if that lists horizontal pairs. */
function legacyKerning(kern: Uint8Array): Kerning | undefined {
  const view = viewOf(kern);
  const isApple = view.getUint16(0) === 1;
  if (isApple ? view.getUint16(12) !== 0 : view.getUint16(8) !== 1) return undefined;
  const header = isApple ? 16 : 10;
  const pairs = new Map<number, number>();
  const end = Math.min(header + 8 + view.getUint16(header) * 6, kern.length - 5);
  for (let at = header + 8; at < end; at += 6) pairs.set(view.getInt32(at), view.getInt16(at + 4));
  return (left, right) => pairs.get((left << 16) | right) ?? 0;
}

/** Text is still readable without kerning, so offsets that lead out of a table only lose that. */
function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

export function readKerning(tables: FontTables): Kerning {
  const [gpos, kern] = [tables.get("GPOS"), tables.get("kern")];
  const kerning =
    unlessDamaged(() => gpos && gposKerning(gpos.slice())) ?? unlessDamaged(() => kern && legacyKerning(kern));
  // A score that changes in every frame is laid out in every frame, and searching the tables is the slow part of that.
  const known = new Map<number, number>();
  return (left, right) => {
    const pair = (left << 16) | right;
    const remembered = known.get(pair);
    if (remembered !== undefined) return remembered;
    const amount = unlessDamaged(() => kerning?.(left, right)) ?? 0;
    if (kerning && known.size < MAX_KNOWN_PAIRS) known.set(pair, amount);
    return amount;
  };
}
