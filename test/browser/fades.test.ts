import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../../runner/node/webgl/chromium.ts";
import { largestDifference } from "../support/sound.ts";

test("the offline mixer fades as the player's Web Audio nodes do", async () => {
  const entry = fileURLToPath(new URL("../support/pages/fades-page.ts", import.meta.url));
  const { outputFiles } = await build({ entryPoints: [entry], bundle: true, write: false, globalName: "kit" });
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ content: outputFiles[0].text });
  const frames = [
    [1000, { since: 1000, position: 0 }],
    [2000, { volume: 20 }],
    [2100, { volume: 90, pan: -80 }],
    [3000, null],
    [4000, { since: 4000, position: 2000 }],
    [5000, { jumps: 1, since: 5000, position: 9000 }],
    [5100, null],
    [6000, null],
  ];
  const { played, mixed } = await page.evaluate((list) => kit.mixBothWays(list), frames);
  expect(Math.max(...played)).toBeGreaterThan(0.6);
  expect(largestDifference(mixed, played)).toBeLessThan(0.01);
});
