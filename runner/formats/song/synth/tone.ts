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

/**
 * A tone is worked out in steps, and its curves are read once in each. Steps are short at its start, where much happens,
 * and at its end. It fades in over the first and out over the last.
 */
const [SHORT_STEP, LONG_STEP] = [new Float64Array(32), new Float64Array(128)];
/** A tone's first piece has short steps. */
export const PIECE_FRAMES = 2048;
const HIGHEST_CUT_OFF = 0.45 * SAMPLE_RATE;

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

  apply(step: Float64Array, time: number): void {
    const { damping, isLowPass } = this;
    const turns = Math.min(valueAt(this.cutOff, time), HIGHEST_CUT_OFF) / (2 * SAMPLE_RATE);
    const tangent = sineOfTurns(turns) / sineOfTurns(turns + 0.25);
    const scale = 2 / (1 + tangent * (tangent + damping));
    const keep = scale - 1;
    const toBand = scale * tangent;
    const toLow = toBand * tangent;
    let { band, low } = this;
    for (let at = 0; at < step.length; at++) {
      const excess = step[at] - low;
      const nextBand = keep * band + toBand * excess;
      const nextLow = low + toBand * band + toLow * excess;
      const passed = 0.5 * (low + nextLow);
      step[at] = isLowPass ? passed : step[at] - passed - 0.5 * damping * (band + nextBand);
      band = nextBand;
      low = nextLow;
    }
    this.band = band;
    this.low = low;
  }
}

/** Makes a tone's samples, a piece at a time. */
export class ToneGenerator {
  private readonly frames: number;
  private readonly harmonics: Harmonics | undefined;
  private readonly hz: Curve;
  private readonly gain: Curve;
  private readonly filters: Filter[] = [];
  private done = 0;
  private level = 0;
  private phase = 0;
  private table: WaveTable | undefined;
  private noise: number;

  /** `seed` chooses the noise. */
  constructor({ wave, seconds, hz, gain = 1, lowPass, highPass, resonance }: Tone, seed: number) {
    this.frames = framesIn(seconds) - (framesIn(seconds) % SHORT_STEP.length);
    this.harmonics = typeof wave === "function" ? wave : wave === "noise" ? undefined : WAVES[wave];
    this.hz = hz ?? (this.harmonics ? 440 : SAMPLE_RATE);
    this.gain = gain;
    this.noise = Math.imul(seed, 0x9e3779b1) | 1;
    if (lowPass !== undefined) this.filters.push(new Filter(true, lowPass, resonance));
    if (highPass !== undefined) this.filters.push(new Filter(false, highPass));
  }

  /** Adds the next samples to a piece, whose length is a multiple of PIECE_FRAMES unless it is the last. */
  addTo(piece: Float64Array): void {
    for (let from = 0; from < piece.length && this.done < this.frames; ) {
      const { done, level } = this;
      const step = done < PIECE_FRAMES || this.frames - done < 2 * LONG_STEP.length ? SHORT_STEP : LONG_STEP;
      const middle = (done + step.length / 2) / SAMPLE_RATE;
      const hz = valueAt(this.hz, middle);
      if (this.harmonics) this.fillWithWave(step, this.harmonics, hz);
      else this.fillWithNoise(step, hz);
      for (const filter of this.filters) filter.apply(step, middle);
      this.done += step.length;
      this.level = this.done < this.frames ? valueAt(this.gain, this.done / SAMPLE_RATE) : 0;
      const slope = (this.level - level) / step.length;
      for (let at = 0; at < step.length; at++) piece[from + at] += step[at] * (level + slope * at);
      from += step.length;
    }
  }

  private fillWithWave(step: Float64Array, harmonics: Harmonics, hz: number): void {
    if (!this.table || hz < this.table.lowestHz || hz > this.table.highestHz) this.table = tableFor(harmonics, hz);
    const { samples } = this.table;
    const advance = Math.min(hz / SAMPLE_RATE, 0.5) * TABLE_SIZE;
    let { phase } = this;
    for (let at = 0; at < step.length; at++) {
      const index = phase | 0;
      step[at] = samples[index] + (samples[index + 1] - samples[index]) * (phase - index);
      phase += advance;
      if (phase >= TABLE_SIZE) phase -= TABLE_SIZE;
    }
    this.phase = phase;
  }

  private fillWithNoise(step: Float64Array, hz: number): void {
    const advance = Math.min(hz / SAMPLE_RATE, 1);
    let { phase, noise } = this;
    for (let at = 0; at < step.length; at++) {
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
  const samples = new Float64Array(framesIn(settings.seconds));
  new ToneGenerator(settings, samples.length).addTo(samples);
  return new Float32Array(samples);
}
