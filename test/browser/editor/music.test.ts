import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { midiOf, note } from "../../../carts/visualiser/test/support.ts";
import { cartFromFiles } from "../../../runner/formats/cart/cart.ts";
import { shareLinkOf } from "../../../runner/formats/cart/share-link.ts";
import { readSong } from "../../../runner/formats/song/read-song.ts";
import { decodeWhole } from "../../../runner/formats/sound/sound.ts";
import { encodeWav } from "../../../runner/formats/sound/wav-encode.ts";
import { artistWith, probingGame } from "../../support/graphics/artist.ts";
import { filesOf } from "../../support/machine.ts";
import { downloadOf, useBrowser } from "../../support/pages/browser.ts";
import { keyHeard, RATE, samplesOf, soundOf, textOf } from "../../support/songs.ts";

const browser = useBrowser();

const PLAYS = probingGame(0, 0).replace("// assets", 'sm.smSFXPlay(sm.smSFXLoad("tune.song"), 100, 0, 1, true); //');
const hashOf = (bytes) => createHash("sha256").update(bytes).digest("hex");

/** In the page: `gameHz()` is the game's strongest frequency, and `toolSound` the last thing that the tool played. */
function installEars() {
  let analyser = null;
  window.gameHz = () => {
    const { ctx, masterGain } = window.Howler;
    analyser ??= masterGain.connect(new AnalyserNode(ctx, { fftSize: 8192, smoothingTimeConstant: 0 }));
    const levels = new Float32Array(analyser.frequencyBinCount);
    analyser.getFloatFrequencyData(levels);
    return (levels.indexOf(Math.max(...levels)) * ctx.sampleRate) / analyser.fftSize;
  };
  const { start } = AudioBufferSourceNode.prototype;
  AudioBufferSourceNode.prototype.start = function (...times) {
    if (this.context !== window.Howler.ctx) window.toolSound = [...this.buffer.getChannelData(0).subarray(0, 4096)];
    start.apply(this, times);
  };
}

test("a song is written with the mouse and the keys, heard in the running game, exported and imported", async () => {
  const tune = textOf("loop A", "channel square square", "channel drums drums", "pattern A bars=1", "square 1: A4");
  const author = await artistWith(browser, { "main.ts": PLAYS, "tune.song": tune });
  const { page } = author;
  await page.evaluate(installEars);
  const gameKey = async () => Math.round(69 + 12 * Math.log2((await page.evaluate(() => gameHz())) / 440));
  const toolKey = async () => Math.round(keyHeard(Float32Array.from(await page.evaluate(() => toolSound))));
  await author.scoreTo(1);
  await expect.poll(gameKey).toBe(69);

  await author.open("tune.song");
  const roll = page.getByRole("application", { name: "Piano roll" });
  for (const key of ["Control+a", "Shift+ArrowUp"]) await roll.press(key);
  expect(await toolKey()).toBe(81);
  await expect.poll(gameKey).toBe(81);
  await author.untilApplied("Assets swapped");
  expect(await author.exported("score")).toBe(1);
  await author.click("Play the song");
  await expect.poll(() => page.evaluate(() => [toolSound.length, Howler._muted])).toEqual([2048, true]);
  await page.keyboard.press("Space");
  expect(await page.evaluate(() => Howler._muted)).toBe(false);
  await author.click("Pause");

  await author.click("Add a pattern");
  await author.choose("menuitem", "New pattern");
  for (const key of ["z", "c"]) await page.keyboard.press(key);
  expect(await toolKey()).toBe(64);
  await page.getByLabel("Loop", { exact: true }).selectOption("from B");
  await page.getByRole("slider", { name: "Sustain" }).fill("40");
  await author.click("Channel drums");
  // The kick's row is the lowest, and the bar is shared by sixteen steps.
  const { x, y, width, height } = await roll.locator("canvas").boundingBox();
  await page.mouse.click(x + 66 + (8.5 * (width - 66)) / 16, y + height - 36);
  const handle = await page.getByTitle("Drag to set the attack").boundingBox();
  await page.mouse.move(handle.x + 8, handle.y + 8);
  await page.mouse.down();
  await page.mouse.move(handle.x + 200, handle.y);
  await page.mouse.up();
  const written = (await author.savedFiles()).get("tune.song");
  expect(`${Buffer.from(written)}`).toBe(
    textOf(
      ...["tempo 120", "beats 4", "play A", "loop B", ""],
      ...["channel square square sustain=40", "channel drums drums kick.attack=4000", ""],
      ...["pattern A bars=1", "  square 1: A5 - - -", ""],
      ...["pattern B bars=1", "  square 1: C4 E4 . . . . . .", "  drums 1: . . kick ."],
    ),
  );

  await author.click("Export WAV");
  const wav = await downloadOf(page, () => author.choose("menuitem", "Once through, to its end"));
  const [left, right] = samplesOf(readSong(written, "tune.song"));
  expect([wav.name, hashOf(wav.bytes)]).toEqual(["tune.wav", hashOf(encodeWav({ sampleRate: RATE, left, right }))]);

  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), author.click("Import MIDI…")]);
  await chooser.setFiles({ name: "a.mid", mimeType: "audio/midi", buffer: Buffer.from(midiOf([[note(0, 9000, 60)]])) });
  await expect.poll(author.facts).toContain("0:10.0 song");
  await page.keyboard.press("Control+z");
  await expect.poll(author.facts).toContain("0:04.0 song · loops from 0:02.0");
});

