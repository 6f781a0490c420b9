import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { DRUMS, INSTRUMENTS } from "../../../runner/formats/song/settings.ts";
import { Sequencer } from "../../../runner/formats/song/synth/sequencer.ts";
import { decodeWhole } from "../../../runner/formats/sound/sound.ts";
import {
  between,
  hzOf,
  keyHeard,
  onsetsOf,
  peakOf,
  RATE,
  samplesOf,
  songOf,
  soundOf,
  spectrumOf,
} from "../../support/songs.ts";
import { largestDifference } from "../../support/sound.ts";

/** One bar, which lasts two seconds, with no room round it. */
const play = (channel, notes) =>
  samplesOf(songOf("play a", `channel c ${channel} reverb=0`, "pattern a bars=1", `c 1: ${notes}`));

describe("pitch and time", () => {
  test("notes start within 0.2 ms and 2 cents of where the file says, through triplets and a change of tempo", () => {
    const [left] = samplesOf(
      songOf(
        "tempo 100",
        "play a b a",
        "channel c square release=5",
        "pattern a bars=1",
        "c 1: C4 . E4 . . G#5 . .",
        "pattern b bars=1 beats=2 tempo=75",
        "c 1: A3 . Bb5 . F#6 .",
      ),
    );
    const times = [0, 0.6, 1.5, 2.4, 2.4 + 1.6 / 3, 2.4 + 3.2 / 3, 4, 4.6, 5.5];
    const keys = [60, 64, 80, 57, 82, 90, 60, 64, 80];
    const onsets = onsetsOf(left);
    expect(onsets).toHaveLength(times.length);
    for (const [index, time] of times.entries()) {
      expect(Math.abs(onsets[index] - time)).toBeLessThan(0.0002);
      expect(Math.abs(keyHeard(between(left, time + 0.1, time + 0.2)) - keys[index])).toBeLessThan(0.02);
    }
    expect([peakOf(between(left, 0.29, 0.3)) > 0.1, peakOf(between(left, 0.306, 0.6))]).toEqual([true, 0]);
  });

  test.each(INSTRUMENTS.filter((name) => name !== "drums" && name !== "noise"))(
    "%s is in tune, as loud as the others, and ends without a click",
    (name) => {
      const [left] = play(`${name} vibrato=0`, "A4 .");
      expect(Math.abs(keyHeard(between(left, 0.1, 0.25), 57, 81) - 69)).toBeLessThan(0.06);
      expect(peakOf(left)).toBeGreaterThan(0.15);
      expect(peakOf(left)).toBeLessThan(0.5);
      const end = left.findLastIndex((sample) => sample !== 0);
      expect(peakOf(left.subarray(end - 40, end))).toBeLessThan(0.001);
    },
  );

  test.each(DRUMS)("the %s is struck on time, and rings for its decay", (drum) => {
    const [left] = play(`drums ${drum}.attack=1 ${drum}.decay=200`, `. ${drum} . .`);
    expect(onsetsOf(left)).toEqual([expect.closeTo(0.5, 3)]);
    expect(left.findLastIndex((sample) => sample !== 0) / RATE).toBeCloseTo(0.7, 2);
  });
});

describe("settings", () => {
  test("the envelope rises, falls to its sustain, and is released", () => {
    const [left] = play("triangle attack=200 decay=300 sustain=40 release=400", "A5 .");
    const top = peakOf(left);
    const at = (time) => peakOf(between(left, time - 0.001, time + 0.001)) / top;
    expect([0.1, 0.2, 0.6, 0.99, 1.2, 1.41].map(at)).toEqual(
      [0.5, 1, 0.4, 0.4, 0.05, 0].map((n) => expect.closeTo(n, 1)),
    );
  });

  test("volume and velocity scale a note, pan moves it, and tune moves a drum", () => {
    const usual = peakOf(play("square", "A4")[0]);
    expect(peakOf(play("square volume=100", "A4@25")[0]) / usual).toBeCloseTo(0.5);
    expect(play("square pan=100", "A4").map((side) => peakOf(side) / usual)).toEqual([0, expect.closeTo(Math.SQRT2)]);
    const keyOfTom = (tune) => keyHeard(between(play(`drums hightom.tune=${tune}`, "hightom")[0], 0.15, 0.3));
    expect(keyOfTom(7) - keyOfTom(0)).toBeCloseTo(7, 1);
  });

  test("echoes come a dotted quaver apart", () => {
    const [left] = play("square echo=50 release=5", "A4 .*15");
    expect(onsetsOf(left)).toEqual([0, 0.375, 0.75, 1.125].map((time) => expect.closeTo(time, 3)));
  });
});

describe("clean sound", () => {
  test("the brightest high note has no aliases above -80 dB", () => {
    const levelAt = spectrumOf(between(play("square bright=100", "A7")[0], 0.5, 0.6));
    const hz = hzOf(105);
    for (const harmonic of [7, 9, 11]) expect(levelAt(RATE - harmonic * hz) / levelAt(hz)).toBeLessThan(1e-4);
  });

  test("a hundred loud notes at once do not clip", () => {
    const chord = Array.from({ length: 100 }, (_, index) => `${"CDEFGAB"[index % 7]}${2 + (index % 5)}`).join("+");
    const [left] = play("square volume=100", `${chord} . . .`);
    expect(peakOf(left)).toBeGreaterThan(0.8);
    expect(peakOf(left)).toBeLessThan(0.995);
  });

  test.each([
    ["that is longer than its ring", "bars=2"],
    ["that is shorter than its ring", "bars=1 beats=1"],
  ])("a loop %s sounds as the song would if it went on", (_, size) => {
    const song = songOf(
      ...["play start", "loop a", "channel c bell echo=40 decay=900", "channel d drums"],
      ...["pattern start bars=1 beats=1", "c 1: . C5", `pattern a ${size}`, "c 1: E5 G5~400", "d 1: kick snare"],
    );
    const sound = soundOf(song);
    const [left] = decodeWhole(sound);
    const [endless] = new Sequencer(song).play(2 * sound.length - sound.loop.start);
    expect(largestDifference(left, endless)).toBeLessThan(1e-6);
    const afterSeam = left.subarray(sound.loop.start);
    expect(peakOf(afterSeam)).toBeGreaterThan(0.02);
    expect(largestDifference(afterSeam, endless.subarray(sound.length))).toBeLessThan(1e-4);
    expect(peakOf(decodeWhole(sound.unlooped)[0].subarray(-1000))).toBeLessThan(1e-4);
  });
});

test("the synthesiser uses no arithmetic that differs between JavaScript engines", () => {
  const folder = new URL("../../../runner/formats/song/", import.meta.url);
  const code = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => readFileSync(new URL(name, folder), "utf8").replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, ""))
    .join("");
  expect(code).toContain("class ToneGenerator");
  expect(code.match(/\*\*|Math\.(?!(abs|floor|round|min|max|sign|sqrt|imul|PI|LN2|SQRT2)\b)\w+/g)).toBeNull();
});
