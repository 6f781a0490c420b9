// WOFF2 stores a font's glyphs as one stream for each kind of field. This puts them together again.

import { ByteReader } from "../../base/byte-reader.ts";
import { viewOf } from "../../base/bytes.ts";

export interface GlyphTables {
  readonly glyf: Uint8Array;
  /** With offsets of 32 bits. */
  readonly loca: Uint8Array;
  /** The left edge of each glyph. */
  readonly lefts: Int16Array;
}

const STREAM_COUNT = 7;
const GLYPH_HEADER_BYTES = 10;
/** A component's flags. */
const [WIDE_ARGUMENTS, ONE_SCALE, MORE_COMPONENTS, TWO_SCALES, MATRIX, HAS_HINTS] = [1, 8, 32, 64, 128, 256];

/** A number below 65536, in one to three bytes. */
export function readSmallNumber(stream: ByteReader): number {
  const code = stream.u8();
  if (code === 253) return stream.u16();
  return code < 253 ? code : stream.u8() + (code === 255 ? 253 : 506);
}

/** The step from the last point. `kind` says how many bits each axis has, and what they add to. */
function readStep(kind: number, stream: ByteReader): [x: number, y: number] {
  const signed = (x: number, y: number): [number, number] => [kind & 1 ? x : -x, kind & 2 ? y : -y];
  if (kind < 20) {
    const size = ((((kind % 10) & 14) << 7) + stream.u8()) * (kind & 1 ? 1 : -1);
    return kind < 10 ? [0, size] : [size, 0];
  }
  if (kind < 84) {
    const [base, byte] = [kind - 20, stream.u8()];
    return signed(1 + (base & 0x30) + (byte >> 4), 1 + ((base & 0x0c) << 2) + (byte & 15));
  }
  if (kind < 120) {
    const base = kind - 84;
    return signed(1 + (Math.floor(base / 12) << 8) + stream.u8(), 1 + (((base % 12) >> 2) << 8) + stream.u8());
  }
  if (kind >= 124) return signed(stream.u16(), stream.u16());
  const bits = (stream.u16() << 8) | stream.u8();
  return signed(bits >> 12, bits & 0xfff);
}

/** Writes glyphs in the plainest form that TrueType has, and without their hints, which we never run. */
class GlyphWriter {
  readonly bytes: Uint8Array;
  at = 0;
  private readonly view: DataView;

  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity);
    this.view = viewOf(this.bytes);
  }

  word(value: number): void {
    this.view.setUint16(this.at, value);
    this.at += 2;
  }

  copy(bytes: Uint8Array): void {
    this.bytes.set(bytes, this.at);
    this.at += bytes.length;
  }

  /** Returns the box around the points. */
  simple(contours: number, counts: ByteReader, kinds: ByteReader, steps: ByteReader): number[] {
    let points = 0;
    for (let contour = 0; contour < contours; contour++) {
      points += readSmallNumber(counts);
      this.word(points - 1);
    }
    this.word(0);
    const box = [0x7fff, 0x7fff, -0x8000, -0x8000];
    let [x, y] = [0, 0];
    for (const [index, kind] of kinds.take(points).entries()) {
      const [stepX, stepY] = readStep(kind & 0x7f, steps);
      this.view.setUint8(this.at + index, kind & 0x80 ? 0 : 1);
      this.view.setInt16(this.at + points + index * 2, stepX);
      this.view.setInt16(this.at + points * 3 + index * 2, stepY);
      x += stepX;
      y += stepY;
      box.splice(0, 4, Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x), Math.max(box[3], y));
    }
    this.at += points * 5;
    readSmallNumber(steps);
    return box;
  }

  composite(components: ByteReader, steps: ByteReader): void {
    let [flags, hasHints] = [MORE_COMPONENTS, false];
    while (flags & MORE_COMPONENTS) {
      flags = components.u16();
      hasHints ||= (flags & HAS_HINTS) !== 0;
      const scales = flags & ONE_SCALE ? 1 : flags & TWO_SCALES ? 2 : flags & MATRIX ? 4 : 0;
      this.word(flags & ~HAS_HINTS);
      this.copy(components.take(2 + (flags & WIDE_ARGUMENTS ? 4 : 2) + scales * 2));
    }
    if (hasHints) readSmallNumber(steps);
  }

  header(start: number, fields: readonly number[]): void {
    for (const [index, value] of fields.entries()) this.view.setInt16(start + index * 2, value);
  }
}

/** Damaged streams throw a RangeError. */
export function rebuildGlyphs(stored: Uint8Array): GlyphTables {
  const table = new ByteReader(stored);
  table.skip(4);
  const glyphCount = table.u16();
  table.skip(2);
  const lengths = Array.from({ length: STREAM_COUNT }, () => table.u32());
  const [contourCounts, pointCounts, kinds, steps, components, boxes] = lengths.map(
    (length) => new ByteReader(table.take(length)),
  );
  const hasBox = boxes.take(4 * Math.ceil(glyphCount / 32));
  // A point grows from two bytes to five at most.
  const writer = new GlyphWriter(Math.ceil(stored.length * 2.5) + glyphCount * (GLYPH_HEADER_BYTES + 4));
  const loca = new Uint8Array((glyphCount + 1) * 4);
  const [offsets, lefts] = [viewOf(loca), new Int16Array(glyphCount)];
  for (let glyph = 0; glyph < glyphCount; glyph++) {
    const [start, contours] = [writer.at, contourCounts.i16()];
    let box = [0, 0, 0, 0];
    if (contours !== 0) writer.at += GLYPH_HEADER_BYTES;
    if (contours > 0) box = writer.simple(contours, pointCounts, kinds, steps);
    if (contours < 0) writer.composite(components, steps);
    if (hasBox[glyph >> 3] & (0x80 >> (glyph & 7))) box = box.map(() => boxes.i16());
    if (contours !== 0) writer.header(start, [contours, ...box]);
    lefts[glyph] = box[0];
    writer.at += writer.at % 2;
    offsets.setUint32((glyph + 1) * 4, writer.at);
  }
  return { glyf: writer.bytes.subarray(0, writer.at), loca, lefts };
}

/** The table of metrics, from which WOFF2 may leave out side bearings that equal the glyphs' left edges. */
export function rebuildMetrics(stored: Uint8Array, advanceCount: number, lefts: Int16Array): Uint8Array {
  const table = new ByteReader(stored);
  const omitted = table.u8();
  const advances = new ByteReader(table.take(advanceCount * 2));
  const hmtx = new Uint8Array((advanceCount + lefts.length) * 2);
  const view = viewOf(hmtx);
  for (const [glyph, left] of lefts.entries()) {
    const hasAdvance = glyph < advanceCount;
    if (hasAdvance) view.setUint16(glyph * 4, advances.u16());
    const bearing = omitted & (hasAdvance ? 1 : 2) ? left : table.i16();
    view.setInt16(hasAdvance ? glyph * 4 + 2 : (advanceCount + glyph) * 2, bearing);
  }
  return hmtx;
}
