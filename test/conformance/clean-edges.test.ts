import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { writePack } from "../../runner/formats/archive/dtp.ts";
import { encodePng } from "../../runner/formats/image/encode.ts";
import { FUZZ } from "../support/fuzz.ts";
import { differingShare, useBothBackEnds } from "../support/graphics/back-ends.ts";
import { between, pictureFrom } from "../support/graphics/drawing.ts";
import { caseFiles } from "../support/inputs/case-files.ts";
import { filesOf, opening } from "../support/machine.ts";
import { expectNear, pixelOf, sketch } from "./sketch.ts";

const CLEAN = { "cart.json": '{ "cleanEdges": true }' };
const [RED, GREEN, CLEAR] = [
  [255, 0, 0, 255],
  [0, 255, 0, 255],
  [0, 0, 0, 0],
];

const sampleOf = (arbitrary, share) =>
  fc.sample(fc.noBias(arbitrary), { ...FUZZ, numRuns: Math.ceil(FUZZ.numRuns * share) });
const pixelsOf = (image) => Array.from({ length: image.width * image.height }, (_, at) => pixelOf(image, at, 0));
const colourSetOf = (image) => [...new Set(pixelsOf(image).map(String))].sort();

/** Red sheets, each with one green cell. No side of the last two is a power of two, and their cells are not aligned. */
const SHEETS = [
  { width: 64, height: 64, x: 16, y: 32, w: 16, h: 16, margin: 0, spacing: 0, tile: 10 },
  { width: 45, height: 39, x: 16, y: 14, w: 13, h: 11, margin: 1, spacing: 2, tile: 5 },
  { width: 1001, height: 27, x: 882, y: 9, w: 9, h: 9, margin: 0, spacing: 0, tile: 210 },
];

function sheetFile({ width, height, x, y, w, h }, hasHoles) {
  const texelAt = (column, row) => {
    if (column < x || column >= x + w || row < y || row >= y + h) return RED;
    return hasHoles && (column + 2 * row) % 5 === 0 ? CLEAR : GREEN;
  };
  return encodePng(pictureFrom(width, height, texelAt));
}

/** `draw(sheet, view)` runs `code` on cyan, with the sheet as `tex` and its green cell as `cell`. */
function sheetCart(code, hasHoles) {
  const files = SHEETS.flatMap((sheet, nth) => {
    const image = sheetFile(sheet, hasHoles);
    const meta = `sheet.png,65,${sheet.x},${sheet.y},${sheet.w},${sheet.h},0,0`;
    return [
      [`${nth}.png`, image],
      [`${nth}.anm`, writePack(filesOf({ "content.meta": meta, "sheet.png": image }), { gzip: false })],
    ];
  });
  const main = `${opening(48, 48)}
    export function draw(nth, { nearest, repeat, mipmap, multisampled, zoom, angle, dx, dy }) {
      const cell = ${JSON.stringify(SHEETS)}[nth], { x, y, w, h } = cell;
      sm.smTextureOpt(repeat ? S.TPOT_POT : S.TPOT_NONPOT, nearest ? S.TFLT_NEAREST : S.TFLT_LINEAR);
      const tex = sm.smTextureLoad(nth + ".png", mipmap), blend = S.BLEND_ALPHABLEND;
      const target = sm.smTargetCreate(48, 48, multisampled ? 4 : 0);
      const corner = (s, t) => ({ x: s * w, y: t * h, z: 0.5, col: 0xffffffff, tx: (x + s * w) / cell.width, ty: (y + t * h) / cell.height });
      const v = [corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1)];
      const cos = zoom * Math.cos(angle), sin = zoom * Math.sin(angle);
      const begin = () => {
        sm.smRenderBegin2D(false, target);
        sm.smClrscr(0xff00ffff);
        sm.smMultViewMatrix([cos, sin, 0, 0, -sin, cos, 0, 0, 0, 0, 1, 0, 24 + dx, 24 + dy, 0, 1]);
      };
      ${code};
      sm.smRenderEnd();
      sm.smRenderBegin2D();
      sm.smClrscr(0xff000000);
      new S.smEntity2D(sm.smTargetTexture(target), 0, 0, 48, 48).render(0, 0);
      sm.smRenderEnd();
    }`;
  return { ...Object.fromEntries(files), "main.ts": main };
}

const anyShift = fc.oneof(between(-4, 4), fc.constantFrom(0, 0.5));
const anyView = fc.record({
  nearest: fc.boolean(),
  repeat: fc.boolean(),
  mipmap: fc.boolean(),
  multisampled: fc.boolean(),
  zoom: fc.oneof(
    between(-2.2, 2.5).map((power) => 2 ** power),
    fc.constantFrom(1, 2),
  ),
  angle: fc.oneof(between(0, 7), fc.constant(0)),
  dx: anyShift,
  dy: anyShift,
});
const anySheetAndView = fc.tuple(fc.nat(SHEETS.length - 1), anyView);

