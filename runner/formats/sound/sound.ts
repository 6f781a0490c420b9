import { FileError } from "../../base/errors.ts";

/** A checked sound file. Reading one decodes nothing, so a sound that nobody listens to costs only its bytes. */
export interface Sound {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** Such as "Ogg Vorbis". */
  readonly format: string;
  /** Sample frames a second. */
  readonly rate: number;
  /** In sample frames; at least 1. */
  readonly length: number;
  /** 1 or 2: more channels are folded down to stereo. */
  readonly channels: number;
  /** The part that the file says should repeat. */
  readonly loop?: LoopPoints;
  /**
   * What a play that does not repeat gets instead, at the same length: a song that ends, and does not go round again.
   * A sound that has one repeats at its own `loop` unasked.
   */
  readonly unlooped?: Sound;
  /** Whether `decode` will ask for the Vorbis decoder. */
  readonly isVorbis: boolean;
  /** The samples in order, in blocks that the caller may keep. Throws a FileError if they prove damaged. */
  decode(vorbis: VorbisSource): Iterable<Samples>;
}

/** In sample frames. `end` is the first that is not played. */
export interface LoopPoints {
  readonly start: number;
  readonly end: number;
}

/** One array for each channel, from -1 to 1. */
export type Samples = readonly Float32Array<ArrayBuffer>[];

/** Gives the compiled firmware/vorbis.wasm. */
export type VorbisSource = () => WebAssembly.Module;

export function blankSamples(channels: number, length: number): Samples {
  return Array.from({ length: channels }, () => new Float32Array(length));
}

export function decodedBytes({ length, channels }: Sound): number {
  return length * channels * Float32Array.BYTES_PER_ELEMENT;
}

export function decodeWhole(sound: Sound, vorbis: VorbisSource): Samples {
  const whole = blankSamples(sound.channels, sound.length);
  let filled = 0;
  for (const block of sound.decode(vorbis)) {
    for (const [channel, samples] of block.entries()) whole[channel].set(samples, filled);
    filled += block[0].length;
  }
  return whole;
}

/** About how many sample frames `decode` gives at a time: a few milliseconds of work. */
export const BLOCK_FRAMES = 32_768;

const MAX_RATE = 768_000;

export function checkLayout(name: string, rate: number, channels: number, maxChannels: number): void {
  if (rate < 1 || rate > MAX_RATE) throw new FileError(name, `a rate of ${rate} Hz is not possible (1 to ${MAX_RATE})`);
  if (channels < 1 || channels > maxChannels) {
    throw new FileError(name, `it claims ${channels} channels, and 1 to ${maxChannels} can be played`);
  }
}
