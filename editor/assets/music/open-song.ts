import {
  barTicks,
  type Channel,
  FIRST_DRUM_KEY,
  FULL_VELOCITY,
  HIGHEST_KEY,
  LOWEST_KEY,
  type Note,
  type Pattern,
  patternTicks,
  type Song,
  TICKS_PER_BEAT,
} from "../../../runner/formats/song/song.ts";
import { Signal } from "../../../runner/web/signal.ts";
import { clamp } from "../geometry.ts";
import { blankSong, fittedTo, withNotes } from "./song-edits.ts";

/** A place on the piano roll. */
export interface Cell {
  readonly tick: number;
  readonly key: number;
}

/** What is chosen in the tool. None of it is in the file. */
export interface Choices {
  /** The place in the order whose pattern is shown. */
  readonly entry: number;
  readonly channel: number;
  /** Notes of that pattern and channel. */
  readonly selection: ReadonlySet<Note>;
  /** Where typed and pasted notes go. Its key is also the one last touched. */
  readonly cursor: Cell;
  /** Where playing starts in the pattern. */
  readonly playFrom: number;
  /** The ticks that notes snap to. */
  readonly grid: number;
  /** Of the next new note. */
  readonly length: number;
  readonly velocity: number;
  /** By name. */
  readonly muted: ReadonlySet<string>;
  readonly repeatsPattern: boolean;
}

const NOTHING: ReadonlySet<Note> = new Set();

/** The song in the tool, and the choices in it. All of the tool's parts change them here, and follow `changed`. */
export class OpenSong {
  readonly changed = new Signal();
  /** As shown and heard: the saved song, or a drag's draft of it. */
  song: Song = blankSong();
  saved: Song = this.song;
  choices: Choices = {
    entry: 0,
    channel: 0,
    selection: NOTHING,
    cursor: { tick: 0, key: 60 },
    playFrom: 0,
    grid: TICKS_PER_BEAT / 4,
    length: TICKS_PER_BEAT / 2,
    velocity: FULL_VELOCITY,
    muted: new Set(),
    repeatsPattern: false,
  };

  /** `save` says whether the song could be saved. Quick saves of one `gesture` are undone together. */
  constructor(private readonly save: (song: Song, gesture?: string) => boolean) {}

  get patternIndex(): number {
    return this.song.order[this.choices.entry];
  }

  get pattern(): Pattern {
    return this.song.patterns[this.patternIndex];
  }

  get channel(): Channel {
    return this.song.channels[this.choices.channel];
  }

  get isKit(): boolean {
    return this.channel.instrument === "drums";
  }

  get keyRange(): readonly [lowest: number, highest: number] {
    return this.isKit ? [FIRST_DRUM_KEY, FIRST_DRUM_KEY + 11] : [LOWEST_KEY, HIGHEST_KEY];
  }

  /** The lengths of the pattern and of its bars. */
  get ticks(): number {
    return patternTicks(this.song, this.pattern);
  }

  get barTicks(): number {
    return barTicks(this.song, this.pattern);
  }

  /** The channel's, in the pattern. */
  get notes(): Note[] {
    return this.pattern.notes.filter(({ channel }) => channel === this.choices.channel);
  }

  /** A note for the channel, like the last one. */
  newNote({ tick, key }: Cell): Note {
    const { channel, length, velocity } = this.choices;
    return fittedTo(this.channel.instrument, { channel, key, start: tick, length, velocity });
  }

  /** The saved song, with some of the pattern's notes replaced. */
  replacing(removed: Iterable<Note>, added: readonly Note[]): Song {
    return withNotes(this.saved, this.patternIndex, removed, added);
  }

  /** The file was opened, or changed from elsewhere. */
  load(song: Song): void {
    this.saved = song;
    this.draft(song);
  }

  /** Shows a change without saving it. */
  draft(song: Song, choices: Partial<Choices> = {}): void {
    this.song = song;
    this.choose(choices);
  }

  commit(song: Song = this.song, choices: Partial<Choices> = {}, gesture?: string): void {
    if (song === this.saved || this.save(song, gesture)) {
      this.saved = song;
      this.draft(song, choices);
    } else this.draft(this.saved);
  }

  /** Choices are brought within what the song has. */
  choose(changes: Partial<Choices>): void {
    const wanted = { ...this.choices, ...changes };
    const entry = clamp(wanted.entry, 0, this.song.order.length - 1);
    const isElsewhere = entry !== this.choices.entry;
    this.choices = { ...wanted, entry, channel: clamp(wanted.channel, 0, this.song.channels.length - 1) };
    const tick = isElsewhere && !changes.cursor ? 0 : wanted.cursor.tick;
    this.choices = {
      ...this.choices,
      selection: wanted.selection.size > 0 ? new Set(this.notes.filter((note) => wanted.selection.has(note))) : NOTHING,
      cursor: { tick: clamp(tick, 0, this.ticks), key: clamp(wanted.cursor.key, ...this.keyRange) },
      playFrom: isElsewhere || wanted.playFrom >= this.ticks ? 0 : wanted.playFrom,
    };
    this.changed.emit();
  }
}
