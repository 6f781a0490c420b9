import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { hashTexts } from "../../../runner/base/hash.ts";
import { compileCart } from "../../../runner/compile/bundle/compile.ts";
import { cartFromFiles, openCart, packCart } from "../../../runner/formats/cart/cart.ts";
import { encodeSaveData } from "../../../runner/formats/storage/save-data.ts";
import { loadEsbuild } from "../../../runner/node/esbuild.ts";
import { filesOf } from "../../support/machine.ts";
import { dropFiles, useBrowser } from "../../support/pages/browser.ts";
import {
  dropCart,
  gameOf,
  noticeOf,
  openPlayer,
  packOf,
  playCart,
  press,
  stateOf,
} from "../../support/pages/player.ts";

const served = new Map();
const browser = useBrowser({
  server: {
    async handle(_request, response, { pathname }) {
      if (served.has(pathname)) response.end(served.get(pathname));
      return response.headersSent;
    },
  },
});

/** A cart that shows what it finds saved, and then saves its own name. */
function signing(name, id = "moon", more = "") {
  const setUp = `state.name = "${name}"; state.found = S.readSave("by", "nothing"); S.writeSave("by", "${name}"); ${more}`;
  return { "main.ts": gameOf("", setUp), "cart.json": JSON.stringify({ id, title: "<i>Moon</i>" }) };
}

const expectToFind = (page, name, found) => expect.poll(() => stateOf(page)).toMatchObject({ name, found });
const expectQuestion = (page) => expect.poll(() => noticeOf(page)).toContain("the saves that “<i>Moon</i>” keeps");

async function visit(page, path, sources) {
  served.set(path, await packOf(sources));
  await page.goto(browser.url(`play/?cart=${path}`));
}

test("a cart that states another's id neither reads nor changes its saves unless the user agrees", async () => {
  const page = await openPlayer(browser);
  await playCart(page, signing("owner"));

  await dropCart(page, signing("stranger"));
  await expectQuestion(page);
  await press(page, "Keep them apart");
  await expectToFind(page, "stranger", "nothing");
  await page.reload();
  await dropCart(page, signing("stranger"));
  await expectToFind(page, "stranger", "stranger");

  const [owner, forger] = ["owner", "forger"].map((name) => cartFromFiles(filesOf(signing(name)), "moon"));
  await dropFiles(page, { "moon.dtp": packCart(owner, await compileCart(await loadEsbuild(), forger)) });
  await expectQuestion(page);
  await dropCart(page, signing("owner"));
  await expectToFind(page, "owner", "owner");

  page.once("dialog", (dialog) => dialog.accept());
  await press(page, "More");
  await press(page, "Delete this cart's saves…");
  await expectToFind(page, "owner", "nothing");
});

test("a new version at the same address has its saves at once, and a mirror earns no such trust", async () => {
  const page = await browser.newPage();
  await visit(page, "/home.dtp", signing("first"));
  await expectToFind(page, "first", "nothing");
  await visit(page, "/home.dtp", signing("second"));
  await expectToFind(page, "second", "first");
  await visit(page, "/mirror.dtp", signing("second"));
  await expectToFind(page, "second", "second");
  await visit(page, "/mirror.dtp", signing("stranger"));
  await expectQuestion(page);
});

test("carts that save all they can leave room for small saves and for the editor", async () => {
  const page = await openPlayer(browser);
  for (const id of ["a", "b", "c"]) {
    await dropCart(page, signing(id, id, 'S.writeSave("big", "x".repeat(1e6));'));
    await expectToFind(page, id, "nothing");
  }
  await expect.poll(() => page.locator(".toast").textContent()).toMatch(/storage is blocked or full/);
  await dropCart(page, signing("small"));
  await expectToFind(page, "small", "nothing");
  await page.reload();
  await dropCart(page, signing("small"));
  await expectToFind(page, "small", "small");
  await page.evaluate(() => localStorage.setItem("journal", "x".repeat(2e6)));
});

test("a cart that comes as source finds the saves that the first release kept apart for it", async () => {
  const cart = openCart(readFileSync(new URL("../../fixtures/released/json-import-v1.dtp", import.meta.url)), "moon");
  expect((await compileCart(await loadEsbuild(), cart)).code).not.toBe(cart.program.code);
  const edition = hashTexts([cart.hash, cart.program.code]);
  const saves = encodeSaveData({ title: "Moon", users: [edition], entries: new Map([["by", '"first"']]) });
  const page = await openPlayer(browser);
  await page.evaluate(
    ([key, text]) => localStorage.setItem(key, text),
    [`smelt-console/saves-apart/["moon","${edition}"]`, saves],
  );
  await dropFiles(page, { "moon.dtp": packCart(cart) });
  await expectToFind(page, "json", "first");
});
