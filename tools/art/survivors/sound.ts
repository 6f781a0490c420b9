// Everything is in E minor, so the effects are in tune with the music.
import {
  type Assets,
  decay,
  delayed,
  hzOf,
  type Instrument,
  layer,
  ogg,
  type Part,
  type Section,
  seamlessLoop,
  sequence,
  swell,
  tone,
} from "../kit/index.ts";
import { bass, bell, crash, hat, kick, lead, pad, snare } from "../starfall/instruments.ts";

const organ: Instrument = (hz, held) =>
  layer(
    ...[1, 2, 3, 4, 6].map((harmonic) =>
      tone({
        wave: "sine",
        seconds: held + 0.12,
        hz: hz * harmonic * (1 + harmonic / 2500),
        gain: swell(0.6 / harmonic ** 0.8, 0.02, held - 0.03, 0.15),
      }),
    ),
  );

const harpsichord: Instrument = (hz) =>
  layer(
    tone({ wave: "saw", seconds: 0.45, hz, gain: decay(0.8, 0.08), lowPass: decay(7000, 0.08, 1500), highPass: 250 }),
    tone({ wave: "pulse", seconds: 0.25, hz: hz * 2.003, gain: decay(0.25, 0.04), lowPass: 7000 }),
  );

/** A church bell's partials include a minor third. */
const toll: Instrument = (hz) =>
  layer(
    ...[0.5, 1, 1.19, 1.5, 2, 2.67, 4.07].map((ratio) =>
      tone({
        wave: "sine",
        seconds: 2,
        hz: hz * ratio,
        gain: swell(decay(0.5 / Math.sqrt(ratio), 0.45 / ratio ** 0.7), 0.002, 1.4, 0.6),
      }),
    ),
  );

/** The root in the bass, and then three notes above it. */
// biome-ignore format: a table
const CHORDS: Record<string, string> = {
  Em: "E2 G3 B3 E4", E: "E2 G#3 B3 E4", C: "C2 G3 C4 E4", Am: "A1 A3 C4 E4", B: "B1 F#3 B3 D#4", D: "D2 F#3 A3 D4", G: "G1 G3 B3 D4", F: "F2 A3 C4 F4",
};

/** A bar for each chord. The pattern's digits pick its notes. */
function over(chords: string, pattern: string): string {
  const bars = chords
    .split(" ")
    .map((chord) => pattern.replace(/\d/g, (note) => CHORDS[chord].split(" ")[Number(note)]));
  return bars.join(" | ");
}

function band(chords: string, kicks: string, tune: Part): Section {
  const parts: Part[] = [
    { instrument: toll, notes: "E4", stepsPerBeat: 1, to: 1, gain: 0.3, pan: -0.3 },
    { instrument: crash, notes: "x", stepsPerBeat: 1, to: 1, gain: 0.14, pan: 0.3 },
    { instrument: kick, notes: kicks, gain: 0.6 },
    { instrument: snare, notes: ". . . . x . . .", gain: 0.36 },
    { instrument: snare, notes: ". x x . . x x x", from: 30, gain: 0.26 },
    { instrument: hat, notes: "x . x x", gain: 0.1, pan: 0.3 },
    { instrument: bass, notes: over(chords, "0 - 0 0 0 - 0 0 0 - 0 0 0 - 0 0"), gain: 0.46 },
    { instrument: pad, notes: over(chords, "1+2+3 - - -"), stepsPerBeat: 1, gain: 0.12, pan: -0.3 },
    {
      instrument: harpsichord,
      notes: over(chords, "3 1 2 1 3 1 2 3 1 2 3 2 3 2 1 2"),
      transpose: 12,
      gain: 0.17,
      pan: 0.35,
      echo: 0.25,
    },
    { stepsPerBeat: 2, gain: 0.26, echo: 0.25, ...tune },
  ];
  return { beats: 32, parts };
}

const [VERSE, CHORUS, CHASE] = ["Em Em C B Em G Am B", "Am D G C Am Em B B", "Em F Em F Am C B B"];
const VERSE_TUNE = `E5 - - B4 E5 F#5 G5 - | F#5 E5 D#5 E5 B4 - - - | E5 - - C5 E5 G5 A5 G5 | F#5 - D#5 - B4 - - - |
  E5 - - B4 E5 F#5 G5 A5 | B5 - - G5 D5 - G5 - | C6 - B5 A5 E5 - A5 G5 | F#5 - - - D#5 - B4 -`;
const CHORUS_TUNE = `A5 - E5 A5 C6 - B5 A5 | F#5 - D5 F#5 A5 - G5 F#5 | G5 - D5 G5 B5 - A5 G5 | E5 - - - G5 - E5 - |
  C5 E5 A5 B5 C6 - A5 - | B5 - G5 - E5 - G5 - | F#5 G5 F#5 E5 D#5 - F#5 - | B5 - - - - - . .`;
const CHASE_TUNE = `E5 . E5 B5 - G5 E5 G5 | F5 - A5 - C6 B5 A5 F5 | E5 . E5 B5 - G5 B5 E6 | C6 - A5 - F5 - A5 - |
  A5 C6 E6 C6 A5 C6 B5 A5 | G5 C6 E6 C6 G5 - E5 - | D#5 F#5 B5 F#5 D#6 - B5 - | C6 B5 A5 G5 F#5 E5 D#5 B4`;