const TILE_MAP = `const { margin, spacing } = cell, side = 2 * Math.ceil(45 / h / zoom);
  const map = new S.smTileMap({ texture: tex, tileWidth: w, tileHeight: h, margin, spacing, columns: side, rows: side });
  map.tiles.forEach((_, n) => { map.tiles[n] = cell.tile + (n % 3 ? 0 : S.SPRITE_FLIPX) + (n % 5 ? 0 : S.SPRITE_FLIPY); });
  begin(); map.render((-side * w) / 2, (-side * h) / 2)`;

const SPRITES = {
  entity: "begin(); new S.smEntity2D(tex, x, y, w, h).render(0, 0)",
  "long run of entities": `begin(); const entity = new S.smEntity2D(tex, x, y, w, h);
    for (let n = 0; n < 1100; n++) entity.render(n ? 1e4 : 0, 0)`,
  "3D entity": `sm.smRenderBegin3D(60, target); sm.smClrscr(0xff00ffff);
    new S.smEntity3D(tex, x, y, w, h).render9f(dx, dy, -60, angle / 7, 1, 1, 0, 1 + zoom)`,
  animation:
    "begin(); new S.smAnimation2D({ frames: [{ tex, rect: { x, y, w, h } }], framedur: [1], fc: 1, mode: 0 }).render(0, 0)",
  swarm:
    "begin(); const swarm = new S.smSwarm({ texture: tex, kinds: [{ x, y, w, h }] }); swarm.spawn({}); swarm.render()",
  "sprite batch": `begin(); const batch = new S.smSpriteBatch(1, { texture: tex, kinds: [{ x, y, w, h }] });
    batch.kind[0] = S.SPRITE_FLIPX; batch.render()`,
  "tile map": TILE_MAP,
  quad: "begin(); sm.smRenderQuad({ v, tex, blend })",
  "vertex array": `begin(); [0, 1, 2, 2, 3, 0].forEach((from, to) => Object.assign(sm.smGetVertArray()[to], v[from]));
    sm.smDrawVertArray(S.PRIM_TRIANGLES, tex, blend, 2)`,
  "indexed shape":
    "begin(); sm.smDrawCustomIndexedVertices([...v, corner(0.4, 0.5)], [0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4], 5, 12, blend, tex)",
  grid: "begin(); const grid = new S.smGrid(4, 3); grid.setTexture(tex); grid.setTextureRect4f(x, y, w, h); grid.clear(0xffffffff); grid.render(0, 0)",
  mesh: "begin(); new S.smMesh({ vertices: v, primitive: S.PRIM_QUADS, texture: tex }).render()",
  "bitmap font": `const font = new S.smBMFont(); font.loadAnmFromMemory(S.readFile(nth + ".anm"));
    begin(); font.render(0, 0, 0.5, S.ALIGN_LEFT, "AA")`,
  "outline font": `begin(); new S.smTTFont(30).printf(0, -15, 0xff00ff00, S.ALIGN_CENTER, "MW")`,
  "created texture": `const made = sm.smTextureCreate(32, 32);
    sm.smTextureLock(made, 0, 0, 32, 32, false).fill(0xff0000ff); sm.smTextureUnlock(made);
    sm.smTextureLock(made, 8, 8, 9, 9, false).forEach((_, n, all) => { all[n] = n % 4 ? 0xff00ff00 : 0; }); sm.smTextureUnlock(made);
    begin(); new S.smEntity2D(made, 8, 8, 9, 9).render(0, 0)`,
  target: `const copy = sm.smTargetCreate(cell.width, cell.height);
    sm.smTextureOpt(S.TPOT_NONPOT, nearest ? S.TFLT_NEAREST : S.TFLT_LINEAR);
    sm.smRenderBegin2D(false, copy); new S.smEntity2D(sm.smTextureLoad(nth + ".png"), 0, 0, cell.width, cell.height).render(0, 0); sm.smRenderEnd();
    begin(); new S.smEntity2D(sm.smTargetTexture(copy), x, y, w, h).render(0, 0)`,
};

const SOFT_IMAGE = encodePng(
  pictureFrom(8, 8, (x, y) => [x * 36, 255 - y * 30, (x * y * 50) % 256, (x * 70 + y * 40) % 256]),
);

