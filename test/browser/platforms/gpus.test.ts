import { expect, test } from "vitest";
import { encodePng } from "../../../runner/formats/image/encode.ts";
import { blankImage } from "../../../runner/formats/image/rgba-image.ts";
import { opening } from "../../support/machine.ts";
import { useBrowser } from "../../support/pages/browser.ts";
import { colourOf, dropCart, GREEN, openPlayer, press, RED, stateOf, statusOf } from "../../support/pages/player.ts";

// A phone's limit.
const browser = useBrowser({
  flags: ["--webgl_or_caps_max_texture_size_limit_4096", "--max_texture_size_limit_4096"],
});

test("a texture and a target that are wider than the GPU allows are still drawn", async () => {
  const wide = blankImage(5000, 4);
  for (let at = 0; at < 20_000; at++) wide.data.set(at % 5000 > 4800 ? [0, 255, 0, 255] : [255, 0, 0, 255], at * 4);
  const page = await openPlayer(browser);
  expect(await page.evaluate(() => new OffscreenCanvas(1, 1).getContext("webgl2").getParameter(0x0d33))).toBe(4096);
  await dropCart(page, {
    "wide.png": encodePng(wide),
    "main.ts": `${opening()}
      const target = sm.smTargetCreate(5000, 64);
      const [picture, copy] = [sm.smTextureLoad("wide.png"), sm.smTargetTexture(target)];
      const quad = (tex, left, right, from) => sm.smRenderQuad({ tex, blend: S.BLEND_ALPHABLEND,
        v: [[left, 0, from], [right, 0, 1], [right, 64, 1], [left, 64, from]].map(([x, y, tx]) => ({ x, y, z: 0, col: 0xffffffff, tx, ty: 0.5 })) });
      sm.smUpdateFunc(() => {
        sm.smRenderBegin2D(false, target); quad(picture, 0, 5000, 0); sm.smRenderEnd();
        sm.smRenderBegin2D(); sm.smClrscr(0xff0000ff); quad(copy, 0, 64, 0.98); sm.smRenderEnd();
      });
      await sm.smMainLoop();`,
  });
  await expect.poll(() => statusOf(page)).toBe("running");
  await expect.poll(() => colourOf(page)).toEqual(GREEN);
});

test("when the GPU crashes until WebGL is refused, the game goes on where it was, and restarts", async () => {
  const page = await openPlayer(browser);
  // It draws only when its colour changes.
  await dropCart(
    page,
    `${opening()} const state = { frame: 0, presses: 0 };
    const paint = (colour) => { sm.smRenderBegin2D(); sm.smClrscr(colour); sm.smRenderEnd(); };
    sm.smUpdateFunc(() => {
      if (state.frame++ === 0) paint(0xffff0000);
      if (sm.smGetKeyState(S.SMK_RIGHT) === S.SMKST_HIT && ++state.presses) paint(0xff00ff00);
      sm.smWinTitle(JSON.stringify(state));
    });
    await sm.smMainLoop();`,
  );
  await expect.poll(() => statusOf(page)).toBe("running");
  await page.keyboard.press("ArrowRight", { delay: 40 });
  await expect.poll(() => stateOf(page)).toMatchObject({ presses: 1 });
  const devtools = await page.context().browser().newBrowserCDPSession();
  const hasWebGl = () => page.evaluate(() => new OffscreenCanvas(1, 1).getContext("webgl2") !== null);
  await expect
    .poll(async () => (await hasWebGl()) && devtools.send("Browser.crashGpuProcess"), { interval: 700 })
    .toBe(false);
  await expect.poll(() => page.locator(".screen canvas.shown").getAttribute("data-id")).not.toBe("0");
  const { frame = 0 } = await stateOf(page);
  await expect.poll(async () => (await stateOf(page)).frame).toBeGreaterThan(frame + 5);
  expect(await stateOf(page)).toMatchObject({ presses: 1 });
  await expect.poll(() => colourOf(page)).toEqual(GREEN);
  await press(page, "Restart");
  await expect.poll(() => colourOf(page)).toEqual(RED);
});
