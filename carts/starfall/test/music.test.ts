import { readFileSync } from "node:fs";
import { loadCart } from "smelt-console/test";
import { expect, onTestFinished, test } from "vitest";
import loops from "../music/loops.json";
import { FOLDER } from "./support.ts";

/** A twentieth of a second. */
const SPAN = 2205;

const JUKEBOX = `
import { playMusic } from "./audio.ts";
import { sm } from "./system.ts";
playMusic(SONG);
sm.smUpdateFunc(() => {});
await sm.smMainLoop();`;

/** The song as the game's own audio.ts plays it, up to a second past its first loop. */
async function listenTo(song) {
  const paths = ["audio.ts", "system.ts", "music/loops.json", ...Object.keys(loops).map((name) => `music/${name}.ogg`)];
  const files = Object.fromEntries(paths.map((path) => [path, readFileSync(new URL(path, FOLDER))]));
  const cart = await loadCart({ ...files, "main.ts": JUKEBOX.replace("SONG", JSON.stringify(song)) });
  onTestFinished(() => cart.dispose());
  cart.step(Math.ceil(loops[song].end / 735) + 60);
  return cart.audio().left;
}

/** How far the stretch before one sample is from that before another, as a share of its loudness. */
function mismatch(samples, first, second) {
  const [a, b] = [first, second].map((end) => samples.subarray(end - SPAN, end));
  return Math.hypot(...a.map((sample, at) => sample - b[at])) / Math.hypot(...a);
}

test.each(Object.keys(loops))("the %s music goes back to its loop's start without a seam", async (song) => {
  const { start, end } = loops[song];
  const samples = await listenTo(song);
  expect(samples.subarray(end, end + SPAN)).toEqual(samples.subarray(start, start + SPAN));
  // What leads up to the two places is alike too, but for what compression changed, and most alike at this very sample.
  const seam = mismatch(samples, start, end);
  expect(seam).toBeLessThan(0.25);
  for (const slip of [-1, 1]) expect(mismatch(samples, start + slip, end)).toBeGreaterThan(seam);
});
