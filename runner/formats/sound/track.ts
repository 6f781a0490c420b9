import { FileError } from "../../base/errors.ts";
import { downmix } from "./downmix.ts";
import { BLOCK_FRAMES, blankSamples, type LoopPoints, type Samples, type Sound, type VorbisSource } from "./sound.ts";
import { unsupported } from "./unsupported.ts";

/** One stream of samples, as its codec reads it. A file has one, unless it is a chain of Ogg files. */
export interface Track {
  readonly format: string;
  readonly rate: number;
  readonly channels: number;
  /** For `downmix`. */
  readonly speakers: string;
  /** How many of the decoded samples come before the sound, and how many are the sound. */
  readonly skip: number;
  readonly length: number;
  /** As the file states them, unchecked. */
  readonly loop?: Partial<LoopPoints>;
  readonly isVorbis?: boolean;
  /** All that decodes, in pieces of any length. Each may be overwritten by the next. */
  pieces(vorbis: VorbisSource): Iterable<Samples>;
}

/** The track's samples in blocks of their own. Should the pieces end early, silence follows. */
function* blocksOf(track: Track, vorbis: VorbisSource): Generator<Samples> {
  const pieces = track.pieces(vorbis)[Symbol.iterator]();
  let pending: Samples = [];
  let used = track.skip;
  for (let start = 0; start < track.length; start += BLOCK_FRAMES) {
    const block = blankSamples(track.channels, Math.min(BLOCK_FRAMES, track.length - start));
    for (let filled = 0; filled < block[0].length; ) {
      const available = (pending[0]?.length ?? 0) - used;
      if (available > 0) {
        const count = Math.min(available, block[0].length - filled);
        for (const [channel, samples] of pending.entries())
          block[channel].set(samples.subarray(used, used + count), filled);
        used += count;
        filled += count;
        continue;
      }
      const piece = pieces.next();
      if (piece.done) break;
      pending = piece.value;
      used = -available;
    }
    yield downmix(block, track.speakers);
  }
}

/** Editors often put the end a little past the last sample. */
function checkedLoop({ start, end }: Partial<LoopPoints>, length: number): LoopPoints | undefined {
  if (start === undefined && end === undefined) return undefined;
  const loop = { start: start ?? 0, end: Math.min(end ?? length, length) };
  return loop.start < loop.end ? loop : undefined;
}

/** The tracks of a file, one after another. */
export function soundOf(tracks: readonly Track[], bytes: Uint8Array, name: string): Sound {
  const [{ format, rate, loop = {} }] = tracks;
  if (tracks.some((track) => track.rate !== rate)) throw unsupported(name, "a chain of Ogg files of different rates");
  const length = tracks.reduce((sum, track) => sum + track.length, 0);
  if (length === 0) throw new FileError(name, "the sound has no samples");
  const channels = tracks.some((track) => track.channels > 1) ? 2 : 1;
  return {
    name,
    bytes,
    format,
    rate,
    length,
    channels,
    loop: checkedLoop(loop, length),
    isVorbis: tracks.some((track) => track.isVorbis),
    *decode(vorbis): Generator<Samples> {
      for (const track of tracks) {
        for (const block of blocksOf(track, vorbis))
          yield block.length < channels ? [block[0], block[0].slice()] : block;
      }
    },
  };
}
