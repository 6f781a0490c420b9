import { describe, expect, test, vi } from "vitest";
import { packFiles, readPack } from "../../../runner/formats/archive/dtp.ts";
import { Typeface } from "../../../runner/formats/font/typeface.ts";
import { startTextCart } from "../../support/carts/text-cart.ts";
import { asCollection, asWoff, BOXES, boxFont } from "../../support/inputs/fonts.ts";
import { readOriginal, testWithOriginals } from "../../support/inputs/original-files.ts";
import { evaluate, filesOf } from "../../support/machine.ts";

const WIDE = boxFont({ A: [300, [0, 0, 300, 200]] });
const start = (file = BOXES, pt = 75) =>
  startTextCart(`const font = new S.smTTFont(); font.loadTTF("f.otf", ${pt});`, { "f.otf": file });

describe("loading", () => {
  test.each([
    ["OTF", BOXES, 0],
    ["WOFF", asWoff(BOXES), 0],
    ["the first font of a TTC", asCollection(BOXES, WIDE), 0],
    ["a later font of a TTC", asCollection(WIDE, BOXES), 1],
  ])("%s, by path and from memory", async (_, file, index) => {
    const cart = await startTextCart("const font = new S.smTTFont();", { f: file });
    for (const load of [`loadTTF("f"`, `loadTTFFromMemory(S.readFile("f")`]) {
      expect(cart.run(`font.releaseTTF(); return font.${load}, 75, ${index})`)).toBe(true);
      expect(cart.draw(`font.updateString("A"); font.render(3, 4)`)).toEqual([3, 4, 13, 24]);
    }
  });

  test("a failed load gives false, logs why, and keeps the font", async () => {
    const cart = await start();
    const loads = `font.loadTTF("no.ttf", 9), font.loadTTFFromMemory(S.readFile("main.ts"), 9), font.loadTTF("f.otf", 9, 1)`;
    expect(cart.run(`font.updateString("A"); return [${loads}, font.getWidth()]`)).toEqual([false, false, false, 12]);
    expect(cart.lines("warning")).toEqual([
      expect.stringContaining("no.ttf: the cart has no such file"),
      "main.ts: this is not a TTF, OTF, TTC, WOFF or WOFF2 font",
      expect.stringContaining("f.otf: there is no font 1 in it"),
    ]);
  });

  test("one file at several sizes is parsed once", async () => {
    const cart = await start();
    const read = vi.spyOn(Typeface, "read");
    expect(cart.run(`return new S.smTTFont().loadTTFFromMemory(S.readFile("f.otf"), 9)`)).toBe(true);
    expect(read).not.toHaveBeenCalled();
    cart.run("new S.smTTFont(9); new S.smTTFont(12)");
    expect(read).toHaveBeenCalledOnce();
    read.mockRestore();
  });

  test("the built-in font has even digits and kerning, and loadDefault changes its size", async () => {
    const [narrow, wide, av, a, v, doubled] = await evaluate(`
      const font = new S.smTTFont(18);
      const width = (text) => (font.updateString(text), font.getWidth());
      return [...["1111", "8080", "AV", "A", "V"].map(width), font.loadDefault(36) && width("1111")];`);
    expect([narrow, wide, doubled]).toEqual([4 * Math.round(0.6 * 24), narrow, 4 * Math.round(0.6 * 48)]);
    expect(av).toBeLessThan(a + v);
  });

  test("the built-in font draws all of Latin-1 and four arrows", async () => {
    const cart = await startTextCart("const font = new S.smTTFont(18);");
    const picture = (character) => {
      cart.draw(`font.printf(9, 0, -1, 0, "%s", ${JSON.stringify(character)})`);
      return Buffer.from(cart.machine.screen().data).toString("latin1");
    };
    const latin1 = Array.from({ length: 223 }, (_, index) => String.fromCharCode(33 + index));
    const missing = picture("字");
    expect([...latin1, ..."←↑→↓–…“”€"].filter((character) => picture(character) === missing)).toEqual([]);
    expect(picture("←")).not.toBe(picture("→"));
  });

  testWithOriginals.each([10, 48])("FreeMono.ttf draws at %d pt, 0.6 em to a character", async (pt) => {
    const file = packFiles(readPack(readOriginal("blr3.dtp"), "blr3.dtp")).get("FreeMono.ttf");
    const cart = await start(file, pt);
    const advance = Math.round(0.6 * pt * (96 / 72));
    const [left, , right] = cart.draw(`font.updateString("iЖ"); font.render(0, 0)`);
    expect(cart.run("return font.getWidth()")).toBe(2 * advance);
    expect([left < advance / 4, right > advance * 1.75, right <= advance * 2]).toEqual([true, true, true]);
  });
});