test("a song in a share link has the same samples as in Node, bit for bit", async () => {
  const bytes = readFileSync(new URL("../../fixtures/released/song-v1.song", import.meta.url));
  const [left] = decodeWhole(soundOf(readSong(bytes, "tune.song")));
  const page = await browser.newPage();
  await page.addInitScript(() => {
    const { copyToChannel } = AudioBuffer.prototype;
    AudioBuffer.prototype.copyToChannel = function (block, channel, at) {
      copyToChannel.call(this, block, channel, at);
      if (at + block.length === this.length) window.whole = this;
    };
  });
  const cart = cartFromFiles(filesOf({ "main.ts": PLAYS, "tune.song": bytes }), "tune");
  await page.goto(shareLinkOf(cart, new URL(browser.url("play/"))));
  await page.waitForFunction(() => window.whole);
  const digest = await page.evaluate(async () => [
    ...new Uint8Array(await crypto.subtle.digest("SHA-256", whole.getChannelData(0))),
  ]);
  expect(Buffer.from(digest).toString("hex")).toBe(hashOf(left));
});

test("an edited sound plays on until the new one has arrived", async () => {
  const entry = fileURLToPath(new URL("../../../runner/audio/voice-player.ts", import.meta.url));
  const { outputFiles } = await build({ entryPoints: [entry], bundle: true, write: false, globalName: "kit" });
  const page = await browser.newPage();
  await page.addScriptTag({ content: outputFiles[0].text });
  const levels = await page.evaluate(async (rate) => {
    const [context, clock] = [new OfflineAudioContext(2, rate, rate), { tick: 0 }];
    Object.defineProperties(context, { state: { value: "running" }, currentTime: { get: () => clock.tick / rate } });
    const player = new kit.VoicePlayer(context.destination);
    const sound = (id) => ({ id, rate, length: rate });
    const send = (id, level) =>
      player.receive({ kind: "samples", sound: sound(id), samples: [new Float32Array(rate).fill(level)] });
    const frame = (tick, id) => {
      const voice = {
        channel: 1,
        jumps: id,
        sound: sound(id),
        since: tick,
        position: tick,
        volume: 100,
        pan: 0,
        pitch: 1,
      };
      clock.tick = tick;
      player.receive({ kind: "frame", tick, voices: [voice] });
    };
    send(1, 0.25);
    frame(1000, 1);
    player.receive({ kind: "forget", id: 1 });
    frame(10_000, 2);
    send(2, 0.5);
    frame(20_000, 2);
    const heard = (await context.startRendering()).getChannelData(0);
    return [Math.min(...heard.subarray(3000, 40_000)), heard[20_000], heard[30_000]];
  }, RATE);
  expect(levels).toEqual([0.25, 0.25, 0.5].map((level) => expect.closeTo(level)));
});
