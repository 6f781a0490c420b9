import { expect, test } from "vitest";
import { useBrowser } from "../../support/pages/browser.ts";
import { dropCart, gameOf, openPlayer, pause, playCart, press, stateOf, statusOf } from "../../support/pages/player.ts";

const browser = useBrowser({ fullRate: true });

/** Gives the console's worker a display and a clock that move only in `refresh`. */
function takeOverDisplay() {
  let now = performance.now();
  let waiting: FrameRequestCallback | undefined;
  const asked = Promise.withResolvers();
  performance.now = () => now;
  self.requestAnimationFrame = (callback) => {
    waiting = callback;
    asked.resolve();
    return 1;
  };
  self.refresh = async (count, intervalMs) => {
    for (let done = 0; done < count; done++) {
      const callback = waiting;
      waiting = undefined;
      now += intervalMs;
      callback?.(now);
      await new Promise((resolve) => setTimeout(resolve));
    }
  };
  return asked.promise;
}

test("the game has one speed at 30, 60 and 144 Hz, and a hidden tab makes up nothing", async () => {
  const page = await openPlayer(browser);
  await playCart(page, gameOf(""));
  const [worker] = page.workers();
  await worker.evaluate(takeOverDisplay);
  const refresh = (count, intervalMs) => worker.evaluate((args) => self.refresh(...args), [count, intervalMs]);
  const setHidden = (hidden) =>
    page.evaluate((value) => {
      Object.defineProperty(document, "hidden", { value, configurable: true });
      document.dispatchEvent(new Event("visibilitychange"));
    }, hidden);
  // Pausing makes the page wait for all that the worker has said.
  const frameNow = async () => {
    await pause(page);
    const { frame } = await stateOf(page);
    await press(page, "Resume");
    await expect.poll(() => statusOf(page)).toBe("running");
    return frame;
  };

  for (const hertz of [30, 60, 144]) {
    const before = await frameNow();
    await refresh(hertz, 1000 / hertz);
    expect(Math.abs((await frameNow()) - before - 60)).toBeLessThanOrEqual(1);
  }

  await setHidden(true);
  const before = await frameNow();
  await refresh(50, 100);
  await setHidden(false);
  expect(await frameNow()).toBe(before);
  await refresh(3, 60_000);
  expect(await frameNow()).toBe(before + 3);
});

test("the next cart does not ask the canvas for its context again, which Firefox refuses", async () => {
  const page = await openPlayer(browser);
  await playCart(page, gameOf(""));
  await page.workers()[0].evaluate(() => delete OffscreenCanvas.prototype.getContext);
  await dropCart(page, gameOf("state.isNext = true;"));
  await expect.poll(() => stateOf(page)).toMatchObject({ isNext: true });
});
