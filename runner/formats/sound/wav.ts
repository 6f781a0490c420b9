import { viewOf } from "../../base/bytes.ts";
import { FileError } from "../../base/errors.ts";
import { type Adpcm, IMA_ADPCM, MS_ADPCM } from "./codecs/adpcm.ts";
import { INTEGER, readerOf24In32, SAMPLE_READERS } from "./codecs/pcm.ts";
import { speakersOf, usualSpeakers } from "./downmix.ts";
import { BLOCK_FRAMES, blankSamples, checkLayout, type LoopPoints, type Samples } from "./sound.ts";
import type { Track } from "./track.ts";
import { textAt, unsupported } from "./unsupported.ts";

interface Wav {
  readonly encoding: number;
  readonly rate: number;
  readonly channels: number;
  readonly bits: number;
  readonly blockBytes: number;
  /** Of the speakers; 0 if it is not stated. */
  readonly mask: number;
  /** What only its encoding understands of the format chunk. */
  readonly extra: DataView;
  readonly data: Uint8Array;
  readonly loop?: LoopPoints;
}

type Coding = Pick<Track, "format" | "length" | "pieces">;

const MAX_CHANNELS = 32;
const MAX_CHUNKS = 10_000;
const EXTENSIBLE = 0xfffe;
const MPEG_ENCODINGS = [0x50, 0x55];
const ADPCM_ENCODINGS: Readonly<Record<number, Adpcm | undefined>> = { 2: MS_ADPCM, 17: IMA_ADPCM };
/** A writer that cannot go back to fill in a size puts 0 or about 2 or 4 GiB, which no cart's file can really have. */
const SMALLEST_STREAMED_SIZE = 0x7fff0000;
const USED_CHUNKS = ["fmt ", "data", "smpl"];
const [LOOP_COUNT_AT, FIRST_LOOP_AT, LOOP_BYTES] = [28, 36, 24];

const OTHER_ENCODINGS: readonly (readonly [name: string, ...encodings: number[]])[] = [
  ["Yamaha ADPCM", 0x20],
  ["GSM", 0x31],
  ["G.726", 0x45, 0x64],
  ["G.722", 0x28f],
  ["AAC", 0xff, 0x1610, 0x706d],
  ["WMA", 0x160, 0x161, 0x162, 0x163],
  ["XMA", 0x165, 0x166],
  ["AC-3", 0x2000],
  ["Vorbis", 0x566f, 0x674f, 0x6750, 0x6751, 0x676f, 0x6770, 0x6771],
  ["FLAC", 0xf1ac],
];

export function isWav(bytes: Uint8Array): boolean {
  return /^(RIFF|RF64).{4}WAVE/s.test(textAt(bytes, 0, 12));
}

function findChunks(bytes: Uint8Array, name: string): Map<string, Uint8Array> {
  const file = viewOf(bytes);
  const riffSize = file.getUint32(4, true);
  const chunks = new Map<string, Uint8Array>();
  const hasId = (at: number): boolean => /^\w[\w ]{3}$/.test(textAt(bytes, at, 4));
  for (let [at, count] = [12, 0]; at + 8 <= bytes.length && chunks.size < USED_CHUNKS.length; count++) {
    const id = textAt(bytes, at, 4);
    const claimed = file.getUint32(at + 4, true);
    const rest = bytes.length - at - 8;
    const isStreamed = claimed >= SMALLEST_STREAMED_SIZE || (claimed === 0 && riffSize + 8 !== bytes.length);
    const size = id === "data" && isStreamed ? rest : claimed;
    // Anything may follow the sound.
    const hasSound = chunks.has("fmt ") && chunks.has("data");
    if (hasSound && (size > rest || !hasId(at) || count >= MAX_CHUNKS)) break;
    if (count >= MAX_CHUNKS) throw new FileError(name, `this WAV file has no sound in its first ${MAX_CHUNKS} chunks`);
    if (size > rest) {
      throw new FileError(name, `the file is cut short: a chunk claims ${size} bytes, and ${rest} are left`);
    }
    if (USED_CHUNKS.includes(id) && !(hasSound && chunks.has(id)))
      chunks.set(id, bytes.subarray(at + 8, at + 8 + size));
    at += 8 + size;
    // A chunk of odd size should be padded, which some writers forget.
    if (size % 2 === 1 && (hasId(at + 1) || !hasId(at))) at++;
  }
  return chunks;
}

