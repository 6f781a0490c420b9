// What the scenes leave out, or the C++ library gets wrong. Every expected picture is worked out from the rules.
import { describe, expect, test } from "vitest";
import { decodeImage } from "../../runner/formats/image/decode.ts";
import { useBothBackEnds } from "../support/graphics/back-ends.ts";
import { expectNear, lettersOf, pixelOf, sketch } from "./sketch.ts";

const CORNERS = `sm.smTextureOpt(S.TPOT_NONPOT, S.TFLT_NEAREST); const tex = sm.smTextureLoad("corners.png");`;

// In a 3D scene here, one unit at z = -2 is one pixel, and the origin is the middle of the screen.
const PICTURES = [
  [
    "a line takes its first pixel and not its last",
    "flat(); sm.smRenderLinefd(1, 1, 0, 6, 1, 0, R); sm.smRenderLinefvd([7.5, 3.5, 1], [7.5, 0.5, 1], G)",
    "........ .RRRRR.G .......G .......G",
  ],
  [
    "four lines close a frame at the screen's edge",
    "flat(); [[0, 0, 7, 0], [7, 0, 7, 3], [7, 3, 0, 3], [0, 3, 0, 0]].forEach(([a, b, c, d]) => sm.smRenderLinefd(a, b, 0.5, c, d, 0.5, W))",
    "WWWWWWWW W......W W......W WWWWWWWW",
  ],
  [
    "a sloping line has one pixel in each column",
    "flat(); sm.smRenderLinefd(0, 0, 0.5, 8, 4, 0.5, W)",
    "WW...... ..WW.... ....WW.. ......WW",
  ],
  [
    "a line from far outside is cut, not lost",
    "flat(); sm.smRenderLinefd(-1e9, 2.5, 0.5, 1e9, 2.5, 0.5, W); sm.smRenderLinefd(0, 0, 2, 8, 0, 2, R)",
    "........ ........ WWWWWWWW ........",
  ],
  [
    "a line in 3D is in perspective, and hidden by what is nearer",
    "deep(); box(0, -2, 1, 4, R, { z: -2 }); sm.smRenderLinefd(-4, 1, -4, 4, 1, -4, W)",
    "....R... ..WWRW.. ....R... ....R...",
  ],
  [
    "the vertex array draws quads, triangles and lines",
    `flat(); const array = sm.smGetVertArray();
    const draw = (prim, count, ...v) => { v.forEach((each, k) => Object.assign(array[k], each)); sm.smDrawVertArray(prim, 0, S.BLEND_ALPHABLEND, count); };
    draw(S.PRIM_QUADS, 1, at(0, 0, R), at(2, 0, R), at(2, 2, R), at(0, 2, R));
    draw(S.PRIM_TRIANGLES, 1, at(4, 0, G), at(7.2, 0, G), at(4, 3.2, G));
    draw(S.PRIM_LINES, 2, at(0, 3, B), at(2, 3, B), at(5, 3, W), at(8, 3, W))`,
    "RR..GGG. RR..GG.. ....G... BB...WWW",
  ],
  [
    "indexed vertices are upright in 2D, and can be drawn twice",
    `${CORNERS} flat();
    const v = [at(0, 0, W, 0.5, 0, 0), at(4, 0, W, 0.5, 1, 0), at(4, 2, W, 0.5, 1, 1), at(0, 2, W, 0.5, 0, 1)];
    for (const _ of [1, 2]) sm.smDrawCustomIndexedVertices(v, [0, 1, 2, 2, 3, 0], 4, 6, S.BLEND_ALPHABLEND, tex)`,
    "RRGG.... BBWW.... ........ ........",
  ],
  [
    "a pixel centre on a left or bottom edge is inside",
    "flat(); box(1.5, 0.5, 2, 2)",
    "........ .WW..... .WW..... ........",
  ],
  [
    "the 2D camera shifts by -pos, until it is reset",
    "flat(); sm.sm2DCamera5f3v([10, 20], [3, 3], 0); box(11, 22, 2, 1); sm.sm2DCamera5f3v(null, null, null); box(0, 0, 1, 1, R)",
    "R....... ........ .WW..... ........",
  ],
  [
    "the 2D camera then turns counter-clockwise about dpos",
    "flat(); sm.sm2DCamera5f3v([10, 0], [4, 2], 90); box(14, 2, 1, 1, R); box(15, 2, 1, 1, G)",
    "....G... ....R... ........ ........",
  ],
  [
    "smMultViewMatrix multiplies on the right, column-major",
    `flat();
    sm.smMultViewMatrix([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 3, 1, 0, 1]);
    sm.smMultViewMatrix([2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]); box(1, 0, 1, 1)`,
    "........ .....WW. .....WW. ........",
  ],
  [
    "smEntity3D is drawn at its position",
    "deep(); new S.smEntity3D(0, 0, 0, 4, 2).render9f(2, 2, -4, 0, 0, 0, 1)",
    ".....WW. ........ ........ ........",
  ],
  [
    "in 3D the nearer wins, and the first of two at one depth",
    "deep(); box(-2, 0, 2, 1, R, { z: -2 }); box(-2, 0, 3, 1, B, { z: -2 }); box(-8, 0, 16, 2, G, { z: -4 })",
    "........ GGRRBGGG ........ ........",
  ],
  [
    "in 3D with ztest off, the last wins",
    "deep(false); box(-2, 0, 2, 1, R, { z: -2 }); box(-2, 0, 10, 2, G, { z: -4 })",
    "........ ..RGGGGG ........ ........",
  ],
  [
    "a floor that runs behind the eye is cut at the near plane",
    "deep(); sm.smRenderQuad({ tex: 0, blend: S.BLEND_ALPHABLEND, v: [at(-99, -1, G, 50), at(99, -1, G, 50), at(99, -1, G, -50), at(-99, -1, G, -50)] })",
    "........ ........ GGGGGGGG GGGGGGGG",
  ],
  [
    "clearing colour alone keeps depth",
    "flat(true); box(0, 0, 4, 4, R, { z: 0.9, blend: S.BLEND_ALPHABLEND | S.BLEND_ZWRITE }); sm.smClrscr(B, true, false); box(0, 0, 8, 2, G)",
    "BBBBGGGG BBBBGGGG BBBBBBBB BBBBBBBB",
  ],
  [
    "clearing depth alone keeps colour",
    "flat(true); box(0, 0, 4, 4, R, { z: 0.9, blend: S.BLEND_ALPHABLEND | S.BLEND_ZWRITE }); sm.smClrscr(B, false, true); box(0, 0, 8, 2, G)",
    "GGGGGGGG GGGGGGGG RRRR.... RRRR....",
  ],
  [
    "a clear fragment writes no depth and inverts nothing",
    "flat(true); box(0, 0, 8, 4, 0x00ffffff, { z: 0.9, blend: S.BLEND_COLORINV | S.BLEND_ZWRITE }); box(0, 0, 8, 1, G)",
    "GGGGGGGG ........ ........ ........",
  ],
  [
    "textures clamp, and repeat from TPOT_POT on",
    `${CORNERS} flat(); box(0, 0, 4, 4, W, { tex, tiles: 2 }); sm.smTextureOpt(S.TPOT_POT, S.TFLT_NEAREST); box(4, 0, 4, 4, W, { tex, tiles: 2 })`,
    "RGGGRGRG BWWWBWBW BWWWRGRG BWWWBWBW",
  ],
  [
    "TPOT_POT stretches a new texture to a power of two",
    `sm.smTextureOpt(S.TPOT_POT, S.TFLT_NEAREST); const tex = sm.smTextureLoad("three.png"); flat(); box(0, 0, 2 * sm.smTextureGetWidth(tex), 1, W, { tex, tiles: 2 })`,
    "R??BR??B ........ ........ ........",
  ],
  [
    "a texture that changes shows its old pixels in earlier draws",
    `${CORNERS} flat(); box(0, 0, 2, 2, W, { tex }); sm.smTextureLock(tex, 0, 0, 1, 1, false)[0] = 0xffff0000; sm.smTextureUnlock(tex); box(3, 0, 2, 2, W, { tex }); sm.smTextureFree(tex)`,
    "RG.BG... BW.BW... ........ ........",
  ],
  [
    "a target drawn on itself is left as it was",
    `const target = sm.smTargetCreate(8, 4); const tex = sm.smTargetTexture(target);
    flat(false, target); box(0, 0, 2, 1, R); box(2, 1, 8, 4, W, { tex }); box(7, 3, 1, 1, G); sm.smRenderEnd(); flat(); box(0, 0, 8, 4, W, { tex })`,
    "RR...... ........ ........ .......G",
  ],
  [
    "NaN and infinite corners draw nothing",
    "flat(); box(NaN, 0, 4, 4); box(0, 0, 4, 4, W, { z: Infinity }); sm.smRenderLinefd(0, NaN, 0, 8, 4, 0, W); box(0, 0, 1, 1, G)",
    "G....... ........ ........ ........",
  ],
];

