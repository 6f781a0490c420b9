import { randomBytes } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, symlinkSync, watch } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { compileCart } from "../../runner/compile/bundle/compile.ts";
import { cartFromFiles, openCart, packCart } from "../../runner/formats/cart/cart.ts";
import { loadEsbuild } from "../../runner/node/esbuild.ts";
import { folderWith, looping } from "../support/carts/test-cart.ts";
import { filesOf } from "../support/machine.ts";
import { packOf } from "../support/pages/player.ts";
import { runNode, SMELT, startNode } from "../support/processes.ts";

const smelt = (folder, line) => runNode(folder, [SMELT, ...line.split(" ")]);

test("a cart's output stays within --out, and holds no hidden file", async () => {
  const writer = await packOf(`import { writeFile } from "smelt";
    for (const path of ["../above", "/root", ".git/config", "a/.npmrc", "link/through"]) {
      try { writeFile(path, new Uint8Array(1)); } catch (error) { console.log(error.message); }
    }`);
  const folder = folderWith({ "writer.dtp": writer });
  mkdirSync(join(folder, "out"));
  symlinkSync("..", join(folder, "out/link"));
  const { code, stdout, stderr } = await smelt(folder, "run writer.dtp --out out");
  expect(stdout).toMatch(/leaves its folder\n.*absolute\n.*hidden.*\n.*hidden.*\n$/);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/link: this is a symbolic link/)]);
  expect([readdirSync(folder), readdirSync(join(folder, "out"))]).toEqual([["out", "writer.dtp"], ["link"]]);
});

test("escapes in a file's name, a function's name, a source line and an error stay text", async () => {
  const name = "\x1b]0;a\x07.ts";
  const thrower = `export const all = { ["\x1b[2J"]() { throw new Error("\x9b31m\u202e"); } };`;
  const main = `import { all } from ${JSON.stringify(`./${name}`)}; all["\x1b[2J"]();`;
  const folder = folderWith({ "a.dtp": await packOf({ [name]: thrower, "main.ts": main }) });
  const { stderr } = await smelt(folder, "run a.dtp");
  expect(stderr).toContain("\\x1b]0;a\\x07.ts:1:");
  expect(stderr.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
});

test("forged code in a pack is dropped by packing it again, and by exporting it", async () => {
  const [shown, hidden] = ["shown", "hidden"].map((word) => cartFromFiles(filesOf(`console.log("${word}");`), "cart"));
  const folder = folderWith({ "forged.dtp": packCart(shown, await compileCart(await loadEsbuild(), hidden)) });
  await smelt(folder, "pack forged.dtp -f honest.dtp");
  await smelt(folder, "export forged.dtp -f honest.html");
  const [, exported] = /id="cart"[^>]*>([^<]*)/.exec(readFileSync(join(folder, "honest.html"), "utf8"));
  for (const pack of [readFileSync(join(folder, "honest.dtp")), Buffer.from(exported, "base64")]) {
    expect(openCart(pack, "honest.dtp").program.code).toMatch(/console\.log\("shown"\);\s*$/);
  }
});

test("smelt render does not take a cart's word for a video of years", async () => {
  const folder = folderWith({ "a.dtp": await packOf(looping("S.declareDuration(1e9);")) });
  expect(await smelt(folder, "render a.dtp")).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/over 6 hours.*--frames/),
  });
  expect(readdirSync(folder)).toEqual(["a.dtp"]);
});

test("smelt pack that is killed as it writes leaves the old pack, or the whole new one", async () => {
  const noise = randomBytes(4 << 20);
  const folder = folderWith({ "cart/main.ts": "", "cart/noise.bin": noise, "out/game.dtp": await packOf("") });
  const { child, result } = startNode(folder, [SMELT, "pack", "cart", "--no-compile", "-f", "out/game.dtp"]);
  const watcher = watch(join(folder, "out"), () => child.kill("SIGKILL"));
  onTestFinished(() => watcher.close());
  await result;
  const { files } = openCart(readFileSync(join(folder, "out/game.dtp")), "game.dtp");
  expect([undefined, noise.length]).toContain(files.get("noise.bin")?.length);
  expect(child.killed).toBe(true);
});
