import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../support/carts/test-cart.ts";
import { downloadOf, useBrowser } from "../support/pages/browser.ts";
import { colourOf, GREEN, gameOf, openPlayer, pause, playCart, press, RED, stateOf } from "../support/pages/player.ts";
import { wavOf } from "../support/sound.ts";

const browser = useBrowser();

/** Hums. The right arrow turns it from red to green, and X breaks it. */
const GAME = {
  "hum.wav": wavOf(4410, (index) => 0.5 * Math.sin((index * Math.PI) / 49)),
  "main.ts": gameOf(
    'if (sm.smGetKeyState(S.SMK_RIGHT)) state.colour = 0xff00ff00; if (sm.smGetKeyState(S.SMK_X)) throw new Error("X");',
    'sm.smSFXPlay(sm.smSFXLoad("hum.wav"), 100, 0, 1, true);',
  ),
};

/** What ffmpeg finds in a download. `colours` has the mean [r, g, b] of each frame. */
function examine({ name, bytes }) {
  const path = join(folderWith({ [name]: bytes }), name);
  const run = (tool, args) =>
    execFileSync(tool, ["-v", "error", "-i", path, ...args.split(" ")], { maxBuffer: 1 << 28 });
  const { streams, format } = JSON.parse(run("ffprobe", "-show_streams -show_format -of json"));
  const pixels = run("ffmpeg", "-an -vsync 0 -s 1x1 -pix_fmt rgb24 -f rawvideo -");
  const colours = Array.from({ length: pixels.length / 3 }, (_, at) => [...pixels.subarray(3 * at, 3 * at + 3)]);
  const samples = () => new Float32Array(new Uint8Array(run("ffmpeg", "-af pan=mono|c0=c0 -f f32le -")).buffer);
  return { streams, seconds: Number(format.duration), colours, samples };
}

const about = (colour) => colour.map((level) => expect.closeTo(level, -1.8));
const badgeOf = (page) => page.locator(".capture");

async function recordedSeconds(page) {
  return Number(/0:(\d\d) \//.exec(await badgeOf(page).textContent())[1]);
}

async function recordTurningGreen(page, label, greenSeconds = 1) {
  await expect.poll(() => colourOf(page)).toEqual(RED);
  await press(page, "More");
  await press(page, label);
  await expect.poll(() => recordedSeconds(page)).toBeGreaterThanOrEqual(1);
  await page.keyboard.press("ArrowRight");
  await expect.poll(() => colourOf(page)).toEqual(GREEN);
  const turnedAt = await recordedSeconds(page);
  await expect.poll(() => recordedSeconds(page)).toBeGreaterThan(turnedAt + greenSeconds);
}

/** Moves the page's clock on, as nobody would wait for a limit. */
function skip(page, ms) {
  return page.evaluate((ms) => {
    const now = performance.now.bind(performance);
    performance.now = () => now() + ms;
  }, ms);
}

test("a screenshot is the screen; a GIF shows the play, leaves out a pause, and is saved when it is full", async () => {
  const page = await openPlayer(browser);
  const fetched = [];
  page.context().on("request", (request) => fetched.push(request.url()));
  await playCart(page, GAME);
  const screenshot = examine(await downloadOf(page, () => page.keyboard.press("Alt+S")));
  expect(screenshot).toMatchObject({ streams: [{ codec_name: "png", width: 64, height: 48 }], colours: [about(RED)] });
  expect(fetched.join()).not.toMatch(/capture|gif/);
  await recordTurningGreen(page, "Start or stop a GIF");
  await pause(page);
  await skip(page, 100_000);
  const { frame } = await stateOf(page);
  await press(page, "Resume");
  await expect.poll(async () => (await stateOf(page)).frame).toBeGreaterThan(frame + 2);

  const file = await downloadOf(page, () => skip(page, 30_000));
  const { streams, seconds, colours } = examine(file);
  expect(file.name).toMatch(/\.gif$/);
  expect(streams).toMatchObject([{ codec_name: "gif", width: 640, height: 480 }]);
  expect(colours).toEqual([about(RED), about(GREEN)]);
  expect(seconds).toBeGreaterThan(32);
  expect(seconds).toBeLessThan(100);
  await expect.poll(() => page.locator(".toast").textContent()).toMatch(/^The recording is full\. Saved/);
});

test("a video has the picture, the sound even while muted, and a length, and outlives an error", async () => {
  const page = await openPlayer(browser);
  await playCart(page, GAME);
  await press(page, "Mute");
  // The browser drops the frames that it has yet to encode when a video stops: on a busy machine, a second's worth or two.
  await recordTurningGreen(page, "Start or stop a video", 5);
  const { streams, seconds, colours, samples } = examine(await downloadOf(page, () => page.keyboard.press("x")));
  expect(streams.map((stream) => stream.codec_name).sort()).toEqual(["opus", "vp8"]);
  expect(streams).toContainEqual(expect.objectContaining({ width: 960, height: 720 }));
  expect([colours[0], colours.at(-1)]).toEqual([about(RED), about(GREEN)]);
  expect(seconds).toBeGreaterThan(1);
  const levels = samples().map(Math.abs).sort();
  expect(levels[Math.floor(levels.length * 0.95)]).toBeCloseTo(0.5, 1);
  await badgeOf(page).waitFor({ state: "detached" });
});
