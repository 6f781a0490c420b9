import { expect, test } from "vitest";
import { programOf } from "../../runner/compile/bundle/compile.ts";
import { cartFromFiles, packCart } from "../../runner/formats/cart/cart.ts";
import { loadEsbuild } from "../../runner/node/esbuild.ts";
import { filesOf, opening } from "../support/machine.ts";
import { useBrowser } from "../support/pages/browser.ts";
import { ffmpegToFile, wavOf } from "../support/sound.ts";

const browser = useBrowser({ flags: ["--autoplay-policy=document-user-activation-required"] });

/** Loops one sound, and shows its position as the title. L and R pan it, and S makes one frame slow. */
const main = (loopPoints) => `${opening()}
  sm.smNoSuspend(true);
  const fx = sm.smSFXLoad("sound");
  ${loopPoints ? `sm.smSFXSetLoopPoint(fx, ${loopPoints});` : ""}
  const chn = sm.smSFXPlay(fx, 100, 0, 1, true);
  sm.smUpdateFunc(() => {
    const hit = (key) => sm.smGetKeyState(key) === S.SMKST_HIT;
    if (hit(S.SMK_L)) sm.smChannelPan(chn, -100);
    if (hit(S.SMK_R)) sm.smChannelPan(chn, 50);
    if (hit(S.SMK_S)) for (let count = 0; count < 3e6; count++);
    sm.smWinTitle(String(sm.smChannelGetPosf(chn)));
  });
  await sm.smMainLoop();`;

/** In the page: listens to each side of howler's master gain, from when there is one. */
function installProbe() {
  let sides = null;
  window.heard = () => {
    const { ctx, masterGain } = window.Howler ?? {};
    if (!masterGain) return [[0], [0]];
    if (!sides) {
      const splitter = masterGain.connect(new ChannelSplitterNode(ctx, { numberOfOutputs: 2 }));
      sides = [0, 1].map((side) => splitter.connect(new AnalyserNode(ctx, { fftSize: 32768 }), side));
    }
    return sides.map((analyser) => {
      const samples = new Float32Array(analyser.fftSize);
      analyser.getFloatTimeDomainData(samples);
      return samples;
    });
  };
  // Through the log, as Playwright's other ways of looking at a page count as a gesture.
  setInterval(() => console.log(`${window.Howler?.ctx?.state} at ${Number.parseInt(document.title, 10)} s`), 100);
}

async function open(sound, { loopPoints, prepare } = {}) {
  const page = await browser.newPage();
  const log = [];
  page.on("console", (message) => log.push(message.text()));
  const cart = cartFromFiles(filesOf({ "main.ts": main(loopPoints), sound }), "sound");
  const body = Buffer.from(packCart(cart, await programOf(cart, loadEsbuild)));
  await page.route("**/sound.dtp", (route) => route.fulfill({ body }));
  await page.addInitScript(installProbe);
  if (prepare) await page.addInitScript(prepare);
  await page.goto(browser.url("play/?cart=sound.dtp"));
  return {
    page,
    log,
    shown: async () => Number.parseFloat(await page.title()),
    /** The peak of each side over the last 40 ms or so, to two places. */
    levels: () => page.evaluate(() => heard().map((side) => Math.round(Math.max(...side.slice(-2048)) * 100) / 100)),
  };
}

test("sound is present, pan moves it, and pausing or muting silences it", async () => {
  const { page, levels } = await open(wavOf(4410, (index) => Math.sin((index * Math.PI) / 50) / 2));
  await page.mouse.click(400, 300);
  await expect.poll(levels).toEqual([0.5, 0.5]);
  for (const [key, expected] of [
    ["l", [0.5, 0]],
    ["r", [0.25, 0.5]],
    ["Alt+p", [0, 0]],
    ["Alt+p", [0.25, 0.5]],
    ["Alt+m", [0, 0]],
    ["Alt+m", [0.25, 0.5]],
  ]) {
    await page.keyboard.press(key);
    await expect.poll(levels, { message: key }).toEqual(expected);
  }
});

test("a long Ogg waits for a gesture, joins in where the game is, and follows a loaded state", async () => {
  // The level of this tone tells how far it has played.
  const SECONDS = 100;
  const rising = `-f lavfi -i aevalsrc=sin(3000*t)*t/${SECONDS}:s=22050:d=${SECONDS} -c:a libvorbis`;
  const { page, log, shown } = await open(ffmpegToFile(rising, "a.ogg"));
  const gap = () =>
    page.evaluate((seconds) => {
      const power =
        heard()[0]
          .slice(-4096)
          .reduce((sum, sample) => sum + sample * sample, 0) / 4096;
      return Math.abs(Math.sqrt(2 * power) * seconds - Number.parseFloat(document.title));
    }, SECONDS);
  await expect.poll(() => log).toContain("suspended at 1 s");
  await page.mouse.click(400, 300);
  await page.keyboard.press("Alt+k");
  await expect.poll(gap).toBeLessThan(0.3);
  const saved = await shown();
  await expect.poll(shown).toBeGreaterThan(saved + 2);
  await page.keyboard.press("Alt+l");
  await page.getByText("State loaded").waitFor();
  await expect.poll(gap).toBeLessThan(0.3);
});

test("the loop after an intro has no gap, at its seams or in a slow frame", async () => {
  const sound = wavOf(12_000, (index) => (index < 4000 ? -0.5 : index < 8000 ? 0.5 : 0));
  const { page, shown } = await open(sound, { loopPoints: "4100, 7900" });
  const lowest = () => page.evaluate(() => Math.min(...heard()[0]));
  await page.mouse.click(400, 300);
  await expect.poll(lowest).toBeCloseTo(0.5);
  await page.keyboard.press("s");
  for (let look = 0, last = await shown(); look < 10; look++, last = await shown()) {
    expect(await lowest()).toBeGreaterThan(0.45);
    await expect.poll(shown).not.toBe(last);
  }
});

test("the game runs without an audio device", async () => {
  const prepare = () => {
    window.AudioContext = class {
      constructor() {
        throw new DOMException("No device", "NotSupportedError");
      }
    };
  };
  const { page, shown } = await open(
    wavOf(100_000, () => 0.5),
    { prepare },
  );
  await page.mouse.click(400, 300);
  await expect.poll(shown).toBeGreaterThan(0.5);
});
