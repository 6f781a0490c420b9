import { expect, test } from "vitest";
import { writePack } from "../../../runner/formats/archive/dtp.ts";
import { play } from "../../support/live.ts";
import { filesOf, opening } from "../../support/machine.ts";
import { ase, pngOf } from "../../support/maps.ts";

// The red of the pixel at x is 10 times (x + 1).
const STRIP = pngOf(4, 1, (x) => [10 * (x + 1), 0, 0]);
const anmOf = (...lines) =>
  writePack(filesOf({ "s.png": STRIP, "t.png": pngOf(1, 1, () => [99, 0, 0]), "content.meta": lines.join("\n") }), {
    gzip: false,
  });
const walk = (...places) => ["A,walk,loop", ...places.map((x) => `F,s.png,${x},0,1,1,4`), "E"];
const asepriteOf = (reds, ms) =>
  ase.file(
    1,
    1,
    reds.map((red, at) => [...(at === 0 ? [ase.layer("a")] : []), ase.cel(0, 1, 1, [red, 0, 0, 255])]),
    { ms },
  );

const mainOf = (path, sprite, animation) => `${opening()} export const out = { n: 0 };
  sm.smTextureOpt(S.TPOT_NONPOT, S.TFLT_NEAREST);
  const sheet = new S.smAnmFile();
  sheet.loadAnmFromMemory(S.readFile("${path}"));
  const { tex, rect } = sheet.getTextureInfo("${sprite}");
  const [still, moving] = [new S.smEntity2D(tex, rect), new S.smAnimation2D(sheet.getAnimationInfo("${animation}"))];
  sm.smUpdateFunc(() => {
    out.n++;
    moving.updateAnim();
    sm.smRenderBegin2D(); still.render(0, 0); moving.render(1, 0); sm.smRenderEnd();
  });
  await sm.smMainLoop();`;

function redsOver(cart, frames) {
  return Array.from({ length: frames }, () => {
    cart.step();
    const { data } = cart.screen();
    return [data[0], data[4]];
  });
}

test.for([
  [
    "an .anm",
    ["f.anm", "hero", "walk"],
    anmOf("S,hero,s.png,0,0,1,1", ...walk(1, 2, 1)),
    anmOf("S,hero,t.png,0,0,1,1", ...walk(3, 2, 1, 0)),
  ],
  ["an Aseprite file", ["f.aseprite", "1", "all"], asepriteOf([10, 20], 100), asepriteOf([30, 40, 50], 50)],
])("new frames and rectangles of %s reach the game's entities", async ([, names, before, after]) => {
  const main = mainOf(...names);
  const { cart, step } = await play({ "main.ts": main, [names[0]]: before }, { frames: 5 });
  const fresh = await play({ "main.ts": main, [names[0]]: after }, { frames: 5 });
  const report = await cart.edit({ [names[0]]: after });
  expect(report.outcome, report.detail).toBe("assets");
  const wanted = redsOver(fresh.cart, 20);
  expect(new Set(wanted.map(([, red]) => red)).size).toBeGreaterThan(2);
  expect(redsOver(cart, 20)).toEqual(wanted);
  expect(step().n).toBe(26);
});

test("an entity whose rectangle belonged to two sprites that have parted needs a replay", async () => {
  const sheetOf = (x) => anmOf("S,hero,s.png,0,0,1,1", `S,twin,s.png,${x},0,1,1`, ...walk(1));
  const { cart } = await play({ "main.ts": mainOf("f.anm", "hero", "walk"), "f.anm": sheetOf(0) }, { frames: 601 });
  expect(await cart.edit({ "f.anm": sheetOf(3) })).toMatchObject({ outcome: "needs-replay" });
  expect(redsOver(cart, 1)).toEqual([[10, 20]]);
});

test("the kit draws an edited sheet", async () => {
  const main = `import { loadSprites, run, sprite } from "smelt/kit";
    loadSprites("f.anm");
    await run({ draw: () => sprite("hero", 0, 0, { anchorX: 0, anchorY: 0 }) });`;
  const { cart } = await play({ "main.ts": main, "f.anm": anmOf("S,hero,s.png,0,0,1,1") });
  expect(await cart.edit({ "f.anm": anmOf("S,hero,t.png,0,0,1,1") })).toMatchObject({ outcome: "assets" });
  expect(redsOver(cart, 1)[0][0]).toBe(99);
});
