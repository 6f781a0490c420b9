// The visualiser's reader takes the irregular files that sequencers write, so importing uses it too.

import { readSong as readMidi } from "../../../../carts/visualiser/song/midi-file.ts";
import type { Song as Midi } from "../../../../carts/visualiser/song/song.ts";
import { countUpTo } from "../../../../carts/visualiser/song/steps.ts";
import { ConsoleError, FileError, messageOf } from "../../../../runner/base/errors.ts";
import { grouped } from "../../../../runner/formats/song/grouped.ts";
import {
  type Channel,
  FULL_VELOCITY,
  type Note,
  type Pattern,
  SONG_LIMITS,
  type Song,
  sortNotes,
  TICKS_PER_BEAT,
} from "../../../../runner/formats/song/song.ts";
import { clamp } from "../../geometry.ts";
import { encodeSong, fittedTo, freeName, nextPatternName } from "../song-edits.ts";
import { type PlayedNote, playedNotes } from "./played-notes.ts";
import { type Section, sectionsOf } from "./sections.ts";

export interface ImportedSong {
  readonly song: Song;
  /** Its file. */
  readonly bytes: Uint8Array;
  /** Sentences on what was left out. */
  readonly warnings: readonly string[];
}

/** Fewer than a song may have, so that the text stays within its limit, and there is room to add some. */
const MAX_NOTES = 30_000;
/** The volume of a note that sounds alone, and the joint volume of the notes at a loud moment. */
const [SOLO_VOLUME, JOINT_VOLUME] = [70, 85];
const VELOCITY_STEP = 5;

function gathered<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  return [...grouped(items, keyOf).values()];
}

/** A channel for each instrument of each MIDI channel. If those are too many, the rarest share. */
function partsOf(notes: readonly PlayedNote[]): PlayedNote[][] {
  const apart = gathered(notes, ({ midiChannel, instrument }) => `${midiChannel} ${instrument}`);
  if (apart.length <= SONG_LIMITS.channels) return apart.sort(([a], [b]) => a.midiChannel - b.midiChannel);
  const weight = (part: PlayedNote[]): number => (part[0].instrument === "drums" ? MAX_NOTES : part.length);
  const shared = gathered(notes, ({ instrument }) => instrument).sort((a, b) => weight(b) - weight(a));
  const rarest = shared.splice(SONG_LIMITS.channels - 1).flat();
  return rarest.length > 0 ? [...shared, rarest] : shared;
}

/** The volume for a gain of 1 that brings the song's loud moments to a good level. */
function volumeFor(notes: readonly PlayedNote[], seconds: number): number {
  const powers = new Float64Array(Math.ceil(seconds * 10) + 1);
  for (const { start, end, gain } of notes) {
    for (let tenth = Math.floor(start * 10); tenth <= Math.min(end, start + 2, seconds) * 10; tenth++)
      powers[tenth] += gain ** 2;
  }
  const sounding = powers.filter((power) => power > 0).sort();
  const loudest = notes.reduce((most, { gain }) => Math.max(most, gain), 0);
  return Math.min(JOINT_VOLUME / Math.sqrt(sounding[Math.floor(sounding.length * 0.95)]), SOLO_VOLUME / loudest);
}

function commonest(values: readonly number[]): number {
  return gathered(values, String).sort((a, b) => b.length - a.length)[0][0];
}

/** Puts notes on the nearest tick of their sections. */
class Sheets {
  readonly notes: Note[][];
  /** A note within half a tick of a section's start is its first. */
  private readonly thresholds: readonly number[];

  constructor(private readonly sections: readonly Section[]) {
    this.notes = sections.map(() => []);
    this.thresholds = sections.map(({ start, tempo }) => start - 30 / (tempo * TICKS_PER_BEAT));
  }

