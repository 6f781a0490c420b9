import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openCart, packCart } from "../../../runner/formats/cart/cart.ts";
import { readCart } from "../../../runner/node/cart-source/read-cart.ts";
import { writeFileSafely } from "../../../runner/node/disk/write-file.ts";
import { startCart } from "../../support/machine.ts";
import { folderWith, numbered, rawPack } from "./samples.ts";

const pathsIn = async (...parts) => [...(await readCart(join(...parts))).files.keys()];

test("a folder's cart leaves out clutter and earlier builds, and keeps packs of assets", async () => {
  const folder = folderWith({
    "main.ts": "",
    "art/ü.png": "",
    "assets.dtp": rawPack(["a.png", ""]),
    "out/game.dtp": rawPack(["main.ts", ""]),
    "game.html": "",
    ".DS_Store": "",
    ".git/HEAD": "",
    "node_modules/a/index.js": "",
  });
  expect(await pathsIn(folder)).toEqual(["art/ü.png", "assets.dtp", "main.ts"]);
  const [byFolder, byEntry] = [await readCart(folder), await readCart(join(folder, "main.ts"))];
  expect(byEntry).toEqual(byFolder);
});

test("symbolic links may stay within the folder, and no more", async () => {
  const folder = folderWith({ "cart/main.ts": "", "cart/art/a.png": "", "secret.txt": "" });
  symlinkSync("art/a.png", join(folder, "cart/b.png"));
  symlinkSync("..", join(folder, "cart/art/loop"));
  expect(await pathsIn(folder, "cart")).toEqual(["art/a.png", "b.png", "main.ts"]);
  symlinkSync("../secret.txt", join(folder, "cart/c.txt"));
  await expect(pathsIn(folder, "cart")).rejects.toThrow("c.txt: a symbolic link leads out");
  expect(await pathsIn(folder, "cart/main.ts")).toEqual(["main.ts"]);
});

test("a package that is linked from outside is refused", async () => {
  const folder = folderWith({ "cart/main.ts": 'import "a";', "cart/node_modules/.keep": "", "a/index.js": "" });
  symlinkSync("../../a", join(folder, "cart/node_modules/a"));
  await expect(pathsIn(folder, "cart")).rejects.toThrow("a symbolic link leads out");
});

test("an entry in a crowded folder takes what it imports and names", async () => {
  const folder = folderWith({
    ...numbered(300, (n) => [`other${n}.txt`, ""]),
    "try.ts": `import "./lib/util"; load("./Ship.png"); load(\`levels/\${n}.txt\`); say("other");`,
    "lib/util.ts": "load('art/font.ttf');",
    "ship.png": "",
    "levels/1.txt": "",
    "art/font.ttf": "",
    "art/unused.png": "",
  });
  expect(await pathsIn(folder, "try.ts")).toEqual([
    "art/font.ttf",
    "levels/1.txt",
    "lib/util.ts",
    "ship.png",
    "try.ts",
  ]);
});

test("takes only the needed files of packages, and the pack compiles without the folder", async () => {
  const needed = {
    "node_modules/a/LICENSE.md": "",
    "node_modules/a/lib/a.js": 'export { default } from "b";',
    "node_modules/a/package.json": '{ "name": "a", "exports": "./lib/a.js" }',
  };
  const folder = folderWith({
    ...needed,
    "main.ts": 'import a from "a"; console.log(a);',
    "main.test.ts": 'import "c";',
    "node_modules/.pnpm/node_modules/b/index.js": "module.exports = 7;",
    "node_modules/a/README.md": "",
    "node_modules/a/lib/unused.js": "",
    "node_modules/c/index.js": "",
  });
  const { files } = openCart(packCart(await readCart(folder)), "x.dtp");
  expect([...files.keys()]).toEqual(["main.test.ts", "main.ts", ...Object.keys(needed), "node_modules/b/index.js"]);
  expect((await startCart(Object.fromEntries(files))).lines()).toEqual(["7"]);
});

test("a missing cart is named in plain words", async () => {
  await expect(readCart(join(folderWith(), "none.dtp"))).rejects.toThrow("none.dtp: there is no such file or folder");
});

test("a write that fails leaves the old file, and nothing else", async () => {
  const folder = folderWith({ "game.dtp": "good" });
  async function* failing() {
    yield "half";
    throw Object.assign(new Error(), { code: "ENOSPC" });
  }
  await expect(writeFileSafely(join(folder, "game.dtp"), failing())).rejects.toThrow("game.dtp: the disk is full");
  expect([readdirSync(folder), readFileSync(join(folder, "game.dtp"), "utf8")]).toEqual([["game.dtp"], "good"]);
});
