// Everything is in D minor, so the sound effects are in tune with all of it.
import { type LoopingSong, loopingSong, type Part, type Section, type Stereo, sequence } from "../kit/index.ts";
import { bass, bell, crash, hat, kick, lead, pad, pluck, riser, snare } from "./instruments.ts";

/** The bass note, and then three for the pad. */
const CHORDS: Record<string, readonly string[]> = {
  Dm: ["D2", "A3", "D4", "F4"],
  D: ["D2", "A3", "D4", "F#4"],
  Bb: ["Bb1", "Bb3", "D4", "F4"],
  F: ["F2", "A3", "C4", "F4"],
  C: ["C2", "G3", "C4", "E4"],
  Gm: ["G1", "G3", "Bb3", "D4"],
  Am: ["A1", "A3", "C4", "E4"],
  A: ["A1", "A3", "C#4", "E4"],
  Eb: ["Eb2", "G3", "Bb3", "Eb4"],
};

/** Plays a figure on each chord in turn. Its digits pick the chord's notes, and ' raises one by an octave. */
function figure(chords: string, steps: string): string {
  const noteOf = (chord: string, index: string, raised: string): string =>
    CHORDS[chord][Number(index)].replace(/\d/, (octave) => String(Number(octave) + raised.length));
  return chords
    .split(" ")
    .map((chord) => steps.replace(/(\d)('*)/g, (_, index, raised) => noteOf(chord, index, raised)))
    .join(" | ");
}

function harmony(chords: string): Part[] {
  return [
    { instrument: pad, notes: figure(chords, "1+2+3 - - -"), stepsPerBeat: 1, gain: 0.15, pan: -0.25 },
    {
      instrument: pluck,
      notes: figure(chords, "1' 2' 3' 1'' 3' 2' 1' 2' 3' 1'' 2'' 1'' 3' 2' 3' 2'"),
      gain: 0.11,
      pan: 0.35,
      echo: 0.4,
    },
  ];
}

function roll(from: number): Part[] {
  return [
    { instrument: riser, notes: "x - - -", stepsPerBeat: 1, from, to: from + 4, gain: 0.2 },
    { instrument: snare, notes: ". . . . . . x . . x . x x . x x", from, to: from + 4, gain: 0.3 },
  ];
}

interface Groove {
  readonly kicks: string;
  readonly bassLine: string;
}

const CRUISE: Groove = { kicks: "x . . . . . x . x . . . . . . .", bassLine: "0 - 0 - 0' - 0 0 . 0 0 - 0' - 0 -" };
const DRIVE: Groove = { kicks: "x . . .", bassLine: "0 - 0' 0 0 - 0' 0 0 - 0' 0 0 - 0' 0'" };

/** Eight bars of the whole band. The tune is in quavers. */
function verse(chords: string, { kicks, bassLine }: Groove, tune: string): Section {
  const parts: Part[] = [
    ...harmony(chords),
    ...roll(28),
    { instrument: crash, notes: "x", stepsPerBeat: 1, to: 1, gain: 0.2, pan: -0.3 },
    { instrument: kick, notes: kicks, gain: 0.62 },
    { instrument: snare, notes: ". . . . x . . .", gain: 0.42 },
    { instrument: hat, notes: "x . x - x x x -", gain: 0.12, pan: 0.3 },
    { instrument: bass, notes: figure(chords, bassLine), gain: 0.46 },
    { instrument: lead, notes: tune, stepsPerBeat: 2, gain: 0.25, echo: 0.3 },
  ];
  return { beats: 32, parts };
}

const THEME = `D5 - - A4 D5 - E5 F5 | - - E5 - D5 - F5 - | C5 - - A4 C5 - F5 G5 | - - F5 - E5 - C5 - |
  D5 - - A4 D5 - E5 F5 | - - G5 - A5 - Bb5 - | G5 - - D5 G5 - F5 - | E5 - - - C#5 - A4 -`;
const CHORUS = `F5 - - G5 - - A5 - | G5 - - E5 - - C5 - | E5 - - G5 - - C6 - | A5 - - - - - F5 G5 |
  Bb5 - - A5 - - G5 - | G5 - - A5 - - C6 - | D6 - - - A5 - F5 - | E5 - - - A5 - C#6 -`;
const MENACE = `D5 . D5 A5 - G5 F5 E5 | F5 - D5 - A4 - D5 - | Eb5 . Eb5 Bb5 - A5 G5 F5 | G5 - Eb5 - Bb4 - Eb5 - |
  D5 . D5 F5 - Bb5 A5 G5 | Bb5 - G5 - D5 - G5 - | A5 - - E5 - - C#5 - | E5 F5 E5 C#5 A4 C#5 E5 G5`;
const DEFIANCE = `Bb5 - - A5 - - F5 - | G5 - - A5 - - C6 - | D6 - - C6 - - A5 - | F5 - G5 - A5 - - - |
  Bb5 - - A5 - - G5 - | F5 - - G5 - - Bb5 - | A5 - - - C#6 - - - | E6 - - - C#6 - A5 -`;

function title(): LoopingSong {
  const chords = "Dm Bb F C";
  const parts: Part[] = [
    { instrument: pad, notes: figure(chords, "0'+1+2+3 - - -"), stepsPerBeat: 1, gain: 0.2 },
    { instrument: bell, notes: THEME.split("|").slice(0, 4).join("|"), stepsPerBeat: 2, gain: 0.24, echo: 0.4 },
  ];
  return loopingSong(84, [], [{ beats: 16, parts }]);
}

function stage(): LoopingSong {
  const liftOff: Section = {
    beats: 16,
    parts: [
      ...harmony("Dm Bb Gm A"),
      ...roll(12),
      {
        instrument: bell,
        notes: "D5 - A5 - | F5 - D6 - | Bb5 - G5 - | A5 - C#6 -",
        stepsPerBeat: 1,
        gain: 0.22,
        echo: 0.4,
      },
      { instrument: kick, notes: "x . . .", from: 8, gain: 0.5 },
    ],
  };
  const loop = [verse("Dm Bb F C Dm Bb Gm A", CRUISE, THEME), verse("Bb C Am Dm Gm C Dm A", DRIVE, CHORUS)];
  return loopingSong(148, [liftOff], loop);
}

function boss(): LoopingSong {
  const approach: Section = {
    beats: 12,
    parts: [
      ...roll(8),
      { instrument: pad, notes: figure("Dm Eb A", "0'+1+2+3 - - -"), stepsPerBeat: 1, gain: 0.2 },
      { instrument: bass, notes: figure("Dm Eb A", "0 - 0 - 0 - 0 - 0 - 0 - 0 - 0 0"), gain: 0.46 },
      { instrument: kick, notes: "x . . x . . . .", gain: 0.6 },
    ],
  };
  const loop = [verse("Dm Dm Eb Eb Bb Gm A A", DRIVE, MENACE), verse("Bb C Dm F Gm Bb A A", DRIVE, DEFIANCE)];
  return loopingSong(168, [approach], loop);
}

function jingle(bpm: number, chords: string, tune: string): Stereo {
  const parts: Part[] = [
    { instrument: pad, notes: figure(chords, "0'+1+2+3 - - -"), stepsPerBeat: 1, gain: 0.25 },
    { instrument: lead, notes: tune, stepsPerBeat: 2, gain: 0.25, echo: 0.3 },
  ];
  return sequence(bpm, { beats: chords.split(" ").length * 4, parts });
}

export const SONGS: Record<string, () => LoopingSong> = { title, stage, boss };

export const JINGLES: Record<string, () => Stereo> = {
  victory: () => jingle(160, "Bb C D", "F5 - Bb4 D5 F5 - Bb5 - | G5 - C5 E5 G5 - C6 - | D6 - - - - - - -"),
  defeat: () => jingle(130, "Gm Dm", "D5 - Bb4 - G4 - E4 - | D4 - - - - - - -"),
};