/** A sampler's first loop, whose end is the last sample that it plays. */
function loopIn(sampler: Uint8Array | undefined): LoopPoints | undefined {
  if (!sampler || sampler.length < FIRST_LOOP_AT + LOOP_BYTES) return undefined;
  const view = viewOf(sampler);
  if (view.getUint32(LOOP_COUNT_AT, true) === 0) return undefined;
  return { start: view.getUint32(FIRST_LOOP_AT + 8, true), end: view.getUint32(FIRST_LOOP_AT + 12, true) + 1 };
}

function openWav(bytes: Uint8Array, name: string): Wav {
  const chunks = findChunks(bytes, name);
  const [format, data, sampler] = USED_CHUNKS.map((id) => chunks.get(id));
  if (!format || !data) throw new FileError(name, `this WAV file has no ${format ? "data" : "format"} chunk`);
  const view = viewOf(format);
  const isExtensible = format.length >= 2 && view.getUint16(0, true) === EXTENSIBLE;
  if (format.length < (isExtensible ? 40 : 16)) throw new FileError(name, "this WAV file's format chunk is too short");
  return {
    encoding: view.getUint16(isExtensible ? 24 : 0, true),
    channels: view.getUint16(2, true),
    rate: view.getUint32(4, true),
    blockBytes: view.getUint16(12, true),
    bits: view.getUint16(14, true),
    mask: isExtensible ? view.getUint32(20, true) : 0,
    extra: viewOf(format.subarray(isExtensible ? 40 : 18)),
    data,
    loop: loopIn(sampler),
  };
}

function plainCoding({ encoding, channels, bits, blockBytes, data }: Wav, name: string): Coding {
  const view = viewOf(data);
  const isPadded = encoding === INTEGER && bits === 24 && blockBytes === 4 * channels;
  const sampleBytes = isPadded ? 4 : Math.ceil(bits / 8);
  const read = isPadded ? readerOf24In32(view) : SAMPLE_READERS[encoding]?.[sampleBytes];
  if (!read) throw unsupported(name, `a WAV file with samples of ${bits} bits`);
  const length = Math.floor(data.length / (channels * sampleBytes));
  const pieces = function* (): Generator<Samples> {
    for (let start = 0; start < length; start += BLOCK_FRAMES) {
      const piece = blankSamples(channels, Math.min(BLOCK_FRAMES, length - start));
      for (const [channel, samples] of piece.entries()) {
        for (let index = 0; index < samples.length; index++) {
          samples[index] = read(view, ((start + index) * channels + channel) * sampleBytes);
        }
      }
      yield piece;
    }
  };
  return { format: "WAV", length, pieces };
}

/** Every sample of the last block counts, as it does for ffmpeg. */
function adpcmCoding(adpcm: Adpcm, { channels, bits, blockBytes, extra, data }: Wav, name: string): Coding {
  if (bits !== 4) throw unsupported(name, `${adpcm.format} of ${bits} bits in a WAV wrapper`);
  const blockLength = adpcm.samplesIn(blockBytes, channels);
  if (blockLength < 2) throw new FileError(name, `the file is damaged: a block cannot have ${blockBytes} bytes`);
  const length =
    Math.floor(data.length / blockBytes) * blockLength + adpcm.samplesIn(data.length % blockBytes, channels);
  function* pieces(): Generator<Samples> {
    const whole = blankSamples(channels, blockLength);
    for (let at = 0; at < data.length; at += blockBytes) {
      const block = data.subarray(at, at + blockBytes);
      const piece = whole.map((samples) => samples.subarray(0, adpcm.samplesIn(block.length, channels)));
      if (piece[0].length > 0) adpcm.decode(block, piece, extra);
      yield piece;
    }
  }
  return { format: `${adpcm.format} WAV`, length, pieces };
}

/** The frames of a WAV file that only wraps MPEG audio. */
export function mp3InWav(bytes: Uint8Array, name: string): Uint8Array | undefined {
  const { encoding, data } = openWav(bytes, name);
  return MPEG_ENCODINGS.includes(encoding) ? data : undefined;
}

export function readWav(bytes: Uint8Array, name: string): Track {
  const wav = openWav(bytes, name);
  const { encoding, rate, channels, mask, loop } = wav;
  const adpcm = ADPCM_ENCODINGS[encoding];
  if (!adpcm && !SAMPLE_READERS[encoding]) {
    const known = OTHER_ENCODINGS.find(([, ...encodings]) => encodings.includes(encoding))?.[0];
    throw unsupported(name, `${known ?? `encoding ${encoding}`} in a WAV wrapper`);
  }
  checkLayout(name, rate, channels, MAX_CHANNELS);
  const coding = adpcm ? adpcmCoding(adpcm, wav, name) : plainCoding(wav, name);
  return { ...coding, rate, channels, speakers: mask ? speakersOf(mask) : usualSpeakers(channels), skip: 0, loop };
}
