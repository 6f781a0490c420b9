import { expect, test } from "vitest";
import { encodePng } from "../../../runner/formats/image/encode.ts";
import { opening, startCart } from "../../support/machine.ts";
import { expectExpressions } from "./expressions.ts";

const [BLACK, WHITE, RED, GREEN, BLUE] = [
  [0, 0, 0],
  [255, 255, 255],
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
];
// Red and green above, blue and white below.
const data = Uint8Array.from([RED, GREEN, BLUE, WHITE].flatMap((colour) => [...colour, 255]));
const files = { "four.png": encodePng({ width: 2, height: 2, data }) };

/** `drawn(thing, x, y)` renders on black; `at` then reads a pixel, and `box` the bounds of what is not black. */
const TOOLS = `
  const four = sm.smTextureLoad("four.png");
  sm.smTextureOpt(S.TPOT_NONPOT, S.TFLT_NEAREST);
  function drawn(thing, x = 0, y = 0, background = 0xff000000) {
    sm.smRenderBegin2D(); sm.smClrscr(background); thing.render(x, y); sm.smRenderEnd();
    return { at, box };
  }
  function at(...xys) {
    const colours = [];
    while (xys.length) colours.push([...sm.smPixelCopy(xys.shift(), 47 - xys.shift(), 1, 1)].slice(0, 3));
    return colours;
  }
  function box() {
    const lit = [...new Uint32Array(sm.smPixelCopy(0, 0, 64, 48).buffer).entries()].filter(([, rgba]) => rgba << 8);
    const xs = lit.map(([index]) => index % 64), ys = lit.map(([index]) => 47 - (index >> 6));
    return lit.length ? [Math.min(...xs), Math.min(...ys), Math.max(...xs) + 1, Math.max(...ys) + 1] : null;
  }`;

const GRID = `${TOOLS}
  const grid = new S.smGrid(3, 2);
  grid.setTextureRect4f(0, 0, 20, 10);
  const eachNode = (change) => { for (let node = 0; node < 6; node++) change(node % 3, Math.floor(node / 3)); };
  function rightEdgeAt(x, ref) {
    grid.setPos(2, 0, x, 0, 0, ref); grid.setPos(2, 1, x, 0, 0, ref);
    return drawn(grid).box()[2];
  }`;

test("smGrid places its nodes from each reference point", () =>
  expectExpressions(
    GRID,
    [
      ["drawn(grid, 5, 6).box()", [5, 6, 25, 16]],
      ["[rightEdgeAt(4, S.GRID_REFNODE), rightEdgeAt(4, S.GRID_REFCURRENT), rightEdgeAt(2)]", [24, 28, 22]],
      [
        "(grid.clear(), eachNode((c, r) => grid.setPos(c, r, c * 3, r * 4, 0, S.GRID_REFTOPLEFT)), drawn(grid).box())",
        [0, 0, 6, 4],
      ],
      ["(eachNode((c, r) => grid.setPos(c, r, c * 3, r * 4, 0, S.GRID_REFCENTER)), drawn(grid).box())", [10, 5, 16, 9]],
      ["(eachNode((c, r) => grid.setPos(c, r, 0, 0, 2)), drawn(grid).box())", null],
      ["(grid.clear(), drawn(grid).box())", [0, 0, 20, 10]],
      ["drawn(grid, NaN, Infinity).box()", null],
      ["grid.setPos(3, 0, 0, 0)", /the column must be a whole number from 0 to 2/],
      ["grid.setColor(0, -1, 0)", /the row must be a whole number from 0 to 1/],
      ["grid.setPos(0, 0, 0, 0, 0, 9)", /ref must be/],
      ["new S.smGrid(1, 5)", /cols must be a whole number, at least 2/],
    ],
    files,
  ));

