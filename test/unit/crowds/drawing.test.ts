import { describe, expect, test } from "vitest";
import { encodePng } from "../../../runner/formats/image/encode.ts";
import { MESH_CORNER_BYTES } from "../../../runner/graphics/static-mesh.ts";
import { differingShare, useBothBackEnds } from "../../support/graphics/back-ends.ts";
import { opening, startCart } from "../../support/machine.ts";

const SHEET = encodePng({
  width: 16,
  height: 8,
  data: Uint8Array.from({ length: 16 * 8 * 4 }, (_, at) => [(at * 4) % 256, (at >> 6) * 36, 200, 255][at % 4]),
});

/** A cart whose exports each draw a frame. `top` runs once, with the sheet loaded as `texture`. */
function sourcesOf(top, frames, begin = "sm.smRenderBegin2D()") {
  const exported = Object.entries(frames).map(
    ([name, body]) => `export function ${name}() { ${begin}; sm.smClrscr(0xff000000); ${body}; sm.smRenderEnd(); }`,
  );
  const main = `${opening()} const texture = sm.smTextureLoad("sheet.png"); ${top}\n${exported.join("\n")}`;
  return { "sheet.png": SHEET, "main.ts": main };
}

const QUAD = `const v = [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(([x, y]) => ({ x, y, z: 0, tx: (x + 1) / 2, ty: (y + 1) / 2, col: 0xffffe0ff }));`;

