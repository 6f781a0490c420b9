// The feature "mp3": minimp3, as the package minimp3-wasm builds it. It is given one frame at a time, so that its
// memory stays small and we know where each sample belongs.

import { viewOf } from "../../../base/bytes.ts";
import { FileError } from "../../../base/errors.ts";
import type { FeatureFiles } from "../../../base/features.ts";
import type { Mp3Reader } from "../read.ts";
import { blankSamples, type Samples } from "../sound.ts";
import { loopInTags, type Tags } from "../tags.ts";
import { textAt, unsupported } from "../unsupported.ts";
import { areAlike, type Mp3Frame, mp3Frames } from "./mp3-frames.ts";
import { WasmCodec } from "./wasm-codec.ts";

/** The silence that an encoder says it put around the sound, in samples. */
interface Gaps {
  readonly delay: number;
  readonly padding: number;
}

/** What a first frame that holds no sound says. */
interface Summary {
  readonly frames?: number;
  readonly gaps?: Gaps;
}

const BUILD = {
  format: "MP3",
  imports: {},
  exports: {
    memory: "memory",
    init: "decoder_init",
    setInputLength: "decoder_set_mp3_data_size",
    input: "decoder_mp3_data_offset",
    output: "decoder_pcm_data_offset",
    decode: "decoder_decode",
  },
};
type Entry = keyof typeof BUILD.exports;

/** What every decoder adds to the encoder's delay. */
const DECODER_DELAY = 529;
/** The sizes of the fields that a Xing header may have, by their flags: frames, bytes, a seek table, quality. */
const XING_FIELDS = [4, 4, 100, 4];
const LAME_GAPS_AT = 21;
const VBRI_AT = 36;

function readSummary(bytes: Uint8Array, { start, end, isMpeg1, channels }: Mp3Frame): Summary | undefined {
  const frame = bytes.subarray(start, end);
  if (textAt(frame, VBRI_AT, 4) === "VBRI") return {};
  const xing = 4 + (isMpeg1 ? [17, 32] : [9, 17])[channels - 1];
  if (!/^(Xing|Info)/.test(textAt(frame, xing, 4)) || xing + 12 > frame.length) return undefined;
  const [view, flags] = [viewOf(frame), frame[xing + 7]];
  const frames = flags & 1 ? view.getUint32(xing + 8) : undefined;
  const lame = XING_FIELDS.reduce((at, size, bit) => (flags & (1 << bit) ? at + size : at), xing + 8);
  if (!/^(LAME|Lav[fc]|L3\.99)/.test(textAt(frame, lame, 5)) || lame + LAME_GAPS_AT + 3 > frame.length)
    return { frames };
  const bits = view.getUint32(lame + LAME_GAPS_AT - 1);
  return { frames, gaps: { delay: (bits >> 12) & 0xfff, padding: bits & 0xfff } };
}

function gapsFromITunes(tags: Tags): Gaps | undefined {
  const [, delay, padding] = /^[\da-f]{8} ([\da-f]{8}) ([\da-f]{8})/i.exec(tags.get("ITUNSMPB") ?? "") ?? [];
  return delay ? { delay: Number.parseInt(delay, 16), padding: Number.parseInt(padding, 16) } : undefined;
}

function* decodeFrames(
  codec: WasmCodec<Entry>,
  bytes: Uint8Array,
  frames: Iterable<Mp3Frame>,
  piece: Samples,
): Generator<Samples> {
  codec.call("init");
  for (const { start, end, channels, samples } of frames) {
    codec.call("setInputLength", end - start);
    new Uint8Array(codec.heap, codec.call("input")).set(bytes.subarray(start, end));
    // A frame that is damaged, or rests on one from before a cut, writes nothing.
    const output = new Int16Array(codec.heap, codec.call("output"), samples * channels).fill(0);
    codec.call("decode", 1);
    for (const [channel, decoded] of piece.entries()) {
      const from = Math.min(channel, channels - 1);
      for (let index = 0; index < samples; index++) decoded[index] = output[index * channels + from] / 0x8000;
    }
    yield piece;
  }
}

export default async function start(files: FeatureFiles): Promise<Mp3Reader> {
  const module = await WebAssembly.compile(files["minimp3.wasm"]);
  return (bytes, name, tags) => {
    const first = mp3Frames(bytes).next().value;
    if (!first) throw new FileError(name, "the file is damaged: it has no MP3 frames");
    // This build of minimp3 has only layer III.
    if (first.layer !== 3) throw unsupported(name, `an MP${first.layer} file`);
    const summary = readSummary(bytes, first);
    const soundFrames = (): Iterable<Mp3Frame> => {
      const frames = mp3Frames(bytes);
      if (summary) frames.next();
      return frames;
    };
    let [count, channels] = [0, 1];
    for (const frame of soundFrames()) {
      if (!areAlike(frame, first)) throw unsupported(name, "an MP3 file whose rate changes part-way");
      channels = Math.max(channels, frame.channels);
      count++;
    }
    const gaps = summary?.gaps ?? gapsFromITunes(tags);
    const skip = gaps ? gaps.delay + DECODER_DELAY : 0;
    // A file that was cut or added to no longer ends with its padding.
    const padding = gaps && (summary?.frames || count) === count ? Math.max(gaps.padding - DECODER_DELAY, 0) : 0;
    return {
      format: "MP3",
      rate: first.rate,
      channels,
      speakers: "LR",
      skip,
      length: Math.max(count * first.samples - skip - padding, 0),
      loop: loopInTags(tags, first.rate),
      pieces: () =>
        decodeFrames(
          new WasmCodec<Entry>(module, BUILD, name),
          bytes,
          soundFrames(),
          blankSamples(channels, first.samples),
        ),
    };
  };
}
