import { FileError } from "../../../base/errors.ts";
import { OGG_SPEAKERS, type OggPacket, type OggPage, type OggStream, oggPackets } from "../ogg.ts";
import { checkLayout, type Samples } from "../sound.ts";
import { loopInTags, readComments } from "../tags.ts";
import type { Track } from "../track.ts";
import { textAt } from "../unsupported.ts";
import { MAX_PACKET_BYTES, VorbisDecoder } from "./vorbis-decoder.ts";

interface Stream {
  readonly identification: Uint8Array;
  readonly comments: Uint8Array;
  readonly setup: Uint8Array;
  readonly rate: number;
  readonly channels: number;
  /** The short and the long one. */
  readonly blockSizes: readonly [number, number];
  readonly audio: Iterable<OggPacket>;
}

const MODE_BITS = 41;
const MAX_MODES = 64;

function damaged(name: string): FileError {
  return new FileError(name, "the file is damaged: its Vorbis headers are wrong or missing");
}

function openStream(source: OggStream, name: string): Stream {
  const packets = oggPackets(source, name);
  const [identification, comments, setup] = ["\x01vorbis", "\x03vorbis", "\x05vorbis"].map((signature) => {
    const data = packets.next().value?.data;
    if (!data || textAt(data, 0, signature.length) !== signature) throw damaged(name);
    return data;
  });
  if (identification.length !== 30 || setup.length > MAX_PACKET_BYTES) throw damaged(name);
  const channels = identification[11];
  const rate = new DataView(identification.buffer, identification.byteOffset).getUint32(12, true);
  checkLayout(name, rate, channels, OGG_SPEAKERS.length - 1);
  const [short, long] = [1 << (identification[28] & 15), 1 << (identification[28] >> 4)];
  if (short < 64 || long < short || long > 8192) throw damaged(name);
  return { identification, comments, setup, rate, channels, blockSizes: [short, long], audio: packets };
}

/**
 * The block size of each mode. The modes end the setup header, and reaching them from its start would mean reading
 * every codebook, so this walks back over all that looks like a mode, and takes the longest run that follows its count.
 */
function modeSizes({ setup, blockSizes }: Stream, name: string): number[] {
  const bitsAt = (start: number, count: number): number => {
    let value = 0;
    for (let bit = start + count - 1; bit >= start; bit--) value = value * 2 + ((setup[bit >> 3] >> (bit & 7)) & 1);
    return value;
  };
  let framingBit = setup.length * 8 - 1;
  while (bitsAt(framingBit, 1) === 0) framingBit--;
  let run: number[] = [];
  let sizes: number[] = [];
  for (let at = framingBit - MODE_BITS; at >= 6 && run.length < MAX_MODES; at -= MODE_BITS) {
    if (bitsAt(at + 1, 32) !== 0 || bitsAt(at + 33, 8) >= MAX_MODES) break;
    run = [blockSizes[bitsAt(at, 1)], ...run];
    if (bitsAt(at - 6, 6) + 1 === run.length) sizes = run;
  }
  if (sizes.length === 0) throw damaged(name);
  return sizes;
}

/** Counts what the packets will decode to, and holds the length that the pages claim against that. */
function measure(stream: Stream, name: string): Pick<Track, "skip" | "length"> {
  const sizes = modeSizes(stream, name);
  const modeMask = (1 << (32 - Math.clz32(sizes.length - 1))) - 1;
  let [decoded, onFirstPage, previousSize] = [0, 0, 0];
  let first: OggPage | undefined;
  let last: OggPage | undefined;
  for (const { data, page } of stream.audio) {
    if (data.length > MAX_PACKET_BYTES) throw new FileError(name, "the file is damaged: a packet is too large");
    const size = data[0] & 1 ? undefined : sizes[(data[0] >> 1) & modeMask];
    if (size === undefined) continue;
    if (previousSize > 0) decoded += (previousSize + size) / 4;
    previousSize = size;
    first ??= page;
    last = page;
    if (page === first) onFirstPage = decoded;
  }
  if (!first || !last) return { skip: 0, length: 0 };
  // A stream that was cut out of a longer one does not start at sample 0.
  const start = first === last ? 0 : first.granule - onFirstPage;
  const skip = Math.max(-start, 0);
  const length = last.granule - Math.max(start, 0);
  // One that fits on a page has no second position to say where it starts, so any amount of it may be surplus.
  const surplus = first === last ? Math.min(decoded - length, 0) : decoded - skip - length;
  if (length < 0 || Math.abs(surplus) > 2 * stream.blockSizes[1]) {
    throw new FileError(name, `the file is damaged: it claims ${length} samples, and holds about ${decoded}`);
  }
  return { skip, length };
}

export function readVorbis(source: OggStream, name: string): Track {
  const stream = openStream(source, name);
  const { rate, channels, identification, comments, setup } = stream;
  return {
    format: "Ogg Vorbis",
    rate,
    channels,
    speakers: OGG_SPEAKERS[channels],
    ...measure(stream, name),
    loop: loopInTags(readComments(comments.subarray("\x03vorbis".length)), rate),
    isVorbis: true,
    *pieces(vorbis): Generator<Samples> {
      const decoder = new VorbisDecoder(vorbis(), name, identification, setup);
      for (const { data } of openStream(source, name).audio) yield decoder.decode(data);
    },
  };
}
