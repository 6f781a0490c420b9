import { expect, test } from "vitest";
import { useBrowser } from "../../support/pages/browser.ts";
import { gameOf, noticeOf, playCart, stateOf, statusOf } from "../../support/pages/player.ts";

const browser = useBrowser();

/** Runs each frame on what is left of the worker's stack once 45% of it is used, which is about what Safari has. */
const SMALL_STACK = `{
  const descend = (left, work) => (left > 0 ? [descend(left - 1, work)] : work());
  const request = requestAnimationFrame;
  self.requestAnimationFrame = (run) => request((time) => {
    let fits = 1000;
    try { for (; ; fits += 250) descend(fits, () => {}); } catch {}
    descend(0.45 * fits, () => run(time));
  });
}`;

test("where the browser's stack runs out first, a cart still catches an overflow, and keeps its game", async () => {
  const page = await browser.newPage();
  await page.route("**/play/console.js", async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `${SMALL_STACK}\n${await response.text()}` });
  });
  await page.goto(browser.url("play/"));
  const update = `if (sm.smGetKeyState(S.SMK_Z) === S.SMKST_HIT) state.score++;
    if (sm.smGetKeyState(S.SMK_X) === S.SMKST_HIT) try { dive(); } catch { state.isCaught = true; }
    if (sm.smGetKeyState(S.SMK_C)) dive();`;
  await playCart(page, gameOf(update, "state.score = state.depth = 0; function dive() { state.depth++; dive(); }"));
  await page.keyboard.press("z", { delay: 60 });
  await expect.poll(() => stateOf(page)).toMatchObject({ score: 1 });
  await page.keyboard.press("x", { delay: 60 });
  await expect.poll(() => stateOf(page)).toMatchObject({ score: 1, isCaught: true });
  await page.getByText("too little stack").waitFor();
  expect(await statusOf(page)).toBe("running");
  await page.keyboard.down("c");
  await expect.poll(() => noticeOf(page)).toMatch(/nested over about (350|175) deep.*main\.ts:2/s);
});