const [GALLOP, POUND] = ["x . . . . . x . x . x . . . . .", "x . . ."];

function waltz(): Section {
  const tune = "B5 - G5 | E5 - G5 | C6 - B5 | A5 - E5 | G5 - E5 | C5 E5 G5 | F#5 - D#5 | B4 - -";
  const chords = "Em Em Am Am C C B B";
  const parts: Part[] = [
    { instrument: bell, notes: tune, stepsPerBeat: 1, gain: 0.26, echo: 0.35 },
    { instrument: harpsichord, notes: over(chords, ". 1+2+3 1+2+3"), stepsPerBeat: 1, gain: 0.08, pan: 0.3 },
    { instrument: organ, notes: over(chords, "0 - -"), stepsPerBeat: 1, transpose: 12, gain: 0.16, pan: -0.2 },
    { instrument: toll, notes: "E3", stepsPerBeat: 1, to: 1, gain: 0.25 },
  ];
  return { beats: 24, parts };
}

function cadence(bpm: number, chords: string, tune: string): Uint8Array {
  const parts: Part[] = [
    { instrument: organ, notes: over(chords, "0+1+2+3 -"), stepsPerBeat: 1, gain: 0.14 },
    { instrument: bell, notes: tune, stepsPerBeat: 2, gain: 0.35, echo: 0.35 },
  ];
  return ogg(sequence(bpm, { beats: chords.split(" ").length * 2, parts }));
}

function run(notes: string, gap: number, instrument: Instrument = bell): Float32Array {
  return layer(...notes.split(" ").map((note, at) => delayed(at * gap, instrument(hzOf(note), gap))));
}

function rumble(seconds: number, from: number, to: number): Float32Array {
  return tone({
    wave: "noise",
    seconds,
    gain: swell(decay(1, seconds / 5), 0.002, seconds * 0.6, seconds * 0.4),
    lowPass: decay(from, seconds / 8, to),
  });
}

function thump(seconds: number, hz: number): Float32Array {
  return tone({ wave: "sine", seconds, hz: decay(hz * 3, seconds / 10, hz), gain: decay(0.9, seconds / 6) });
}

export function sounds(): Assets {
  const effects: Record<string, Float32Array> = {
    shoot: layer(
      tone({
        wave: "noise",
        seconds: 0.16,
        gain: swell(decay(1, 0.04), 0.01, 0.1, 0.06),
        lowPass: decay(4500, 0.04, 500),
        resonance: 0.6,
      }),
      thump(0.1, 330),
    ),
    hit: layer(rumble(0.1, 5000, 900), thump(0.09, 160)),
    crush: layer(rumble(0.5, 3000, 150), thump(0.45, 55)),
    hurt: layer(
      tone({ wave: "square", seconds: 0.22, hz: decay(420, 0.05, 80), gain: decay(0.5, 0.06), lowPass: 2200 }),
      thump(0.2, 70),
    ),
    thunder: layer(rumble(0.12, 12000, 4000), delayed(0.03, rumble(1.1, 2500, 110))),
    gem: tone({ wave: "triangle", seconds: 0.14, hz: (time) => hzOf(time < 0.03 ? "B5" : "E6"), gain: decay(1, 0.03) }),
    heart: run("E5 G#5 B5", 0.06),
    bell: toll(hzOf("E4"), 1),
    lamp: layer(rumble(1.2, 5000, 300), thump(0.6, 48), run("E4 B4 E5 G#5 B5 E6", 0.07)),
    level: run("E5 G5 B5 E6 G6 B6", 0.055),
    tick: harpsichord(hzOf("B5"), 0).subarray(0, 9000),
    choose: run("B4 E5 B5", 0.05, harpsichord),
  };
  const night = [
    band(VERSE, GALLOP, { instrument: organ, notes: VERSE_TUNE }),
    band(CHORUS, POUND, { instrument: lead, notes: CHORUS_TUNE }),
    band(VERSE, GALLOP, { instrument: bell, notes: VERSE_TUNE, echo: 0.4 }),
    band(CHORUS, POUND, { instrument: organ, notes: CHORUS_TUNE }),
  ];
  const reaper = [
    band(CHASE, POUND, { instrument: organ, notes: CHASE_TUNE }),
    band(CHASE, POUND, { instrument: lead, notes: CHASE_TUNE }),
  ];
  return {
    ...Object.fromEntries(Object.entries(effects).map(([name, sound]) => [`sounds/${name}.ogg`, ogg(sound)])),
    "sounds/victory.ogg": cadence(120, "C D E", "E5 G5 C6 - | F#5 A5 D6 - | E6 - - -"),
    "sounds/defeat.ogg": cadence(84, "Am B Em", "C5 - A4 - | F#4 - D#4 - | E4 - - -"),
    "music/title.ogg": ogg(seamlessLoop(108, waltz()), 0.8, 1),
    "music/night.ogg": ogg(seamlessLoop(138, ...night), 0.8, 0),
    "music/reaper.ogg": ogg(seamlessLoop(164, ...reaper), 0.8, 0),
  };
}
