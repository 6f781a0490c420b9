import { expect, test } from "vitest";
import { opening, startCart } from "../../support/machine.ts";

const [RED, GREEN, BLUE, WHITE, BLACK] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [255, 255, 255],
  [0, 0, 0],
];

/** Draws once. `stripes` is a texture of three 4 x 4 squares: red, green and blue. */
function draw(body, begin = "sm.smRenderBegin2D(true)") {
  return startCart(`${opening()}
    const stripes = sm.smTextureCreate(12, 4);
    sm.smTextureLock(stripes, 0, 0, 0, 0, false).forEach((_, at, all) => { all[at] = 0xff000000 | (255 << (8 * ((at % 12) >> 2))); });
    sm.smTexutreUnlock(stripes);
    sm.smTextureOpt(S.TPOT_NONPOT, S.TFLT_NEAREST);
    ${begin}; sm.smClrscr(0xff000000); ${body} sm.smRenderEnd();`);
}

test("each draw uses the entity as it was at that call", async () => {
  const cart = await draw(`const e = new S.smEntity2D(stripes, 0, 0, 4, 4); e.render(0, 0);
    e.setTextureRect4f(4, 0, 4, 4); e.render(4, 0);
    e.setTextureRectv({ x: 8, y: 0, w: 4, h: 4 }); e.Render(8, 0);
    e.setTexture(0); e.render(12, 0);
    e.setColor(0xff00ff00); e.render(16, 0);
    e.setTexutre(stripes); e.setBlend(S.BLEND_COLORADD); e.render(20, 0);`);
  expect([2, 6, 10, 14, 18, 22].map((x) => cart.pixel(x, 2))).toEqual([RED, GREEN, BLUE, WHITE, GREEN, [0, 255, 255]]);
});

test("it scales about its centre, mirrors, and turns clockwise", async () => {
  const cart = await draw(`const e = new S.smEntity2D(stripes, { x: 0, y: 0, w: 12, h: 4 }); e.setCentre(6, 2);
    e.render(12, 4, 0, 2); e.render(40, 4, 0, -1, 2); e.render(10, 30, S.PI / 2);`);
  expect([cart.pixel(1, 1), cart.pixel(22, 7), cart.pixel(22, 9)]).toEqual([RED, BLUE, BLACK]);
  expect([cart.pixel(35, 0), cart.pixel(45, 7)]).toEqual([BLUE, RED]);
  expect([cart.pixel(10, 25), cart.pixel(10, 35)]).toEqual([RED, BLUE]);
});

test("a clone is independent, and setZ decides what is in front", async () => {
  const cart =
    await draw(`const front = new S.smEntity2D(0, 0, 0, 8, 8); front.setBlend(S.BLEND_ALPHABLEND | S.BLEND_ZWRITE);
    const back = front.clone(); back.setColor(0xffff0000); front.setZ(0.9);
    front.render(0, 0); back.render(4, 0);
    back.setZ(5, 0); back.render(20, 0);`);
  expect([cart.pixel(6, 2), cart.pixel(10, 2), cart.pixel(21, 1)]).toEqual([WHITE, RED, BLACK]);
});

test("a 3D entity is placed, turned and scaled, by every spelling", async () => {
  const cart = await draw(
    `const e = new S.smEntity3D(stripes, 0, 0, 12, 4).clone(); e.setCentre(6, 2);
     e.render9f(-20, 10, -24); e.Render9f(0, 10, -24, S.PI, 0, 5, 0); e.renderfv([20, 10, -24], null, [1, 3]); e.Renderfv([0, -10, -12]);`,
    "sm.smRenderBegin3D(90)",
  );
  expect([cart.pixel(8, 14), cart.pixel(28, 14), cart.pixel(56, 9), cart.pixel(22, 44)]).toEqual([
    RED,
    BLUE,
    BLUE,
    RED,
  ]);
});

test("more entities than there are style slots all keep their own look", async () => {
  const cart = await draw(`const kept = new S.smEntity2D(stripes, 8, 0, 4, 4); kept.render(0, 0);
    const e = new S.smEntity2D(0, 0, 0, 1, 1);
    for (let n = 0; n < 70_000; n++) { e.setColor(0xff000000 | n); e.render(n % 1000 ? -9 : n / 1000, 10); }
    kept.render(4, 0);`);
  expect([cart.pixel(1, 1), cart.pixel(5, 1)]).toEqual([BLUE, BLUE]);
  for (const x of [1, 32, 33, 63]) expect(cart.pixel(x, 10)).toEqual([0, (x * 1000) >> 8, (x * 1000) & 255]);
});

