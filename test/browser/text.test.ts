import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { folderWith } from "../support/carts/test-cart.ts";
import { noto } from "../support/inputs/noto.ts";
import { startCart } from "../support/machine.ts";
import { useBrowser } from "../support/pages/browser.ts";
import { gameOf, openPlayer, packOf, playCart, stateOf } from "../support/pages/player.ts";
import { runNode, SMELT } from "../support/processes.ts";

const browser = useBrowser();

const gameShowing = (text) => ({
  "a.woff": noto("arabic"),
  "main.ts": gameOf(
    "",
    `const font = new S.smTTFont(9); font.addFallback("a.woff");
    const [text, style] = [${JSON.stringify(text)}, { width: 60, outline: 1 }];
    sm.smRenderBegin2D(); font.drawText(0, 0, text, style); sm.smRenderEnd();
    state.text = { ...font.measureText(text, style), glyphs: font.getCacheSize() };`,
  ),
});

test("only a cart that needs the shaper fetches it, and text is laid out alike in Node, the player and an export", async () => {
  const page = await openPlayer(browser);
  const fetched = [];
  page.context().on("request", (request) => fetched.push(request.url()));
  await playCart(page, gameShowing("A new game"));
  expect(fetched.filter((url) => url.includes("shaper"))).toEqual([]);

  const game = gameShowing("لعبة جديدة (v2) ببببب");
  const { text } = (await startCart(game)).exports().state;
  expect(text.lines.length).toBeGreaterThan(1);
  await playCart(page, game);
  await expect.poll(async () => (await stateOf(page)).text).toEqual(text);
  expect(fetched).toContainEqual(expect.stringContaining("shaper/harfbuzz.wasm"));
  await page.close();

  const folder = folderWith({ "game.dtp": await packOf(game) });
  expect(await runNode(folder, [SMELT, "export", "game.dtp", "-f", "game.html"])).toMatchObject({ code: 0 });
  const exported = await browser.newPage({ offline: true });
  await exported.goto(pathToFileURL(join(folder, "game.html")).href);
  await expect.poll(() => exported.title()).toContain(JSON.stringify(text));
  expect(await exported.locator("#licences").textContent()).toContain("harfbuzzjs");
});
