// Changes to a song. Each gives a new song, and leaves the old one as it was.

import { ConsoleError } from "../../../runner/base/errors.ts";
import { MIB } from "../../../runner/base/limits.ts";
import { encodeText } from "../../../runner/base/text.ts";
import { defaultsOf, type Instrument } from "../../../runner/formats/song/settings.ts";
import {
  brokenLimit,
  type Channel,
  DRUM_TICKS,
  FIRST_DRUM_KEY,
  type Note,
  type Pattern,
  patternTicks,
  SONG_LIMITS,
  type Song,
  sortNotes,
} from "../../../runner/formats/song/song.ts";
import { songText } from "../../../runner/formats/song/write-song.ts";
import { clamp } from "../geometry.ts";

const FIRST_CHANNELS: readonly Instrument[] = ["piano", "lead", "pluck", "bell", "strings", "square", "bass", "drums"];
/** The settings that place a channel in the mix, and outlast a change of its instrument. */
export const MIX_SETTINGS: readonly string[] = ["volume", "pan", "echo", "reverb"];

/** Throws a ConsoleError for a song that could not be read again. */
export function encodeSong(song: Song): Uint8Array {
  const broken = brokenLimit(song);
  if (broken) throw new ConsoleError(broken);
  const bytes = encodeText(songText(song));
  if (bytes.length > SONG_LIMITS.bytes) throw new ConsoleError(`a song has ${SONG_LIMITS.bytes / MIB} MiB at most`);
  return bytes;
}

export function blankSong(): Song {
  return {
    tempo: 120,
    beats: 4,
    channels: FIRST_CHANNELS.map((instrument) => ({ name: instrument, instrument, settings: {}, comments: [] })),
    patterns: [{ name: "A", bars: 2, notes: [], comments: [] }],
    order: [0],
    loopStart: 0,
    comments: [],
  };
}

/** The name itself, or else the first of name2, name3... that is free. */
export function freeName(name: string, others: readonly { readonly name: string }[]): string {
  const taken = new Set(others.map((other) => other.name));
  const stem = name.replace(/\d+$/, "");
  let free = name;
  for (let number = 2; taken.has(free); number++) {
    // Whole characters, and room for three digits.
    free = `${stem.length > SONG_LIMITS.nameLength - 3 ? [...stem].slice(0, 10).join("") : stem}${number}`;
  }
  return free;
}

/** A, B, C... and after Z, A2. */
export function nextPatternName(patterns: readonly Pattern[]): string {
  const letters = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
  return letters.find((letter) => patterns.every(({ name }) => name !== letter)) ?? freeName("A", patterns);
}

/** Patterns with a tempo of their own keep their ratio to the song's. */
export function withTempo(song: Song, tempo: number): Song {
  const scaled = (own: number): number =>
    clamp(Math.round((1000 * own * tempo) / song.tempo) / 1000, SONG_LIMITS.slowest, SONG_LIMITS.fastest);
  const patterns = song.patterns.map((each) => (each.tempo ? { ...each, tempo: scaled(each.tempo) } : each));
  return { ...song, tempo, patterns };
}

/** Notes that would start past the pattern's end are dropped. */
export function withPattern(song: Song, index: number, changes: Partial<Pattern>): Song {
  const pattern = { ...song.patterns[index], ...changes };
  const end = patternTicks(song, pattern);
  const notes = sortNotes(pattern.notes.filter(({ start }) => start < end));
  return { ...song, patterns: song.patterns.with(index, { ...pattern, notes }) };
}

export function placeOf({ channel, key, start }: Note): string {
  return `${channel} ${key} ${start}`;
}

/** A new note replaces any that starts in its very place. */
export function withNotes(song: Song, index: number, removed: Iterable<Note>, added: readonly Note[]): Song {
  const gone = new Set(removed);
  const places = new Map(added.map((note) => [placeOf(note), note]));
  const kept = song.patterns[index].notes.filter((note) => !gone.has(note) && !places.has(placeOf(note)));
  return withPattern(song, index, { notes: [...kept, ...places.values()] });
}