describe.each(useBothBackEnds())("with $name", ({ start }) => {
  async function screenOfCase(name, changes = {}) {
    const cart = await start({ ...caseFiles(`drawing/${name}`), ...changes });
    cart.step();
    return cart.screen();
  }
  const drawn = async (code, files, ...size) =>
    (await start({ ...sketch(code, ...size), "soft.png": SOFT_IMAGE, ...files })).screen();
  const hasMagenta = (image) => pixelsOf(image).some(([red, green, blue]) => red > green && blue > green);
  const WITHOUT = { "cart.json": "{}" };

  test("a white disc on white has no dark fringe, which it has in SMELT", async () => {
    expect(colourSetOf(await screenOfCase("dark-fringe"))).toEqual(["255,255,255"]);
    expect(Math.min(...(await screenOfCase("dark-fringe", WITHOUT)).data)).toBeLessThan(200);
  });

  test("an opaque target stays opaque, which it does not in SMELT", async () => {
    const greys = (image) => [pixelOf(image, 50, 30)[0], pixelOf(image, 150, 30)[0]];
    expect(greys(await screenOfCase("target-alpha"))).toEqual([128, 128]);
    expectNear(greys(await screenOfCase("target-alpha", WITHOUT)), [128, 96], 1);
  });

  test.each(["nearest-sprite-bleed", "tile-seams"])("%s shows nothing of the sheet's next cell", async (name) => {
    const image = await screenOfCase(name);
    expect(hasMagenta(image)).toBe(false);
    expect(pixelOf(image, 16, 16)).not.toEqual([0, 0, 0]);
  });

  test("a tile map has no seams in any view, even without cleanEdges", async () => {
    const cart = await start(sheetCart(TILE_MAP, false));
    for (const [sheet, view] of sampleOf(anySheetAndView, 0.3)) {
      cart.call("draw", sheet, view);
      expect(colourSetOf(await cart.screen()), JSON.stringify([sheet, view])).toEqual(["0,255,0"]);
    }
  });

  // Green over cyan: any red is a neighbour's, and less than full green is a dark fringe or a see-through target.
  test.each(Object.keys(SPRITES))("clean edges in any view: %s", async (kind) => {
    const cart = await start({ ...sheetCart(SPRITES[kind], true), ...CLEAN });
    for (const [sheet, view] of sampleOf(anySheetAndView, 0.05)) {
      cart.call("draw", sheet, view);
      const pixels = pixelsOf(await cart.screen());
      const wrong = pixels.find(([red, green]) => red > 0 || green < 255);
      expect([wrong, pixels.some(([, , blue]) => blue < 200)], JSON.stringify([sheet, view])).toEqual([
        undefined,
        true,
      ]);
    }
  });

  test("drawing through a clear target gives what drawing directly does", async () => {
    const layer = fc.tuple(between(-4, 12), between(-4, 12), fc.nat(0xffffffff), fc.nat(3), fc.boolean());
    for (const layers of sampleOf(fc.array(layer, { minLength: 3, maxLength: 3 }), 0.03)) {
      // Dim, because light that is added up to white is cut off at a different step.
      const boxes = layers.map(
        ([x, y, colour, blend, isTextured]) =>
          `box(${x}, ${y}, 14, 14, ${(colour & 0xff3f3f3f) >>> 0}, { blend: ${blend < 1 ? 0 : blend}, tex: ${isTextured ? "tex" : 0} });`,
      );
      const begin = `const tex = sm.smTextureLoad("soft.png"), target = sm.smTargetCreate(20, 20);`;
      const ground = "flat(); box(0, 0, 20, 20, 0xff102038);";
      const direct = await drawn(`${begin} ${ground} box(0, 0, 20, 20, 0x40301000); ${boxes.join("")}`, CLEAN, 20, 20);
      const through = `${begin} sm.smRenderBegin2D(false, target); sm.smClrscr(0x40301000); ${boxes.join("")} sm.smRenderEnd();
        ${ground} box(0, 0, 20, 20, W, { tex: sm.smTargetTexture(target) })`;
      expect(differingShare(await drawn(through, CLEAN, 20, 20), direct, 3), JSON.stringify(layers)).toBe(0);
    }
  });

  test.each([
    [
      "every blend of whole texels",
      `const tex = sm.smTextureLoad("soft.png"); flat(); box(0, 0, 64, 32, 0xff406080);
      [0, 1, 2, 3, 16, 17].forEach((blend, n) => { box(n * 8, 0, 8, 8, 0xc060a020, { tex, blend }); box(n * 8, 8, 8, 8, 0xc060a020, { blend }); });
      box(0, 16, 8, 8, 0x80ffa020, { blend: 8 }); box(8, 16, 2, 2, W, { blend: 8, tex: sm.smTextureLoad("corners.png") })`,
    ],
    ["a screen cleared with no alpha", "sm.smRenderBegin2D(); sm.smClrscr(0x00804020)"],
    [
      "a repeating texture",
      `sm.smTextureOpt(S.TPOT_POT, S.TFLT_LINEAR); flat(); box(0, 0, 64, 32, W, { tex: sm.smTextureLoad("corners.png"), tiles: 5 })`,
    ],
    [
      "a repeating texture with mipmaps",
      `sm.smTextureOpt(S.TPOT_POT, S.TFLT_LINEAR); flat(); box(0, 0, 64, 32, W, { tex: sm.smTextureLoad("stripes.png", true), tiles: 1.5 })`,
    ],
    [
      "the inside of a grid",
      `const grid = new S.smGrid(3, 3); grid.setTexture(sm.smTextureLoad("corners.png")); grid.setTextureRect4f(0, 0, 2, 2);
      grid.clear(W); flat(); sm.smMultViewMatrix([16, 0, 0, 0, 0, 16, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]); grid.render(0, 0)`,
    ],
    [
      "a picture made of several quads",
      `const tex = sm.smTextureLoad("corners.png"); flat();
      for (const s of [0, 0.5]) sm.smRenderQuad({ tex, blend: 2, v: [[s, 0], [s + 0.5, 0], [s + 0.5, 1], [s, 1]].map(([u, v]) => at(u * 64, v * 32, W, 0.5, u, v)) })`,
    ],
  ])("cleanEdges leaves %s as it was", async (_, code) => {
    const plain = await drawn(code, {}, 64, 32);
    expect(colourSetOf(plain)).not.toEqual(["0,0,0"]);
    expect(differingShare(await drawn(code, CLEAN, 64, 32), plain, 3)).toBe(0);
  });

  test("locked textures and copied targets read as plain RGBA", async () => {
    const code = `const tex = sm.smTextureLoad("soft.png"), target = sm.smTargetCreate(2, 1);
      flat(); box(0, 0, 8, 4, W, { tex }); sm.smPixelCopy(0, 0, 1, 1); sm.smRenderEnd();
      export const locked = [...sm.smTextureLock(tex, 0, 0, 0, 0)];
      sm.smRenderBegin2D(false, target); sm.smClrscr(0x80ff8000); box(1, 0, 1, 1, G);
      export const copied = [...sm.smPixelCopy(0, 0, 2, 1)]`;
    const exportsWith = async (files) => (await start({ ...sketch(code), "soft.png": SOFT_IMAGE, ...files })).exports();
    expect(await exportsWith(CLEAN)).toEqual(await exportsWith({}));
  });

  test.each([
    ["without", {}],
    ["with", CLEAN],
  ])("BLEND_MULTIPLY darkens as far as the fragment is opaque, %s cleanEdges", async (_, files) => {
    const code = `const blend = S.BLEND_MULTIPLY, tex = sm.smTextureLoad("three.png"), target = sm.smTargetCreate(12, 1);
      const kinds = [{ x: 1, y: 0, w: 1, h: 1, centreX: 0, centreY: 0 }];
      sm.smRenderBegin2D(false, target); sm.smClrscr(0xffc86428);
      box(0, 0, 1, 1, 0xff80ff00, { blend }); box(1, 0, 1, 1, 0x80000000, { blend: blend | S.BLEND_ALPHABLEND }); box(2, 0, 1, 1, 0, { blend });
      box(3, 0, 3, 1, W, { tex, blend });
      const entity = new S.smEntity2D(tex, 0, 0, 1, 1); entity.setBlend(blend); entity.setColor(0x80ffffff); entity.render(6, 0);
      new S.smSpriteBatch(1, { texture: tex, kinds, blend }).render(7, 0);
      const swarm = new S.smSwarm({ texture: tex, kinds, blend }); swarm.spawn({ x: 8 }); swarm.render();
      const map = new S.smTileMap({ texture: tex, tileWidth: 1, columns: 1, rows: 1, tiles: [3] }); map.blend = blend; map.render(9, 0);
      new S.smMesh({ vertices: [at(10, 0, R), at(11, 0, R), at(11, 1, R), at(10, 1, R)], primitive: S.PRIM_QUADS, blend }).render();
      box(11, 0, 1, 1, W, { blend: blend | S.BLEND_COLORINV });
      sm.smRenderEnd(); flat(); box(0, 0, 11, 1, W); box(0, 0, 12, 1, W, { tex: sm.smTargetTexture(target) })`;
    const [red, green, blue] = [
      [200, 0, 0],
      [0, 100, 0],
      [0, 0, 40],
    ];
    const expected = [
      [100, 100, 0],
      [100, 50, 20],
      [200, 100, 40],
      red,
      green,
      blue,
      [200, 50, 20],
      green,
      green,
      blue,
      red,
    ];
    const pixels = pixelsOf(await drawn(code, files, 12, 1));
    expectNear(pixels.slice(0, 11).flat(), expected.flat(), 1);
    // SMELT's inversion leaves the target clear there.
    expectNear(pixels[11], files === CLEAN ? [55, 155, 215] : [0, 0, 0], 1);
  });
});
