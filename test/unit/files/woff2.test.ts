import { existsSync, readFileSync } from "node:fs";
import { brotliCompressSync } from "node:zlib";
import { expect, test } from "vitest";
import { Typeface } from "../../../runner/formats/font/typeface.ts";
import { rebuildGlyphs, rebuildMetrics } from "../../../runner/formats/font/woff2-glyphs.ts";
import { packagePath } from "../../../runner/node/installation.ts";
import { ALL_FEATURES, WOFF2_FONT } from "../../support/features.ts";
import { damaged, expectOnlyOurErrors } from "../../support/fuzz.ts";
import { BOXES, withTables } from "../../support/inputs/fonts.ts";

const read = (bytes, member = 0) => Typeface.read(bytes, "f", member, ALL_FEATURES);

/** A WOFF2 of one table that states `length`, over any data. */
function woff2Of(lengthBytes, data) {
  const [header, compressed] = [Buffer.alloc(48), brotliCompressSync(data, { params: { 1: 1 } })];
  header.write("wOF2");
  header.writeUInt16BE(1, 12);
  header.writeUInt32BE(compressed.length, 20);
  return Buffer.concat([header, Buffer.of(0, ...lengthBytes), compressed]);
}

test("a WOFF2 font has the glyphs and advances of its WOFF twin", () => {
  const [ours, twin] = [WOFF2_FONT, readFileSync(packagePath("dist/site/firmware/default-font.woff"))].map((bytes) =>
    read(bytes),
  );
  // Its makers drew a few letters, such as K and a, differently in the two.
  const glyphs = (face) =>
    [..."ABCQRSbcdefgsxyz0123456789@%&?{ éüÇÖ¾"].map((c) => face.outline(face.glyphOf(c.charCodeAt(0))));
  expect(glyphs(ours)).toEqual(glyphs(twin));
  expect(ours.outline(ours.glyphOf(0xe9)).commands.length).toBeGreaterThan(10);
});

const CASE = new URL("../../../../shared/cases/files/font-refusals/", import.meta.url);
if (!existsSync(CASE)) console.warn("Skipping the test of others' fonts: ../shared/cases is absent.");

test.skipIf(!existsSync(CASE))("Noto's WOFF2 loads, and Terminus's .otb is named for what it is", () => {
  expect(read(readFileSync(new URL("a.woff2", CASE))).outline(1).commands.length).toBeGreaterThan(3);
  expect(() => read(readFileSync(new URL("terminus-normal.otb", CASE)))).toThrow("f: the font has no outlines");
});

test("a font whose table of outlines is empty has none", () => {
  const empty = withTables(BOXES, { "CFF ": null, glyf: new Uint8Array(), loca: new Uint8Array(2) });
  expect(() => read(empty)).toThrow(/^f: the font has no outlines.*\.otb/);
});

test("side bearings that were left out are the glyphs' left edges", () => {
  const lefts = Int16Array.of(5, -1, 9);
  expect([...rebuildMetrics(Uint8Array.of(1, 0, 50, 0, 60, 0, 7), 2, lefts)]).toEqual([
    ...[0, 50, 0, 5, 0, 60, 255, 255, 0, 7],
  ]);
  expect([...rebuildMetrics(Uint8Array.of(2, 0, 50, 0, 3), 1, lefts)]).toEqual([0, 50, 0, 3, 255, 255, 0, 9]);
});

test.each([
  ["cut short", WOFF2_FONT.slice(0, 5000), "the font is cut short"],
  ["claiming 256 MiB", woff2Of([0x81, 0x80, 0x80, 0x80, 0], Buffer.alloc(9)), "the font is larger than 64 MiB"],
  ["with less than it claims", woff2Of([100], Buffer.alloc(9)), "the font is damaged (its compressed data"],
  ["with far more than it claims", woff2Of([100], Buffer.alloc(50_000_000)), "the font has no head table"],
])("refuses a WOFF2 %s", (_, bytes, cause) => expect(() => read(bytes)).toThrow(`f: ${cause}`));

test("a damaged WOFF2 gives a font or our own error", () => {
  expectOnlyOurErrors(damaged(WOFF2_FONT), (bytes) => read(bytes).outline(40));
  expect(read(WOFF2_FONT).unitsPerEm).toBe(1000);
});

test("damaged streams of glyphs give tables of bounded size, or a RangeError", () => {
  const streams = [[0, 1, 255, 255], [3], [1, 25, 125], [5, 6, 0, 7, 0, 8, 0], [0, 0, 0, 0, 1, 2], [0, 0, 0, 0], []];
  const stored = [0, 0, 0, 0, 0, 2, 0, 0, ...streams.flatMap(({ length }) => [0, 0, 0, length]), ...streams.flat()];
  expect([...rebuildGlyphs(Uint8Array.from(stored)).loca]).toEqual([0, 0, 0, 0, 0, 0, 0, 30, 0, 0, 0, 46]);
  expectOnlyOurErrors(damaged(stored), (bytes) => {
    try {
      expect(rebuildGlyphs(bytes).glyf.length).toBeLessThan(500);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  });
});
