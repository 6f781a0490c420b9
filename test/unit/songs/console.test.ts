import { expect, test } from "vitest";
import { OfflineMixer } from "../../../runner/audio/offline-mixer.ts";
import { RemoteOutput } from "../../../runner/audio/remote-output.ts";
import { neededFeatures } from "../../../runner/formats/cart/needed-features.ts";
import { filesOf, opening, prepareCart, startCart } from "../../support/machine.ts";
import { between, keyHeard, peakOf, RATE, textOf } from "../../support/songs.ts";

/** Half a second of C5, and then A4 and `last` in turn, half a second each. */
const tune = (last = "E5") =>
  textOf(
    ...["play start", "loop verse", "channel c square release=5"],
    ...["pattern start bars=1 beats=1", "c 1: C5", "pattern verse bars=1 beats=2", `c 1: A4 ${last}`],
  );
const game = (start) => `${opening()}
  export const state = { frames: 0 };
  ${start};
  sm.smUpdateFunc(() => { state.frames++; });
  await sm.smMainLoop();`;
const playing = (loop) => game(`sm.smSFXPlay(sm.smSFXLoad("tune.song"), 100, 0, 1, ${loop})`);

async function listenTo(main, song = tune()) {
  const audio = new OfflineMixer();
  const files = { "main.ts": main, "tune.song": song };
  const cart = await startCart(files, { audio });
  return {
    ...cart,
    edit: (text) => cart.machine.replaceFiles(filesOf({ ...files, "tune.song": text })),
    /** The key in the middle of each half second, or 0 for silence. */
    keys(halves) {
      const from = audio.length;
      cart.step(30 * halves);
      const { left } = audio.read(from);
      const parts = Array.from({ length: halves }, (_, half) => between(left, half / 2 + 0.2, half / 2 + 0.25));
      return parts.map((part) => (peakOf(part) > 0 ? Math.round(keyHeard(part, 66, 80)) : 0));
    },
  };
}

test("a song repeats its loop after the intro, and played once it ends there", async () => {
  expect((await listenTo(playing(true))).keys(7)).toEqual([72, 69, 76, 69, 76, 69, 76]);
  expect((await listenTo(playing(false))).keys(4)).toEqual([72, 69, 76, 0]);
});

test("the kit's music finds a song by its name", async () => {
  const cart = await listenTo(game('music("tune")').replace("export", 'import { music } from "smelt/kit"; export'));
  expect(cart.keys(6)).toEqual([72, 69, 76, 69, 76, 69]);
});

test("an edit is heard from where the song has got to, also after one that did not load", async () => {
  const cart = await listenTo(playing(true));
  cart.keys(2);
  expect(cart.edit(tune("G5"))).toEqual([]);
  expect(cart.keys(2)).toEqual([79, 69]);
  cart.edit(tune("F"));
  expect(cart.lines("warning")).toEqual(['tune.song: line 8: "F" is not a note, such as C4, F#3 or Bb2']);
  expect(cart.keys(2)).toEqual([79, 69]);
  expect(cart.edit(tune("F5"))).toEqual([]);
  expect([cart.keys(2), cart.exports().state.frames]).toEqual([[77, 69], 240]);
});

test("a cart starts without waiting for a long song to be made", async () => {
  const messages = [];
  const audio = new RemoteOutput({ post: (message) => messages.push(message) });
  const long = tune().replace("loop verse", `loop ${"verse ".repeat(500)}`);
  const cart = await prepareCart({ "main.ts": playing(true), "tune.song": long }, { audio });
  cart.machine.start();
  const blocks = messages.filter(({ kind }) => kind === "samples");
  expect(blocks[0].sound.length).toBeGreaterThan(500 * RATE);
  expect(blocks.reduce((sum, { samples }) => sum + samples[0].length, 0)).toBeLessThan(50 * RATE);
});

test("the page gets the samples of a looping song that is later played once", async () => {
  const messages = [];
  const audio = new RemoteOutput({ post: (message) => messages.push(message) });
  const main = game('const fx = sm.smSFXLoad("tune.song"); export const play = () => sm.smSFXPlay(fx)');
  const cart = await startCart({ "main.ts": main, "tune.song": tune() }, { audio });
  const isSent = ({ id, length }) =>
    messages.reduce((sum, { sound, samples }) => sum + (sound?.id === id ? samples[0].length : 0), 0) === length;
  await expect.poll(() => isSent(messages[0].sound)).toBe(true);
  cart.call("play");
  const [{ sound }] = messages.findLast(({ voices }) => voices).voices;
  expect(sound.id).not.toBe(messages[0].sound.id);
  await expect.poll(() => isSent(sound)).toBe(true);
});

test("only a cart with a song, in a file or in its code, gets the synthesiser", () => {
  const names = (files, code = "") => neededFeatures({ files: filesOf(files), code }).map(({ name }) => name);
  expect([names({ "a.txt": "song" }), names({ a: tune() }), names({}, tune())]).toEqual([[], ["songs"], ["songs"]]);
});
