import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FileError } from "../../../runner/base/errors.ts";
import { NO_FEATURES } from "../../../runner/base/features.ts";
import { writePack } from "../../../runner/formats/archive/dtp.ts";
import { cartFromFiles } from "../../../runner/formats/cart/cart.ts";
import { exportedFeatures, neededFeatures } from "../../../runner/formats/cart/needed-features.ts";
import { joinTables, readTables } from "../../../runner/formats/font/sfnt.ts";
import { Typeface } from "../../../runner/formats/font/typeface.ts";
import { SHAPER } from "../../../runner/formats/typesetting/shaping.ts";
import { changesTextSources } from "../../../runner/formats/typesetting/text-needs.ts";
import { startTextCart } from "../../support/carts/text-cart.ts";
import { ALL_FEATURES } from "../../support/features.ts";
import { BOXES, BUILT_IN, boxFont } from "../../support/inputs/fonts.ts";
import { noto } from "../../support/inputs/noto.ts";
import { filesOf, opening, startCart } from "../../support/machine.ts";

const fixture = (path) => readFileSync(new URL(`../../fixtures/text/${path}`, import.meta.url), "utf8");
const { cases } = JSON.parse(fixture("hb-shape.json"));
const shaper = ALL_FEATURES.find(SHAPER);
const fontOf = (bytes) => ({ face: Typeface.read(bytes, "f"), readTables: (tags) => readTables(bytes, "f", 0, tags) });
const runsOf = (text, ...fonts) => shaper(text, fonts)(0, text.length);
const screenOf = (cart) => Buffer.from(cart.machine.screen().data);

/** In hb-shape's notation: glyph=cluster@dx,dy+advance. */
function notation(glyphs) {
  const each = glyphs.map(
    ({ glyph, at, dx, dy, advance }) => `${glyph}=${at}${dx || dy ? `@${dx},${dy}` : ""}+${advance}`,
  );
  return `[${each.join("|")}]`;
}

describe("agreement with hb-shape", () => {
  test.each(cases)("$script: $text", ({ script, text, output }) => {
    expect(notation(runsOf(text, fontOf(noto(script))).flatMap((run) => run.shaped.glyphs))).toBe(output);
  });

  test("the text-marks case draws hb-shape's glyphs where it puts them", async () => {
    const scripts = ["thai", "hebrew", "arabic", "devanagari"];
    const files = Object.fromEntries(
      scripts.map((each) => [`NotoSans${each[0].toUpperCase()}${each.slice(1)}.ttf`, noto(each)]),
    );
    const main = fixture("text-marks.ts").replace(", 30);", '$& f.addFallback("more.woff");');
    const cart = await startCart({
      ...files,
      "NotoSans.ttf": noto("latin"),
      "more.woff": noto("vietnamese"),
      "main.ts": main,
    });
    cart.step();
    expect(cart.lines("warning")).toEqual([]);
    const { width, data } = cart.machine.screen();
    for (const [index, script] of scripts.entries()) {
      const face = Typeface.read(noto(script), script);
      const scale = 40 / face.unitsPerEm;
      const baseline = (index + 1) * 64 + Math.round(face.lineMetrics.ascent * scale);
      let [pen, darkest] = [0, 255];
      // Every point of every outline lies on an edge, so there is ink within a pixel of it.
      for (const [, glyph, dx = 0, dy = 0, advance] of cases
        .find((each) => each.script === script)
        .output.matchAll(/(\d+)=\d+(?:@(-?\d+),(-?\d+))?\+(\d+)/g)) {
        for (const point of face.outline(Number(glyph)).commands.filter(({ type }) => type !== "Z")) {
          const [x, y] = [8 + (pen + Number(dx) + point.x) * scale, baseline - (Number(dy) + point.y) * scale].map(
            Math.floor,
          );
          const near = [-1, 0, 1].flatMap((down) =>
            [-1, 0, 1].map((across) => data[((y + down) * width + x + across) * 4]),
          );
          darkest = Math.min(darkest, Math.max(...near));
        }
        pen += Number(advance);
      }
      expect([script, pen > 0, darkest > 64]).toEqual([script, true, true]);
    }
  });
});

