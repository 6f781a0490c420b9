import { seededRandom } from "./random.ts";

export const SAMPLE_RATE = 44100;

/** A value, or one for each moment, in seconds from the start of the sound. */
export type Curve = number | ((time: number) => number);
export type Wave = "sine" | "triangle" | "saw" | "square" | "pulse" | "noise";

export interface Tone {
  readonly wave: Wave;
  readonly seconds: number;
  /** For noise, how often it takes a new value. Middle A by default, and every sample for noise. */
  readonly hz?: Curve;
  readonly gain?: Curve;
  /** Cut-off frequencies. */
  readonly lowPass?: Curve;
  readonly highPass?: Curve;
  /** Of the low-pass filter, from 0 up to 1. */
  readonly resonance?: number;
}

/** Both ends of a tone fade over this many samples, so that it cannot click. */
const FADE_SAMPLES = 48;

export function samplesIn(seconds: number): number {
  return Math.round(seconds * SAMPLE_RATE);
}

function at(curve: Curve, time: number): number {
  return typeof curve === "number" ? curve : curve(time);
}

/** Starts at `from`, and gets half of the way to `to` in each `halfLife`. Suits gains, pitches and cut-offs alike. */
export function decay(from: number, halfLife: number, to = 0): (time: number) => number {
  return (time) => to + (from - to) * 2 ** (-time / halfLife);
}

/** Rises to `level` over `attack`, holds until `held`, and falls to nothing over `release`. */
export function swell(level: Curve, attack: number, held: number, release: number): (time: number) => number {
  return (time) => at(level, time) * Math.min(time / attack, 1) * Math.min(Math.max(1 - (time - held) / release, 0), 1);
}

/** A sawtooth whose jump is rounded off over one sample, which keeps high notes free of aliasing. */
function saw(phase: number, step: number): number {
  if (phase < step) return 2 * phase - 1 + (1 - phase / step) ** 2;
  if (phase > 1 - step) return 2 * phase - 1 - (1 + (phase - 1) / step) ** 2;
  return 2 * phase - 1;
}

const WAVES: Record<Exclude<Wave, "noise">, (phase: number, step: number) => number> = {
  sine: (phase) => Math.sin(2 * Math.PI * phase),
  triangle: (phase) => 1 - 4 * Math.abs(((phase + 0.25) % 1) - 0.5),
  saw,
  square: (phase, step) => saw(phase, step) - saw((phase + 0.5) % 1, step),
  pulse: (phase, step) => saw(phase, step) - saw((phase + 0.25) % 1, step),
};

/** A state-variable filter, which stays stable while its cut-off moves. */
function filter(samples: Float32Array, pass: "low" | "high", cutOff: Curve, resonance = 0): void {
  const damping = Math.SQRT2 * (1 - resonance);
  let [bandState, lowState] = [0, 0];
  for (let index = 0; index < samples.length; index++) {
    const gain = Math.tan(Math.PI * Math.min(at(cutOff, index / SAMPLE_RATE) / SAMPLE_RATE, 0.45));
    const band = (bandState + gain * (samples[index] - lowState)) / (1 + gain * (gain + damping));
    const low = lowState + gain * band;
    bandState = 2 * band - bandState;
    lowState = 2 * low - lowState;
    samples[index] = pass === "low" ? low : samples[index] - damping * band - low;
  }
}

/** One oscillator through its filters, as mono samples. */
export function tone({ wave, seconds, hz, gain = 1, lowPass, highPass, resonance }: Tone): Float32Array {
  const samples = new Float32Array(samplesIn(seconds));
  const random = seededRandom(samples.length);
  let [phase, noise] = [0, 0];
  for (let index = 0; index < samples.length; index++) {
    const step = at(hz ?? (wave === "noise" ? SAMPLE_RATE : 440), index / SAMPLE_RATE) / SAMPLE_RATE;
    if (phase < step) noise = random() * 2 - 1;
    samples[index] = wave === "noise" ? noise : WAVES[wave](phase, step);
    phase = (phase + step) % 1;
  }
  if (lowPass !== undefined) filter(samples, "low", lowPass, resonance);
  if (highPass !== undefined) filter(samples, "high", highPass);
  return samples.map((sample, index) => {
    const fade = Math.min(index, samples.length - 1 - index, FADE_SAMPLES) / FADE_SAMPLES;
    return sample * fade * at(gain, index / SAMPLE_RATE);
  });
}

/** The sounds played together. */
export function layer(...sounds: Float32Array[]): Float32Array {
  const sum = new Float32Array(Math.max(...sounds.map((sound) => sound.length)));
  for (const sound of sounds) for (let index = 0; index < sound.length; index++) sum[index] += sound[index];
  return sum;
}

/** The sound after a silence. */
export function delayed(seconds: number, sound: Float32Array): Float32Array {
  const longer = new Float32Array(samplesIn(seconds) + sound.length);
  longer.set(sound, samplesIn(seconds));
  return longer;
}
