import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { midiOf, note } from "../../../carts/visualiser/test/support.ts";
import { songFromMidi } from "../../../editor/assets/music/midi/from-midi.ts";
import { encodeSong } from "../../../editor/assets/music/song-edits.ts";
import { readSong } from "../../../runner/formats/song/read-song.ts";
import { secondsBefore, tickSeconds } from "../../../runner/formats/song/song.ts";
import { songText } from "../../../runner/formats/song/write-song.ts";
import { damaged, expectOnlyOurErrors } from "../../support/fuzz.ts";

// A tick of these files is a millisecond, until the tempo changes.
const tempo = (tick, perMinute) => ({ tick, type: "setTempo", microsecondsPerBeat: Math.round(60e6 / perMinute) });
const program = (tick, programNumber, channel = 0) => ({ tick, type: "programChange", channel, programNumber });
const control = (tick, controllerType, value) => ({ tick, type: "controller", channel: 0, controllerType, value });
const metre = (tick, numerator, denominator) => ({ tick, type: "timeSignature", numerator, denominator });

/** The song as its file would be read. */
function imported(bytes) {
  const { song, warnings } = songFromMidi(bytes, "a.mid");
  return { song: readSong(encodeSong(song), "a.song"), warnings };
}

function startsOf(song) {
  return song.order.flatMap((index, entry) => {
    const pattern = song.patterns[index];
    return pattern.notes.map(({ start }) => secondsBefore(song, entry) + start * tickSeconds(song, pattern));
  });
}

const BAND = midiOf([
  [metre(0, 3, 4), program(0, 73), control(0, 10, 32), note(0, 500, 72), note(500, 1000, 76)],
  [program(0, 33, 1), note(0, 250, 2, 1), note(0, 10, 36, 9), note(1000, 10, 42, 9)],
]);

test("instruments, drums, pan and the metre carry over", () => {
  const { song, warnings } = imported(BAND);
  expect(warnings).toEqual([]);
  expect(
    songText(song)
      .replace(/ volume=\d+/g, "")
      .split(/\n+/)
      .slice(1, -1),
  ).toEqual([
    ...["tempo 120", "beats 3", "loop A", "channel flute flute pan=-50", "channel bass bass", "channel drums drums"],
    ...[
      "pattern A bars=1",
      "  flute 1: C5 E5 -",
      "  bass 1: D0 . . . . .",
      "  drums 1: kick . .",
      "  drums 1: . . hat",
    ],
  ]);
});

test("notes keep their times through changes of tempo and metre, within a bar too", () => {
  const changes = [tempo(2000, 60), metre(4000, 7, 8), tempo(4500, 240)];
  const { song } = imported(midiOf([changes, [0, 1750, 2500, 4250, 5000, 7000].map((tick) => note(tick, 100, 60))]));
  expect(startsOf(song)).toEqual([0, 1.75, 3, 6.5, 7.25, 8.25].map((time) => expect.closeTo(time, 2)));
});

test("bars that repeat become one pattern, and the pedal holds a note", () => {
  const bars = [0, 8000].map((at) => [control(at, 64, 127), note(at, 100, 60), control(at + 7000, 64, 0)]);
  const { song } = imported(midiOf([bars.flat()]));
  expect([song.order, song.patterns[0].notes[0].length]).toEqual([[0, 0], 14 * 48]);
});

test("it says what it left out, and shares channels among too many instruments", () => {
  const many = Array.from({ length: 128 }, (_, at) => [
    program(at * 100, at, at % 8),
    ...note(at * 100, 50, 60, at % 8),
  ]);
  const bend = { tick: 0, type: "pitchBend", channel: 0, value: 8191 };
  const { song, warnings } = imported(midiOf([[bend, ...many, note(700_000, 500, 60)]]));
  expect([song.channels.length, startsOf(song).length, song.patterns[0].notes[0].key]).toEqual([16, 128, 62]);
  expect(warnings).toEqual([expect.stringContaining("first 592 seconds"), expect.stringContaining("pitch bends")]);
  expect(imported(BAND.subarray(0, -6)).warnings).toEqual([expect.stringContaining("cut short")]);
  expect(() => imported(midiOf([[]]))).toThrow("a.mid: it has no notes");
});

test.each(["midi-lenient", "midi-titles"])("the irregular files of %s become songs", (name) => {
  const folder = new URL(`../../fixtures/cases/files/${name}/`, import.meta.url);
  const files = readdirSync(folder).filter((file) => file.endsWith(".mid"));
  expect(files).toHaveLength(4);
  for (const file of files) expect(startsOf(imported(readFileSync(new URL(file, folder))).song)[0]).toBe(0);
});

test("a damaged file gives one of our errors, or a song that can be read", () => {
  expectOnlyOurErrors(
    damaged(BAND, midiOf([[tempo(0, 90), note(0, 400, 60), tempo(700, 200), note(900, 50, 9)]])),
    (bytes) => {
      const { song } = songFromMidi(bytes, "a.mid");
      expect(() => readSong(encodeSong(song), "a.song")).not.toThrow();
    },
  );
});
