import { FileError } from "../../base/errors.ts";
import { downmix } from "./downmix.ts";
import { BLOCK_FRAMES, blankSamples, checkLayout, type Samples, type Sound } from "./sound.ts";
import { textAt, unsupported } from "./unsupported.ts";

type SampleReader = (view: DataView, at: number) => number;

interface Format {
  readonly rate: number;
  readonly channels: number;
  readonly sampleBytes: number;
  readonly read: SampleReader;
  readonly speakers: string;
}

const MAX_CHANNELS = 32;
const INTEGER = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
/** A writer that cannot go back to fill in a size puts 0 or about 2 or 4 GiB, which no cart's file can really have. */
const SMALLEST_STREAMED_SIZE = 0x7fff0000;
/** For `downmix`: the speaker of each bit of a channel mask, and the usual masks by channel count. */
const MASK_SPEAKERS = "LRC_lrLRclrclcrlcr";
const USUAL_MASKS: Readonly<Record<number, number>> = { 3: 0x7, 4: 0x33, 5: 0x37, 6: 0x3f, 7: 0x70f, 8: 0x63f };

const ENCODING_NAMES: Readonly<Record<number, string>> = {
  2: "ADPCM",
  6: "A-law",
  7: "mu-law",
  17: "IMA ADPCM",
  49: "GSM",
  85: "MP3",
};

/** One NaN or infinity would otherwise spoil the whole mix. */
function tame(sample: number): number {
  return Math.min(Math.max(sample || 0, -16), 16);
}

/** By encoding, then by bytes in a sample. */
const READERS: Readonly<Record<number, Readonly<Record<number, SampleReader | undefined>> | undefined>> = {
  [INTEGER]: {
    1: (view, at) => (view.getUint8(at) - 0x80) / 0x80,
    2: (view, at) => view.getInt16(at, true) / 0x8000,
    3: (view, at) => ((view.getInt8(at + 2) << 16) | view.getUint16(at, true)) / 0x800000,
    4: (view, at) => view.getInt32(at, true) / 0x80000000,
  },
  [FLOAT]: {
    4: (view, at) => tame(view.getFloat32(at, true)),
    8: (view, at) => tame(view.getFloat64(at, true)),
  },
};

export function isWav(bytes: Uint8Array): boolean {
  return /^(RIFF|RF64).{4}WAVE/s.test(textAt(bytes, 0, 12));
}

function findChunks(bytes: Uint8Array, name: string): { format: DataView; data: DataView } {
  const file = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const riffSize = file.getUint32(4, true);
  let format: DataView | undefined;
  let data: DataView | undefined;
  for (let at = 12; at + 8 <= bytes.length && !(format && data); ) {
    const id = textAt(bytes, at, 4);
    const claimed = file.getUint32(at + 4, true);
    const rest = bytes.length - at - 8;
    const isStreamed = claimed >= SMALLEST_STREAMED_SIZE || (claimed === 0 && riffSize + 8 !== bytes.length);
    const size = id === "data" && isStreamed ? rest : claimed;
    if (size > rest)
      throw new FileError(name, `the file is cut short: a chunk claims ${size} bytes, and ${rest} are left`);
    if (id === "fmt ") format = new DataView(bytes.buffer, bytes.byteOffset + at + 8, size);
    if (id === "data") data = new DataView(bytes.buffer, bytes.byteOffset + at + 8, size);
    at += 8 + size + (size % 2);
  }
  if (!format || !data) throw new FileError(name, `this WAV file has no ${format ? "data" : "format"} chunk`);
  return { format, data };
}

function readFormat(chunk: DataView, name: string): Format {
  const isExtensible = chunk.byteLength >= 2 && chunk.getUint16(0, true) === EXTENSIBLE;
  if (chunk.byteLength < (isExtensible ? 40 : 16))
    throw new FileError(name, "this WAV file's format chunk is too short");
  const encoding = chunk.getUint16(isExtensible ? 24 : 0, true);
  const channels = chunk.getUint16(2, true);
  const rate = chunk.getUint32(4, true);
  const bits = chunk.getUint16(14, true);
  const readers = READERS[encoding];
  if (!readers)
    throw unsupported(
      name,
      `${ENCODING_NAMES[encoding] ?? `encoding ${encoding}`} in a WAV wrapper`,
      "uncompressed WAV or Ogg Vorbis",
    );
  checkLayout(name, rate, channels, MAX_CHANNELS);
  const sampleBytes = Math.ceil(bits / 8);
  const read = readers[sampleBytes];
  if (!read) throw new FileError(name, `samples of ${bits} bits cannot be played. Save it with 8, 16, 24 or 32`);
  const mask = (isExtensible && chunk.getUint32(20, true)) || (USUAL_MASKS[channels] ?? 0x3);
  const speakers = [...MASK_SPEAKERS].filter((_, bit) => mask & (1 << bit)).join("");
  return { rate, channels, sampleBytes, read, speakers };
}

function* decodeBlocks(data: DataView, format: Format, length: number): Generator<Samples> {
  const { channels, sampleBytes, read, speakers } = format;
  for (let start = 0; start < length; start += BLOCK_FRAMES) {
    const block = blankSamples(channels, Math.min(BLOCK_FRAMES, length - start));
    for (const [channel, samples] of block.entries()) {
      for (let index = 0; index < samples.length; index++) {
        samples[index] = read(data, ((start + index) * channels + channel) * sampleBytes);
      }
    }
    yield downmix(block, speakers);
  }
}

export function readWav(bytes: Uint8Array, name: string): Sound {
  const chunks = findChunks(bytes, name);
  const format = readFormat(chunks.format, name);
  const length = Math.floor(chunks.data.byteLength / (format.channels * format.sampleBytes));
  return {
    name,
    bytes,
    length,
    rate: format.rate,
    channels: Math.min(format.channels, 2),
    isVorbis: false,
    decode: () => decodeBlocks(chunks.data, format, length),
  };
}
