import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { writePack } from "../../../runner/formats/archive/dtp.ts";
import { encodePng } from "../../../runner/formats/image/encode.ts";
import { clusterEnds } from "../../../runner/formats/typesetting/clusters.ts";
import { wrap } from "../../../runner/formats/typesetting/wrap.ts";
import { startTextCart } from "../../support/carts/text-cart.ts";
import { BOXES, boxFont } from "../../support/inputs/fonts.ts";
import { filesOf } from "../../support/machine.ts";

// The cart's own code must name the calls, to get their feature.
const USES_STYLES = "export const draws = font.drawText.name;";
const [BLACK, WHITE, RED, GREEN, BLUE] = [
  [0, 0, 0],
  [255, 255, 255],
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
];
const start = (files = {}) =>
  startTextCart(`const font = new S.smTTFont(); font.loadTTF("f.otf", 75); ${USES_STYLES}`, {
    "f.otf": BOXES,
    ...files,
  });

describe("wrapping", () => {
  const linesOf = (text, width) =>
    wrap(text, (start, end) => end - start <= width).map((range) => text.slice(...range));

  test.each([
    ["one two three", 7, ["one two", "three"]],
    ["  one   two  ", 5, ["  one", "two"]],
    ["well-known fact", 8, ["well-", "known", "fact"]],
    ["a 10\xa0km", 5, ["a", "10\xa0km"]],
    ["a abcdefgh", 3, ["a", "abc", "def", "gh"]],
    ["a b", 0, ["a", "b"]],
    ["a\u2028b", 9, ["a", "b"]],
    ["", 9, [""]],
    ["今日は、「晴れ」です。", 3, ["今日", "は、", "「晴", "れ」で", "す。"]],
    ["ที่นี่มีน้ำ", 4, ["ที่", "นี่", "มี", "น้ำ"]],
    ["มาเก", 3, ["มา", "เก"]],
    ["มาวัน", 4, ["มา", "วัน"]],
    ["क्षक्ष", 2, ["क्ष", "क्ष"]],
    ["🇯🇵🇹🇭", 6, ["🇯🇵", "🇹🇭"]],
  ])("%j in %d gives %j", (text, width, lines) => expect(linesOf(text, width)).toEqual(lines));

  test("loses no ink, splits no cluster, and overflows only with one", () => {
    const unit = fc.constantFrom(..."ab  -(。字กี่\u0301\u200d😀");
    const property = fc.property(fc.string({ unit, maxLength: 80 }), fc.nat(30), (text, width) => {
      const ranges = wrap(text, (start, end) => end - start <= width);
      const lines = ranges.map((range) => text.slice(...range));
      expect(lines.join("").replaceAll(" ", "")).toBe(text.replaceAll(" ", ""));
      expect([0, ...clusterEnds(text)]).toEqual(expect.arrayContaining(ranges.map(([start]) => start)));
      expect(lines.filter((line) => line.length > width && clusterEnds(line).length > 1)).toEqual([]);
    });
    fc.assert(property, { seed: 17, numRuns: Number(process.env.FUZZ_RUNS ?? 300) });
  });

  test("measures little more than the text, however long a word is", () => {
    let measured = 0;
    wrap("a".repeat(20_000), (start, end) => {
      measured += end - start;
      return end - start <= 50;
    });
    expect(measured).toBeLessThan(20_000 * 20);
  });
});

