import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { FileError } from "../../../runner/base/errors.ts";
import { SizedFont } from "../../../runner/formats/font/sized-font.ts";
import { Typeface } from "../../../runner/formats/font/typeface.ts";
import { FUZZ } from "../../support/fuzz.ts";
import {
  asWoff,
  BOXES,
  BUILT_IN,
  boxFont,
  compositeGlyph,
  gposTable,
  rangeMap,
  SQUARE_GLYPH,
  tablesOf,
  trueTypeFont,
  withTables,
  words,
} from "../../support/inputs/fonts.ts";

const read = (bytes) => Typeface.read(bytes, "f.ttf");
const draw = (bytes, character = "A") => new SizedFont(read(bytes), 75).draw(character.codePointAt(0));
const coverageOf = (...rectangles) => [...draw(boxFont({ A: [100, ...rectangles] })).coverage];

describe("the rasteriser", () => {
  test("gives each pixel the share of it that is covered", () => {
    expect(coverageOf([5, 0, 22, 15])).toEqual([64, 128, 25, 128, 255, 51]);
  });

  test("counts overlapping contours once, at their edges too", () => {
    expect(coverageOf([0, 0, 25, 10], [10, 0, 25, 10])).toEqual([255, 255, 128]);
  });

  test("cuts a hole for a contour that runs the other way", () => {
    expect(coverageOf([0, 0, 30, 30], [20, 10, 10, 20])).toEqual([255, 255, 255, 255, 0, 255, 255, 255, 255]);
  });

  test("joins the overlapping parts of a composite glyph", () => {
    const parts = [0, 50].map((shift) => [0, shift, 0]);
    const { box, coverage } = draw(trueTypeFont([SQUARE_GLYPH, compositeGlyph(parts)]));
    expect([box.right, box.top]).toEqual([15, -10]);
    expect(new Set(coverage)).toEqual(new Set([255]));
  });

  test("follows curves: an o has four clear corners, a clear middle and solid sides", () => {
    const { box, coverage } = draw(BUILT_IN, "o");
    const [w, h] = [box.right - box.left, box.bottom - box.top];
    const at = (x, y) => coverage[Math.floor(y * h) * w + Math.floor(x * w)];
    expect([at(0.07, 0.07), at(0.93, 0.07), at(0.07, 0.93), at(0.93, 0.93), at(0.5, 0.5)]).toEqual([0, 0, 0, 0, 0]);
    expect([at(0.07, 0.5), at(0.93, 0.5), at(0.5, 0.07), at(0.5, 0.93)]).toEqual([255, 255, 255, 255]);
  });

  test("puts the tops of small capitals on a pixel edge", () => {
    const { box, coverage } = new SizedFont(read(BUILT_IN), 10).draw("T".charCodeAt(0));
    expect([box.top, coverage[1]]).toEqual([-9, 255]);
  });
});

describe("kerning", () => {
  const pairList = [1, 12, 5, 0, 1, 18, [1, 1, 1], [1, 2, 7, -40]];
  const classes = [2, 24, 4, 0, 34, 42, 2, 2, [0, 0, 0, -40], [2, 1, 1, 1, 0], [1, 1, 1, 1], [2, 1, 2, 2, 1]];

  test.each([
    ["a kern table", { kern: words(0, 1, 0, 20, 1, 1, 0, 0, 0, [1, 2, -40]) }],
    ["Apple's kern table", { kern: words(1, 0, 0, 1, 0, 22, 0, 0, 1, 0, 0, 0, [1, 2, -40]) }],
    ["GPOS pairs", { GPOS: gposTable(2, pairList) }],
    ["GPOS classes", { GPOS: gposTable(2, classes) }],
    ["a GPOS extension", { GPOS: gposTable(9, [1, 2, 0, 8, pairList]) }],
  ])("comes from %s", (_, tables) => {
    const { kerning } = read(withTables(BOXES, tables));
    expect([kerning(1, 2), kerning(2, 1), kerning(1, 1)]).toEqual([-40, 0, 0]);
  });

  test("is dropped when its table is damaged", () => {
    expect(read(withTables(BOXES, { GPOS: gposTable(2, [1, 9999]) })).kerning(1, 2)).toBe(0);
  });
});

