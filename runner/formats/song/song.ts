// A song as values that never change. docs/music.md describes the file.

import { MIB } from "../../base/limits.ts";
import { DRUMS, type Drum, defaultsOf, type Instrument, type Settings } from "./settings.ts";

export const SONG_VERSION = 1;
/** Divides into thirty-second notes and their triplets. */
export const TICKS_PER_BEAT = 48;
export const FULL_VELOCITY = 100;
/** MIDI's numbers for C0 and B8. */
export const [LOWEST_KEY, HIGHEST_KEY] = [12, 119];
/** A kit's twelve drums lie on the octave from middle C up. */
export const FIRST_DRUM_KEY = 60;
/** A drum rings for as long as its decay says, so every hit has the same length. */
export const DRUM_TICKS = 12;

export const SONG_LIMITS = {
  bytes: MIB,
  seconds: 600,
  channels: 16,
  patterns: 512,
  order: 512,
  notes: 50_000,
  notesPerSecond: 1000,
  bars: 64,
  beats: 16,
  slowest: 20,
  fastest: 999,
  nameLength: 24,
} as const;

export interface Note {
  /** An index into the song's channels. */
  readonly channel: number;
  /** MIDI's number: 60 is middle C. */
  readonly key: number;
  /** In ticks. A note starts within its pattern, and may be held beyond it. */
  readonly start: number;
  readonly length: number;
  /** From 1 to 100. */
  readonly velocity: number;
}

interface Commented {
  /** The file's comments on it, which writing keeps. */
  readonly comments: readonly string[];
}

export interface Channel extends Commented {
  readonly name: string;
  readonly instrument: Instrument;
  /** Only those that are set: see `settingsOf`. */
  readonly settings: Settings;
}

export interface Pattern extends Commented {
  readonly name: string;
  readonly bars: number;
  /** These two are the song's, if absent. */
  readonly beats?: number;
  readonly tempo?: number;
  /** In the order of `sortNotes`. */
  readonly notes: readonly Note[];
}

export interface Song extends Commented {
  /** Beats a minute. */
  readonly tempo: number;
  /** Beats a bar. */
  readonly beats: number;
  readonly channels: readonly Channel[];
  readonly patterns: readonly Pattern[];
  /** Indexes into `patterns`, as they are played. */
  readonly order: readonly number[];
  /** The place in `order` to which the song goes back. Without one, it ends. */
  readonly loopStart?: number;
}

export function sortNotes(notes: readonly Note[]): Note[] {
  return notes.toSorted(
    (a, b) =>
      a.start - b.start || a.channel - b.channel || a.key - b.key || a.length - b.length || a.velocity - b.velocity,
  );
}

export function settingsOf({ instrument, settings }: Channel): Settings {
  return { ...defaultsOf(instrument), ...settings };
}

export function drumAt(key: number): Drum {
  return DRUMS[key - FIRST_DRUM_KEY];
}

export function keyOfDrum(drum: Drum): number {
  return FIRST_DRUM_KEY + DRUMS.indexOf(drum);
}

const KEY_NAMES = "C C# D D# E F F# G G# A A# B".split(" ");

/** Such as "C#4", or "snare" in a kit. */
export function nameOfKey(key: number, instrument: Instrument): string {
  return instrument === "drums" ? drumAt(key) : `${KEY_NAMES[key % 12]}${Math.floor(key / 12) - 1}`;
}

export function barTicks(song: Pick<Song, "beats">, pattern: Pick<Pattern, "beats">): number {
  return (pattern.beats ?? song.beats) * TICKS_PER_BEAT;
}

export function patternTicks(song: Pick<Song, "beats">, pattern: Pattern): number {
  return pattern.bars * barTicks(song, pattern);
}

export function tickSeconds(song: Pick<Song, "tempo">, pattern: Pick<Pattern, "tempo">): number {
  return 60 / ((pattern.tempo ?? song.tempo) * TICKS_PER_BEAT);
}

export function patternSeconds(song: Song, pattern: Pattern): number {
  return patternTicks(song, pattern) * tickSeconds(song, pattern);
}

/** The time at which a place in the order starts, or by default at which the last one ends. */
export function secondsBefore(song: Song, entry = song.order.length): number {
  return song.order.slice(0, entry).reduce((sum, index) => sum + patternSeconds(song, song.patterns[index]), 0);
}

/** Says why a channel or a pattern cannot have this name beside the others, if it cannot. */
export function checkName(name: string, others: readonly { readonly name: string }[]): string | undefined {
  if (!/^[\p{L}\p{M}\p{N}_-]+$/u.test(name) || name.length > SONG_LIMITS.nameLength) {
    return `a name is one word of up to ${SONG_LIMITS.nameLength} letters, digits, - and _`;
  }
  return others.some((other) => other.name === name) ? `the name "${name}" is taken` : undefined;
}

/** Says which limit on the song as a whole it is over, if any. */
export function brokenLimit(song: Song): string | undefined {
  const { channels, patterns, order } = song;
  const counts = [
    [channels.length, SONG_LIMITS.channels, "channels"],
    [patterns.length, SONG_LIMITS.patterns, "patterns"],
    [order.length, SONG_LIMITS.order, "places in its order"],
    [patterns.reduce((sum, { notes }) => sum + notes.length, 0), SONG_LIMITS.notes, "notes"],
  ] as const;
  for (const [count, most, what] of counts) if (count > most) return `a song has ${most} ${what} at most`;
  const dense = patterns.find((each) => each.notes.length > SONG_LIMITS.notesPerSecond * patternSeconds(song, each));
  if (dense) return `the pattern "${dense.name}" has over ${SONG_LIMITS.notesPerSecond} notes a second`;
  const heldTicks = patterns.map((pattern) =>
    pattern.notes.reduce((end, { start, length }) => Math.max(end, start + length), patternTicks(song, pattern)),
  );
  let seconds = 0;
  for (const index of order) {
    if (seconds + heldTicks[index] * tickSeconds(song, patterns[index]) > SONG_LIMITS.seconds + 1e-6) {
      return `a song lasts ${SONG_LIMITS.seconds / 60} minutes at most`;
    }
    seconds += patternSeconds(song, patterns[index]);
  }
  return undefined;
}
