import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { neededFeatures } from "../../../runner/formats/cart/needed-features.ts";
import { addToCrc } from "../../../runner/formats/sound/codecs/flac-frame.ts";
import { mp3Frames } from "../../../runner/formats/sound/codecs/mp3-frames.ts";
import { oggPages, pageChecksum } from "../../../runner/formats/sound/ogg.ts";
import { readSound } from "../../../runner/formats/sound/read.ts";
import { decodeWhole } from "../../../runner/formats/sound/sound.ts";
import { loadVorbis } from "../../../runner/node/mixer.ts";
import { ALL_FEATURES } from "../../support/features.ts";
import { damaged, expectOnlyOurErrors } from "../../support/fuzz.ts";
import { bytesOf, caseFiles } from "../../support/inputs/case-files.ts";
import { filesOf, opening, startCart } from "../../support/machine.ts";
import { ffmpegToFile, ffmpegToPipe, largestDifference, wavOf } from "../../support/sound.ts";

const read = (bytes) => readSound(bytes, "a", ALL_FEATURES);
const decode = (bytes) => decodeWhole(read(bytes), loadVorbis);
const [COMPRESSED, ODD_OGG, LOOPS] = ["wav-compressed", "ogg-odd", "loop-points"].map((name) =>
  caseFiles(`files/${name}`),
);

const LENGTH = 15_200;
const TONES = wavOf(LENGTH, (at) => Math.sin(at / 20) / 3 + (at % 4000 < 9 ? 0.5 : 0), {
  right: (at) => Math.sin(at / 9) / 4,
  rate: 48_000,
});
const encode = (name, flags = "") => ffmpegToFile(`-i source ${flags}`.trim(), name, TONES);

/** libopus for Opus, which ffmpeg's own decoder only comes near. From a file, as a pipe loses an MP3's end padding. */
function expectAsFfmpeg(bytes, tolerance) {
  const [channels, codec] = [
    decode(bytes),
    read(bytes).format === "Opus" ? "-request_sample_fmt flt -c:a libopus " : "",
  ];
  const all = new Float32Array(ffmpegToFile(`${codec}-i source -f f32le`, "a.raw", bytes).buffer);
  expect(channels[0].length * channels.length).toBe(all.length);
  for (const [channel, samples] of channels.entries()) {
    expect(samples.some((sample) => sample > 0.05)).toBe(true);
    expect(
      largestDifference(
        samples,
        all.filter((_, at) => at % channels.length === channel),
      ),
    ).toBeLessThanOrEqual(tolerance);
  }
}

/** Our MP3 decoder gives 16 bits, and builds of libopus round differently. */
const toleranceOf = (name) => (/\.(mp3|opus)$/.test(name) ? 1e-4 : 0);

function id3Of(...frames) {
  const body = bytesOf(...frames.flatMap(([id, text]) => [id, [0, 0, 0, text.length, 0, 0], text]), new Uint8Array(9));
  return bytesOf("ID3\x03\0\0\0\0", [body.length >> 7, body.length & 127], body);
}

test.each(Object.keys(COMPRESSED).filter((name) => !name.startsWith("24")))("%s is as ffmpeg decodes it", (name) => {
  expectAsFfmpeg(COMPRESSED[name], toleranceOf(name));
});

test.each([
  ["a.mp3", "-q:a 2"],
  ["a.mp3", "-ar 22050 -write_xing 0"],
  ["a.mp3", "-ar 8000 -ac 1"],
  ["a.flac", "-sample_fmt s32 -af volume=0.9 -compression_level 12"],
  ["a.flac", "-lpc_type fixed -ch_mode mid_side -frame_size 100"],
  ["a.flac", "-ch_mode right_side -ar 11111"],
  ["a.oga", "-c:a flac -ch_mode left_side"],
  ["a.opus", "-frame_duration 60"],
  ["a.opus", "-b:a 12k -application voip"],
  ["a.wav", "-c:a adpcm_ms"],
  ["a.wav", "-c:a adpcm_ima_wav"],
])("%s with %s is as ffmpeg decodes it", (name, flags) => expectAsFfmpeg(encode(name, flags), toleranceOf(name)));

test.each(["a.flac", "a.opus"])("the left of 5.1 in %s stays on the left", (name) => {
  const channels = decode(encode(name, "-af pan=5.1|BL=c0"));
  expect(channels.map((samples) => samples.some((sample) => sample > 0.05))).toEqual([true, false]);
});