describe("a bad font is refused by name", () => {
  const woffClaiming = (length) => {
    const woff = asWoff(BOXES);
    new DataView(woff.buffer).setUint32(44 + 12, length);
    return woff;
  };
  const withCff = (bytes) => withTables(BOXES, { "CFF ": Uint8Array.from(bytes) });
  const nested = [1, 2, 3, 4, 5, 6].map((level) => compositeGlyph(Array(100).fill([level - 1, 0, 0])));

  test.each([
    ["empty", new Uint8Array(), "this is not a TTF, OTF, TTC, WOFF or WOFF2 font"],
    ["BDF", new TextEncoder().encode("STARTFONT 2.1"), "BDF fonts are not supported. Convert it to TTF"],
    ["cut short", BOXES.slice(0, BOXES.length / 2), "the font is cut short"],
    ["without outlines", withTables(BOXES, { "CFF ": null }), "the font has no outlines"],
    ["without metrics", withTables(BOXES, { hmtx: null }), "the font has no hmtx table"],
    ["a vast table", woffClaiming(0xffffffff), "the font is larger than 64 MiB"],
    ["a vast character map", withTables(BOXES, { cmap: rangeMap(0, 0xfffffff0, 1) }), "the font claims more char"],
    ["a vast glyph", boxFont({ A: [100, [0, 0, 30000, 10]] }), "at 75 pt, glyph 1 is more than 2046 pixels across"],
    [
      "a list of 2^32 empty offsets",
      withCff([2, 0, 5, 0, 0, 255, 255, 255, 255, 0]),
      "the font is damaged (its outlines have an impossible list",
    ],
    [
      "a list that goes back and forth",
      withCff([1, 0, 4, 1, 0, 3, 1, 1, 3, 1, 3, 0, 0]),
      "the font is damaged (its outlines have a list out of order",
    ],
    ["multiplying components", trueTypeFont([SQUARE_GLYPH, ...nested]), "a glyph is too intricate"],
    ["multiplying subroutines", withTables(BOXES, { "CFF ": multiplyingCff() }), "a glyph is too intricate"],
  ])("%s", (_, bytes, cause) => {
    expect(() => draw(bytes)).toThrow(`f.ttf: ${cause}`);
  });

  test("an unknown operator is skipped without a word on the host's console", () => {
    const log = vi.spyOn(console, "log");
    onTestFinished(() => log.mockRestore());
    const table = multiplyingCff();
    table.set([12, 0], table.length - 2);
    expect(draw(withTables(BOXES, { "CFF ": table })).coverage).toHaveLength(0);
    expect([log.mock.calls, console.log]).toEqual([[], log]);
  });

  /** Glyph 1 calls a subroutine that calls itself a hundred times. */
  function multiplyingCff() {
    const index = (...items) => {
      const ends = items.map((_, at) => 1 + items.slice(0, at + 1).flat().length);
      return [0, items.length, 1, 1, ...ends, ...items.flat()];
    };
    const callFirst = [32, 29];
    const head = (glyphsAt) => [
      ...[1, 0, 4, 1, ...index([65]), ...index([28, 0, glyphsAt, 17, 139, 139, 18]), 0, 0],
      ...index(Array(100).fill(callFirst).flat()),
    ];
    return Uint8Array.from([...head(head(0).length), ...index([14], callFirst)]);
  }

  test.each([
    ["CFF", withTables(BOXES, {})],
    ["WOFF", asWoff(BOXES)],
    ["TrueType", trueTypeFont([SQUARE_GLYPH, compositeGlyph([[0, 0, 0]])])],
    ["GPOS", withTables(BOXES, { GPOS: tablesOf(BUILT_IN).get("GPOS").slice(0, 1500) })],
  ])("random damage to %s gives a font or a FileError", (_, font) => {
    const damage = fc.array(fc.tuple(fc.nat(font.length - 1), fc.nat(255)), { minLength: 1, maxLength: 6 });
    const property = fc.property(damage, (edits) => {
      const bytes = font.slice();
      for (const [at, value] of edits) bytes[at] = value;
      try {
        const sized = new SizedFont(read(bytes), 12);
        return Number.isFinite(sized.kerning(sized.draw(65).glyph, 2));
      } catch (error) {
        return error instanceof FileError;
      }
    });
    fc.assert(property, FUZZ);
  });
});
