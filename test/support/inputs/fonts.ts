// Small fonts made for tests. The em is 1000 units, so at 75 pt a pixel is 10 units.
import { readFileSync } from "node:fs";
import { zlibSync } from "fflate";
import { Font, Glyph, Path } from "opentype.js/dist/opentype.mjs";
import { viewOf } from "../../../runner/base/bytes.ts";
import { joinTables, readTables } from "../../../runner/formats/font/sfnt.ts";

const TAGS = ["head", "hhea", "maxp", "hmtx", "cmap", "CFF ", "glyf", "loca", "GPOS"];

/** Big-endian 16-bit words. */
export const words = (...values) => Uint8Array.from(values.flat(9).flatMap((value) => [value >> 8, value]));
const long = (value) => [value >>> 16, value & 0xffff];
const tag = (text) => [0, 2].map((at) => (text.charCodeAt(at) << 8) | text.charCodeAt(at + 1));
const joinBytes = (...parts) => new Uint8Array(Buffer.concat(parts));

/** A CFF font from `{ character: [advance, ...rectangles] }`; a rectangle is `[x0, y0, x1, y1]`. Glyphs count from 1. */
export function boxFont(characters) {
  const glyphs = Object.entries(characters).map(([character, [advanceWidth, ...rectangles]], index) => {
    const path = new Path();
    for (const [x0, y0, x1, y1] of rectangles) {
      path.moveTo(x0, y0);
      path.lineTo(x1, y0);
      path.lineTo(x1, y1);
      path.lineTo(x0, y1);
      path.close();
    }
    return new Glyph({ name: `g${index}`, unicode: character.codePointAt(0), advanceWidth, path });
  });
  const missing = new Glyph({ name: ".notdef", advanceWidth: 70, path: new Path() });
  const metrics = { unitsPerEm: 1000, ascender: 200, descender: -50 };
  const font = new Font({ familyName: "Boxes", styleName: "Regular", ...metrics, glyphs: [missing, ...glyphs] });
  return new Uint8Array(font.toArrayBuffer());
}

/** A is 10 x 20 pixels, advancing 12. B is 5 x 5, 2 pixels in, advancing 8. */
export const BOXES = boxFont({
  A: [120, [0, 0, 100, 200]],
  B: [80, [20, 0, 70, 50]],
  " ": [30],
  字: [150, [0, 0, 150, 100]],
  𠮷: [170, [0, 100, 170, 200]],
});

export const BUILT_IN = new Uint8Array(
  readFileSync(new URL("../../../dist/site/firmware/default-font.woff", import.meta.url)),
);

export const tablesOf = (font) => readTables(font, "font", 0, TAGS);

/** Adds or replaces tables; null removes one. */
export function withTables(font, changes) {
  const tables = Object.entries({ ...Object.fromEntries(tablesOf(font)), ...changes });
  return new Uint8Array(joinTables(new Map(tables.filter(([, table]) => table))));
}

export function asWoff(font) {
  const tables = [...tablesOf(font)].map(([name, table]) => {
    const packed = zlibSync(table);
    return { name, length: table.length, stored: packed.length < table.length ? packed : table };
  });
  let offset = 44 + tables.length * 20;
  const entries = tables.map(({ name, length, stored }) => {
    offset += stored.length;
    return [tag(name), [offset - stored.length, stored.length, length, 0].map(long)];
  });
  const header = words(tag("wOFF"), tag("OTTO"), long(offset), tables.length, Array(15).fill(0), entries);
  return joinBytes(header, ...tables.map(({ stored }) => stored));
}

export function asCollection(...fonts) {
  let start = 12 + fonts.length * 4;
  const starts = [];
  const members = fonts.map((font) => {
    const view = viewOf(font.slice());
    for (let at = 20; at < 20 + view.getUint16(4) * 16; at += 16) view.setUint32(at, view.getUint32(at) + start);
    starts.push(long(start));
    start += font.length;
    return new Uint8Array(view.buffer);
  });
  return joinBytes(words(tag("ttcf"), 1, 0, long(fonts.length), starts), ...members);
}

/** A GPOS table whose "kern" feature has one lookup with one subtable. */
export function gposTable(lookupType, subtable) {
  return words(1, 0, 0, 10, 24, [1, tag("kern"), 8, 0, 1, 0], [1, 4, lookupType, 0, 1, 8], subtable);
}

/** A TrueType font of raw glyphs, in which "A" is the last. */
export function trueTypeFont(glyphs) {
  const offsets = [0];
  for (const glyph of glyphs) offsets.push(offsets.at(-1) + glyph.length / 2);
  return withTables(BOXES, {
    "CFF ": null,
    glyf: joinBytes(...glyphs),
    loca: words(offsets),
    maxp: words(0, 0x5000, glyphs.length),
    hmtx: words(Array(glyphs.length + 6).fill([300, 0])),
    cmap: rangeMap(65, 65, glyphs.length - 1),
  });
}

export function rangeMap(first, last, glyph) {
  return words(0, 1, 3, 10, long(12), 12, 0, [28, 0, 1, first, last, glyph].map(long));
}

/** 10 x 10 pixels. */
export const SQUARE_GLYPH = words(1, 0, 0, 100, 100, 3, 0, 0x0101, 0x0101, [0, 0, 100, 0], [0, 100, 0, -100]);

/** Each component is `[glyph, dx, dy]`. */
export function compositeGlyph(components) {
  const flags = (index) => (index < components.length - 1 ? 0x23 : 0x03);
  return words(
    -1,
    0,
    0,
    0,
    0,
    components.map((component, index) => [flags(index), component]),
  );
}
