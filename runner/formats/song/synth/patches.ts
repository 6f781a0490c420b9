// What each instrument and drum is made of. Songs rely on these, so a new sound needs a new name.

import type { Drum, PitchedInstrument } from "../settings.ts";
import { type Curve, decay } from "./maths.ts";
import type { Tone } from "./tone.ts";
import { type Harmonics, listed } from "./waves.ts";

/** A tone before the channel's envelope shapes it. Without `seconds`, it lasts as long as the note. */
export type Layer = Omit<Tone, "seconds"> & { readonly seconds?: number };

/** `bright` is 1 at the usual setting, and scales cut-offs and overtones. */
type Patch = (hz: number, bright: number) => Layer[];

/** A hammer that strikes a seventh of the way along. */
const STRING: Harmonics = (n) => (n > 40 ? 0 : (n % 7 === 0 ? 0.2 : 1) / (n * Math.sqrt(Math.sqrt(n))));
const DRAWBARS = listed(1, 0.6, 0.42, 0.33, 0, 0.22, 0, 0.14);
const VOICE = listed(1, 0.45, 0.3, 0.16, 0.06, 0.04, 0.05, 0.03);
const PIPE = listed(1, 0.28, 0.14, 0.05, 0.02);

/** A sine that dies away faster than the note does. */
function overtone(hz: number, level: number, halfLife: number): Layer {
  return { wave: "sine", hz, gain: decay(level, halfLife), seconds: halfLife * 12 };
}

function ensemble(wave: Tone["wave"], hz: number, gain: number, lowPass: Curve): Layer[] {
  // The middle voice is the strongest, so that the three never cancel.
  return [
    { wave, hz, gain, lowPass },
    { wave, hz: hz * 0.9962, gain: gain * 0.45, lowPass },
    { wave, hz: hz * 1.0043, gain: gain * 0.4, lowPass },
  ];
}

export const PATCHES: Readonly<Record<PitchedInstrument, Patch>> = {
  piano: (hz, bright) => [
    { wave: STRING, hz, gain: decay(0.5, 0.15, 0.3), lowPass: decay((1500 + hz * 6) * bright, 0.3, hz * 3 * bright) },
    { wave: STRING, hz: hz * 1.0016, gain: 0.14, lowPass: (400 + hz * 3) * bright },
    { wave: "noise", gain: decay(0.25, 0.006), lowPass: 1400 * bright, seconds: 0.07 },
  ],
  keys: (hz, bright) => [
    { wave: "sine", hz, gain: decay(0.62, 0.3, 0.48) },
    overtone(hz * 2, 0.22 * Math.sqrt(bright), 0.3),
    overtone(hz * 3, 0.09 * Math.sqrt(bright), 0.14),
    overtone(hz * 7, 0.06 * bright, 0.025),
  ],
  organ: (hz, bright) => [
    { wave: DRAWBARS, hz, gain: 0.33, lowPass: (1200 + hz * 8) * bright },
    { wave: DRAWBARS, hz: hz * 1.0025, gain: 0.08, lowPass: (1200 + hz * 8) * bright },
  ],
  harpsichord: (hz, bright) => [
    { wave: "saw", hz, gain: 0.6, lowPass: decay(7500 * bright, 0.1, (1200 + hz * 2) * bright), highPass: 120 },
    { wave: "pulse", hz: hz * 2.003, gain: decay(0.2, 0.05), lowPass: 7000 * bright, seconds: 0.5 },
  ],
  pluck: (hz, bright) => [
    {
      wave: "pulse",
      hz,
      gain: 0.75,
      lowPass: decay((3500 + hz * 5) * bright, 0.045, (350 + hz * 1.5) * bright),
      resonance: 0.25,
    },
  ],
  marimba: (hz, bright) => [
    { wave: "sine", hz, gain: 0.8 },
    overtone(hz * 4, 0.22 * Math.sqrt(bright), 0.03),
    overtone(hz * 9.9, 0.06 * bright, 0.008),
  ],
  bell: (hz, bright) => [
    { wave: "sine", hz, gain: 0.62 },
    overtone(hz * 2, 0.12 * Math.sqrt(bright), 0.22),
    overtone(hz * 3.01, 0.17 * Math.sqrt(bright), 0.1),
    overtone(hz * 5.4, 0.06 * bright, 0.04),
  ],
  /** A church bell, with its hum an octave down and its minor third. */
  chime: (hz, bright) => [
    { wave: "sine", hz, gain: 0.38 },
    { wave: "sine", hz: hz / 2, gain: 0.2 },
    ...[1.19, 1.5, 2, 2.67, 4.07].map((ratio) => overtone(hz * ratio, (0.24 * Math.sqrt(bright)) / ratio, 0.7 / ratio)),
  ],
  strings: (hz, bright) => ensemble("saw", hz, 0.48, (1300 + hz * 2.5) * bright),
  choir: (hz, bright) => ensemble(VOICE, hz, 0.34, (900 + hz * 1.5) * bright),
  flute: (hz, bright) => [
    { wave: PIPE, hz, gain: 0.52, lowPass: hz * 5 * bright },
    { wave: "noise", gain: decay(0.16, 0.04, 0.025), lowPass: hz * 3 * bright, highPass: hz, resonance: 0.4 },
  ],
  brass: (hz, bright) => {
    const [swell, settle] = [decay(0.25, 0.025, 1), decay(1.5, 0.2, 1)];
    const lowPass = (time: number): number => (900 + hz * 3) * bright * swell(time) * settle(time);
    return [
      { wave: "saw", hz, gain: 0.6, lowPass, resonance: 0.2 },
      { wave: "saw", hz: hz * 1.003, gain: 0.18, lowPass },
    ];
  },
  lead: (hz, bright) => [
    { wave: "square", hz, gain: 0.36, lowPass: decay(6000 * bright, 0.15, (2200 + hz) * bright) },
    { wave: "saw", hz: hz * 1.004, gain: 0.2, lowPass: (3600 + hz) * bright },
  ],
  bass: (hz, bright) => [
    { wave: "saw", hz, gain: 0.55, lowPass: decay(2200 * bright, 0.045, (260 + hz * 2) * bright), resonance: 0.35 },
    { wave: "triangle", hz, gain: 0.36 },
  ],
  square: (hz, bright) => [{ wave: "square", hz, gain: 0.4, lowPass: 9000 * bright }],
  pulse: (hz, bright) => [{ wave: "pulse", hz, gain: 0.6, lowPass: 9000 * bright }],
  triangle: (hz, bright) => [{ wave: "triangle", hz, gain: 0.72, lowPass: 9000 * bright }],
  /** Wind and risers: a band of noise round the note. A low band holds less, and is turned up for that. */
  noise: (hz, bright) => [
    {
      wave: "noise",
      gain: 28 / Math.sqrt(hz * 2 * bright),
      lowPass: hz * 2 * bright,
      highPass: hz / 2,
      resonance: 0.6,
    },
  ],
};