describe.each(useBothBackEnds())("$name", ({ start }) => {
  const screenOf = async (...args) => (await start(sketch(...args))).screen();

  test.each(PICTURES)("%s", async (_, code, rows) => {
    expect(lettersOf(await screenOf(code))).toEqual(rows.split(" "));
  });

  test("a line is alpha-blended", async () => {
    const screen = await screenOf("flat(); sm.smClrscr(B); sm.smRenderLinefd(0, 0, 0.5, 8, 0, 0.5, 0x40ff0000)");
    expectNear(pixelOf(screen, 3, 0), [64, 0, 191]);
  });

  test("linear filtering wraps round under TPOT_POT", async () => {
    const screen = await screenOf(
      `sm.smTextureOpt(S.TPOT_POT); flat(); box(0, 0, 4, 2, W, { tex: sm.smTextureLoad("corners.png") })`,
    );
    expectNear(pixelOf(screen, 0, 0), [191, 64, 0]);
  });

  test("mipmaps average the stripes that plain filtering misses", async () => {
    const load = (mipmap) => `{ tex: sm.smTextureLoad("stripes.png", ${mipmap}) }`;
    const screen = await screenOf(`flat(); box(0, 0, 4, 4, W, ${load(true)}); box(4, 0, 4, 4, W, ${load(false)})`);
    expectNear(pixelOf(screen, 1, 1), [64, 64, 64]);
    expectNear(pixelOf(screen, 5, 1), [0, 0, 0]);
  });

  test("colours are interpolated in perspective", async () => {
    // The ray through column 4 has x = -z / 4, and meets this wall three sevenths of the way along.
    const wall = "[at(-1, -9, BLACK, -1), at(2.5, -9, W, -3.3333), at(2.5, 9, W, -3.3333), at(-1, 9, BLACK, -1)]";
    const screen = await screenOf(`deep(); sm.smRenderQuad({ tex: 0, blend: S.BLEND_ALPHABLEND, v: ${wall} })`);
    expectNear(pixelOf(screen, 4, 1), [109, 109, 109]);
  });

  test("a multisampled target greys a half-covered pixel, also after a snapshot is restored", async () => {
    const cart = await start(
      sketch(`const target = sm.smTargetCreate(8, 4, 4); flat(false, target); box(0, 0, 2.5, 2);
        export function spoil() { flat(false, target); sm.smRenderEnd(); }
        export function show() { sm.smRenderBegin2D(false, target); box(7, 0, 1, 1, R); sm.smRenderEnd();
          flat(); box(0, 0, 8, 4, W, { tex: sm.smTargetTexture(target) }); sm.smRenderEnd(); }`),
    );
    const snapshot = cart.machine.snapshot();
    cart.call("spoil");
    cart.machine.restore(snapshot);
    cart.call("show");
    const screen = await cart.screen();
    expect(lettersOf(screen)).toEqual(["WW?....R", "WW?.....", "........", "........"]);
    expectNear(pixelOf(screen, 2, 0), [128, 128, 128]);
  });

  test("smPixelCopy counts from the bottom, and keeps a target's alpha", async () => {
    const cart = await start(
      sketch(`${CORNERS} flat(); box(1, 2, 2, 2, W, { tex }); export const screen = [...sm.smPixelCopy(1, 0, 1, 2)]; sm.smRenderEnd();
        sm.smRenderBegin2D(false, sm.smTargetCreate(2, 2)); sm.smClrscr(0x40102030); export const target = [...sm.smPixelCopy(0, 0, 1, 1)]`),
    );
    expect(cart.exports()).toEqual({ screen: [0, 0, 255, 255, 255, 0, 0, 255], target: [16, 32, 48, 64] });
  });

  test.each([
    ["shot.png", "\x89PNG"],
    ["shot.bmp", "BM"],
  ])("smScreenShot writes the screen as %s", async (path, magic) => {
    const cart = await start(
      sketch(`${CORNERS} flat(); box(0, 0, 4, 2, W, { tex }); sm.smRenderEnd(); sm.smScreenShot("${path}")`),
    );
    const bytes = cart.machine.outputs.read(path);
    expect(String.fromCharCode(...bytes.subarray(0, magic.length))).toBe(magic);
    expect(lettersOf(decodeImage(bytes, path))).toEqual(["RRGG....", "BBWW....", "........", "........"]);
    expect(decodeImage(bytes, path).data).toEqual((await cart.screen()).data);
  });

  test.each([
    [10_000, 1],
    [16_384, 1],
    [40_000, 3],
  ])("%d sprites on one texture take %d draw calls, and the last one shows", async (count, drawCalls) => {
    const cart = await start(
      sketch(`${CORNERS} const sprites = [0, 1].map((x) => new S.smEntity2D(tex, x, 0, 1, 1)); flat();
        for (let k = 1; k < ${count}; k++) sprites[k % 2].render(k % 8, 0); sprites[0].render(7, 3)`),
    );
    expect(cart.machine.drawStats).toMatchObject({ drawCalls, quads: count });
    expect(lettersOf(await cart.screen())).toEqual(["RGRGRGRG", "........", "........", ".......R"]);
  });

  test.each([
    [
      "quads",
      "const sheet = new S.smEntity2D(0, 0, 0, 4000, 4000); for (let k = 0; k < 10_000; k++) sheet.render(0, 0)",
    ],
    ["clears", "for (let k = 0; k < 100_000; k++) sm.smClrscr(k)"],
  ])("a frame of %s that would take minutes is refused", async (_, code) => {
    await expect(start(sketch(`flat(); ${code}`, 2000, 2000))).rejects.toThrow(/draws too much.*pixels/);
  });
});