describe.each(useBothBackEnds())("with $name", ({ start }) => {
  async function screenAfter(cart, name) {
    cart.call(name);
    return cart.screen();
  }

  /** The cart's `fast` must draw what its `plain` does, which must be something. */
  async function expectAlike(cart) {
    const plain = await screenAfter(cart, "plain");
    expect(plain.data.filter((value, at) => at % 4 === 2 && value > 0).length).toBeGreaterThan(300);
    expect(differingShare(await screenAfter(cart, "fast"), plain, 2)).toBeLessThan(0.002);
  }

  test("a sprite batch draws what entities do", async () => {
    const top = `const kinds = [{ x: 0, y: 0, w: 8, h: 8 }, { x: 8, y: 2, w: 8, h: 4, centreX: 1, centreY: 0 }];
      const batch = new S.smSpriteBatch(20000, { texture, kinds });
      batch.count = 16700;
      batch.kind.fill(0).fill(-1, 100, 110);
      batch.x.fill(-50);
      const shown = [0, 1, 105, 255, 256, 257, 5000, 16383, 16384, 16699, 16700];
      shown.forEach((at, n) => {
        batch.x[at] = 5 * n; batch.y[at] = 8 + (n % 3) * 14; batch.rotation[at] = n; batch.scale[at] = 1 + n / 9; batch.color[at] = 0xc0ffffff - n * 0x1100;
        if (at !== 105) batch.kind[at] = (n % 2) + (n & 2 ? S.SPRITE_FLIPX : 0) + (n & 4 ? S.SPRITE_FLIPY : 0);
      });`;
    const plain = `for (const at of shown) {
      const look = batch.kind[at], scale = batch.scale[at];
      if (look < 0 || at >= batch.count) continue;
      const entity = new S.smEntity2D(texture, kinds[look & 1]);
      entity.setCentre(look & 1 ? 1 : 4, look & 1 ? 0 : 4);
      entity.setColor(batch.color[at]);
      entity.render(batch.x[at] + 3, batch.y[at] + 1, batch.rotation[at], look & S.SPRITE_FLIPX ? -scale : scale, look & S.SPRITE_FLIPY ? -scale : scale);
    }`;
    await expectAlike(await start(sourcesOf(top, { plain, fast: "batch.render(3, 1)" })));
  });

  test.each([
    ["many shapes, tints and scales", ""],
    ["more shapes than a draw holds", "entity.setCentre(at / 1000, 1)"],
    ["corners of their own", "if (at === 1500) entity.setColor(0xff0000ff, 2)"],
    ["another texture", "if (at === 1500) entity.setTexture(0)"],
    ["another blend", "if (at >= 1500) entity.setBlend(S.BLEND_COLORADD | S.BLEND_ALPHABLEND)"],
    ["other depths", "entity.setBlend(S.BLEND_ALPHABLEND | S.BLEND_ZWRITE); entity.setZ(at < 1500 ? 0.8 : 0.2)"],
    ["uneven scales", "if (at === 1500) scales = [2, -1]"],
  ])("a long run of entities with %s draws what short runs do", async (_, change) => {
    const top = `const entity = new S.smEntity2D(texture, 0, 0, 8, 8);
      function draw(interrupt) {
        for (let at = 0; at < 3000; at++) {
          let scales = at % 7 ? [1 + at / 3000] : [];
          entity.setTexture(texture); entity.setBlend(S.BLEND_ALPHABLEND);
          entity.setTextureRect4f(at % 9, 0, 7, 4 + (at % 5)); entity.setColor(0xe0ffffff - (at % 13) * 0x111100);
          ${change};
          entity.render(at % 100 ? -50 : 6 + ((at / 100) % 6) * 9, 4 + at / 90, at - 1000, ...scales);
          if (at % 500 === 0) interrupt();
        }
      }`;
    // A call to the host ends a run.
    const frames = { plain: "draw(() => sm.smTextureGetWidth(texture))", fast: "draw(() => {})" };
    await expectAlike(await start(sourcesOf(top, frames, "sm.smRenderBegin2D(true)")));
  });

  test("a swarm draws what entities do, in order with them", async () => {
    const top = `const swarm = new S.smSwarm({ texture, kinds: [{ x: 0, y: 0, w: 16, h: 8, facing: "down" }], blend: S.BLEND_COLORADD | S.BLEND_ALPHABLEND });
      swarm.ring({ x: 32, y: 24, count: 5, offset: 14, rotation: 0.25, color: 0xff002000 });
      const entity = new S.smEntity2D(texture, 0, 0, 16, 8), bar = new S.smEntity2D(0, 0, 0, 64, 3);
      entity.setCentre(8, 4); entity.setColor(0xff002000); entity.setBlend(S.BLEND_COLORADD | S.BLEND_ALPHABLEND);`;
    const each = `swarm.read("angle").forEach((angle, n) => entity.render(swarm.read("x")[n], swarm.read("y")[n], angle - Math.PI / 2 + 0.25))`;
    const between = (body) => `bar.render(0, 10); ${body}; bar.render(0, 30)`;
    await expectAlike(await start(sourcesOf(top, { plain: between(each), fast: between("swarm.render()") })));
  });

  test.each(["", "sm.sm2DCamera5f3v([70, 50, 0], [32, 24], 30);"])(
    "a tile map draws what entities do %s",
    async (camera) => {
      const top = `sm.smTextureOpt(S.TPOT_NONPOT, S.TFLT_NEAREST);
      const map = new S.smTileMap({ texture, tileWidth: 4, tileHeight: 2, spacing: 1, margin: 1, columns: 30, rows: 40 });
      for (let n = 0; n < 1200; n++) map.set(n % 30, n / 30, (n % 7) + (n % 5 ? 0 : S.SPRITE_FLIPX) + (n % 3 ? 0 : S.SPRITE_FLIPY));`;
      const plain = `${camera} for (let row = -1; row <= 40; row++) for (let column = -1; column <= 30; column++) {
      const tile = map.get(column, row), n = (tile & 15) - 1;
      if (n < 0) continue;
      const entity = new S.smEntity2D(texture, 1 + (n % 3) * 5, 1 + Math.floor(n / 3) * 3, 4, 2);
      entity.setCentre(2, 1);
      entity.render(column * 12 + 6 - 20, row * 6 + 3 + 5, 0, tile & S.SPRITE_FLIPX ? -3 : 3, tile & S.SPRITE_FLIPY ? -3 : 3);
    }`;
      const cart = await start(sourcesOf(top, { plain, fast: `${camera} map.render(-20, 5, 3)` }));
      expect(differingShare(await screenAfter(cart, "fast"), await screenAfter(cart, "plain"), 2)).toBeLessThan(
        camera ? 0.03 : 0.001,
      );
    },
  );

  test("a mesh draws what quads do, also when a snapshot brings it back", async () => {
    const top = `${QUAD} const mesh = new S.smMesh({ vertices: v, primitive: S.PRIM_QUADS, texture });
      const half = new S.smMesh({ vertices: v, indices: [0, 1, 2] });
      const turned = new S.smMatrix(); turned.loadIdentity(); turned.translate(0, 0, -3); turned.rotate(0.8, 0, 1, 0);
      export const free = () => mesh.free();`;
    const plain = `sm.smRenderTriangle({ v: v.map((at) => ({ ...at, x: at.x * 2 + 1, y: at.y * 2, z: -5 })), tex: 0, blend: S.BLEND_ALPHABLEND });
      sm.smMultViewMatrix(turned.m); sm.smRenderQuad({ v, tex: texture, blend: S.BLEND_ALPHABLEND })`;
    const fast = "half.render(1, 0, -5, 2); mesh.renderTransformed(turned)";
    const cart = await start(sourcesOf(top, { plain, fast }, "sm.smRenderBegin3D(60)"));
    await expectAlike(cart);
    const saved = cart.machine.snapshot();
    cart.call("free");
    expect(() => cart.call("fast")).toThrow(/mesh \d+ was freed/);
    cart.machine.restore(saved);
    await expectAlike(cart);
  });
});

