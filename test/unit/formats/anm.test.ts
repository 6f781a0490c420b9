import fc from "fast-check";
import { expect, test } from "vitest";
import { packFiles, readPack } from "../../../runner/formats/archive/dtp.ts";
import { readAnm, readBitmapFont, writeAnmMeta } from "../../../runner/formats/sprites/anm.ts";
import { damaged, expectOnlyOurErrors } from "../../support/fuzz.ts";
import { readOriginal, testWithOriginals } from "../../support/inputs/original-files.ts";
import { filesOf } from "../../support/machine.ts";
import { numbered, SAVED_AS } from "./samples.ts";

const META = "S,船,art/a.png,1,2,3.5,4\nA,spin,bidi\nF,art/a.png,0,0,8,8,5\nF,art/a.png,8,0,8,8,6\nE\n";
const image = "art/a.png";
const SHEET = {
  sprites: [{ name: "船", image, x: 1, y: 2, w: 3.5, h: 4 }],
  animations: [
    {
      name: "spin",
      mode: 2,
      frames: [
        { image, x: 0, y: 0, w: 8, h: 8, duration: 5 },
        { image, x: 8, y: 0, w: 8, h: 8, duration: 6 },
      ],
    },
  ],
};
const FRAME = `F,${image},0,0,1,1,1\n`;
const packOf = (meta, more) => filesOf({ [image]: "", "content.meta": meta, ...more });
const read = (meta, more = {}, warn = () => {}) => readAnm(packOf(meta, more), "x.anm", warn);

testWithOriginals("reads the real sprite sheet and bitmap font", () => {
  const inner = (path) => packFiles(readPack(readPack(readOriginal("blr3.dtp"), "blr3.dtp").read(path), path));
  const { sprites } = readAnm(inner("ss.anm"), "ss.anm", expect.fail);
  expect(sprites[0]).toMatchObject({ name: "cyan_bullet", x: 0, y: 0, w: 24, h: 24 });
  expect(sprites.at(-1)).toMatchObject({ name: "multifx", x: 48, y: 272, w: 48, h: 48 });
  const glyphs = readBitmapFont(inner("lcdfont.anm"), "lcdfont.anm", expect.fail);
  expect(glyphs.map(({ code, w, h }) => [code, w, h])).toEqual(Array.from({ length: 95 }, (_, n) => [32 + n, 45, 72]));
});

test("reads and writes sprites and animations", () => {
  expect(read(META)).toEqual(SHEET);
  expect(writeAnmMeta(SHEET)).toBe(META);
  expect(() => writeAnmMeta({ ...SHEET, sprites: [{ ...SHEET.sprites[0], name: "a,b" }] })).toThrow("comma");
});

test.each(
  Object.entries({
    ...SAVED_AS,
    "blank lines, comments and spaces": (text) => `# art\n\n${text.replaceAll(",", " ,\t").replaceAll("\n", " \n\n ")}`,
    "a spreadsheet's quotes and padding": (text) => text.replace(/[^,\n]+/g, '"$&"').replaceAll("\n", ",,\n"),
    "Windows paths": (text) => text.replaceAll("art/", ".\\art\\"),
    "no last E": (text) => text.replace("E\n", ""),
  }),
)("reads a meta file with %s", (_, save) => {
  expect(read(save(META))).toEqual(SHEET);
});

test("warns once of an image in the wrong letter case", () => {
  const warnings = [];
  expect(read(META.replaceAll("a.png", "A.PNG"), {}, (message) => warnings.push(message))).toEqual(SHEET);
  expect(warnings).toEqual([expect.stringContaining("using art/a.png")]);
});

test("any mode but loop and bidi plays once", () => {
  const modes = ["loop", "bidi", "once", "other", ""].map((mode) => read(`A,a,${mode}\n${FRAME}E`).animations[0].mode);
  expect(modes).toEqual([1, 2, 0, 0, 0]);
});

test.each([
  ["S,a,art/a.png,0,0,1", ":1: expected S,name,image,x,y,w,h"],
  ["\nS,a,art/a.png,0,0,1,0x10", ':2: h must be a number within ±16777216, not "0x10"'],
  ["S,a,art/a.png,0,0,1e99,1", ":1: w must be a number"],
  ["S,a,b.png,0,0,1,1", ':1: the pack has no file "b.png"'],
  ["S,a,../b.png,0,0,1,1", ':1: the pack has no file "../b.png"'],
  ["S;a;b", ":1: a line starts with S, A, F, E or I and a comma"],
  [FRAME, ":1: a frame must come between"],
  ["A,a,loop\nE", ":1: this animation has no frames"],
  [`A,a,loop\n${FRAME.repeat(257)}`, ":258: an animation has 256 frames at most"],
  ["A,a,loop\nF,art/a.png,0,0,1,1,-1", ":2: duration must be a whole number"],
  ["I,content.meta", ":1: the includes form a cycle"],
])("names the line and cause of mistake %#", (meta, message) => {
  expect(() => read(meta)).toThrow(`x.anm/content.meta${message}`);
});

test("follows includes eight deep, each once however often it is named", () => {
  const chain = (depth) => numbered(depth, (n) => [`m${n}`, n === depth - 1 ? META : `I,m${n + 1}\n`.repeat(100)]);
  expect(read("I,m0", chain(8))).toEqual(SHEET);
  expect(() => read("I,m0", chain(9))).toThrow("8 deep at most");
  expect(() => read("I,a", { a: "I,b", b: "I,a" })).toThrow("content.meta > a > b > a");
});

test("includes that multiply within an animation end at a limit", () => {
  const layers = numbered(7, (n) => [`m${n}`, n === 6 ? "" : `I,m${n + 1}\n`.repeat(100)]);
  expect(() => read("A,a,loop\nI,m0", layers)).toThrow("meta files are larger than");
});

test("reads a bitmap font", () => {
  const font = (meta) => readBitmapFont(packOf(meta), "f.anm", expect.fail);
  expect(font("art/a.png, 65, 1,2,3,4, -1,2")).toEqual([
    { image, code: 65, x: 1, y: 2, w: 3, h: 4, padBefore: -1, padAfter: 2 },
  ]);
  expect(() => font("art/a.png,9999999,1,2,3,4,0,0")).toThrow("not the code of a character");
  expect(() => font(META)).toThrow("expected image,code,x,y,w,h,padBefore,padAfter");
});

test("any meta file gives a sheet or our own error", () => {
  const word = fc.constantFrom(
    "S",
    "A",
    "F",
    "E",
    "I",
    image,
    "other",
    "loop",
    "1",
    "-1",
    "1e9",
    "",
    "..",
    "__proto__",
  );
  const lines = fc.array(fc.oneof(fc.array(word).map(String), fc.constantFrom(...META.split("\n"), "I,other")));
  const meta = fc.oneof(
    lines.map((list) => list.join("\n")),
    damaged(Buffer.from(META), Buffer.from(`${image},65,1,2,3,4,0,0`)),
  );
  expectOnlyOurErrors(fc.tuple(meta, meta), ([first, other]) => read(first, { other }));
  expectOnlyOurErrors(meta, (text) => readBitmapFont(packOf(text), "f.anm", () => {}));
});
