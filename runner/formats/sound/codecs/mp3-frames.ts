// Finds the frames of MPEG audio, which has no container: each has a header, and anything may lie between them.

import { hasSignature } from "../../../base/text.ts";

export interface Mp3Frame {
  readonly start: number;
  readonly end: number;
  readonly layer: number;
  readonly isMpeg1: boolean;
  readonly rate: number;
  readonly channels: number;
  /** For each channel. */
  readonly samples: number;
}

/** In kilobits a second, by a header's code less one. */
const MPEG1_BIT_RATES = [
  [32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
  [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
];
const MPEG2_BIT_RATES = [
  [32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256],
  [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
];
const RATES = [44_100, 48_000, 32_000];
/** By a header's version: MPEG 2.5, none, 2 and 1. */
const RATE_DIVISORS = [4, 0, 2, 1];
/** Four bytes can look like a header by chance, but not so many in a row. */
const FRAMES_TO_TRUST = 4;
/** A recording of a broadcast starts in the middle of a frame. */
const MAX_LEADING_BYTES = 4096;

/** The frame at `start`, if there is a whole one. */
function frameAt(bytes: Uint8Array, start: number): Mp3Frame | undefined {
  if (bytes[start] !== 0xff || bytes[start + 1] < 0xe0) return undefined;
  const [kind, speed, mode] = bytes.subarray(start + 1, start + 4);
  const [divisor, layer] = [RATE_DIVISORS[(kind >> 3) & 3], 4 - ((kind >> 1) & 3)];
  if (divisor === 0 || layer === 4 || (divisor === 4 && layer !== 3)) return undefined;
  const isMpeg1 = divisor === 1;
  const kilobits = (isMpeg1 ? MPEG1_BIT_RATES[layer - 1] : MPEG2_BIT_RATES[layer === 1 ? 0 : 1])[(speed >> 4) - 1];
  const rate = RATES[(speed >> 2) & 3] / divisor;
  const samples = layer === 1 ? 384 : layer === 3 && !isMpeg1 ? 576 : 1152;
  const slot = layer === 1 ? 4 : 1;
  // A code that stands for nothing makes this NaN.
  const end = start + (Math.floor((samples * kilobits * 125) / rate / slot) + ((speed >> 1) & 1)) * slot;
  return end <= bytes.length
    ? { start, end, layer, isMpeg1, rate, samples, channels: mode >> 6 === 3 ? 1 : 2 }
    : undefined;
}

export function areAlike(a: Mp3Frame, b: Mp3Frame): boolean {
  return a.rate === b.rate && a.layer === b.layer;
}

/** Whether enough frames follow, or only the file's end or its closing tags. */
function startsRun(bytes: Uint8Array, first: Mp3Frame, mayBeShort: boolean): boolean {
  let frame = first;
  for (let count = 1; count < FRAMES_TO_TRUST; count++) {
    const { end } = frame;
    const next = frameAt(bytes, end);
    if (!next || !areAlike(next, first)) {
      return mayBeShort && (end === bytes.length || ["TAG", "APETAG"].some((tag) => hasSignature(bytes, tag, end)));
    }
    frame = next;
  }
  return true;
}

function findRun(bytes: Uint8Array, from: number, before: number): Mp3Frame | undefined {
  for (let at = from; at < Math.min(before, bytes.length); at++) {
    const frame = frameAt(bytes, at);
    if (frame && startsRun(bytes, frame, at === 0)) return frame;
  }
  return undefined;
}

export function startsAsMp3(bytes: Uint8Array): boolean {
  return findRun(bytes, 0, MAX_LEADING_BYTES) !== undefined;
}

/** The whole frames, leaving out whatever lies between them. */
export function* mp3Frames(bytes: Uint8Array): Generator<Mp3Frame, undefined> {
  for (let frame = findRun(bytes, 0, bytes.length); frame; ) {
    yield frame;
    const next = frameAt(bytes, frame.end);
    frame = next && areAlike(next, frame) ? next : findRun(bytes, frame.end, bytes.length);
  }
}