test("only the tiles in view are drawn", async () => {
  const top = "const map = new S.smTileMap({ texture, tileWidth: 8, columns: 1000, rows: 1000 }); map.tiles.fill(2);";
  const cart = await startCart(
    sourcesOf(top, { draw: "map.render(-4004, -4000); map.render(64, 0); map.render(NaN, 0)" }),
  );
  cart.call("draw");
  expect(cart.machine.drawStats.quads).toBe(9 * 6);
});

test("meshes count in the budget until smFinale", async () => {
  const top = `${QUAD} export const make = () => void new S.smMesh({ vertices: v, indices: new Uint8Array(3000) }); export const finale = () => sm.smFinale();`;
  const cart = await startCart(sourcesOf(top, {}));
  const { budget } = cart.machine.devices;
  const before = budget.usedBytes;
  cart.call("make");
  expect(budget.usedBytes - before).toBe(3000 * MESH_CORNER_BYTES);
  cart.call("finale");
  expect(budget.usedBytes).toBe(0);
});

test.each([
  [
    "const batch = new S.smSpriteBatch(3); batch.kind[2] = 1; batch.render()",
    /kind\[2\] is 1, but the kinds are 0 to 0/,
  ],
  ["const batch = new S.smSpriteBatch(3); batch.count = 4; batch.render()", /count must be a whole number from 0 to 3/],
  [
    "new S.smTileMap({ texture, tileWidth: 8, columns: 2, rows: 1, tiles: [0, 3] }).render()",
    /column 1, row 0 has tile 3.* only 2/,
  ],
  ["new S.smTileMap({ texture, tileWidth: 8, columns: 2, rows: 2, tiles: [0, 3] })", /must hold 2 x 2 numbers, not 2/],
  ["new S.smMesh({ vertices: v, indices: [0, 1, 4] })", /an index is 4, but there are only 4 vertices/],
  ["new S.smMesh({ vertices: v })", /4 corners make no whole number/],
  ["const batch = new S.smSpriteBatch(400000); batch.scale.fill(100); batch.render()", /one frame may cover/],
  [
    "const mesh = new S.smMesh({ vertices: v, indices: new Uint8Array(9000).map((_, n) => n % 3) }); for (;;) mesh.render(0, 0, 0.5, 500)",
    /one frame may cover/,
  ],
])("%s is refused", async (draw, message) => {
  const cart = await startCart(sourcesOf(QUAD, { draw }));
  expect(() => cart.call("draw")).toThrow(message);
});
