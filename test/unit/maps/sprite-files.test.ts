import { expect, test } from "vitest";
import { readBmFont } from "../../../runner/formats/sprites/bm-font.ts";
import { isSpriteFile, pairKey } from "../../../runner/formats/sprites/kinds.ts";
import { readSheet } from "../../../runner/formats/sprites/readers.ts";
import { damaged, expectOnlyOurErrors } from "../../support/fuzz.ts";
import { otherToolsFiles, testWithOtherTools } from "../../support/inputs/other-tools.ts";
import { ase, BM_FONTS, linkedFilesOf, pngOf, SHEET, TILED_FILES, texel } from "../../support/maps.ts";

const sheetOf = (file, layers = undefined, more = {}) =>
  readSheet(Buffer.from(file), "s", linkedFilesOf({ ...TILED_FILES, ...more }), layers);
const fontOf = (file, more = {}) => readBmFont(Buffer.from(file), "f", linkedFilesOf({ ...TILED_FILES, ...more }));

function pixelOf({ pages, sprites }, name, x = 0, y = 0) {
  const { page, rect } = sprites.find((sprite) => sprite.name === name);
  const at = 4 * ((rect.y + y) * pages[page].width + rect.x + x);
  return [...pages[page].data.subarray(at, at + 4)];
}

const dot = (layer, colour, place) => ase.cel(layer, 1, 1, colour, place);
const [RED, GREEN, BLUE] = [0, 1, 2].map((channel) => [0, 0, 0, 255].with(channel, 255));

// Worked out from the formulas of the W3C's "Compositing and Blending", for (200, 100, 50) under (60, 180, 120).
const BLENDED = [
  [60, 180, 120],
  [47, 71, 24],
  [213, 209, 146],
  [171, 141, 47],
  [60, 100, 50],
  [200, 180, 120],
  [255, 255, 94],
  [21, 35, 0],
  [94, 164, 47],
  [177, 125, 48],
  [140, 80, 70],
  [166, 139, 123],
  [28, 178, 103],
  [185, 105, 65],
  [47, 167, 107],
  [213, 113, 63],
  [255, 255, 170],
  [140, 0, 0],
  [255, 142, 106],
];

test.each(BLENDED.map((colour, blend) => [blend, colour]))("Aseprite's blend mode %i", (blend, colour) => {
  const over = (under) =>
    pixelOf(
      sheetOf(
        ase.file(1, 1, [[ase.layer("a"), ase.layer("b", { blend }), dot(0, under), dot(1, [60, 180, 120, 255])]]),
      ),
      "0",
    );
  const errors = over([200, 100, 50, 255]).map((level, at) => Math.abs(level - (colour[at] ?? 255)));
  expect(Math.max(...errors)).toBeLessThanOrEqual(1);
  expect(over([0, 0, 0, 0])).toEqual([60, 180, 120, 255]);
});

const LAYERS = [
  ase.layer("body"),
  ase.layer("gear", { type: 1, opacity: 0 }),
  ase.layer("hat", { depth: 1 }),
  ase.layer("off", { type: 1, flags: 0 }),
  ase.layer("cape", { depth: 1 }),
];
const FRAMES = [
  [
    ...LAYERS,
    ase.tags(["back", 0, 2, 1, 0], ["swing", 0, 2, 2, 0], ["thrice", 0, 1, 3, 3]),
    ase.slice("hit", [0, 0, 0, 1, 1, 0, 1], [2, 0, 0, 0, 0, 0, 0]),
    ...[dot(0, RED), dot(2, GREEN), dot(4, BLUE)],
  ],
  [dot(0, RED, { z: 2 }), ase.link(2, 0)],
  [ase.link(2, 0)],
];
const TILEMAP = ase.file(8, 2, [
  [
    ase.tileset(2, 2, [...new Array(4).fill([0, 0, 0, 0]), RED, GREEN, BLUE, [9, 9, 9, 255]]),
    ase.layer("map", { type: 2 }),
    ase.tiles(0, 4, 1, [1 + 2 ** 31, 1 + 2 ** 30, 1 + 2 ** 29, 0]),
  ],
]);

test("groups, z-indices, linked cels and chosen layers", () => {
  const file = ase.file(1, 1, FRAMES);
  expect(["0", "1", "2"].map((name) => pixelOf(sheetOf(file), name))).toEqual([GREEN, RED, GREEN]);
  expect([["body"], ["off"], ["gear/hat"]].map((layers) => pixelOf(sheetOf(file, layers), "0"))).toEqual([
    RED,
    BLUE,
    GREEN,
  ]);
  // Only with this flag does a group's opacity count.
  expect(pixelOf(sheetOf(ase.file(1, 1, FRAMES, { flags: 3 })), "0")).toEqual(RED);
  expect(() => sheetOf(file, ["bodi"])).toThrow('it has no layer "bodi". Did you mean "body"');
});

