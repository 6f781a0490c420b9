import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { cartFromFiles } from "../../../runner/formats/cart/cart.ts";
import { shareLinkOf } from "../../../runner/formats/cart/share-link.ts";
import { readSong } from "../../../runner/formats/song/read-song.ts";
import { songText } from "../../../runner/formats/song/write-song.ts";
import { readSound } from "../../../runner/formats/sound/read.ts";
import { decodeWhole } from "../../../runner/formats/sound/sound.ts";
import { encodeLoopingWav } from "../../../runner/formats/sound/wav-encode.ts";
import { filesOf } from "../../support/machine.ts";
import { RATE, songOf, soundOf } from "../../support/songs.ts";

const CARTS = new URL("../../../carts/", import.meta.url);
const hashOf = (song) => {
  const [left, right] = decodeWhole(soundOf(song));
  return createHash("sha256").update(left).update(right).digest("hex").slice(0, 16);
};

test("a song of version 1 has the samples that it always had", () => {
  const bytes = readFileSync(new URL("../../fixtures/released/song-v1.song", import.meta.url));
  const chips = songOf(
    ...["play a", "channel a square", "channel b pulse", "channel c triangle", "pattern a bars=1 beats=1"],
    ...["a 1: C5", "b 1: E4", "c 1: C3"],
  );
  expect([readSong(bytes, "v1"), chips].map(hashOf)).toEqual(["4ebefa9419d95806", "ba91f53dd861b14e"]);
});

test("the examples' songs are as the editor writes them", () => {
  const paths = ["survivors/music/", "starfall/music/", "platformer/sound/", "lanterns/sound/"].flatMap((folder) =>
    readdirSync(new URL(folder, CARTS)).flatMap((name) => (name.endsWith(".song") ? folder + name : [])),
  );
  expect(paths).toContain("survivors/music/night.song");
  for (const path of paths) {
    const bytes = readFileSync(new URL(path, CARTS));
    expect(songText(readSong(bytes, path)), path).toBe(`${bytes}`.replaceAll("\r\n", "\n"));
  }
});

test("a game with a minute of music takes a tenth of a share link", () => {
  const files = { "main.ts": "hello/main.ts", "night.song": "survivors/music/night.song" };
  const read = Object.entries(files).map(([name, path]) => [name, readFileSync(new URL(path, CARTS))]);
  const link = shareLinkOf(cartFromFiles(filesOf(Object.fromEntries(read)), "game"), new URL("https://example.com/"));
  expect(link.length).toBeLessThan(3200);
});

test("a WAV file keeps a song's loop", () => {
  const sound = soundOf(songOf("play a", "loop a", "channel c square", "pattern a bars=1 beats=1", "c 1: C4"));
  const [left, right] = decodeWhole(sound);
  const wav = readSound(encodeLoopingWav({ sampleRate: RATE, left, right }, sound.loop), "a.wav");
  expect([wav.length, wav.loop]).toEqual([sound.length, sound.loop]);
});
