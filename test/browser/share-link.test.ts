import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { openCart } from "../../runner/formats/cart/cart.ts";
import { EXPORT_TEMPLATE, exportedPage } from "../../runner/formats/cart/exported-page.ts";
import { readShareLink } from "../../runner/formats/cart/share-link.ts";
import { packagePath } from "../../runner/node/installation.ts";
import { filesOf } from "../support/machine.ts";
import { downloadOf, useBrowser } from "../support/pages/browser.ts";
import { authorAt, DESKTOP } from "../support/pages/editor.ts";
import { gameOf, openPlayer, packOf, playCart, press, stateOf, TURNS_GREEN } from "../support/pages/player.ts";

// Serving dist/ puts the site under a sub-path. Nothing here needs WebGL, which is slow without a GPU.
const browser = useBrowser({
  flags: ["--disable-gpu", "--disable-software-rasterizer", "--use-gl=disabled"],
  server: { folder: packagePath("dist") },
});
const site = { ...browser, url: (path = "") => browser.url(`site/${path}`) };
const CLIPBOARD = { permissions: ["clipboard-read", "clipboard-write"] };

const WITH_A_PACKAGE = {
  "cart.json": '{ "title": "The Answer" }',
  "main.ts": gameOf("", 'import answer from "answer"; state.answer = answer; sm.smSetFPS(10);'),
  "node_modules/answer/package.json": '{ "main": "lib/answer.js" }',
  "node_modules/answer/lib/answer.js": "module.exports = 42;",
};

test("a cart with an npm package goes by link from the player to the editor, which shares and exports it", async () => {
  const page = await openPlayer(site, { ...DESKTOP, ...CLIPBOARD });
  await playCart(page, WITH_A_PACKAGE);
  await press(page, "Share");
  await press(page, "Copy");
  await page.getByRole("button", { name: "Copied" }).waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  expect(link.startsWith(site.url("play/#cart=1."))).toBe(true);

  await page.goto("about:blank");
  await page.goto(link);
  await expect.poll(() => stateOf(page)).toMatchObject({ answer: 42 });
  await page.getByRole("link", { name: "Remix" }).click();
  const author = authorAt(page);
  await expect.poll(() => author.exported("answer")).toBe(42);
  expect(new URL(page.url()).hash).toBe("");

  await author.click("Export");
  const { name, bytes } = await downloadOf(page, () => page.getByRole("menuitem", { name: "one HTML file" }).click());
  const template = readFileSync(packagePath("dist/site", EXPORT_TEMPLATE), "utf8");
  expect(name).toBe("the-answer.html");
  expect(Buffer.from(bytes).toString() === exportedPage(template, "The Answer", await packOf(WITH_A_PACKAGE))).toBe(
    true,
  );

  await author.command("Share a link");
  const remixed = await page.getByRole("dialog").getByRole("textbox").inputValue();
  expect(remixed.startsWith(site.url("play/#"))).toBe(true);
  expect(openCart(readShareLink(remixed), "link").files).toEqual(filesOf(WITH_A_PACKAGE));

  await page.goto(page.url() + new URL(link).hash.replace("H4sI", "H4sJ"));
  await expect.poll(author.notices).toMatch(/This link is damaged/);
});

test("the player says when a pasted link was cut short, and when a cart is too big for one", async () => {
  const page = await openPlayer(site, CLIPBOARD);
  await page.evaluate(() => navigator.clipboard.writeText("Try https://games.example/play/#cart=1.900.H4sI"));
  await page.keyboard.press("Control+V");
  await expect.poll(() => page.locator("#message").textContent()).toMatch(/^This link was cut short.*4 of 900/);

  await playCart(page, { "main.ts": TURNS_GREEN, "music.ogg": randomBytes(40_000) });
  await press(page, "Share");
  expect(await page.getByRole("dialog").innerText()).toMatch(/too big for a link.*music\.ogg \(40 KiB\)/);
});