test("smGrid takes colours, a blend mode and a texture, and copies them", () =>
  expectExpressions(
    `${GRID} const other = new S.smGrid(2, 2), copies = [];`,
    [
      ["(grid.clear(0xff0000ff), drawn(grid).at(2, 2))", [BLUE]],
      [
        "(eachNode((c, r) => c < 2 && grid.setColor(c, r, 0xffff0000)), drawn(grid).at(2, 2, 19, 2))",
        [RED, [13, 0, 242]],
      ],
      ["(grid.setBlend(S.BLEND_ALPHAADD), drawn(grid, 0, 0, 0xff00ff00).at(2, 2))", [[255, 255, 0]]],
      [
        "(grid.clear(), grid.setTexture(four), grid.setTextureRectv({ x: 1, y: 0, w: 1, h: 2 }), drawn(grid).at(0, 0, 0, 1, 1, 0))",
        [GREEN, WHITE, BLACK],
      ],
      ["copies.push(grid.clone(), new S.smGrid(grid), other.assign(grid))", 3],
      ["(grid.clear(0xff0000ff), grid.setTexutre(0), drawn(grid).at(0, 0))", [BLUE]],
      ["copies.map((copy) => drawn(copy, 0, 0, 0xff0000ff).at(0, 0)[0])", Array(3).fill([0, 255, 255])],
      ["(sm.smTextureFree(four), other.render(0, 0))", /was freed/],
    ],
    files,
  ));

test("indicatorCircular fills counter-clockwise from the top", () =>
  expectExpressions(
    `${TOOLS} const ring = new S.indicatorCircular();
    const filled = (value) => (ring.setValue(value), drawn(ring, 32, 24).box());`,
    [
      ["filled(1)", null],
      [
        "(ring.init(20, 4, 255, 0, { x: 0, y: 0, w: 0, h: 0 }), [0.25, 0.5, 7].map(filled))",
        [
          [12, 4, 32, 24],
          [12, 4, 32, 44],
          [12, 4, 52, 44],
        ],
      ],
      ["drawn(ring, 32.5, 24.5).at(32, 24, 48, 24, 51, 24)", [BLACK, WHITE, [64, 255, 64]]],
      ["(ring.deinit(), filled(1))", null],
    ],
    files,
  ));

test("indicatorLinear shows its value by length and colour", () =>
  expectExpressions(
    `${TOOLS} const bar = new S.indicatorLinear(40, 32);
    const edge = (y = 0) => drawn(bar, 0, y).at(1, 0)[0];`,
    [
      ["(bar.setValue(0.5), drawn(bar, 3, 4).box())", [3, 4, 23, 28]],
      ["at(5, 13, 5, 18)", [BLACK, BLACK]],
      // So thick that its outermost pixels have not begun to fade.
      ["(bar.init(40, 4000), bar.setValue(0), edge())", BLACK],
      ["[0.1, 0.5, 1].map((value) => (bar.setValue(value), edge()))", [[229, 25, 0], [216, 216, 0], GREEN]],
      ["(bar.overrideColor(0x0000ffff), bar.setAlpha(51), edge())", [0, 51, 51]],
      ["(bar.overrideColor(0), edge())", [0, 51, 0]],
      ["(bar.init(40, 4000, 255, four, { x: 0, y: 0, w: 1, h: 2 }), bar.overrideColor(-1), edge())", RED],
      ["edge(-2999)", BLUE],
      ["(sm.smTextureFree(four), bar.render(0, 0))", /was freed/],
    ],
    files,
  ));

test("smMultViewMatrix takes an smMatrix", () =>
  expectExpressions(
    `${TOOLS} const matrix = new S.smMatrix(), square = new S.smEntity2D(0, 0, 0, 4, 4);
    matrix.loadIdentity(); matrix.translate(10, 20, 0);`,
    [["drawn({ render() { sm.smMultViewMatrix(matrix); square.render(0, 0); } }).box()", [10, 20, 14, 24]]],
    files,
  ));

test("grids and indicators that are never freed cost the host nothing, and hide their internals", async () => {
  const cart = await startCart(`${opening()}
    export const made = [new S.smGrid(4, 4), new S.indicatorCircular(9, 2), new S.indicatorLinear(9, 2)];
    sm.smRenderBegin2D();
    for (const thing of made) thing.render(0, 0);
    sm.smRenderEnd();`);
  expect(cart.machine.devices.budget.state).toEqual({ bytes: 0, handles: 0, lastHandle: 0 });
  expect(cart.exports().made).toEqual([{}, {}, {}]);
});