test("an entity that is rendered again keeps its look, and stands upright, whatever came in between", async () => {
  const cart = await draw(`const [red, blue] = [0, 8].map((x) => new S.smEntity2D(stripes, x, 0, 4, 4));
    const green = new S.smEntity3D(stripes, 4, 0, 4, 4);
    const between = [
      () => red.render(-9, -9, 3, 2), () => sm.smRenderLinefd(0, 40, 0.5, 9, 40, 0.5, -1), () => sm.sm2DCamera5f3v(),
      () => green.render9f(-9, -9, 0), () => sm.smTextureGetWidth(stripes), () => blue.render(-9, -9),
      () => { for (let n = 0; n < 40_000; n++) (n < 39_000 ? blue : red).render(-9, -9, 3); },
      () => { for (let n = 0; n < 2000; n++) blue.render(-9, -9); red.render(-9, -9); sm.sm2DCamera5f3v(); },
    ];
    between.forEach((act, nth) => { red.render(-9, -9, 3); act(); red.render(4 * nth, 0); });`);
  expect(Array.from({ length: 8 }, (_, nth) => cart.pixel(4 * nth + 2, 2))).toEqual(Array(8).fill(RED));
});

test("locks are exclusive, read-only by default, and refused for targets", async () => {
  const cart =
    await draw(`const first = sm.smTextureLock(stripes, 4, 0, 1, 1); const second = sm.smTextureLock(stripes, 0, 0, 1, 1);
    const green = first[0]; first[0] = 0; sm.smTextureUnlock(stripes);
    const target = sm.smTargetCreate(3, 5); const shown = sm.smTargetTexture(target);
    const sizes = [sm.smTextureGetWidth(shown), sm.smTextureGetHeight(shown)];
    sm.smTextureOpt(S.TPOT_POT); const pot = sm.smTextureCreate(5, 3);
    sizes.push(...[false, true].flatMap((original) => [sm.smTextureGetWidth(pot, original), sm.smTextureGetHeight(pot, original)]));
    export const seen = [green, second, sm.smTextureLock(stripes, 4, 0, 1, 1)[0], sm.smTextureLock(shown), sizes];
    sm.smTargetFree(target); sm.smTextureFree(pot); sm.smTextureFree(stripes);`);
  expect(cart.exports().seen).toEqual([0xff00ff00, null, 0xff00ff00, null, [3, 5, 8, 4, 5, 3]]);
  expect(cart.machine.devices.budget.usedBytes).toBe(0);
});

const QUAD = `const corners = () => [[0, 0], [8, 0], [8, 8], [0, 8]].map(([x, y]) => ({ x, y, z: 0.5, col: -1, tx: 0, ty: 0 }));
  const quad = (v) => sm.smRenderQuad({ v, tex: 0, blend: S.BLEND_ALPHABLEND }); const e = new S.smEntity2D(stripes, 0, 0, 4, 4);`;

test.each([
  ['e.render("5", 5)', 'render: x must be a number, not the string "5"'],
  ["e.render(5)", "render: y must be a number, not undefined"],
  ["e.render(0, 0, 3, 2n)", /bigint/i],
  ["quad([...corners().slice(0, 3), undefined])", "smRenderQuad: vertex 3 must be { x, y, z, col, tx, ty }"],
  ["quad(corners().map(({ z, ...rest }) => rest))", "smRenderQuad: vertex 0: z must be a number, not undefined"],
  ['sm.smRenderLinefd(0, 1, 0.5, "9", 1, 0.5, -1)', "smRenderLinefd: vertex 1: x must be a number"],
  ['new S.smGrid(2, 2).setPos(0, 0, "5", 5)', "setPos: x must be a number"],
])("%s is refused, draws nothing, and leaves the next sprite whole", async (misuse, message) => {
  const cart =
    await draw(`${QUAD} export let message = ""; try { ${misuse}; } catch (error) { message = error.message; }
    e.render(20, 0); e.render(NaN, 0); quad(corners().map((corner) => ({ ...corner, x: NaN })));`);
  expect(cart.exports().message).toMatch(message);
  expect([cart.pixel(6, 1), cart.pixel(22, 2)]).toEqual([BLACK, RED]);
});

test("a vertex may have a getter that calls the console", async () => {
  const cart =
    await draw(`${QUAD} const v = corners(); v[1] = { ...v[1], get x() { return sm.smTextureGetHeight(stripes) * 2; } };
    quad(v); for (let n = 0; n < 8; n++) e.render(20, 0);`);
  expect([cart.pixel(6, 1), cart.pixel(22, 2)]).toEqual([WHITE, RED]);
});
