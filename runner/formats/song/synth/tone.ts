// The synthesiser's one building block. Instruments and drums are a few of these together.

import { type Curve, framesIn, SAMPLE_RATE, sineOfTurns, valueAt } from "./maths.ts";
import { type Harmonics, TABLE_SIZE, tableFor, WAVES, type WaveTable } from "./waves.ts";

/** An oscillator through its filters. */
export interface Tone {
  readonly wave: keyof typeof WAVES | "noise" | Harmonics;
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

/** Curves are read once in this many samples. A tone fades in over the first step and out over the last. */
export const STEP = 32;
const HIGHEST_CUT_OFF = 0.45 * SAMPLE_RATE;

const step = new Float64Array(STEP);

/** A state-variable filter, which stays stable while its cut-off moves. */
class Filter {
  private band = 0;
  private low = 0;
  private readonly damping: number;

  constructor(
    private readonly isLowPass: boolean,
    private readonly cutOff: Curve,
    resonance = 0,
  ) {
    this.damping = Math.SQRT2 * (1 - resonance);
  }

  filterStep(time: number): void {
    const { damping, isLowPass } = this;
    const turns = Math.min(valueAt(this.cutOff, time), HIGHEST_CUT_OFF) / (2 * SAMPLE_RATE);
    const tangent = sineOfTurns(turns) / sineOfTurns(turns + 0.25);
    const scale = 1 / (1 + tangent * (tangent + damping));
    let { band: bandState, low: lowState } = this;
    for (let at = 0; at < STEP; at++) {
      const band = (bandState + tangent * (step[at] - lowState)) * scale;
      const low = lowState + tangent * band;
      bandState = 2 * band - bandState;
      lowState = 2 * low - lowState;
      step[at] = isLowPass ? low : step[at] - damping * band - low;
    }
    this.band = bandState;
    this.low = lowState;
  }
}

/** Makes a tone's samples, a piece at a time. */
export class ToneGenerator {
  private readonly steps: number;
  private readonly harmonics: Harmonics | undefined;
  private readonly hz: Curve;
  private readonly gain: Curve;
  private readonly filters: Filter[] = [];
  private stepsDone = 0;
  private level = 0;
  private phase = 0;
  private table: WaveTable | undefined;
  private noise: number;

  /** `seed` chooses the noise. */
  constructor({ wave, seconds, hz, gain = 1, lowPass, highPass, resonance }: Tone, seed: number) {
    this.steps = Math.floor(framesIn(seconds) / STEP);
    this.harmonics = typeof wave === "function" ? wave : wave === "noise" ? undefined : WAVES[wave];
    this.hz = hz ?? (this.harmonics ? 440 : SAMPLE_RATE);
    this.gain = gain;
    this.noise = Math.imul(seed, 0x9e3779b1) | 1;
    if (lowPass !== undefined) this.filters.push(new Filter(true, lowPass, resonance));
    if (highPass !== undefined) this.filters.push(new Filter(false, highPass));
  }

  /** Adds the next samples to a piece, whose length is a multiple of STEP. */
  addTo(piece: Float32Array): void {
    for (let from = 0; from < piece.length && this.stepsDone < this.steps; from += STEP) {
      const middle = ((this.stepsDone + 0.5) * STEP) / SAMPLE_RATE;
      const hz = valueAt(this.hz, middle);
      if (this.harmonics) this.fillWithWave(this.harmonics, hz);
      else this.fillWithNoise(hz);
      for (const filter of this.filters) filter.filterStep(middle);
      this.stepsDone++;
      const { level } = this;
      this.level = this.stepsDone < this.steps ? valueAt(this.gain, (this.stepsDone * STEP) / SAMPLE_RATE) : 0;
      const slope = (this.level - level) / STEP;
      for (let at = 0; at < STEP; at++) piece[from + at] += step[at] * (level + slope * at);
    }
  }

  private fillWithWave(harmonics: Harmonics, hz: number): void {
    if (!this.table || hz < this.table.lowestHz || hz > this.table.highestHz) this.table = tableFor(harmonics, hz);
    const { samples } = this.table;
    const advance = Math.min(hz / SAMPLE_RATE, 0.5) * TABLE_SIZE;
    let { phase } = this;
    for (let at = 0; at < STEP; at++) {
      const index = phase | 0;
      step[at] = samples[index] + (samples[index + 1] - samples[index]) * (phase - index);
      phase += advance;
      if (phase >= TABLE_SIZE) phase -= TABLE_SIZE;
    }
    this.phase = phase;
  }

  private fillWithNoise(hz: number): void {
    const advance = Math.min(hz / SAMPLE_RATE, 1);
    let { phase, noise } = this;
    for (let at = 0; at < STEP; at++) {
      phase += advance;
      if (phase >= 1) {
        phase -= 1;
        noise ^= noise << 13;
        noise ^= noise >>> 17;
        noise ^= noise << 5;
      }
      step[at] = noise / 0x8000_0000;
    }
    this.phase = phase;
    this.noise = noise;
  }
}

/** All of a tone, as mono samples. */
export function tone(settings: Tone): Float32Array {
  const samples = new Float32Array(framesIn(settings.seconds));
  new ToneGenerator(settings, samples.length).addTo(samples);
  return samples;
}
