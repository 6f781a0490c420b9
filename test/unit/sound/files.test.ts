import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FileError } from "../../../runner/base/errors.ts";
import { oggPages, pageChecksum } from "../../../runner/formats/sound/ogg.ts";
import { readSound } from "../../../runner/formats/sound/read.ts";
import { decodeWhole } from "../../../runner/formats/sound/sound.ts";
import { wavHeader } from "../../../runner/formats/sound/wav-encode.ts";
import { loadVorbis } from "../../../runner/node/mixer.ts";
import { FUZZ } from "../../support/fuzz.ts";
import { readOriginal, testWithOriginals } from "../../support/inputs/original-files.ts";
import { ffmpegToFile, ffmpegToPipe, largestDifference, ramp, wavOf } from "../../support/sound.ts";

const fixture = (name) => new Uint8Array(readFileSync(new URL(`../../fixtures/sound/${name}`, import.meta.url)));
const decode = (bytes) => decodeWhole(readSound(bytes, "a"), loadVorbis);
const concat = (...parts) => new Uint8Array(Buffer.concat(parts.map((part) => Buffer.from(part, "latin1"))));
const peak = (samples) => samples.reduce((largest, sample) => Math.max(largest, sample), 0);

/** Two tones, with clicks that make Vorbis switch between its block sizes. */
const tones = (seconds) =>
  `-f lavfi -i aevalsrc=sin(2000*t)/3+lt(mod(n\\,9000)\\,9)/2|sin(5000*t)/4:s=48000:d=${seconds}`;

/** As ffmpeg hears it, a channel at a time. */
function reference(bytes, channels = 2) {
  const all = new Float32Array(ffmpegToPipe("-i - -f f32le", bytes).buffer);
  return Array.from({ length: channels }, (_, channel) => all.filter((_, index) => index % channels === channel));
}

function expectSamples(bytes, expected, tolerance) {
  const channels = decode(bytes);
  expect(channels.map((samples) => samples.length)).toEqual(expected.map((samples) => samples.length));
  for (const [channel, samples] of channels.entries()) {
    expect(peak(samples)).toBeGreaterThan(0.05);
    expect(largestDifference(samples, expected[channel])).toBeLessThanOrEqual(tolerance);
  }
}

function patched(bytes, edit) {
  const copy = bytes.slice();
  edit(new DataView(copy.buffer));
  return copy;
}

/** Changes pages and mends their checksums, as a forger would. */
function forged(bytes, edit) {
  const copy = bytes.slice();
  for (const page of [...oggPages(copy, "a")]) {
    const view = new DataView(copy.buffer, page.bytes.byteOffset, page.bytes.length);
    edit(page, view);
    view.setInt32(22, pageChecksum(page.bytes), true);
  }
  return copy;
}

