import { expect, test } from "vitest";
import { loadCart } from "../../../runner/node/testing/index.ts";
import { downloadOf, dropFiles, useBrowser } from "../../support/pages/browser.ts";
import {
  dropCart,
  gameOf,
  noticeOf,
  openPlayer,
  packOf,
  playCart,
  press,
  stateOf,
  statusOf,
} from "../../support/pages/player.ts";

const browser = useBrowser();

const onSpace = (code) => gameOf(`if (sm.smGetKeyState(S.SMK_SPACE)) { ${code} }`);
const HANG_IN_BUILT_IN = "Array.prototype.indexOf.call({ length: 2 ** 52 }, 1);";

async function expectNextCartToRun(page) {
  await dropCart(page, gameOf("state.isNext = true;"));
  await expect.poll(() => stateOf(page)).toMatchObject({ isNext: true });
}

test("endless loops, recursion and allocation each end in a clear message, and the next cart runs", async () => {
  const page = await openPlayer(browser);
  for (const [code, message] of [
    ["for (;;) {}", /stopped responding.*endless loop.*main\.ts:\d+:/],
    ["const f = (): number => f() + 1; f();", /overflowed its stack.*endless recursion.*main\.ts:4:/],
    ["const all = []; for (;;) all.push(new Uint8Array(1e6));", /out of memory.*64 MiB/],
    ['JSON.parse("[".repeat(1e6));', /overflowed its stack/],
  ]) {
    await dropCart(page, gameOf(code));
    await expect.poll(() => noticeOf(page)).toMatch(message);
    await expectNextCartToRun(page);
  }
});

test("a source that overwhelms the compiler is refused, and the next one compiles", async () => {
  const page = await openPlayer(browser);
  await dropCart(page, "[".repeat(200_000), { compiled: false });
  await expect.poll(() => noticeOf(page)).toMatch(/main\.ts.*nested too deeply/);
  await playCart(page, gameOf(""), { compiled: false });
});

test("a hang in a built-in ends the worker, and the replay on offer hangs at the same frame", async () => {
  const page = await openPlayer(browser);
  const source = onSpace(HANG_IN_BUILT_IN);
  await playCart(page, source);
  await page.keyboard.press("Space");
  await expect.poll(() => noticeOf(page)).toMatch(/stopped responding.*over 2 s.*endless loop/);
  const frame = Number(/in frame (\d+)/.exec(await noticeOf(page))[1]);
  const { bytes } = await downloadOf(page, () => press(page, "Save the replay"));

  const cart = await loadCart(await packOf(source), { replay: bytes, timeLimits: { frameMs: 500 } });
  expect(() => cart.step(frame + 1)).toThrow(/endless loop/);
  expect(cart.frame).toBe(frame);
  await expectNextCartToRun(page);
});

test("a cart that is still hanging gives way to the next", async () => {
  const page = await openPlayer(browser);
  await dropCart(page, HANG_IN_BUILT_IN);
  await expect.poll(() => page.locator("#title").textContent()).toBe("game");
  await expectNextCartToRun(page);
});

test("an error's replay brings it back in the player, and rewinding undoes it", async () => {
  const page = await openPlayer(browser);
  await playCart(page, onSpace('throw new Error("boom at " + state.frame);'));
  await page.keyboard.press("Space");
  await expect.poll(() => noticeOf(page)).toMatch(/boom at \d+main\.ts:4:\d+/);
  const notice = await noticeOf(page);
  const { name, bytes } = await downloadOf(page, () => press(page, "Save the replay"));

  await page.locator(".card").getByRole("button", { name: "Restart" }).click();
  await expect.poll(() => statusOf(page)).toBe("running");
  await dropFiles(page, { [name]: bytes });
  await expect.poll(() => noticeOf(page)).toBe(notice);

  await page.getByLabel("Timeline").fill("0");
  await expect.poll(() => statusOf(page)).toBe("paused");
  expect(await noticeOf(page)).toBe("");
});
