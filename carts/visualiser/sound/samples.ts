import type { SMSFX } from "smelt";
import { sm } from "../system.ts";
import type { Drum, Tone } from "./patches.ts";

export const RATE = 32_000;
/** Samples of silence before each sound. Skipping part of it places a note between two frames. */
export const LEAD = 2048;
const TONE_LENGTH = 8192;
const HEADER_BYTES = 44;
const FULL_SCALE = 32_767;
/** Leaves room for the harmonics to add up. */
const TONE_SCALE = FULL_SCALE / 2.2;

/** `fill` writes the samples that follow the lead. */
function load(length: number, fill: (samples: Int16Array) => void): SMSFX {
  const dataBytes = (LEAD + length) * 2;
  const wav = new Uint8Array(HEADER_BYTES + dataBytes);
  wav.set(new TextEncoder().encode("RIFF....WAVEfmt ....................data"));
  const header = new Uint32Array(wav.buffer, 0, HEADER_BYTES / 4);
  header[1] = wav.length - 8;
  // The format's size; integer samples in one channel; the rates of samples and bytes; 2 bytes of 16 bits each.
  header.set([16, 0x1_0001, RATE, RATE * 2, 0x10_0002], 4);
  header[10] = dataBytes;
  fill(new Int16Array(wav.buffer, HEADER_BYTES + LEAD * 2));
  return sm.smSFXLoadFromMemory(wav);
}

/** Harmonics with under four samples to a cycle would come out harsh, and are left out. */
function cycleOf(harmonics: readonly number[], period: number): Float32Array {
  const cycle = new Float32Array(period);
  for (const [index, level] of harmonics.slice(0, period / 4).entries()) {
    const step = (2 * Math.PI * (index + 1)) / period;
    for (let at = 0; at < period; at++) cycle[at] += TONE_SCALE * level * Math.sin(step * at);
  }
  return cycle;
}

/** A tone whose cycle takes `period` samples, a power of two. Its last cycle loops. */
export function makeTone({ bright, mellow, attack }: Tone, period: number): SMSFX {
  const [first, last] = [cycleOf(bright, period), cycleOf(mellow, period)];
  const changing = TONE_LENGTH - period;
  const rising = attack * RATE;
  const sound = load(TONE_LENGTH, (samples) => {
    for (let at = 0; at < TONE_LENGTH; at++) {
      const left = at < changing ? 1 - at / changing : 0;
      const phase = at & (period - 1);
      const level = last[phase] + (first[phase] - last[phase]) * left * left;
      samples[at] = at < rising ? (level * at) / rising : level;
    }
  });
  sm.smSFXSetLoopPoint(sound, LEAD + changing, LEAD + TONE_LENGTH);
  return sound;
}

export function makeDrum({ from, to, noise, seconds, level }: Drum): SMSFX {
  const length = Math.round(seconds * RATE);
  return load(length, (samples) => {
    let phase = 0;
    let lastHiss = 0;
    for (let at = 0; at < length; at++) {
      const left = 1 - at / length;
      const envelope = left * left * left;
      const hiss = Math.random();
      phase += (2 * Math.PI * (to + (from - to) * envelope * envelope)) / RATE;
      samples[at] = FULL_SCALE * level * envelope * (Math.sin(phase) * (1 - noise) + (hiss - lastHiss) * noise);
      lastHiss = hiss;
    }
  });
}
