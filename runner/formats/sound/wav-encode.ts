import type { LoopPoints } from "./sound.ts";

const HEADER_BYTES = 44;
const FRAME_BYTES = 4;
const UNKNOWN_SIZE = 0xffffffff;

interface Stereo {
  readonly sampleRate: number;
  readonly left: Float32Array;
  readonly right: Float32Array;
}

/** The start of a 16-bit WAV file. Without a length, it has the sizes that mean "up to the end of the file". */
export function wavHeader(sampleRate: number, length = Number.POSITIVE_INFINITY, channels = 2): Uint8Array {
  const frameBytes = channels * 2;
  const bytes = new TextEncoder().encode("RIFF....WAVEfmt ....................data....");
  const view = new DataView(bytes.buffer);
  view.setUint32(4, Math.min(HEADER_BYTES - 8 + length * frameBytes, UNKNOWN_SIZE), true);
  view.setUint32(16, 16, true); // The size of the format chunk
  view.setUint16(20, 1, true); // Integer samples
  view.setUint16(22, channels, true);
  view.setUint32(24, sampleRate, true);
  view.setUint32(28, sampleRate * frameBytes, true);
  view.setUint16(32, frameBytes, true);
  view.setUint16(34, 16, true); // Bits in a sample
  view.setUint32(40, Math.min(length * frameBytes, UNKNOWN_SIZE), true);
  return bytes;
}

function toInt16(sample: number): number {
  return Math.min(Math.max(Math.round(sample * 0x8000), -0x8000), 0x7fff);
}

/** What follows `wavHeader`, in as many pieces as you like: interleaved, 16-bit, little-endian. */
export function wavSamples({ left, right }: Stereo): Uint8Array {
  const view = new DataView(new ArrayBuffer(left.length * FRAME_BYTES));
  for (let index = 0; index < left.length; index++) {
    view.setInt16(index * FRAME_BYTES, toInt16(left[index]), true);
    view.setInt16(index * FRAME_BYTES + 2, toInt16(right[index]), true);
  }
  return new Uint8Array(view.buffer);
}

export function encodeWav(audio: Stereo): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES + audio.left.length * FRAME_BYTES);
  bytes.set(wavHeader(audio.sampleRate, audio.left.length));
  bytes.set(wavSamples(audio), HEADER_BYTES);
  return bytes;
}

/** A WAV file with a sampler loop, which sound editors and game engines read. */
export function encodeLoopingWav(audio: Stereo, { start, end }: LoopPoints): Uint8Array {
  const plain = encodeWav(audio);
  const nanosecondsPerSample = Math.round(1e9 / audio.sampleRate);
  // No maker or product, middle C as the pitch, and one loop: forwards, to its last sample, for ever.
  const fields = [0, 0, nanosecondsPerSample, 60, 0, 0, 0, 1, 0, 0, 0, start, end - 1, 0, 0];
  const bytes = new Uint8Array(plain.length + 8 + fields.length * 4);
  bytes.set(plain);
  bytes.set(new TextEncoder().encode("smpl"), plain.length);
  const view = new DataView(bytes.buffer);
  view.setUint32(4, bytes.length - 8, true);
  for (const [index, field] of [fields.length * 4, ...fields].entries()) {
    view.setUint32(plain.length + 4 + index * 4, field, true);
  }
  return bytes;
}
