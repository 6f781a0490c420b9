import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { encodeText } from "../../../runner/base/text.ts";
import { readSong } from "../../../runner/formats/song/read-song.ts";
import { defaultsOf, INSTRUMENTS, rangeOf } from "../../../runner/formats/song/settings.ts";
import { isSong } from "../../../runner/formats/song/signature.ts";
import { DRUM_TICKS, sortNotes } from "../../../runner/formats/song/song.ts";
import { songText } from "../../../runner/formats/song/write-song.ts";
import { damaged, expectOnlyOurErrors, FUZZ } from "../../support/fuzz.ts";
import { songOf, soundOf, textOf } from "../../support/songs.ts";

const SAMPLE = textOf(
  "# Café waltz",
  "tempo 92.5",
  "beats 3",
  "play start",
  "loop verse verse",
  "",
  "# The tune",
  "channel tune flute pan=-20 attack=10",
  "channel beat drums kick.decay=200",
  "",
  "pattern start bars=1 beats=2 tempo=60",
  "  tune 1: C#4~200 .",
  "",
  "pattern verse bars=4",
  "  tune 1,3: C4 - E4+G4@50 . A4 A#4",
  "  beat 1-4: kick . .",
);
const read = (bytes) => readSong(bytes, "a.song");
const notesOf = (line, instrument = "piano") =>
  songOf("play a", `channel c ${instrument}`, "pattern a", line).patterns[0].notes.map(
    ({ key, start, length, velocity }) => [key, start, length, velocity].join(" "),
  );

describe("reading", () => {
  test("gives the order, the settings and the notes, and writing gives the same text", () => {
    const song = read(encodeText(SAMPLE));
    expect(song).toMatchObject({ tempo: 92.5, beats: 3, order: [0, 1, 1], loopStart: 1 });
    expect(song.channels.map(({ settings }) => settings)).toEqual([{ pan: -20, attack: 10 }, { "kick.decay": 200 }]);
    expect(song.patterns[0]).toMatchObject({ beats: 2, tempo: 60, notes: [{ key: 61, start: 0, length: 200 }] });
    expect(song.patterns[1].notes).toHaveLength(14);
    expect(songText(song)).toBe(SAMPLE);
  });

  test.each([
    ["c 2: A4 - . Bb3@40", ["69 192 96 100", "58 336 48 40"]],
    ["c 1: . c4 | - - D4~5+e♭4 . |", ["60 96 192 100", "62 288 5 100", "63 288 48 100"]],
    ["c 1: C4*2 -*3 .*7 # triplets, in C#", ["60 0 16 100", "60 16 64 100"]],
    ["\tc\t1 , 3 - 4 :\u00a0B8", ["119 0 192 100", "119 384 192 100", "119 576 192 100"]],
  ])("%s", (line, notes) => expect(notesOf(line)).toEqual(notes));

  test("takes other encodings and line ends, and comments above the first line", () => {
    const texts = [
      `\ufeff${SAMPLE}`,
      SAMPLE.replaceAll("\n", "\r\n"),
      SAMPLE.replaceAll("\n", " \r"),
      `\n#\n${SAMPLE}`,
    ];
    const utf16 = Buffer.from(`\ufeff${SAMPLE}`, "utf16le");
    for (const bytes of [...texts.map(encodeText), utf16, Buffer.from(utf16).swap16()]) {
      expect(isSong(bytes)).toBe(true);
      expect(read(bytes).patterns).toEqual(read(encodeText(SAMPLE)).patterns);
    }
    for (const other of ["", "# smelt-song 1", "a smelt-song 1"]) expect(isSong(encodeText(other))).toBe(false);
  });

  test.each(
    [
      ["smelt-song 1", "smelt-song 2", "line 1: this song has version 2, which needs a newer"],
      ["smelt-song 1", "smelt-song", "line 1: this is not a song's first line"],
      ["92.5", "92,5", 'line 3: a tempo is a number from 20 to 999, such as 120 or 92.5, not "92,5"'],
      ["beats 3", "tempo 3", 'line 4: "tempo" is already on line 3'],
      ["beats 3", "metre 3", 'line 4: "metre" means nothing here'],
      ["verse verse", "verse chorus", 'line 6: there is no pattern "chorus"'],
      ["flute", "oboe", 'line 9: "oboe" is not an instrument'],
      ["pan=-20", "pan=-200", 'line 9: pan is a whole number from -100 to 100, not "-200"'],
      ["pan=-20", "constructor=1", 'line 9: "constructor" is not a setting of flute. It has volume, pan'],
      ["channel beat", "channel tune", 'line 10: a channel cannot be called "tune": the name "tune" is taken'],
      ["C#4~200", "H4", 'line 13: "H4" is not a note'],
      ["C#4~200", "C9", "line 13: C9 is out of range"],
      ["C#4~200", "-", 'line 13: "-" has no note to hold'],
      [". A4", "A4", "line 16: a bar has 5 steps"],
      ["tune 1,3", "tune 1,5", 'line 16: a bar of this pattern is a whole number from 1 to 4, not "5"'],
      ["tune 1,3", "bass 1,3", 'line 16: there is no channel "bass"'],
      ["kick . .", "kick | kick", "line 17: these notes go past the pattern's 4 bars"],
      ["kick . .", "C4", 'line 17: "C4" is not a drum'],
      ["play start\nloop verse verse", "", "nothing is played"],
      ["C#4~200", "C#4~30000", "a song lasts 10 minutes at most"],
      ["verse verse", "verse ".repeat(80), "a song lasts 10 minutes at most"],
      ["kick . .", `${"kick+".repeat(400)}kick*144`, "line 17: a song has 50000 notes at most"],
      ["kick . .", `${"kick+".repeat(20)}kick*144`, 'the pattern "verse" has over 1000 notes a second'],
      ["# The tune", "#".repeat(2 ** 20), "a song has 1 MiB at most"],
    ].map(([from, to, message]) => [message, from, to]),
  )("refuses: %s", (message, from, to) => {
    expect(() => read(encodeText(SAMPLE.replace(from, to)))).toThrow(`a.song: ${message}`);
  });

  test("a damaged song gives a sound or one of our errors", () => {
    const words = fc.constantFrom(...SAMPLE.split(/(?=[ \n=:])/), "*", "|", "~", "@", "0", "-", "+");
    const spliced = fc
      .tuple(fc.nat(SAMPLE.length), fc.nat(6), fc.array(words, { maxLength: 3 }))
      .map(([at, cut, added]) => encodeText(SAMPLE.slice(0, at) + added.join("") + SAMPLE.slice(at + cut)));
    expectOnlyOurErrors(fc.oneof(damaged(encodeText(SAMPLE)), spliced), (bytes) => {
      const song = read(bytes);
      expect(soundOf(song).length).toBeGreaterThan(0);
      expect(read(encodeText(songText(song)))).toEqual(song);
    });
  });
});