/** A kit has one octave, and hits of one length. */
export function fittedTo(instrument: Instrument, note: Note): Note {
  return instrument === "drums" ? { ...note, key: FIRST_DRUM_KEY + (note.key % 12), length: DRUM_TICKS } : note;
}

/** Puts a pattern into the order, after the place `entry`. It joins the intro or the loop, as that place does. */
export function withEntry(song: Song, entry: number, pattern: number): Song {
  const { order, loopStart } = song;
  const shift = loopStart !== undefined && entry < loopStart ? 1 : 0;
  return { ...song, order: order.toSpliced(entry + 1, 0, pattern), loopStart: loopStart && loopStart + shift };
}

/** Takes places out of the order, of which one at least must stay. Without any in its loop, the song ends. */
function withoutEntries(song: Song, isGone: (pattern: number, entry: number) => boolean): Song {
  const kept = (entries: readonly number[]): number[] => entries.filter((pattern, entry) => !isGone(pattern, entry));
  const order = kept(song.order);
  const loopStart = kept(song.order.slice(0, song.loopStart)).length;
  return { ...song, order, loopStart: loopStart < order.length ? loopStart : undefined };
}

export function withoutPattern(song: Song, index: number): Song {
  const rest = withoutEntries(song, (pattern) => pattern === index);
  const order = rest.order.map((pattern) => (pattern > index ? pattern - 1 : pattern));
  return { ...rest, order, patterns: song.patterns.toSpliced(index, 1) };
}

/** The pattern stays in the song, to be used again, unless it is empty. */
export function withoutEntry(song: Song, entry: number): Song {
  const index = song.order[entry];
  const rest = withoutEntries(song, (_, each) => each === entry);
  return rest.order.includes(index) || song.patterns[index].notes.length > 0 ? rest : withoutPattern(rest, index);
}

export function withMovedEntry(song: Song, from: number, to: number): Song {
  return { ...song, order: song.order.toSpliced(from, 1).toSpliced(to, 0, song.order[from]) };
}

export function withChannel(song: Song, index: number, changes: Partial<Channel>): Song {
  return { ...song, channels: song.channels.with(index, { ...song.channels[index], ...changes }) };
}

export function withNewChannel(song: Song, instrument: Instrument): Song {
  const channel = { name: freeName(instrument, song.channels), instrument, settings: {}, comments: [] };
  return { ...song, channels: [...song.channels, channel] };
}

function withEachNote(song: Song, change: (note: Note) => Note | undefined): Song {
  const patterns = song.patterns.map((each) => ({
    ...each,
    notes: sortNotes(each.notes.flatMap((note) => change(note) ?? [])),
  }));
  return { ...song, patterns };
}

export function withoutChannel(song: Song, index: number): Song {
  return withEachNote({ ...song, channels: song.channels.toSpliced(index, 1) }, (note) =>
    note.channel === index ? undefined : { ...note, channel: note.channel - Number(note.channel > index) },
  );
}

/** A channel that is named after its instrument takes the new one's name. */
export function withInstrument(song: Song, index: number, instrument: Instrument): Song {
  const old = song.channels[index];
  const isUnnamed = old.name.replace(/\d+$/, "") === old.instrument;
  const name = isUnnamed ? freeName(instrument, song.channels.toSpliced(index, 1)) : old.name;
  const settings = Object.fromEntries(Object.entries(old.settings).filter(([key]) => MIX_SETTINGS.includes(key)));
  return withEachNote(withChannel(song, index, { name, instrument, settings }), (note) =>
    note.channel === index ? fittedTo(instrument, note) : note,
  );
}

/** A setting at its default is left out of the file. */
export function withSettings(song: Song, index: number, changes: Readonly<Record<string, number>>): Song {
  const { instrument, settings } = song.channels[index];
  const defaults = defaultsOf(instrument);
  const changed = Object.entries({ ...settings, ...changes }).filter(([key, value]) => value !== defaults[key]);
  return withChannel(song, index, { settings: Object.fromEntries(changed) });
}
