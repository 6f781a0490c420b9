/** A pitched sound. It starts with one set of harmonics and mellows into another, which it then holds. */
export interface Tone {
  readonly bright: readonly number[];
  readonly mellow: readonly number[];
  /** Seconds to reach full level. */
  readonly attack: number;
  /** Seconds in which a held note falls to about a third. */
  readonly decay: number;
  /** The same, once it is let go. */
  readonly release: number;
}

/** A struck sound: a sine that drops from one frequency to another, and noise. */
export interface Drum {
  readonly from: number;
  readonly to: number;
  /** From 0 to 1. */
  readonly noise: number;
  readonly seconds: number;
  readonly level: number;
}

const HELD = Number.POSITIVE_INFINITY;
const SAW = [1, 0.5, 0.33, 0.25, 0.2, 0.16, 0.12, 0.09];

const PIANO: Tone = {
  bright: [1, 0.6, 0.35, 0.3, 0.15, 0.1],
  mellow: [0.55, 0.2, 0.06],
  attack: 0.003,
  decay: 1.2,
  release: 0.07,
};
const BELL: Tone = {
  bright: [1, 0, 0.1, 0.6, 0, 0, 0.2],
  mellow: [0.45, 0, 0, 0.04],
  attack: 0.002,
  decay: 0.5,
  release: 0.25,
};
const ORGAN: Tone = {
  bright: [0.7, 0.5, 0.45, 0.2],
  mellow: [0.6, 0.45, 0.25, 0.2],
  attack: 0.008,
  decay: HELD,
  release: 0.04,
};
const PLUCK: Tone = { bright: SAW, mellow: [0.45, 0.22, 0.1, 0.04], attack: 0.002, decay: 0.8, release: 0.05 };
const BASS: Tone = {
  bright: [1.2, 0.8, 0.45, 0.25, 0.1],
  mellow: [1, 0.45, 0.12],
  attack: 0.004,
  decay: 1.5,
  release: 0.04,
};
const BOWED: Tone = {
  bright: [0.7, 0.3, 0.15],
  mellow: SAW.map((level) => level * 0.7),
  attack: 0.06,
  decay: HELD,
  release: 0.14,
};
const BRASS: Tone = {
  bright: [0.7, 0.6, 0.5, 0.35, 0.25, 0.15],
  mellow: [0.6, 0.45, 0.3, 0.15],
  attack: 0.02,
  decay: HELD,
  release: 0.05,
};
const REED: Tone = {
  bright: [0.8, 0.2, 0.5, 0.1, 0.3, 0, 0.1],
  mellow: [0.7, 0.15, 0.35, 0.05, 0.15],
  attack: 0.015,
  decay: HELD,
  release: 0.05,
};
const PIPE: Tone = { bright: [0.9, 0.3, 0.12], mellow: [0.85, 0.12, 0.04], attack: 0.03, decay: HELD, release: 0.07 };

/** By General MIDI's families of eight programs. */
const FAMILIES = [
  PIANO,
  BELL,
  ORGAN,
  PLUCK,
  BASS,
  BOWED,
  BOWED,
  BRASS,
  REED,
  PIPE,
  REED,
  BOWED,
  PIPE,
  PLUCK,
  BELL,
  BELL,
];

export function toneOf(program: number): Tone {
  return FAMILIES[program >> 3];
}

const KICK: Drum = { from: 150, to: 48, noise: 0.02, seconds: 0.25, level: 1 };
const SNARE: Drum = { from: 260, to: 170, noise: 0.6, seconds: 0.2, level: 0.8 };
const HAT: Drum = { from: 0, to: 0, noise: 1, seconds: 0.07, level: 0.3 };
const CYMBAL: Drum = { from: 0, to: 0, noise: 1, seconds: 0.7, level: 0.28 };
const TOM: Drum = { from: 190, to: 105, noise: 0.08, seconds: 0.3, level: 0.7 };
const BLOCK: Drum = { from: 620, to: 520, noise: 0.15, seconds: 0.09, level: 0.45 };

/** By General MIDI's percussion keys. */
const KIT: readonly (readonly [Drum, readonly number[]])[] = [
  [KICK, [35, 36]],
  [SNARE, [38, 39, 40]],
  [HAT, [42, 44, 51, 53, 54, 59, 69, 70, 82]],
  [CYMBAL, [46, 49, 52, 55, 57]],
  [TOM, [41, 43, 45, 47, 48, 50, 64]],
];

export function drumOf(key: number): Drum {
  return KIT.find(([, keys]) => keys.includes(key))?.[0] ?? BLOCK;
}