test("24 bits in 32 are heard alike from either end of the word, or as floats", () => {
  const lower = COMPRESSED["24-bits-in-32.wav"];
  const words = new Int32Array(lower.slice(44).buffer);
  const others = [words.map((word) => word << 8), Float32Array.from(words)];
  const expected = Float32Array.from(words, (word) => word / 2 ** 23);
  expect(Math.max(...expected)).toBeCloseTo(0.5);
  for (const bytes of [lower, ...others.map(({ buffer }) => bytesOf(lower.subarray(0, 44), buffer))]) {
    expect(largestDifference(decode(bytes)[0], expected)).toBe(0);
  }
});

test("a WAV's chunks are searched only so far, and one of odd size may lack its padding", () => {
  const [riff, rest] = [TONES.subarray(0, 12), TONES.subarray(12)];
  expect(read(bytesOf(riff, "odd \x03\0\0\0a.b", rest, "junk\0\0\0\0".repeat(20_000))).length).toBe(LENGTH);
  expect(() => read(bytesOf(riff, "junk\0\0\0\0".repeat(20_000), rest))).toThrow("in its first 10000 chunks");
});

describe("MP3", () => {
  const mp3 = encode("a.mp3", "-id3v2_version 0");
  const whole = decode(mp3);
  const ends = [...mp3Frames(mp3)].map(({ end }) => end);

  test("has no gap at either end", () => {
    expect(whole[1].length).toBe(LENGTH);
    expect(largestDifference(whole[1].subarray(0, -50), decode(TONES)[1])).toBeLessThan(0.05);
  });

  test("has none with iTunes' tag either", () => {
    const bare = encode("a.mp3", "-id3v2_version 0 -write_xing 0");
    const padding = (read(bare).length - 576 - LENGTH).toString(16).padStart(8, "0");
    const [, right] = decode(bytesOf(id3Of(["COMM", `\0engiTunSMPB\0 00000000 00000240 ${padding} 0000`]), bare));
    expect([right.length, largestDifference(right, whole[1])]).toEqual([LENGTH, 0]);
  });

  test.each([
    ["tags at both ends", bytesOf(id3Of(), id3Of(), "\0\0", mp3, "TAG", new Uint8Array(125).fill(0xff))],
    [
      "junk before and within",
      bytesOf("junk\xff\xfb", mp3.subarray(0, ends[5]), "\xff\xfb junk", mp3.subarray(ends[5])),
    ],
  ])("is the same with %s", (_, bytes) => {
    const [left] = decode(bytes);
    expect([left.length, largestDifference(left, whole[0])]).toEqual([LENGTH, 0]);
  });

  test("is not mistaken for MP2, which is named", () => {
    expect(() => read(encode("a.mp2"))).toThrow(/this is an MP2 file.*Convert it with: ffmpeg/);
  });

  test("plays in a WAV wrapper, and as far as it goes when cut", () => {
    expect(read(encode("a.wav", "-c:a libmp3lame"))).toMatchObject({ format: "MP3", channels: 2 });
    const [cut] = decode(mp3.subarray(0, ends[7] + 100));
    expect([cut.length, largestDifference(cut, whole[0])]).toEqual([7 * 1152 - 1105, 0]);
  });
});

describe("FLAC", () => {
  const flac = COMPRESSED["a.flac"];

  test("needs no stated length, and may have tags around it", () => {
    expect(read(ffmpegToPipe("-i - -f flac", TONES)).length).toBe(LENGTH);
    expect(decode(bytesOf(id3Of(), flac, "TAG and more"))).toEqual(decode(flac));
  });

  test.each([
    ["cut short", flac.subarray(0, -30)],
    ["damaged", flac.with(-300, flac.at(-300) ^ 1)],
  ])("that is %s is refused when it is loaded", (cause, bytes) => expect(() => read(bytes)).toThrow(cause));
});

test("a chain may mix codecs, channels and tags", () => {
  const parts = [encode("a.ogg", "-ac 1"), encode("a.opus")];
  const chain = bytesOf(parts[0], id3Of(), parts[1]);
  const [[mono], [, second]] = parts.map(decode);
  expect(largestDifference(Float32Array.of(...mono, ...second), decode(chain)[1])).toBe(0);
  expect(neededFeatures({ files: filesOf({ chain }) }).map(({ name }) => name)).toEqual(["opus"]);
});

