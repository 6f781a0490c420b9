import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { EditedFolder } from "../../../runner/node/serve/edited-folder.ts";
import { folderRoutes } from "../../../runner/node/serve/routes.ts";
import { opening } from "../../support/machine.ts";
import { ase, BM_FONTS, csvLayer, ldtkOf, TILED_FILES, tilesetXml, tmxOf } from "../../support/maps.ts";
import { useBrowser } from "../../support/pages/browser.ts";
import { authorAt, DESKTOP } from "../../support/pages/editor.ts";
import { serveThriftySite } from "../../support/pages/thrifty-workers.ts";

const browser = useBrowser();

const MAIN = `${opening()} const map = S.loadMap("one.tmx"); const sheet = new S.smAnmFile();
sheet.loadAnmFromMemory(S.readFile("hero.aseprite"));
const { tex, rect } = sheet.getTextureInfo("0");
export const state = { tile: 0, red: 0, wall: 0 };
sm.smUpdateFunc(() => {
  sm.smRenderBegin2D(); map.render(0, 0, 4); sm.smRenderEnd();
  state.wall = Number(map.tile(1).type === "wall");
  state.tile = map.layer("ground").get(0, 0);
  state.red = sm.smTextureLock(tex, rect.x, rect.y, 1, 1)[0] & 255; sm.smTextureUnlock(tex);
});
await sm.smMainLoop();`;
const heroOf = (red) => ase.file(1, 1, [[ase.layer("a"), ase.cel(0, 1, 1, [red, 0, 0, 255])]]);

test("saves in Tiled and Aseprite reach the running game, and the editor shows their files", async () => {
  const folder = mkdtempSync(join(tmpdir(), "smelt-maps-"));
  const write = (path, data) => writeFileSync(join(folder, path), data);
  const files = { ...TILED_FILES, "one.tmx": tmxOf(csvLayer("1,2,3,4,0,0")), "hero.aseprite": heroOf(200) };
  for (const entry of Object.entries({ ...files, "main.ts": MAIN, "world.ldtk": ldtkOf(), "f.fnt": BM_FONTS.text }))
    write(...entry);
  const server = await serveThriftySite({ handle: folderRoutes(new EditedFolder(folder, () => {})) });
  onTestFinished(() => server.close().finally(() => rmSync(folder, { recursive: true })));
  const page = await browser.newPage(DESKTOP);
  const author = authorAt(page);
  await author.visit(server.url);
  await expect.poll(() => author.exported("red")).toBe(200);

  const shown = (selector) => page.locator(selector).filter({ visible: true }).innerText();
  for (const [path, facts, code] of [
    ["set.tsx", "Tiled tileset of 4 tiles", "tileNumber"],
    ["world.ldtk", "LDtk project of 2 levels", '{ level: "A" }'],
    ["hero.aseprite", "Aseprite file of 1 sprite", 'getAnimationInfo("all")'],
    ["f.fnt", "BMFont of 2 glyphs", "new smBMFont()"],
    ["one.tmx", "Tiled map, orthogonal", 'loadMap("one.tmx")'],
  ]) {
    await author.open(path);
    await expect.poll(() => shown(".facts")).toContain(facts);
    expect(await shown(".code-bar")).toContain(code);
  }

  write("one.tmx", tmxOf(csvLayer("3,2,3,4,0,0")));
  await expect.poll(() => author.exported("tile")).toBe(3);
  write("hero.aseprite", heroOf(70));
  await expect.poll(() => author.exported("red")).toBe(70);
  expect(await author.editStatus()).toContain("with the state kept");
  write("set.tsx", tilesetXml('<tile id="0" type="wall"/>'));
  await expect.poll(() => author.exported("wall")).toBe(1);
  await author.click("Edit as text");
  await expect.poll(author.code).toContain("3,2,3,4");
});
