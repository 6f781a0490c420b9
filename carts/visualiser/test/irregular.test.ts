import { readFileSync } from "node:fs";
import fc from "fast-check";
import { parseMidi } from "midi-file";
import { expect, test } from "vitest";
import { mendEvents } from "../song/mend-track.ts";
import { midiOf, note, open } from "./support.ts";

const caseFile = (path) =>
  new Uint8Array(readFileSync(new URL(`../../../test/fixtures/cases/files/${path}`, import.meta.url)));

test.each(["longkey", "longtempo", "pad", "seq2"])("%s.mid plays its note", async (name) => {
  const cart = await open(caseFile(`midi-lenient/${name}.mid`), { tfps: 10 });
  cart.step(3);
  expect([cart.exports.state.duration, cart.audio().left.some((sample) => sample > 0.01)]).toEqual([1, true]);
});

test("a wrong length, padding between tracks and a clock message lose no note", async () => {
  const [header, track] = [midiOf([[], []]).subarray(0, 14), midiOf([[note(0, 2000, 60)]]).subarray(14)];
  const first = [...Buffer.from("MTrk"), 0, 0, 0, 3, 0, 0xf8, 0, 0xff, 0x2f, 0, 0x1a, 0x1a];
  const cart = await open(Uint8Array.of(...header, ...first, ...track, 0x1a, 0x1a, 0x1a));
  expect([cart.exports.state.duration, cart.messages]).toEqual([2.5, []]);
});

test.each([
  ["latin1-3", "Été à Paris", ""],
  ["sjis-one", "Theme of 桜", "桜"],
  ["sjis", "夜空のメロディ", "夜空のメロディ"],
  ["utf8", "夜空のメロディ", "夜空のメロディ"],
])("title-%s.mid is called %s", async (name, title, missing) => {
  const cart = await open(caseFile(`midi-titles/title-${name}.mid`));
  expect(cart.title).toBe(title);
  expect(cart.messages.map(({ text }) => text)).toEqual(
    missing ? [expect.stringMatching(`lacks ${missing}.*font1`)] : [],
  );
});

test("mending leaves a sound track as it is, and ends on any other", () => {
  const file = midiOf([
    [{ tick: 0, type: "setTempo", microsecondsPerBeat: 400_000 }, note(0, 300, 60), note(200, 9, 62)],
  ]);
  const events = file.subarray(22);
  expect(parseMidi(file).tracks[0]).toHaveLength(6);
  expect(mendEvents(events)).toEqual(events);
  const byte = fc.oneof(fc.constantFrom(0, 0xff, 0x51, 0x58, 0x2f, 0xf8, 0xf2, 0x90), fc.nat(255));
  const property = fc.property(fc.array(byte, { maxLength: 40 }), (bytes) => {
    expect(mendEvents(Uint8Array.from(bytes)).length).toBeLessThanOrEqual(bytes.length * 2 + 4);
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 200) });
});