describe("direction", () => {
  const ALPHABET = [..."אבגabc12() !\u{1e900}\u{1e901}😀"];
  const font = fontOf(boxFont(Object.fromEntries(ALPHABET.map((character) => [character, [100]]))));
  const seen = (text) =>
    runsOf(text, font)
      .map(
        ({ start, end, shaped }) =>
          shaped?.glyphs
            .map(({ glyph }) => ALPHABET.find((each) => font.face.glyphOf(each.codePointAt(0)) === glyph))
            .join("") ?? text.slice(start, end),
      )
      .join("");
  const [A, B, G] = "אבג";

  test.each([
    [
      [A, B, G],
      [G, B, A],
    ],
    [
      ["ab ", A, B, " c"],
      ["ab ", B, A, " c"],
    ],
    [
      [A, B, " 12 ", G, "!"],
      ["!", G, " 12 ", B, A],
    ],
    [
      [A, " (", B, G, ")"],
      ["(", G, B, ") ", A],
    ],
    [
      [A, " (abc) ", B],
      [B, " (abc) ", A],
    ],
    [
      ["a ", A, " 12 ", B],
      ["a ", B, " 12 ", A],
    ],
    [["\u{1e900}\u{1e901}"], ["\u{1e901}\u{1e900}"]],
    [
      ["😀", A, "!"],
      ["!", A, "😀"],
    ],
  ])("%j is seen as %j", (text, order) => expect(seen(text.join(""))).toBe(order.join("")));
});

describe("in a cart", () => {
  test("the combining-accent case looks as if its letters were composed, even without the shaper", async () => {
    const draw = async (source, options) => {
      const cart = await startCart(source, options);
      cart.step();
      return [screenOf(cart).toString("base64"), cart.lines("warning")];
    };
    const source = fixture("combining-accent.ts");
    const [composed] = await draw(source.replace("e\\u0301", "é").replace("n\\u0303", "ñ"));
    expect(await draw(source)).toEqual([composed, []]);
    expect(await draw(source, { features: NO_FEATURES })).toEqual([composed, []]);
  });

  const ARABIC = `const font = new S.smTTFont(18); font.addFallback("a.woff");`;

  test("Latin letters keep their pixels beside shaped ones, and a snapshot covers both", async () => {
    const cart = await startTextCart(ARABIC, { "a.woff": noto("arabic") });
    const [, , right] = cart.draw(`font.printf(0, 0, -1, 0, "AVfi")`);
    const columns = () => screenOf(cart).filter((_, at) => (at >> 2) % 100 < right);
    const [latin, early] = [columns(), cart.machine.snapshot()];
    const mixed = () => [
      cart.draw(`font.printf(0, 0, -1, 0, "AVfi لعب")`),
      screenOf(cart),
      cart.machine.devices.budget.usedBytes,
    ];
    const first = mixed();
    expect([columns().equals(latin), first[0][2] > right + 20]).toEqual([true, true]);
    cart.machine.restore(early);
    expect(mixed()).toEqual(first);
    expect(cart.lines("warning")).toEqual([]);
  });

  const widthAndWarnings = async (options) => {
    const main = `${opening()} ${ARABIC} font.updateString("ببب"); export const width = font.getWidth();
      sm.smRenderBegin2D(); font.render(0, 0); font.printf(0, 0, -1, 0, "لل"); sm.smRenderEnd();`;
    const files = { "a.woff": noto("arabic"), "main.ts": main };
    const cart = await startCart(files, options(cartFromFiles(filesOf(files), "test-cart")));
    return [cart.exports().width, cart.lines("warning")];
  };

  test("a replay of the first release keeps its widths, and a cart without the shaper is told", async () => {
    const face = Typeface.read(noto("arabic"), "f");
    const unjoined = 3 * Math.round((face.outline(face.glyphOf(0x628)).advance * 24) / face.unitsPerEm);
    const start = { seed: 1, date: 0, saves: new Map(), options: new Map() };
    expect((await widthAndWarnings(() => ({})))[0]).toBeLessThan(unjoined * 0.75);
    expect(await widthAndWarnings(({ hash }) => ({ start: { ...start, noWebGlobalsFor: hash } }))).toEqual([
      unjoined,
      [],
    ]);
    expect(await widthAndWarnings(() => ({ features: NO_FEATURES }))).toEqual([
      unjoined,
      [expect.stringMatching(/U\+0628.*Add "features": \["shaper"\]/)],
    ]);
  });
});