describe("measuring and drawing", () => {
  test.each([
    [`""`, 0, 0],
    [`"AB"`, 20, 25],
    [`"B\\r\\nA A\\nB"`, 27, 75],
    [`"%s%c", "A", 66`, 20, 25],
    [`"B\\tA"`, 24, 25],
    [`"字𠮷\\ufe0f"`, 32, 25],
    [`"?"`, 7, 25],
  ])("updateString(%s) measures %d x %d", async (args, width, height) => {
    const cart = await start();
    expect(cart.run(`font.updateString(${args}); return [font.getWidth(), font.getHeight()]`)).toEqual([width, height]);
  });

  test.each([
    [`"A"`, "10, 5", [10, 5, 20, 25]],
    [`"𠮷"`, "10, 5", [10, 5, 27, 15]],
    [`"B\\nB"`, "10.4, 4.6", [12, 20, 17, 50]],
    [`"A\\nAA"`, "50, 60, -1, S.ALIGN_RIGHT", [26, 10, 48, 55]],
    [`"A\\n   "`, "50, 60, -1, S.ALIGN_RIGHT", [38, 10, 48, 30]],
    [`"AA"`, "50, 5, -1, S.ALIGN_CENTER", [38, 5, 60, 25]],
    [`"A"`, "10, 5, -1, S.ALIGN_LEFT, 0.5, 2", [10, 5, 30, 45]],
    [`"A"`, "10, 5, -1, S.ALIGN_LEFT, 0.5, 3, 0.5", [10, 5, 40, 15]],
    [`"A"`, "10, 5, -1, S.ALIGN_LEFT, 2", null],
    [`"A"`, "NaN, 1e30", null],
  ])("%s with render(%s) covers %j", async (text, args, ink) => {
    const cart = await start();
    expect(cart.draw(`font.updateString(${text}); font.render(${args})`)).toEqual(ink);
  });

  test("printf formats, tints and blends, in one draw call for many strings", async () => {
    const cart = await start();
    cart.draw(`font.printf(0, 0, 0xff204080, 0, "%s", "A"); font.printf(20, 0, 0x80ff0000 | 0, 0, "AB")`);
    expect([cart.pixel(0, 0), cart.pixel(10, 0), cart.pixel(20, 0)].flat()).toEqual([32, 64, 128, 0, 0, 0, 128, 0, 0]);
    expect(cart.machine.drawStats).toMatchObject({ drawCalls: 1, quads: 3 });
  });

  test.each([
    ["new S.smTTFont().render(0, 0)", "smTTFont.render: no font is loaded"],
    ["font.releaseTTF(); font.updateString('A')", "smTTFont.updateString: no font is loaded"],
    ["new S.smTTFont(1e6)", "pt must be from 1 to 1000, not 1000000"],
    ["font.loadTTF('f.otf', 9, -1)", "index must be 0, 1, 2"],
    ["font.render(0, 0, -1, 7)", "align must be ALIGN_LEFT"],
    ["font.updateString('A'.repeat(100001))", "the limit is 100000"],
  ])("%s is an error", async (code, message) => {
    const cart = await start();
    expect(() => cart.run(code)).toThrow(message);
  });
});

describe("the glyph cache", () => {
  test("counts characters, and clearCache frees it without harming text already drawn", async () => {
    const cart = await start();
    const { budget } = cart.machine.devices;
    const empty = budget.usedBytes;
    expect(cart.run(`font.updateString("ABBA\\n𠮷"); return font.getCacheSize()`)).toBe(3);
    expect(budget.usedBytes).toBeGreaterThan(empty);
    expect(cart.draw(`font.printf(0, 0, -1, 0, "A"); font.clearCache()`)).toEqual([0, 0, 10, 20]);
    expect([cart.run("return font.getCacheSize()"), budget.usedBytes]).toEqual([0, empty]);
    expect(cart.draw("font.render(1, 1)")).toEqual([1, 1, 11, 21]);
  });

  test("grows over many pages, up to its limit", async () => {
    const characters = Array.from({ length: 20 }, (_, index) => String.fromCharCode(65 + index));
    const cart = await start(boxFont(Object.fromEntries(characters.map((c) => [c, [0, [0, 0, 1500, 1500]]]))), 1000);
    const addAll = () => characters.map((character) => cart.run(`font.updateString("${character}")`));
    expect(addAll).toThrow("limit of 256 MiB. Call clearCache");
    expect(cart.run("return font.getCacheSize()")).toBe(15);
    expect(cart.draw(`font.printf(0, 0, -1, 0, "O")`)).toEqual([0, 0, 100, 80]);
  }, 30_000);

  test("goes back with a snapshot, and on again from a later one", async () => {
    const cart = await start();
    const { machine } = cart;
    const state = (text) => [
      cart.draw(`font.printf(0, 0, -1, 0, "${text}")`),
      cart.run("return font.getCacheSize()"),
      machine.devices.budget.usedBytes,
    ];
    const first = state("A");
    const early = machine.snapshot();
    const second = state("字B");
    const late = machine.snapshot();
    cart.run("font.releaseTTF()");
    machine.restore(early);
    expect(state("A")).toEqual(first);
    expect(state("B").slice(0, 2)).toEqual([[2, 15, 7, 20], 2]);
    machine.restore(late);
    expect(state("字B")).toEqual(second);
  });

  test.each(["font.releaseTTF()", "sm.smFinale(); font.releaseTTF()"])("%s frees everything", async (code) => {
    const cart = await start();
    cart.run(`font.updateString("AB"); ${code}`);
    expect(cart.machine.devices.budget.state).toMatchObject({ bytes: 0, handles: 0 });
  });
});

test("a live edit swaps the font, and a broken one leaves it", async () => {
  const cart = await start();
  const edit = (file) => cart.machine.replaceFiles(filesOf({ "f.otf": file }));
  cart.run(`font.updateString("A")`);
  expect(edit(WIDE)).toEqual([]);
  expect([cart.run("return font.getWidth()"), cart.draw("font.render(0, 0)")]).toEqual([30, [0, 0, 30, 20]]);
  edit("half saved");
  expect(cart.lines("warning")).toEqual([expect.stringContaining("f.otf: this is not a TTF")]);
  expect(cart.draw("font.render(0, 0)")).toEqual([0, 0, 30, 20]);
});
