import { expect, test } from "vitest";
import { decodeImage } from "../../../runner/formats/image/decode.ts";
import { encodePng } from "../../../runner/formats/image/encode.ts";
import { opening } from "../../support/machine.ts";
import { useBrowser } from "../../support/pages/browser.ts";
import { dropCart, openPlayer, pause, statusOf } from "../../support/pages/player.ts";

const browser = useBrowser();

const [WIDTH, HEIGHT] = [320, 240];
/** White and black columns of one pixel. */
const stripes = new Uint8Array(WIDTH * HEIGHT * 4).map((_, at) => (at % 4 === 3 || (at >> 2) % 2 === 0 ? 255 : 0));
const STRIPES = {
  "stripes.png": encodePng({ width: WIDTH, height: HEIGHT, data: stripes }),
  "main.ts": `${opening(WIDTH, HEIGHT)}
    const stripes = new S.smEntity2D(sm.smTextureLoad("stripes.png"), 0, 0, ${WIDTH}, ${HEIGHT});
    sm.smUpdateFunc(() => { sm.smRenderBegin2D(); stripes.render(0, 0); sm.smRenderEnd(); });
    await sm.smMainLoop();`,
};

/** Of the white stripes as a person sees them: how much their light differs, in device pixels, and the dimmest peak. */
async function measure(page, density) {
  const box = await page.locator(".screen").boundingBox();
  const { width, data } = decodeImage(new Uint8Array(await page.screenshot()), "screenshot");
  const row = Math.round((box.y + box.height / 2) * density);
  const scale = (box.width * density) / WIDTH;
  const [lights, peaks] = [[], []];
  for (let column = 2; column < WIDTH - 2; column += 2) {
    const [from, to] = [column - 0.5, column + 1.5].map((at) => Math.round(box.x * density + at * scale));
    const levels = Array.from({ length: to - from }, (_, x) => data[(row * width + from + x) * 4] / 255);
    lights.push(levels.reduce((sum, level) => sum + level));
    peaks.push(Math.max(...levels));
  }
  return { scale, spread: Math.max(...lights) - Math.min(...lights), peak: Math.min(...peaks) };
}

test.each([1, 1.25, 1.75])("stripes are even and sharp in any window at a display scale of %d", async (density) => {
  const page = await openPlayer(browser, { deviceScaleFactor: density });
  await dropCart(page, STRIPES);
  await expect.poll(() => statusOf(page)).toBe("running");
  // The status comes before the first frame, and a game paused there would stay black.
  await expect.poll(async () => (await measure(page, density)).peak).toBeGreaterThan(0.5);
  await pause(page);
  for (const [width, height] of [
    [1093, 530],
    [901, 701],
    [651, 603],
  ]) {
    await page.setViewportSize({ width, height });
    // Hard edges at these scales would make stripes differ by a whole pixel, and plain smoothing would dim them.
    await expect
      .poll(() => measure(page, density))
      .toSatisfy(({ scale, spread, peak }) => scale > 1 && spread < 0.3 && peak > (scale < 2 ? 0.85 : 0.97));
  }
});