describe("WAV", () => {
  test.each(["u8", "s16le", "s24le", "s32le", "f32le", "f64le"])("%s from ffmpeg", (encoding) => {
    const bytes = ffmpegToFile(`${tones(0.75)} -c:a pcm_${encoding}`, "a.wav");
    expect(readSound(bytes, "a")).toMatchObject({ rate: 48000, length: 36000, channels: 2 });
    expectSamples(bytes, reference(bytes), 1e-7);
  });

  test.each(["-f wav", "-rf64 always -f wav"])("streamed by ffmpeg %s", (format) => {
    const expected = decode(ffmpegToFile(tones(0.1), "a.wav"));
    expectSamples(ffmpegToPipe(`${tones(0.1)} ${format}`), expected, 0);
  });

  test.each([
    ["sox-8.wav", 1 / 128],
    ["sox-24.wav", 0],
    ["sox-float.wav", 0],
    ["sox-streamed.wav", 0],
    ["sox.ogg", 0.2],
  ])("%s", (name, tolerance) => expectSamples(fixture(name), decode(fixture("sox-16.wav")), tolerance));

  const wav = wavOf(100, (index) => index / 128);
  const [riff, format, data] = [wav.subarray(0, 12), wav.subarray(12, 36), wav.subarray(36)];

  test("chunks come in any order, with padding, and anything may follow", () => {
    expectSamples(concat(riff, "odd \x03\0\0\0abc\0", data, "cue \0\0\0\0", format, "TAG and junk"), decode(wav), 0);
  });

  test("sizes that were never filled in mean the rest of the file", () => {
    for (const header of [wavHeader(44100), wavHeader(44100, 0)]) {
      expectSamples(concat(header, wav.subarray(44)), decode(wav), 0);
    }
  });

  test("ffmpeg reads what we write", () => {
    expect([...reference(wavOf(50, ramp, { right: () => -2 }))[0]]).toEqual(
      Array.from({ length: 50 }, (_, i) => ramp(i)),
    );
    expect(reference(wavOf(1, () => 2, { right: () => -2 })).map(([sample]) => sample)).toEqual([32767 / 32768, -1]);
  });

  test("samples that are not numbers become silence", () => {
    const bytes = patched(fixture("sox-float.wav"), (view) => view.setFloat32(view.byteLength - 4, Number.NaN, true));
    expect(decode(bytes)[1].at(-1)).toBe(0);
  });

  test.each([
    ["cut short", wav.subarray(0, 200)],
    ["cut short", patched(wav, (view) => view.setUint32(40, 1e9, true))],
    ["no data chunk", concat(riff, format)],
    ["no format chunk", concat(riff, data)],
    ["0 channels", patched(wav, (view) => view.setUint16(22, 0, true))],
    ["0 Hz", patched(wav, (view) => view.setUint32(24, 0, true))],
    ["48 bits", patched(wav, (view) => view.setUint16(34, 48, true))],
    ["no samples", wavOf(0, ramp)],
    ["empty", new Uint8Array()],
    ["not a WAV, Ogg", concat("<html>")],
    ["MIDI", concat("MThd")],
  ])("refuses: %s", (reason, bytes) => {
    expect(() => readSound(bytes, "bad.wav")).toThrow(new RegExp(`^bad.wav: .*${reason}`));
  });
});

describe("Ogg Vorbis", () => {
  const ogg = ffmpegToFile(`${tones(2.5)} -c:a libvorbis`, "a.ogg");

  test("decodes to what ffmpeg's decoder gives, at the exact length", () => {
    expect(readSound(ogg, "a")).toMatchObject({ rate: 48000, length: 120_000, channels: 2 });
    expectSamples(ogg, reference(ogg), 1e-6);
  });

  test("a short piece that ffmpeg has copied out of a longer file loads, and is heard", () => {
    const long = ffmpegToFile("-f lavfi -i sine=440:d=20 -c:a libvorbis", "long.ogg");
    const [samples] = decode(ffmpegToFile("-ss 5.3 -i source -t 0.5 -c copy", "cut.ogg", long));
    expect(samples.length / 44_100).toBeCloseTo(0.5, 1);
    expect(Math.max(...samples)).toBeCloseTo(0.125, 1);
  });

  test.each([
    ["a pipe", () => ffmpegToPipe(`${tones(1.5)} -c:a libvorbis -f ogg`)],
    ["ffmpeg's own encoder", () => ffmpegToFile(`${tones(1.5)} -strict -2 -c:a vorbis`, "a.ogg")],
    ["a late start", () => ffmpegToFile(`${tones(1.5)} -output_ts_offset 100 -c:a libvorbis`, "a.ogg")],
    ["a long comment", () => ffmpegToFile(`${tones(1.5)} -metadata a=${"x".repeat(100_000)} -c:a libvorbis`, "a.ogg")],
    ["video beside it", () => ffmpegToFile(`-f lavfi -i color=s=32x32:d=1 ${tones(1.5)} -c:a libvorbis`, "a.ogv")],
  ])("with %s", (_, make) => {
    const bytes = make();
    const [left] = decode(bytes);
    expect(left.length).toBeGreaterThanOrEqual(72_000);
    expect(left.length).toBeLessThanOrEqual(72_000 + 1024);
    // Only the left: on the right side of its own encoder's files, ffmpeg's decoder departs from libvorbis.
    expect(largestDifference(left.subarray(0, 72_000), reference(bytes)[0])).toBeLessThan(1e-6);
  });

  test("a tag may follow", () => expectSamples(concat(ogg, "TAG title"), decode(ogg), 0));

  test("a stream that was cut without encoding it again starts where the cut is", () => {
    const cut = decode(ffmpegToFile("-ss 1.25 -i source -c copy", "a.ogg", ogg))[0];
    expect(cut.length).toBeGreaterThanOrEqual(60_000);
    expect(largestDifference(decode(ogg)[0].subarray(60_000), cut)).toBe(0);
  });

  testWithOriginals("SMELT's tap.ogg has 537 samples", () => {
    const tap = readOriginal("tap.ogg");
    expect(readSound(tap, "tap.ogg")).toMatchObject({ rate: 44100, length: 537, channels: 1 });
    const [expected] = reference(tap, 1);
    expectSamples(tap, [expected.subarray(0, 537)], 1e-6);
  });

  const withLength = (length) => forged(ogg, (page, view) => page.isLast && view.setBigInt64(6, length, true));
  const pages = [...oggPages(ogg, "a")].map((page) => page.bytes);

  test.each([
    ["claims 1099511627776 samples", withLength(1n << 40n)],
    ["claims 5 samples", withLength(5n)],
    ["claims -1 samples", withLength(-1n)],
    ["cut short", ogg.subarray(0, -10)],
    ["checksum", patched(ogg, (view) => view.setUint32(5000, 0))],
    ["missing", concat(...pages.toSpliced(3, 1))],
    ["headers", concat(pages[0])],
    ["chain.*different rates.*ffmpeg", concat(ogg, fixture("sox.ogg"))],
    ["200 channels", forged(ogg, (page) => page.isFirst && page.body.fill(200, 11, 12))],
  ])("refuses: %s", (reason, bytes) => {
    expect(() => readSound(bytes, "bad.ogg")).toThrow(new RegExp(`^bad.ogg: .*${reason}`));
  });
});

