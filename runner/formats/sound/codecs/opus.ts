// The feature "opus": libopus, as the package opus-decoder builds it. That package's own wrapper is asynchronous.

import { viewOf } from "../../../base/bytes.ts";
import { FileError } from "../../../base/errors.ts";
import type { FeatureFiles } from "../../../base/features.ts";
import { hasSignature } from "../../../base/text.ts";
import { OGG_SPEAKERS, type OggPacket, type OggPage, type OggStream, oggPackets } from "../ogg.ts";
import type { OpusReader } from "../read.ts";
import { checkLayout, type Samples } from "../sound.ts";
import { loopInTags, readComments } from "../tags.ts";
import type { Track } from "../track.ts";
import { unsupported } from "../unsupported.ts";
import { abort, WasmCodec } from "./wasm-codec.ts";

interface Header {
  readonly channels: number;
  readonly preSkip: number;
  readonly gain: number;
  readonly streams: number;
  /** How many of the streams are stereo. */
  readonly coupled: number;
  /** The decoded channel that each of the file's takes. */
  readonly mapping: ArrayLike<number>;
}

const BUILD = {
  format: "Opus",
  imports: { a: { a: Math.cos, b: abort, c: abort, d: abort, e: abort, f: abort } },
  exports: { memory: "g", init: "h", create: "i", malloc: "j", decode: "k" },
};
/** Opus always decodes to this, whatever it was made from. */
const RATE = 48_000;
const MAX_PACKET_SAMPLES = 5760;
const MAX_PACKET_BYTES = 512 * 1024;
const HEADER_BYTES = 19;

function damaged(name: string, cause: string): FileError {
  return new FileError(name, `the file is damaged: ${cause}`);
}

function readHeader(bytes: Uint8Array, name: string): Header {
  const [channels, family] = [bytes[9], bytes[18]];
  if (bytes.length < HEADER_BYTES + (family > 0 ? 2 + channels : 0))
    throw damaged(name, "its Opus header is too short");
  if (family > 1 && channels > 2) throw unsupported(name, "an Opus file whose channels are not for speakers");
  checkLayout(name, RATE, channels, family === 0 ? 2 : OGG_SPEAKERS.length - 1);
  const view = viewOf(bytes);
  const common = { channels, preSkip: view.getUint16(10, true), gain: 10 ** (view.getInt16(16, true) / 256 / 20) };
  if (family === 0) return { ...common, streams: 1, coupled: channels - 1, mapping: [0, 1].slice(0, channels) };
  const [streams, coupled, ...mapping] = bytes.subarray(HEADER_BYTES, HEADER_BYTES + 2 + channels);
  const isPossible = streams > 0 && streams <= channels && coupled <= streams;
  if (!isPossible || mapping.some((from) => from >= streams + coupled && from !== 255)) {
    throw damaged(name, "its Opus header maps channels that it does not have");
  }
  return { ...common, streams, coupled, mapping };
}

/** A packet's first byte gives the length of its frames, and how many it has or that the second byte says. */
function samplesIn([first, second = 0]: Uint8Array): number {
  const mode = first >> 3;
  const frameLength = mode < 12 ? [480, 960, 1920, 2880][mode & 3] : mode < 16 ? 480 << (mode & 1) : 120 << (mode & 3);
  return frameLength * [1, 2, 2, second & 63][first & 3];
}

function measure(audio: Iterable<OggPacket>, preSkip: number, name: string): Pick<Track, "skip" | "length"> {
  let [decoded, onFirstPage] = [0, 0];
  let first: OggPage | undefined;
  let last: OggPage | undefined;
  for (const { data, page } of audio) {
    const samples = samplesIn(data);
    if (samples > MAX_PACKET_SAMPLES || data.length > MAX_PACKET_BYTES) throw damaged(name, "a packet is too large");
    decoded += samples;
    first ??= page;
    last = page;
    if (page === first) onFirstPage = decoded;
  }
  if (!first || !last) return { skip: 0, length: 0 };
  // A stream that was cut out of a longer one does not start at sample 0.
  const start = first === last ? 0 : first.granule - onFirstPage;
  const end = Math.min(last.granule - start, decoded);
  if (end < 0) throw damaged(name, "it ends before it starts");
  const skip = preSkip + Math.max(-start, 0);
  return { skip, length: Math.max(end - skip, 0) };
}

function* decodePackets(
  module: WebAssembly.Module,
  stream: OggStream,
  header: Header,
  name: string,
): Generator<Samples> {
  const { channels, streams, coupled, mapping, gain } = header;
  const codec = new WasmCodec(module, BUILD, name);
  codec.call("init");
  const input = new Uint8Array(codec.heap, codec.call("malloc", MAX_PACKET_BYTES), MAX_PACKET_BYTES);
  const room = channels * MAX_PACKET_SAMPLES;
  const output = new Float32Array(codec.heap, codec.call("malloc", room * 4), room);
  input.set(mapping);
  const decoder = codec.call("create", RATE, channels, streams, coupled, input.byteOffset, 0, 0);
  const packets = oggPackets(stream, name);
  packets.next();
  packets.next();
  for (const { data } of packets) {
    input.set(data);
    const length = codec.call("decode", decoder, input.byteOffset, data.length, output.byteOffset);
    if (length < 0) throw codec.damaged();
    if (gain !== 1) for (let at = 0; at < length * channels; at++) output[at] *= gain;
    yield Array.from({ length: channels }, (_, channel) => output.subarray(channel * length, (channel + 1) * length));
  }
}

export default async function start(files: FeatureFiles): Promise<OpusReader> {
  const module = await WebAssembly.compile(files["opus.wasm"]);
  return (stream, name) => {
    const packets = oggPackets(stream, name);
    const [first, comments] = [packets.next().value?.data, packets.next().value?.data];
    if (!first || !comments || !hasSignature(comments, "OpusTags")) throw damaged(name, "its Opus headers are missing");
    const header = readHeader(first, name);
    return {
      format: "Opus",
      rate: RATE,
      channels: header.channels,
      speakers: OGG_SPEAKERS[header.channels],
      ...measure(packets, header.preSkip, name),
      loop: loopInTags(readComments(comments.subarray("OpusTags".length)), RATE),
      pieces: () => decodePackets(module, stream, header, name),
    };
  };
}
