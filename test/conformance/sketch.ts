import { expect } from "vitest";
import { encodePng } from "../../runner/formats/image/encode.ts";
import { pictureFrom } from "../support/graphics/drawing.ts";
import { opening } from "../support/machine.ts";

/** What a sketch's code may use, besides `sm` and `S`. */
const PRELUDE = `
const [R, G, B, W, BLACK] = [0xffff0000, 0xff00ff00, 0xff0000ff, 0xffffffff, 0xff000000];
const at = (x, y, col = W, z = 0.5, tx = 0, ty = 0) => ({ x, y, z, col, tx, ty });
function box(x, y, w, h, col = W, { z = 0.5, tex = 0, blend = S.BLEND_ALPHABLEND, tiles = 1 } = {}) {
  const v = [[0, 0], [1, 0], [1, 1], [0, 1]].map(([s, t]) => at(x + s * w, y + t * h, col, z, s * tiles, t * tiles));
  sm.smRenderQuad({ v, tex, blend });
}
const flat = (ztest = false, target = 0) => { sm.smRenderBegin2D(ztest, target); sm.smClrscr(BLACK); };
const deep = (ztest = true) => { sm.smRenderBegin3D(90, 0, ztest); sm.smClrscr(BLACK); };
`;

const LETTERS = { "0,0,0": ".", "255,0,0": "R", "0,255,0": "G", "0,0,255": "B", "255,255,255": "W" };
const [RED, GREEN, BLUE, WHITE, BLACK] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [255, 255, 255],
  [0, 0, 0],
];

function png(width, height, colourAt) {
  return encodePng(pictureFrom(width, height, (x, y) => [...colourAt(x, y), 255]));
}

const IMAGES = {
  "corners.png": png(2, 2, (x, y) => [RED, GREEN, BLUE, WHITE][y * 2 + x]),
  "three.png": png(3, 1, (x) => [RED, GREEN, BLUE][x]),
  "stripes.png": png(64, 64, (x) => (x % 4 === 1 ? WHITE : BLACK)),
};

/** A cart that runs `code` once, on a small screen. */
export function sketch(code, width = 8, height = 4) {
  return { ...IMAGES, "main.ts": `${opening(width, height)} ${PRELUDE} ${code}; sm.smRenderEnd();` };
}

export function pixelOf({ width, data }, x, y) {
  return [...data.subarray((y * width + x) * 4, (y * width + x) * 4 + 3)];
}

/** Rows of letters: R, G, B, W, a dot for black, and ? for any other colour. */
export function lettersOf(image) {
  return Array.from({ length: image.height }, (_, y) =>
    Array.from({ length: image.width }, (_, x) => LETTERS[pixelOf(image, x, y).join()] ?? "?").join(""),
  );
}

/** Allows for the rounding that OpenGL leaves open. */
export function expectNear(actual, expected, tolerance = 2) {
  expect(actual.map((value, k) => (Math.abs(value - expected[k]) <= tolerance ? expected[k] : value))).toEqual(
    expected,
  );
}