describe("an outline font", () => {
  test("measures without a scene", async () => {
    const cart = await start();
    const measure = (args) => cart.run(`return font.measureText(${args})`);
    expect(measure(`"AA AB\\r\\nB", { width: 46 }`)).toEqual({ width: 24, height: 75, lines: ["AA", "AB", "B"] });
    expect(measure(`"AA AB", { width: 47 }`).lines).toEqual(["AA AB"]);
    expect(measure(`["A", { text: " A" }], { width: 50, scale: 2, lineSpacing: 0.8 }`)).toEqual({
      width: 24,
      height: 90,
      lines: ["A", "A"],
    });
    expect(measure(`"AA\\xadAA", { width: 40 }`).width).toBe(24 + 7);
    expect(measure(`""`)).toEqual({ width: 0, height: 0, lines: [] });
    expect(cart.lines("warning")).toEqual([]);
  });

  test.each([
    [`10, 5, "A"`, [10, 5, 20, 25]],
    [`10, 5, "A A", { width: 20 }`, [10, 5, 20, 50]],
    [`50, 5, "AA A", { width: 30, align: S.ALIGN_RIGHT }`, [26, 5, 48, 50]],
    [`50, 5, "A  ", { width: 30, align: S.ALIGN_CENTER }`, [44, 5, 54, 25]],
    [`10, 5, "A", { outline: 2, outlineColor: -1, scale: 2 }`, [6, 1, 34, 49]],
    [`10, 5, "A", { shadow: { x: -3, y: 4 }, shadowColor: -1 }`, [7, 5, 20, 29]],
    [`10, 5, [{ text: "A", color: 0 }, "A"], { outline: 1, outlineColor: -1 }`, [21, 4, 33, 26]],
    [`10, 5, "A", { scale: 0, width: 9 }`, null],
  ])("drawText(%s) covers %j", async (args, ink) => {
    expect((await start()).draw(`font.drawText(${args})`)).toEqual(ink);
  });

  test("draws shadows, then outlines, then letters in their spans' colours, in one draw call", async () => {
    const cart = await start();
    const style = "{ outline: 3, outlineColor: 0xff00ff00, shadow: 4, shadowColor: 0xff0000ff }";
    cart.draw(`font.drawText(10, 5, ["A", { text: "A\\nA", color: 0xffff0000 }, "A"], ${style})`);
    const places = [
      [19, 10],
      [22, 10],
      [15, 40],
      [25, 40],
      [7, 10],
      [6, 10],
      [38, 20],
      [39, 20],
    ];
    expect(places.map((place) => cart.pixel(...place))).toEqual([WHITE, RED, RED, WHITE, GREEN, BLACK, BLUE, BLACK]);
    expect(cart.machine.drawStats).toMatchObject({ drawCalls: 1, quads: 12 });
  });

  test.each([
    ["0, 0, 5", "text must be a string, or an array"],
    ["0, 0, [null]", "text must be a string, or an array"],
    ["0, 0, 'A', 0xffffffff", "style must be an object"],
    ["0, 0, 'A', { color: 'red' }", "color must be a finite number"],
    ["0, 0, 'A', { outline: 33 }", "outline must be from 0 to 32"],
    ["0, 0, 'A'.repeat(100001)", "the limit is 100000"],
  ])("drawText(%s) is an error", async (args, message) => {
    const cart = await start();
    expect(() => cart.run(`font.drawText(${args})`)).toThrow(message);
  });
});

describe("fallbacks", () => {
  const other = (advance) => boxFont({ A: [500], C: [advance, [0, 0, 40, 40]] });

  test("draw what the font lacks, on its baseline, and follow a live edit", async () => {
    const cart = await start({ "g.otf": other(60) });
    const { budget } = cart.machine.devices;
    expect(
      cart.run(
        `return [font.missingCharacters("ACD"), font.addFallback("no"), font.addFallback("g.otf"), font.missingCharacters("ACD")]`,
      ),
    ).toEqual(["CD", false, true, "D"]);
    expect(cart.draw(`font.printf(0, 0, -1, 0, "CBC")`)).toEqual([0, 15, 18, 20]);
    cart.machine.replaceFiles(filesOf({ "f.otf": BOXES, "g.otf": other(90) }));
    expect(cart.run(`return font.measureText("AC").width`)).toBe(21);
    cart.run("font.releaseTTF()");
    expect(budget.state).toMatchObject({ bytes: 0, handles: 0 });
  });

  test("one warning names a missing character", async () => {
    const cart = await start();
    cart.draw(`font.printf(0, 0, -1, 0, "A\\t\\u200b語本"); font.render(0, 0); font.drawText(0, 0, "?")`);
    expect(cart.lines("warning")).toEqual([
      'f.otf has no character "語" (U+8A9E). Add a font that has it, with addFallback',
    ]);
  });
});

test("a bitmap font wraps, aligns each line, and takes styles", async () => {
  const image = encodePng({ width: 4, height: 6, data: new Uint8Array(96).fill(255) });
  const file = writePack(filesOf({ "content.meta": "a.png,65,0,0,4,6,0,1", "a.png": image }), { gzip: false });
  const cart = await startTextCart(
    `const font = new S.smBMFont(); font.loadAnmFromMemory(S.readFile("f.anm")); ${USES_STYLES}`,
    { "f.anm": file },
  );
  expect(cart.run(`font.setScale(2); return font.measureText("AAA", { width: 25 })`)).toEqual({
    width: 20,
    height: 24,
    lines: ["AA", "A"],
  });
  const style = "{ width: 10, scale: 1, align: S.ALIGN_RIGHT, outline: 1, outlineColor: 0xff00ff00 }";
  expect(cart.draw(`font.drawText(20, 5, ["AA", { text: "A?", color: 0xffff0000 }], ${style})`)).toEqual([
    9, 4, 20, 18,
  ]);
  expect([cart.pixel(10, 5), cart.pixel(9, 4), cart.pixel(15, 12), cart.pixel(10, 14)]).toEqual([
    WHITE,
    GREEN,
    RED,
    BLACK,
  ]);
  expect(cart.lines("warning")).toEqual(['f.anm has no character "?" (U+003F). It is skipped']);
});