test("tags play in their directions, and slices follow the frames", () => {
  const { animations, sprites } = sheetOf(ase.file(1, 1, FRAMES));
  expect(animations.map(({ name, mode, durations }) => [name, mode, durations.join()])).toEqual([
    ["back", 1, "18,12,6"],
    ["swing", 1, "6,12,18,12"],
    ["thrice", 0, "12,6,12,6"],
    ["all", 1, "6,12,18"],
  ]);
  expect(animations[3].frames.map(({ slices }) => slices?.hit.w)).toEqual([1, 1, undefined]);
  expect(sprites[0]).toMatchObject({ name: "hit", pivot: { x: 0, y: 1 } });
});

test("a tilemap layer's tiles are flipped", () => {
  expect([1, 3, 5, 7].map((x) => pixelOf(sheetOf(TILEMAP), "0", x))).toEqual([RED, [9, 9, 9, 255], BLUE, [0, 0, 0, 0]]);
});

test("a trimmed, turned frame is whole and upright again, from a hash, an array or several sheets", () => {
  const list = Object.entries(SHEET.frames).map(([filename, frame]) => ({ filename, ...frame }));
  const other = JSON.stringify({ frames: [list[1]], meta: { ...SHEET.meta, related_multi_packs: ["s"] } });
  for (const json of [
    SHEET,
    { ...SHEET, frames: list },
    { textures: list.map((frame) => ({ image: "tiles.png", frames: [frame] })) },
    { frames: [list[0]], meta: { ...SHEET.meta, related_multi_packs: ["other.json"] } },
  ]) {
    const sheet = sheetOf(JSON.stringify(json), undefined, { "other.json": other });
    // A quarter turn clockwise puts the top left at the top right.
    expect(
      [
        [1, 2],
        [2, 4],
        [0, 0],
      ].map((at) => pixelOf(sheet, "run_1.png", ...at)),
    ).toEqual([
      [...texel(2, 2, 0), 255],
      [...texel(2, 0, 1), 255],
      [0, 0, 0, 0],
    ]);
    expect(sheet.animations).toMatchObject([
      { name: "run", frames: [{ rect: { w: 4, h: 6 } }, { pivot: { x: 2, y: 4 } }] },
    ]);
  }
});

test.each(Object.entries(BM_FONTS))("reads a BMFont as %s", (_, file) => {
  const { glyphs, lineHeight, kerning } = fontOf(file);
  expect(glyphs).toMatchObject([
    { code: 65, padBefore: 1, top: 2, padAfter: 1 },
    { code: 233, x: 4, w: 4 },
  ]);
  expect([lineHeight, kerning.get(pairKey(65, 233)), isSpriteFile(Buffer.from(file))]).toEqual([9, -1, true]);
});

test("pages without alpha, and packed channels, become white glyphs", () => {
  const firstPixel = ({ pages }) => [...[...pages.values()][0].data.subarray(0, 4)];
  expect(firstPixel(fontOf(BM_FONTS.text, { "tiles.png": pngOf(8, 4, () => [70, 70, 70]) }))).toEqual([
    255, 255, 255, 70,
  ]);
  const packed = BM_FONTS.text.replace("lineHeight=9", "lineHeight=9 packed=1").replaceAll("chnl=15", "chnl=4");
  expect(firstPixel(fontOf(packed))).toEqual([255, 255, 255, 50]);
});

test.each([
  [ase.file(1, 1, FRAMES).subarray(0, 300), "s: the Aseprite file is damaged: frame 1 is cut short"],
  [ase.file(8000, 8000, [[], []]), "more than 67108864 pixels"],
  [JSON.stringify(SHEET).replace('"x":4', '"x":14'), 'the frame "run_1.png" lies outside its image'],
  [JSON.stringify(SHEET).replace("tiles.png", "../tiles.png"), "which is outside the cart"],
  ["<TextureAtlas/>", "XML and plist sheets are not supported"],
  [BM_FONTS.text, "this is a font. Load it with smBMFont"],
])("refuses a bad sheet, with the cause (%#)", (file, cause) => expect(() => sheetOf(file)).toThrow(cause));

test("a damaged file gives sprites, a font or our own error", () => {
  const sheets = [ase.file(1, 1, FRAMES, { flags: 3 }), TILEMAP, Buffer.from(JSON.stringify(SHEET))];
  expectOnlyOurErrors(damaged(...sheets), sheetOf);
  expectOnlyOurErrors(damaged(...Object.values(BM_FONTS).map((file) => Buffer.from(file))), fontOf);
});

testWithOtherTools("real fonts and sheets load", () => {
  const [fonts, sheets] = [otherToolsFiles("bmfont"), otherToolsFiles("texturepacker")];
  const font = (path) => readBmFont(fonts[path], path, linkedFilesOf(fonts));
  expect(font("pixi/font.fnt").glyphs).toEqual(font("pixi/font-text.fnt").glyphs);
  expect([font("pixi/split_font.fnt").pages.size, font("lato/Lato-Regular-32.fnt").glyphs.length]).toEqual([2, 96]);
  const sheet = (path) => readSheet(sheets[path], path, linkedFilesOf(sheets));
  expect(sheet("building1.json").animations[0].frames.map(({ rect }) => rect.w)).toEqual([32, 32, 32, 32]);
  expect(sheet("multi-pack-1.json").sprites).toHaveLength(5);
});