test.each(["a.wav", "a.ogg"])("5.1 in %s folds down to stereo", (name) => {
  const heard = (speaker) => {
    const tone = `-f lavfi -i aevalsrc=sin(2000*t):d=0.1 -af pan=5.1|${speaker}=c0`;
    return decode(ffmpegToFile(tone, name)).map((samples) => Math.round(peak(samples) * 10));
  };
  expect(["FL", "FC", "BR"].map(heard)).toEqual([
    [4, 0],
    [3, 3],
    [0, 3],
  ]);
});

test.each([
  ["AAC", "", "a.m4a"],
  ["AAC", " -write_id3v2 1", "a.aac"],
  ["AIFF", "", "a.aiff"],
  ["Yamaha ADPCM", " -c:a adpcm_yamaha", "a.wav"],
])("names %s%s, with the way to convert it", (format, flags, name) => {
  const bytes = ffmpegToFile(tones(0.1) + flags, name);
  expect(() => readSound(bytes, name)).toThrow(new RegExp(`^${name}: this is .*${format}.*Convert it with: ffmpeg`));
});

test("any damage gives samples or an error of ours", () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
  const scribble = (bytes, changes, span = bytes.length) => {
    for (const [at, value] of changes) bytes[at % span] = value;
    return bytes;
  };
  const [wav, ogg] = [fixture("sox-24.wav"), fixture("sox.ogg")];
  const files = fc.oneof(
    edits.map((changes) => scribble(wav.slice(), changes, 80)),
    fc.nat(100).map((length) => wav.subarray(0, length)),
    fc.nat(ogg.length).map((length) => ogg.subarray(0, length)),
    fc
      .tuple(fc.nat(2), edits)
      .map(([target, changes]) => forged(ogg, (page) => page.sequence === target && scribble(page.body, changes))),
  );
  const survives = (bytes) => {
    try {
      expect(decode(bytes).every((samples) => samples.every(Number.isFinite))).toBe(true);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
    }
  };
  fc.assert(fc.property(files, survives), { ...FUZZ, numRuns: 2 * FUZZ.numRuns });
});
