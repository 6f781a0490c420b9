import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../runner/node/installation.ts";
import { dropFiles, useBrowser } from "../support/browser.ts";
import { authorAt, DESKTOP } from "../support/editor.ts";
import { gameOf, openPlayer, playCart, press, stateOf, TURNS_GREEN } from "../support/player.ts";
import { runNode, SMELT } from "../support/processes.ts";
import { folderWith } from "../support/test-cart.ts";

// Serving dist/ puts the site under a sub-path.
const browser = useBrowser({ server: { folder: packagePath("dist") } });
const site = { ...browser, url: (path = "") => browser.url(`site/${path}`) };

const WITH_A_PACKAGE = {
  "main.ts": gameOf("", 'import answer from "answer"; state.answer = answer;'),
  "node_modules/answer/package.json": '{ "main": "lib/answer.js" }',
  "node_modules/answer/lib/answer.js": "module.exports = 42;",
};

test("a packed cart with an npm package goes by link from the player to the editor, and by link back", async () => {
  const folder = folderWith(WITH_A_PACKAGE);
  expect(await runNode(folder, [SMELT, "pack", ".", "-f", "game.dtp"])).toMatchObject({ code: 0 });
  const page = await openPlayer(site, { ...DESKTOP, permissions: ["clipboard-read", "clipboard-write"] });
  await dropFiles(page, { "game.dtp": readFileSync(join(folder, "game.dtp")) });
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

  await author.replaceLine("main.ts", 2, 'import answer from "answer"; state.answer = answer + 1;');
  await expect.poll(() => author.exported("answer")).toBe(43);
  await author.command("Share a link");
  const remixed = await page.getByRole("dialog").getByRole("textbox").inputValue();
  await page.evaluate(
    (text) => navigator.clipboard.writeText(text),
    `Try ${remixed.replace("127.0.0.1", "localhost")}!`,
  );
  await page.goto(site.url("play/"));
  await page.keyboard.press("Control+V");
  await expect.poll(() => stateOf(page)).toMatchObject({ answer: 43 });

  await page.goto(link.slice(0, -20));
  await expect.poll(() => page.locator("#message").textContent()).toMatch(/^This link was cut short/);
  await page.goto(link.replace("play/", "").replace("H4sI", "H4sJ"));
  await expect.poll(author.notices).toMatch(/This link is damaged/);
});

test("the player says when a cart is too big for a link", async () => {
  const page = await openPlayer(site);
  await playCart(page, { "main.ts": TURNS_GREEN, "music.ogg": randomBytes(40_000) });
  await press(page, "Share");
  expect(await page.getByRole("dialog").innerText()).toMatch(/too big for a link.*music\.ogg \(40 KiB\)/);
});
