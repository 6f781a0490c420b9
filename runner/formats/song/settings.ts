// The instruments and drums that a song can name, and their settings. Songs rely on these defaults, so they never change.

/** Attack, decay and release in milliseconds, and sustain, vibrato and reverb from 0 to 100. */
// biome-ignore format: a table
const PITCHED = {
  //            attack decay sustain release vibrato reverb
  piano:       [   2,  5000,    0,    250,      0,    20],
  keys:        [   2,  4000,    0,    300,      0,    20],
  organ:       [  20,   200,   90,    150,      0,    25],
  harpsichord: [   1,   900,    0,    500,      0,    15],
  pluck:       [   1,   700,    0,    350,      0,    15],
  marimba:     [   1,   800,    0,    800,      0,    20],
  bell:        [   2,  2000,    0,   2000,      0,    25],
  chime:       [   2,  4000,    0,   4000,      0,    30],
  strings:     [ 160,   600,   85,    600,     10,    35],
  choir:       [ 300,   600,   90,    900,     20,    40],
  flute:       [  40,   300,   80,    140,     25,    25],
  brass:       [  25,   400,   75,    120,     10,    20],
  lead:        [   6,   400,   70,     90,     25,    15],
  bass:        [   3,   600,   65,     50,      0,     0],
  square:      [   2,   300,   70,     40,      0,     0],
  pulse:       [   2,   300,   70,     40,      0,     0],
  triangle:    [   2,   300,   90,     40,      0,     0],
  noise:       [ 400,   600,   70,    600,      0,    20],
} as const;

/** Each drum's attack and decay, from the lowest row of the kit to the highest. */
// biome-ignore format: a table
const DRUM_ENVELOPES = {
  kick: [1, 400], snare: [1, 260], clap: [1, 280], rim: [1, 60], lowtom: [1, 520], hightom: [1, 400],
  hat: [1, 90], openhat: [1, 500], shaker: [12, 110], ride: [1, 1400], crash: [2, 2200], cowbell: [1, 320],
} as const;

export type PitchedInstrument = keyof typeof PITCHED;
export type Instrument = PitchedInstrument | "drums";
export type Drum = keyof typeof DRUM_ENVELOPES;
/** By names such as "attack", or "kick.attack" for one drum of a kit. */
export type Settings = Readonly<Record<string, number>>;

function keysOf<Key extends string>(table: Readonly<Record<Key, unknown>>): Key[] {
  return Object.keys(table).filter((key): key is Key => key in table);
}

export const INSTRUMENTS: readonly Instrument[] = [...keysOf(PITCHED), "drums"];
export const DRUMS: readonly Drum[] = keysOf(DRUM_ENVELOPES);

const RANGES: Readonly<Record<string, readonly [least: number, most: number]>> = {
  volume: [0, 100],
  pan: [-100, 100],
  echo: [0, 100],
  reverb: [0, 100],
  attack: [1, 4000],
  decay: [10, 8000],
  sustain: [0, 100],
  release: [5, 8000],
  bright: [0, 100],
  vibrato: [0, 100],
  tune: [-24, 24],
  level: [0, 200],
};
const MIX = { volume: 50, pan: 0, echo: 0 };

export function rangeOf(setting: string): readonly [least: number, most: number] {
  return RANGES[setting.slice(setting.indexOf(".") + 1)];
}

const KIT_DEFAULTS: Settings = {
  ...MIX,
  reverb: 10,
  ...Object.fromEntries(
    DRUMS.flatMap((drum) => {
      const [attack, decay] = DRUM_ENVELOPES[drum];
      return Object.entries({ attack, decay, tune: 0, level: 100 }).map(([key, value]) => [`${drum}.${key}`, value]);
    }),
  ),
};

/** Every setting that the instrument has, in the order in which they are written. */
export function defaultsOf(instrument: Instrument): Settings {
  if (instrument === "drums") return KIT_DEFAULTS;
  const [attack, decay, sustain, release, vibrato, reverb] = PITCHED[instrument];
  return { ...MIX, reverb, attack, decay, sustain, release, bright: 50, vibrato };
}
