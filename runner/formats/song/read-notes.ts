// The words of one line of notes, such as `C4 - E4+G4@60 . | kick*4`.

import { quoted } from "../../base/text.ts";
import { DRUMS, type Instrument } from "./settings.ts";
import { DRUM_TICKS, FULL_VELOCITY, HIGHEST_KEY, keyOfDrum, LOWEST_KEY, type Note, SONG_LIMITS } from "./song.ts";

/** Throws an error that names the file and the line. */
export type Fail = (cause: string) => never;

type Sounded = Pick<Note, "key" | "velocity"> & { readonly length?: number };

/** A word of notes, with the holds that follow it. */
interface Chord {
  readonly notes: readonly Sounded[];
  readonly start: number;
  end: number;
}

export interface Phrase {
  readonly bars: number;
  /** Timed from the start of its first bar. */
  readonly notes: readonly Omit<Note, "channel">[];
}

const SEMITONES = "c.d.ef.g.a.b";
const MAX_TICKS = 999_999;

export function wordsOf(text: string): string[] {
  return text.split(/\s+/).filter(Boolean);
}

export function readWhole(text: string, what: string, least: number, most: number, fail: Fail): number {
  const value = /^[+-]?\d+$/.test(text) ? Number(text) : Number.NaN;
  // "-0" is 0.
  if (value >= least && value <= most) return value || 0;
  return fail(`${what} is a whole number from ${least} to ${most}, not ${quoted(text)}`);
}

export function readKey(name: string, instrument: Instrument, fail: Fail): number {
  if (instrument === "drums") {
    const drum = DRUMS.find((each) => each === name.toLowerCase());
    return drum ? keyOfDrum(drum) : fail(`${quoted(name)} is not a drum. The drums are ${DRUMS.join(", ")}`);
  }
  const [, letter, sharp, flat, octave] = /^([a-g])(?:([#♯])|([b♭]))?(\d)$/.exec(name.toLowerCase()) ?? [];
  if (!letter) fail(`${quoted(name)} is not a note, such as C4, F#3 or Bb2`);
  const key = 12 * (Number(octave) + 1) + SEMITONES.indexOf(letter) + (sharp ? 1 : flat ? -1 : 0);
  return key >= LOWEST_KEY && key <= HIGHEST_KEY ? key : fail(`${name} is out of range: notes go from C0 to B8`);
}

function readNote(text: string, instrument: Instrument, fail: Fail): Sounded {
  const [, name, length, velocity] = /^([^~@]*)(?:~([^~@]*))?(?:@([^~@]*))?$/.exec(text) ?? [];
  if (name === undefined) fail(`${quoted(text)} is not a note. Its length comes before its velocity, as in C4~96@50`);
  const sounded = {
    key: readKey(name, instrument, fail),
    velocity: velocity === undefined ? FULL_VELOCITY : readWhole(velocity, "a velocity", 1, FULL_VELOCITY, fail),
  };
  if (instrument === "drums") {
    return length === undefined ? { ...sounded, length: DRUM_TICKS } : fail("a drum has no length: set its decay");
  }
  return length === undefined ? sounded : { ...sounded, length: readWhole(length, "a length", 1, MAX_TICKS, fail) };
}

/** The steps of each bar share it evenly. */
export function readPhrase(text: string, instrument: Instrument, barTicks: number, fail: Fail): Phrase {
  const bars = text.split("|");
  // A bar line at the very end closes the last bar, as it does on paper.
  if (bars.length > 1 && bars[bars.length - 1].trim() === "") bars.pop();
  const chords: Chord[] = [];
  let [tick, count] = [0, 0];
  let held: Chord | undefined;
  for (const bar of bars) {
    const words = wordsOf(bar).map((word) => {
      const star = word.indexOf("*");
      if (star < 0) return { word, times: 1 };
      return { word: word.slice(0, star), times: readWhole(word.slice(star + 1), "a repeat", 1, barTicks, fail) };
    });
    const steps = words.reduce((sum, { times }) => sum + times, 0);
    if (steps === 0) fail('a bar has no steps. Write "." for a rest');
    if (barTicks % steps !== 0) {
      fail(
        `a bar has ${steps} steps, which cannot share its ${barTicks} ticks evenly. Is one missing, or one too many?`,
      );
    }
    const step = barTicks / steps;
    for (const { word, times } of words) {
      if (word === "-" && tick === 0) fail('"-" has no note to hold. Join the bars on one line, with "|" between them');
      if (word === ".") held = undefined;
      else if (word !== "-") {
        const notes = word.split("+").map((note) => readNote(note, instrument, fail));
        count += notes.length * times;
        if (count > SONG_LIMITS.notes) fail(`a song has ${SONG_LIMITS.notes} notes at most`);
        for (let start = tick; start < tick + times * step; start += step) {
          held = { notes, start, end: start + step };
          chords.push(held);
        }
      }
      tick += times * step;
      if (held) held.end = tick;
    }
  }
  const notes = chords.flatMap(({ notes, start, end }) =>
    notes.map((note) => ({ start, length: end - start, ...note })),
  );
  return { bars: bars.length, notes };
}