  add({ start, end, key, instrument }: PlayedNote, channel: number, velocity: number): void {
    const index = countUpTo(this.thresholds, start) - 1;
    const section = this.sections[index];
    const tickOf = (time: number): number => Math.round(((time - section.start) * section.tempo * TICKS_PER_BEAT) / 60);
    const tick = clamp(tickOf(start), 0, section.bars * section.beats * TICKS_PER_BEAT - 1);
    const length = Math.max(tickOf(Math.min(end, this.sections[this.sections.length - 1].end)) - tick, 1);
    this.notes[index].push(fittedTo(instrument, { channel, key, start: tick, length, velocity }));
  }
}

/** Sections that are alike become one pattern. */
function arranged(sections: readonly Section[], sheets: Sheets, channels: readonly Channel[]): Song {
  const [tempo, beats] = [commonest(sections.map((each) => each.tempo)), commonest(sections.map((each) => each.beats))];
  const patterns: Pattern[] = [];
  const known = new Map<string, number>();
  const order = sections.map((section, index) => {
    const content = {
      bars: section.bars,
      beats: section.beats === beats ? undefined : section.beats,
      tempo: section.tempo === tempo ? undefined : section.tempo,
      notes: sortNotes(sheets.notes[index]),
    };
    const text = JSON.stringify(content);
    const found = known.get(text) ?? patterns.push({ ...content, name: nextPatternName(patterns), comments: [] }) - 1;
    known.set(text, found);
    return found;
  });
  return { tempo, beats, channels, patterns, order, loopStart: 0, comments: [] };
}

function read(data: Uint8Array, name: string): Midi {
  try {
    return readMidi({ name, data });
  } catch (error) {
    throw new ConsoleError(messageOf(error));
  }
}

function encode(song: Song, name: string): Uint8Array {
  try {
    return encodeSong(song);
  } catch (error) {
    throw error instanceof ConsoleError ? new FileError(name, `it cannot become a song: ${error.message}`) : error;
  }
}

/** Throws a ConsoleError that names the file. */
export function songFromMidi(data: Uint8Array, name: string): ImportedSong {
  const midi = read(data, name);
  const all = midi.parts.flatMap(playedNotes).sort((a, b) => a.start - b.start);
  const lastEnd = all.reduce((last, { start, end }) => Math.max(last, end, start + 0.01), 0);
  const wanted = Math.min(lastEnd, all[MAX_NOTES]?.start ?? lastEnd, SONG_LIMITS.seconds);
  // The margin is for the rounding of tempos and lengths.
  const sections = sectionsOf(midi.timing, wanted).filter(({ end }) => end < SONG_LIMITS.seconds - 1);
  const seconds = sections.at(-1)?.end ?? 0;
  const notes = all.slice(0, MAX_NOTES).filter(({ start }) => start < seconds);
  if (notes.length === 0)
    throw new FileError(name, `it has no notes${all.length > 0 ? " that a song could hold" : ""}`);

  const [volume, sheets] = [volumeFor(notes, seconds), new Sheets(sections)];
  const channels: Channel[] = [];
  for (const part of partsOf(notes)) {
    const loudest = part.reduce((most, { gain }) => Math.max(most, gain), 0);
    for (const note of part) {
      const steps = Math.round((FULL_VELOCITY * note.gain) / loudest / VELOCITY_STEP);
      sheets.add(note, channels.length, Math.max(steps * VELOCITY_STEP, 1));
    }
    const [{ instrument, pan }] = part;
    const settings = { volume: Math.max(Math.round(volume * loudest), 1), ...(pan !== 0 && { pan }) };
    channels.push({ name: freeName(instrument, channels), instrument, settings, comments: [] });
  }
  const song = arranged(sections, sheets, channels);
  const bytes = encode(song, name);

  const hasBends = midi.parts.some(({ controls }) => controls.bend.values.some((bend) => Math.abs(bend) > 0.1));
  const warnings = [
    midi.isCut && "The MIDI file is cut short, so its end is missing.",
    notes.length < all.length && `Only its first ${Math.floor(seconds)} seconds fit in a song.`,
    hasBends && "Songs have no pitch bends, so bent notes are on the nearest key.",
  ];
  return { song, bytes, warnings: warnings.filter((warning) => typeof warning === "string") };
}