describe("writing", () => {
  const range = (min, max) => fc.integer({ min, max });
  const channel = fc
    .tuple(fc.constantFrom(...INSTRUMENTS, "drums", "drums", "drums"), fc.array(fc.nat(), { maxLength: 3 }))
    .map(([instrument, picks]) => {
      const keys = Object.keys(defaultsOf(instrument));
      const settings = picks.map((pick) => keys[pick % keys.length]).map((key, at) => [key, rangeOf(key)[at % 2]]);
      return { instrument, settings: Object.fromEntries(settings) };
    });
  const ticks = (most) => fc.tuple(fc.constantFrom(1, 8, 12, 48), range(0, most)).map(([grid, n]) => n - (n % grid));
  const note = fc.record({
    channel: range(0, 2),
    key: range(12, 119),
    start: ticks(9999),
    length: ticks(250).map((length) => length || 12),
    velocity: fc.oneof(fc.constant(100), range(1, 100)),
  });
  const pattern = fc.record({
    bars: range(1, 4),
    beats: range(1, 7),
    notes: fc.array(note, { maxLength: 20, size: "max" }),
  });

  test("any song reads back as it was", () => {
    const property = fc.property(fc.tuple(channel, channel, channel), pattern, (channels, { bars, beats, notes }) => {
      const fitted = notes.map((each) => ({
        ...each,
        start: each.start % (bars * beats * 48),
        ...(channels[each.channel].instrument === "drums" && { key: 60 + (each.key % 12), length: DRUM_TICKS }),
      }));
      const song = {
        ...{ tempo: 120, beats: 4, order: [0], comments: [] },
        channels: channels.map((each, index) => ({ ...each, name: ["loop", "旋律", "3"][index], comments: [] })),
        patterns: [{ name: "a", bars, beats, notes: sortNotes(fitted), comments: ["a: b=c"] }],
      };
      expect(read(encodeText(songText(song)))).toEqual(song);
    });
    fc.assert(property, FUZZ);
  });

  test("changing one note of a repeated bar changes that bar's lines only", () => {
    const song = read(encodeText(SAMPLE));
    const notes = song.patterns[1].notes.map((each) =>
      each.start === 288 && !each.channel ? { ...each, key: 62 } : each,
    );
    const lines = songText({ ...song, patterns: song.patterns.with(1, { ...song.patterns[1], notes }) }).split("\n");
    expect(lines.filter((line) => !SAMPLE.split("\n").includes(line))).toEqual([
      "  tune 1: C4 - E4+G4@50 . A4 A#4",
      "  tune 3: D4 - E4+G4@50 . A4 A#4",
    ]);
  });
});
