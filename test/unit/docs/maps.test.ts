import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { fromRoot } from "../../../tools/build/target.ts";
import { opening, startCart } from "../../support/machine.ts";
import { ase, BM_FONTS, csvLayer, ldtkOf, TILES_PNG, tilesetXml, tmxOf } from "../../support/maps.ts";

const examplesOf = (page) =>
  [...readFileSync(fromRoot(`docs/${page}`), "utf8").matchAll(/```ts\n(.*?)```/gs)].map(([, code]) => code).join("");

test("the examples of docs/map-editor.md run", async () => {
  const chest = '<object type="chest"><properties><property name="price" type="int" value="5"/></properties></object>';
  const level = tmxOf(`${csvLayer("1,2,0,0,0,0")}<objectgroup><object name="start"/>${chest}</objectgroup>`);
  const main = examplesOf("map-editor.md")
    .replace(/await run.*/, "const map = levelMap;")
    .replace("const prices", "export const prices");
  const cart = await startCart({
    "tiles.png": TILES_PNG,
    "set.tsx": tilesetXml(),
    "level.tmx": level,
    "main.ts": main,
  });
  expect(cart.exports().prices).toEqual([5]);
});

test("the examples of docs/maps.md and docs/sprites.md run", async () => {
  const flag = (name) => `<properties><property name="${name}" type="bool" value="true"/></properties>`;
  const objects = `<objectgroup><object name="start" x="1" y="1"/><object type="Coin" gid="2">${flag("secret")}</object></objectgroup>`;
  const layers = [ase.layer("body"), ase.layer("gear", { type: 1 }), ase.layer("hat", { depth: 1 })];
  const cart = await startCart({
    ...Object.fromEntries(["", "levels/", "fonts/"].map((folder) => [`${folder}tiles.png`, TILES_PNG])),
    "levels/set.tsx": tilesetXml(`<tile id="0">${flag("breakable")}</tile>`),
    "levels/one.tmx": tmxOf(csvLayer("1,2,0,0,0,0") + csvLayer("3,0,0,0,0,0", 'name="roofs"') + objects),
    "world.ldtk": ldtkOf({ identifier: "Cave" }),
    "hero.aseprite": ase.file(1, 1, [[...layers, ase.tags(["walk", 0, 0, 0, 0])]]),
    "fonts/title.fnt": BM_FONTS.text,
    "main.ts": `${opening()} const { loadMap, readFile, smAnimation2D, smAnmFile, smBMFont } = S;
      const hero = new S.smEntity2D(0, 0, 0, 1, 1);
      sm.smRenderBegin2D(); ${examplesOf("maps.md")} ${examplesOf("sprites.md")} sm.smRenderEnd();
      export const seen = [ground.get(0, 0), map.objects[1].visible, isWall, font.getWidth("A")];`,
  });
  expect([cart.exports().seen, cart.lines("warning")]).toEqual([[0, false, true, 6], []]);
});
