// The feature "flac". The libraries on npm find a file's frames with an LGPL parser, and that is half of the work.

import { ByteReader } from "../../../base/byte-reader.ts";
import { FileError } from "../../../base/errors.ts";
import { usualSpeakers } from "../downmix.ts";
import { type OggStream, oggPackets } from "../ogg.ts";
import type { FlacReader } from "../read.ts";
import { blankSamples, checkLayout, type Samples } from "../sound.ts";
import { loopInTags, readComments, type Tags } from "../tags.ts";
import type { Track } from "../track.ts";
import { addToCrc, decodeFrame, type FlacFrame, type FlacLayout, frameAt, MAX_FRAME_SAMPLES } from "./flac-frame.ts";

interface Stream extends FlacLayout {
  readonly rate: number;
  /** 0 if the encoder did not know. */
  readonly statedLength: number;
  readonly tags: Tags;
  readonly frames: Uint8Array;
}

const SIGNATURE_BYTES = 4;
const COMMENTS = 4;
/** In Ogg, this much comes before the signature. */
const OGG_PREFIX_BYTES = 9;

function damaged(name: string, cause: string): FileError {
  return new FileError(name, `the file is damaged: ${cause}`);
}

function blame(error: unknown, name: string): unknown {
  return error instanceof RangeError ? damaged(name, error.message) : error;
}

/** The same stream as a plain FLAC file. */
function outOfOgg(stream: OggStream, name: string): Uint8Array {
  const whole = new Uint8Array(stream.bytes.length);
  let length = 0;
  for (const { data } of oggPackets(stream, name)) {
    whole.set(data, length);
    length += data.length;
  }
  return whole.subarray(OGG_PREFIX_BYTES, length);
}

function openStream(bytes: Uint8Array): Stream {
  const file = new ByteReader(bytes);
  file.skip(SIGNATURE_BYTES);
  let info: ByteReader | undefined;
  let tags: Tags = new Map();
  // No block starts with the byte that frames do, and some Ogg encoders do not mark the last block.
  for (let isLast = false; !info || (!isLast && file.left > 0 && bytes[file.at] !== 0xff); ) {
    const header = file.u32();
    const block = file.take(header & 0xffffff);
    info ??= new ByteReader(block);
    if (((header >> 24) & 0x7f) === COMMENTS) tags = readComments(block);
    isLast = header >>> 31 === 1;
  }
  info.skip(10);
  const [high, low] = [info.u32(), info.u32()];
  return {
    rate: high >>> 12,
    channels: ((high >> 9) & 7) + 1,
    bits: ((high >> 4) & 31) + 1,
    statedLength: (high & 15) * 2 ** 32 + low,
    tags,
    frames: file.take(file.left),
  };
}

/** A frame does not state its size, but the next starts where its checksum comes out right. */
function nextFrame(stream: Stream, start: number): { start: number; frame: FlacFrame } | undefined {
  const { frames } = stream;
  let crc = 0;
  for (let at = start; at < frames.length; ) {
    crc = addToCrc(crc, frames[at++]);
    const frame = crc === 0 && frameAt(frames, at, stream);
    if (frame) return { start: at, frame };
  }
  return undefined;
}

/** Checks every frame's checksum. Only the last is decoded, as a tag may follow it. */
function countSamples(stream: Stream, name: string): number {
  const { frames, bits, channels, statedLength } = stream;
  const first = frameAt(frames, 0, stream);
  if (!first && frames.length === 0) return 0;
  if (!first) throw damaged(name, "it does not start with a frame");
  let last = { start: 0, frame: first };
  let count = first.samples;
  for (let next = nextFrame(stream, 0); next; next = nextFrame(stream, next.start)) {
    count += next.frame.samples;
    last = next;
  }
  const room = Array.from({ length: channels }, () => new Float64Array(last.frame.samples));
  const end = decodeFrame(frames, last.frame, bits, room);
  if (end > frames.length) throw damaged(name, "it is cut short");
  if (frames.subarray(last.start, end).reduce(addToCrc, 0) !== 0) throw damaged(name, "a frame fails its checksum");
  // A tool that cuts between frames may leave the old length in the header.
  if (count < statedLength && end < frames.length)
    throw damaged(name, `it has ${count} of its ${statedLength} samples`);
  return count;
}

function* decodeFrames(stream: Stream, name: string): Generator<Samples> {
  const { frames, bits, channels } = stream;
  const room = Array.from({ length: channels }, () => new Float64Array(MAX_FRAME_SAMPLES));
  const piece = blankSamples(channels, MAX_FRAME_SAMPLES);
  const scale = 1 / 2 ** (bits - 1);
  try {
    for (let start = 0; ; ) {
      const frame = frameAt(frames, start, stream);
      if (!frame) throw damaged(name, "a frame is wrong");
      const whole = room.map((samples) => samples.subarray(0, frame.samples));
      start = decodeFrame(frames, frame, bits, whole);
      yield piece.map((scaled, channel) => {
        const samples = whole[channel];
        // A forged frame can predict beyond any number.
        for (let at = 0; at < samples.length; at++)
          scaled[at] = Math.abs(samples[at] * scale) <= 1 ? samples[at] * scale : 0;
        return scaled.subarray(0, samples.length);
      });
    }
  } catch (error) {
    throw blame(error, name);
  }
}

function readFlac(source: Uint8Array | OggStream, name: string): Track {
  try {
    const stream = openStream("serial" in source ? outOfOgg(source, name) : source);
    const { rate, channels, tags } = stream;
    checkLayout(name, rate, channels, channels);
    return {
      format: "FLAC",
      rate,
      channels,
      speakers: usualSpeakers(channels),
      skip: 0,
      length: countSamples(stream, name),
      loop: loopInTags(tags, rate),
      pieces: () => decodeFrames(stream, name),
    };
  } catch (error) {
    throw blame(error, name);
  }
}

export default function start(): FlacReader {
  return readFlac;
}