describe("which carts get the shaper", () => {
  const FONT = "new smTTFont();";
  const utf16 = (text) => new Uint8Array(Buffer.from(`\ufeff${text}`, "utf16le"));
  const names = (features) => features.map(({ name }) => name);

  test.each([
    [false, "Latin text", `${FONT} "d\\xE9j\\xE0 \\u2192 \\u5B57"`, { f: noto("latin") }],
    [false, "a font that is never given such text", FONT, { f: noto("arabic") }],
    [false, "typing in the built-in font", `${FONT} event.chcode`, {}],
    [false, "typing in a font without marks", `${FONT} event.chcode`, { f: BOXES }],
    [false, "a Latin data file", `${FONT} readText("a")`, { f: noto("latin"), a: "déjà" }],
    [false, "bitmap fonts alone", `new smBMFont(); "\\u05D0"`, { a: "א" }],
    [false, "a comment", FONT, { "main.ts": "// א" }],
    [true, "source", `${FONT} "\\u05D0"`, {}],
    [true, "a wide escape", `${FONT} "\\u{1E900}"`, {}],
    [true, "a data file", FONT, { a: "ที่" }],
    [true, "a UTF-16 file", FONT, { a: utf16("ที่") }],
    [true, "escapes in JSON", FONT, { a: '"\\ud83a\\udd00"' }],
    [true, "references in XML", FONT, { a: "<a>&#1488;</a>" }],
    [true, "a file in a pack", FONT, { a: writePack(filesOf({ b: "א" }), { gzip: true }) }],
    [true, "typing", `${FONT} event.chcode`, { f: noto("arabic") }],
    [true, "typing marks", `${FONT} event.chcode`, { f: noto("vietnamese") }],
    [true, "an option", `${FONT} declareOptions({ a: { type: "text" } })`, { f: noto("thai", "woff2") }],
    [true, "numbers", `${FONT} String.fromCharCode(1488)`, { f: noto("hebrew") }],
    [true, "the kit", `import "smelt/kit"; "\\u05D0"`, {}],
  ])("%s for %s", (wanted, _, code, files) => {
    expect(names(neededFeatures({ code, files: filesOf(files) })).includes("shaper")).toBe(wanted);
  });

  test("a live edit that lets the keyboard in has the fonts looked at again", () => {
    expect([`${FONT} event.chcode`, `${FONT} score`].map((code) => changesTextSources(FONT, code))).toEqual([
      true,
      false,
    ]);
  });

  test("an export that takes files carries it", () => {
    expect(names(exportedFeatures({ code: `${FONT} declareOptions({ a: { type: "file" } })` }))).toContain("shaper");
  });
});

describe("untrusted input", () => {
  const numRuns = Number(process.env.FUZZ_RUNS ?? 60);
  const TAGS = "GDEF GPOS GSUB cmap glyf head hhea hmtx loca maxp".split(" ");

  test("damaged rules give glyphs or a FileError, and harm no other font", () => {
    const { text, output } = cases.find(({ script }) => script === "devanagari");
    const sound = fontOf(noto("devanagari"));
    const tables = readTables(noto("devanagari"), "f", 0, TAGS);
    const damage = fc.array(
      fc.tuple(fc.constantFrom("GDEF", "GPOS", "GSUB", "cmap", "hmtx"), fc.nat(4000), fc.nat(255)),
      { maxLength: 40 },
    );
    const property = fc.property(damage, (changes) => {
      const copies = new Map([...tables].map(([tag, table]) => [tag, table.slice()]));
      for (const [tag, at, byte] of changes) copies.get(tag)[at] = byte;
      const bytes = new Uint8Array(joinTables(copies));
      try {
        const [{ shaped }] = runsOf(text, { ...sound, readTables: (tags) => readTables(bytes, "f", 0, tags) });
        expect(shaped.glyphs.every(({ at }) => at >= 0 && at < text.length)).toBe(true);
      } catch (error) {
        if (!(error instanceof FileError)) throw error;
      }
      expect(notation(runsOf(text, sound)[0].shaped.glyphs)).toBe(output);
    });
    fc.assert(property, { seed: 17, numRuns });
  });

  test("any text is shaped whole, each character in one run", () => {
    const fonts = [BUILT_IN, noto("arabic"), noto("thai")].map(fontOf);
    const unit = fc.constantFrom(..."a1 (\t\rبلاَกี่कि्\u200d\u202e\u202c\u2067\u2069\u0301😀", "\ud800");
    const property = fc.property(fc.string({ unit, minLength: 1, maxLength: 40 }), (text) => {
      const runs = runsOf(text, ...fonts).sort((a, b) => a.start - b.start);
      expect(runs.map(({ start, end }) => text.slice(start, end)).join("")).toBe(text);
    });
    fc.assert(property, { seed: 17, numRuns: numRuns * 5 });
  });
});