test.each([
  ["a.flac", "LOOP_START=100 -metadata LOOP_END=900", { start: 100, end: 900 }],
  ["a.opus", "loopstart=0:00.25", { start: 12_000, end: LENGTH }],
  ["a.mp3", "LOOPSTART=7 -metadata LOOPLENGTH=99999", { start: 7, end: LENGTH }],
  ["a.ogg", "LOOPSTART=99999", undefined],
])("%s tagged %s loops %j", (name, tags, loop) => expect(read(encode(name, `-metadata ${tags}`)).loop).toEqual(loop));

test("a cart gets each file's length, and its loop only on asking", async () => {
  const cart = await startCart({
    ...COMPRESSED,
    ...ODD_OGG,
    ...LOOPS,
    "main.ts": `${opening()}
      const paths = ["chained.ogg", "id3.ogg", "a.mp3", "a.flac", "a.opus"];
      export const lengths = paths.map((path) => sm.smSFXGetLengthd(sm.smSFXLoad(path)));
      const sounds = ["smpl.wav", "loopstart.ogg", "id3.ogg"].map((path) => sm.smSFXLoad(path));
      const play = () => sounds.map((fx) => sm.smSFXPlay(fx, 100, 0, 1, true));
      const before = play();
      export const loops = sounds.map((fx) => sm.smSFXUseFileLoop(fx));
      const channels = [...before, ...play()];
      export const positions = () => channels.map((channel) => sm.smChannelGetPosd(channel));
      sm.smUpdateFunc(() => {});
      await sm.smMainLoop();`,
  });
  const { lengths, loops } = cart.exports();
  expect(lengths).toEqual([8820, 4410, ...["a.mp3", "a.flac", "a.opus"].map((name) => read(COMPRESSED[name]).length)]);
  expect(loops).toEqual([{ l: 2205, r: 4410 }, { l: 2205, r: 4410 }, null]);
  cart.step(7);
  expect(cart.call("positions")).toEqual([735, 735, 735, 2940, 2940, 735]);
});

describe("any damage gives finite samples or our own error", () => {
  const survives = (files) =>
    expectOnlyOurErrors(files, (bytes) => {
      neededFeatures({ files: filesOf({ bytes }) });
      expect(decode(bytes).every((samples) => samples.every(Number.isFinite))).toBe(true);
    });
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(255)), { minLength: 1, maxLength: 4 });
  function scribble(bytes, changes) {
    for (const [at, value] of changes) bytes[at % bytes.length] = value;
  }

  test("in WAV, MP3 and their tags", () => {
    const headers = ["adpcm_ms.wav", "adpcm_ima_wav.wav"].map((name) => COMPRESSED[name]);
    const tagged = bytesOf(id3Of(["TXXX", "\0LOOPSTART\x001"]), COMPRESSED["a.mp3"]);
    survives(
      damaged(
        ...headers,
        tagged,
        COMPRESSED["a.mp3"],
        LOOPS["smpl.wav"],
        COMPRESSED["24-bits-in-32.wav"].slice(0, 99).fill(0xff, 40, 44),
      ),
    );
  });

  test("in Opus and chains, with checksums mended", () => {
    const files = fc.constantFrom(COMPRESSED["a.opus"], ODD_OGG["chained.ogg"], LOOPS["loopstart.ogg"]);
    survives(
      fc.tuple(files, fc.nat(), fc.boolean(), edits).map(([file, which, inHeader, changes]) => {
        const copy = file.slice();
        const pages = [...oggPages(copy, "a")];
        const { bytes, body } = pages[which % pages.length];
        scribble(inHeader ? bytes.subarray(4, 22) : body, changes);
        new DataView(copy.buffer, bytes.byteOffset).setInt32(22, pageChecksum(bytes), true);
        return copy;
      }),
    );
  });

  test("in FLAC, with a checksum mended", () => {
    const flac = encode("a.flac", "-t 0.01 -frame_size 256 -metadata_header_padding 0");
    const [first, second] = [...flac.keys()].filter((at) => flac[at] === 0xff && flac[at + 1] === 0xf8);
    const mended = edits.map((changes) => {
      const copy = flac.slice();
      scribble(copy.subarray(first + 6, second - 2), changes);
      new DataView(copy.buffer).setUint16(second - 2, copy.subarray(first, second - 2).reduce(addToCrc, 0));
      return copy;
    });
    survives(fc.oneof(mended, damaged(flac)));
  });
});
