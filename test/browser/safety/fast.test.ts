import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { folderWith } from "../../support/carts/test-cart.ts";
import { startCart } from "../../support/machine.ts";
import { useBrowser } from "../../support/pages/browser.ts";
import { authorAt, DESKTOP, RULES } from "../../support/pages/editor.ts";
import { dropCart, gameOf, noticeOf, openPlayer, packOf, playCart, stateOf } from "../../support/pages/player.ts";
import { runNode, SMELT } from "../../support/processes.ts";

const browser = useBrowser();

const WIDE = Array.from({ length: 60 }, (_, at) => `v${at}`);

/** Each way of recursing is first made hot, so that its first levels are compiled, or hand over, or are being watched. */
const DEPTHS = `let depth = 0, limit = 0, odd: any = 1;
  const ways = [
    function plain() { if (++depth < limit) plain(); },
    function handsOver() { odd * 2; if (++depth < limit) handsOver(); },
    function viaBuiltIn() { if (++depth < limit) [0].sort.call([0, 1], viaBuiltIn); },
    function viaCallback() { if (++depth < limit) [0].forEach(viaCallback); },
    function viaStep() { if (++depth < limit) viaStep(...[]); },
    function wide(): any { const ${WIDE.map((name, at) => `${name} = depth * ${at}.5`)}; return (++depth < limit && wide()) + ${WIDE.join("+")}; },
  ];
  const measure = () => ways.map((way) => { [depth, limit] = [0, Infinity]; try { way(); } catch { return depth; } });
  function heat() { for (const way of ways) for (let n = 0; n < 1000; n++) { [depth, limit] = [0, 3]; way(); } }`;
const UPDATE = `if (state.frame === 1) state.cold = measure();
  if (state.frame < 30) heat();
  if (state.frame === 30) { state.hot = measure(); odd = "1"; state.odd = measure(); }`;

test("in a Chromium worker, fast code overflows at the interpreter's depth, and its endless loop is stopped", async () => {
  const source = `"use fast"; ${gameOf(UPDATE, DEPTHS)}`;
  const interpreted = await startCart(source, { fast: "off" });
  interpreted.step();
  const { cold } = interpreted.exports().state;
  const page = await openPlayer(browser);
  await playCart(page, source);
  await expect.poll(() => stateOf(page)).toMatchObject({ cold, hot: cold, odd: cold });
  await dropCart(page, `"use fast"; ${gameOf("for (;;) state.frame ^= 1;")}`);
  // As in the interpreter, a loop that is stopped at its jump back is placed at the statement before it.
  await expect.poll(() => noticeOf(page)).toMatch(/endless loop.*main\.ts:3:/);
});

test("an export compiles fast code under its content security policy", async () => {
  const update = "if (sm.smGetKeyState(S.SMK_Z)) for (let n = 0; n < 1e5; n++) state.sum = n;";
  const folder = folderWith({ "game.dtp": await packOf(`"use fast"; ${gameOf(update)}`) });
  expect(await runNode(folder, [SMELT, "export", "game.dtp", "-f", "game.html"])).toMatchObject({ code: 0 });
  const page = await browser.newPage({ offline: true });
  await page.goto(pathToFileURL(join(folder, "game.html")).href);
  await expect.poll(() => page.title()).toContain("frame");
  const [worker] = page.workers();
  // Each compiled function is the export `f` of a module of its own.
  await worker.evaluate(`self.compiled = 0;
    WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
      construct(Instance, args) { const made = new Instance(...args); if (made.exports.f) self.compiled++; return made; },
    }); 0`);
  await page.keyboard.down("z");
  await expect.poll(() => worker.evaluate("self.compiled")).toBeGreaterThan(0);
  await expect.poll(() => page.title()).toContain('"sum":99999');
});

test("the editor shows a hint on a function that stays interpreted", async () => {
  const author = authorAt(await browser.newPage(DESKTOP));
  await author.visitBlank(browser.url());
  await author.dropGame({ "rules.ts": `"use fast";\nfunction* waves() {}\nwaves();\n${RULES}` });
  await author.open("rules.ts");
  await author.page.locator(".squiggly-info").waitFor();
  await author.goTo("rules.ts", 2, 2);
  await expect
    .poll(async () => {
      await author.page.keyboard.press("Control+K");
      await author.page.keyboard.press("Control+I");
      await author.page.waitForTimeout(500);
      return author.page.locator(".monaco-hover .marker").allInnerTexts();
    })
    .toEqual([expect.stringMatching(/generator/)]);
});
