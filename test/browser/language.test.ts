import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { dropFiles, useBrowser } from "../support/pages/browser.ts";
import { authorAt, DESKTOP } from "../support/pages/editor.ts";
import { gameOf, openPlayer, playCart, stateOf } from "../support/pages/player.ts";

const browser = useBrowser({ checksTypes: true });

test("the player runs a cart that awaits a timer before it opens its screen, and imports JSON", async () => {
  const page = await openPlayer(browser);
  const waiting = 'import map from "./a.tmj"; await new Promise((done) => setTimeout(done, 200));';
  await playCart(page, {
    "main.ts": waiting + gameOf("", "state.width = map.width; setTimeout(() => (state.at = performance.now()), 50);"),
    "a.tmj": '{"width":2}',
  });
  await expect.poll(() => stateOf(page)).toMatchObject({ width: 2, at: 250 });
});

test("a released pack that reads a constant too early gets its warning in the player", async () => {
  const page = await openPlayer(browser);
  const warning = page.waitForEvent("console", (message) => message.text().includes("TILE"));
  await dropFiles(page, {
    "a.dtp": readFileSync(new URL("../fixtures/released/language-v1/cart.dtp", import.meta.url)),
  });
  expect((await warning).text()).toMatch(/hero\.ts:3:22: TILE .* world\.ts -> hero\.ts -> world\.ts/);
});

test("the editor's types have what a cart has, and no more", async () => {
  const author = authorAt(await browser.newPage(DESKTOP));
  await author.visitBlank(browser.url(""));
  await author.dropGame({
    "town.tmj": '{ "width": 2 }',
    "probe.ts": `import town from "./town.tmj";
      await new Promise((done) => setTimeout(done, performance.now() + town.width));
      console.table(structuredClone([atob("")]).toSorted().at(0)?.replaceAll("a", (1n).toLocaleString()));
      town.height; WeakRef; Atomics; Intl; fetch;`,
  });
  await expect.poll(author.problems).toContain("'fetch'");
  await author.untilTypesChecked();
  const problems = await author.problems();
  expect(problems.match(/probe\.ts:\d+/g)).toEqual(new Array(5).fill("probe.ts:4"));
  expect(problems).toMatch(/'height'.*'WeakRef'.*'Atomics'.*'Intl'/s);
});