function tom(hz: number): Layer[] {
  return [
    { wave: "sine", hz: decay(hz * 1.7, 0.035, hz), gain: 0.85 },
    { wave: "noise", gain: decay(0.35, 0.012), lowPass: 3000, seconds: 0.14 },
  ];
}

/** Squares at unrelated pitches, of which only the tops are left, ring like metal. */
function metal(gain: number, highPass: number): Layer[] {
  return [317, 463, 547, 811].map((hz) => ({ wave: "square", hz, gain, highPass }));
}

export const DRUM_PATCHES: Readonly<Record<Drum, readonly Layer[]>> = {
  kick: [
    { wave: "sine", hz: decay(190, 0.014, 50), gain: 1.3 },
    { wave: "noise", gain: decay(0.35, 0.003), lowPass: 4000, seconds: 0.04 },
  ],
  snare: [
    { wave: "noise", gain: 0.85, highPass: 900, lowPass: 8500 },
    { wave: "triangle", hz: decay(280, 0.015, 178), gain: decay(0.75, 0.035) },
  ],
  clap: [
    {
      wave: "noise",
      gain: (time) => (time < 0.03 ? 1.7 - 130 * (time % 0.01) : 1.4),
      highPass: 800,
      lowPass: 2800,
      resonance: 0.3,
    },
  ],
  rim: [
    { wave: "triangle", hz: 1650, gain: 0.4 },
    { wave: "sine", hz: 470, gain: 0.45 },
  ],
  lowtom: tom(88),
  hightom: tom(145),
  hat: [{ wave: "noise", gain: 0.33, highPass: 7500 }, ...metal(0.08, 7500)],
  openhat: [{ wave: "noise", gain: 0.26, highPass: 7000 }, ...metal(0.08, 7000)],
  shaker: [{ wave: "noise", gain: 0.36, highPass: 5000, lowPass: 11_000 }],
  ride: [{ wave: "noise", gain: decay(0.22, 0.03, 0.08), highPass: 6500 }, ...metal(0.1, 4500)],
  crash: [{ wave: "noise", gain: decay(0.55, 0.1, 0.36), highPass: 3800, lowPass: 12_000 }, ...metal(0.07, 3500)],
  cowbell: [562, 838].map((hz) => ({
    wave: "square",
    hz,
    gain: decay(0.32, 0.02, 0.17),
    lowPass: 2600,
    highPass: 400,
  })),
};
