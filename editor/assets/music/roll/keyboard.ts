import { FULL_VELOCITY, type Note, TICKS_PER_BEAT } from "../../../../runner/formats/song/song.ts";
import { arrowOf, clamp, type Point } from "../../geometry.ts";
import type { OpenSong } from "../open-song.ts";
import { fittedTo, placeOf, withPattern } from "../song-edits.ts";
import type { Transport } from "../transport.ts";
import { lengthened, moved, spanOf } from "./moves.ts";

/** Two rows of a QWERTY keyboard as a piano's keys, from a C up. Other layouts use the keys in the same places. */
const PIANO = "ZSXDCVGBHNJMQ2W3ER5T6Y7UI9O0P";
const VELOCITY_STEP = 10;

/** Notes that are timed from the start of the whole beats or steps that they take. */
interface Phrase {
  readonly notes: readonly Note[];
  readonly start: number;
  readonly ticks: number;
}

/** All songs share it. */
let clipboard: Phrase | undefined;

/** What the keyboard does on the roll. */
export class RollKeyboard {
  /** The key that Z plays on a pitched channel. */
  octaveKey = 60;
  /** The piano keys that are down, and the tick at which they make a chord. */
  private readonly held = new Set<string>();
  private chordTick = 0;

  constructor(
    private readonly open: OpenSong,
    private readonly transport: Transport,
  ) {}

  /** The letter that plays each key. */
  get letters(): Map<number, string> {
    const { isKit, keyRange } = this.open;
    const first = isKit ? keyRange[0] : this.octaveKey;
    return new Map([...PIANO].slice(0, keyRange[1] - first + 1).map((letter, step) => [first + step, letter]));
  }

  /** Returns whether the key was one of the roll's. */
  press(event: KeyboardEvent): boolean {
    const action = event.altKey
      ? undefined
      : event.ctrlKey || event.metaKey
        ? this.shortcut(event)
        : this.action(event);
    action?.();
    return action !== undefined;
  }

  /** Without a code, all keys. */
  release(code?: string): void {
    if (code) this.held.delete(code);
    else this.held.clear();
  }

  private get selected(): Note[] {
    return [...this.open.choices.selection];
  }

  private action({ key, code, shiftKey, repeat }: KeyboardEvent): (() => void) | undefined {
    const { open } = this;
    const [pianoKey] =
      [...this.letters].find(([, letter]) => code === `Key${letter}` || code === `Digit${letter}`) ?? [];
    if (pianoKey !== undefined) return () => repeat || this.playKey(pianoKey, code, shiftKey);
    const arrow = arrowOf(key);
    if (arrow) return () => (this.selected.length > 0 ? this.nudge(arrow, shiftKey) : this.moveCursor(arrow, shiftKey));
    const actions: Readonly<Record<string, () => void>> = {
      Enter: () => this.placeOrSelect(),
      Delete: () => this.remove(this.selected.length > 0 ? this.selected : this.notesAtCursor()),
      Backspace: () => (this.selected.length > 0 ? this.remove(this.selected) : this.rubOut()),
      Escape: () => open.choose({ selection: new Set() }),
      ".": () => this.goTo(open.choices.cursor.tick + this.stride),
      Home: () => this.goTo(0, { playFrom: 0 }),
      PageUp: () => this.shiftOctave(1),
      PageDown: () => this.shiftOctave(-1),
    };
    return Object.hasOwn(actions, key) ? actions[key] : undefined;
  }

  private shortcut({ key, code, shiftKey }: KeyboardEvent): (() => void) | undefined {
    const { open } = this;
    const shortcuts: Readonly<Record<string, () => void>> = {
      a: () => open.choose({ selection: new Set(open.notes) }),
      c: () => this.copy(),
      x: () => {
        this.copy();
        this.remove(this.selected);
      },
      v: () => clipboard && this.paste(clipboard, open.choices.cursor.tick),
      d: () => this.duplicate(),
      arrowup: () => this.strengthen(VELOCITY_STEP),
      arrowdown: () => this.strengthen(-VELOCITY_STEP),
    };
    // On a layout without Latin letters, the key's position stands for the letter.
    const name = (/^[ -~]+$/.test(key) ? key : code.replace(/^Key/, "")).toLowerCase();
    return !shiftKey && Object.hasOwn(shortcuts, name) ? shortcuts[name] : undefined;
  }

  /** How far the cursor goes on after a typed note. */
  private get stride(): number {
    return this.open.isKit ? this.open.choices.grid : this.open.choices.length;
  }

  private goTo(tick: number, more: { playFrom?: number } = {}): void {
    this.open.choose({ ...more, cursor: { ...this.open.choices.cursor, tick }, selection: new Set() });
  }

  /** Places a note at the cursor, or while the song plays at the nearest step. With Shift, it only sounds. */
  private playKey(key: number, code: string, onlySounds: boolean): void {
    const { open, transport } = this;
    const { cursor, grid, entry } = open.choices;
    const { place } = transport;
    const playing = place?.entry === entry ? (Math.round(place.tick / grid) * grid) % open.ticks : undefined;
    if (this.held.size === 0) this.chordTick = cursor.tick;
    const note = open.newNote({ tick: playing ?? this.chordTick, key });
    transport.sound([note]);
    if (onlySounds || note.start >= open.ticks) open.choose({ cursor: { ...cursor, key } });
    else {
      this.held.add(code);
      const tick = playing === undefined ? note.start + this.stride : cursor.tick;
      open.commit(open.replacing([], [note]), { cursor: { tick, key }, selection: new Set() });
    }
  }

  private notesAtCursor(): Note[] {
    const { tick, key } = this.open.choices.cursor;
    return this.open.notes.filter((note) => note.key === key && tick >= note.start && tick < note.start + note.length);
  }

  private placeOrSelect(): void {
    const { open } = this;
    const { cursor, selection } = open.choices;
    const found = this.notesAtCursor();
    if (selection.size > 0) open.choose({ selection: new Set() });
    else if (found.length > 0) open.choose({ selection: new Set(found) });
    else if (cursor.tick < open.ticks) {
      const note = open.newNote(cursor);
      open.commit(open.replacing([], [note]));
      this.transport.sound([note]);
    }
  }

  private remove(notes: readonly Note[]): void {
    this.open.commit(this.open.replacing(notes, []));
  }

  /** Takes back the last typed step. */
  private rubOut(): void {
    const end = this.open.choices.cursor.tick;
    const tick = Math.max(end - this.stride, 0);
    this.remove(this.open.notes.filter(({ start }) => start >= tick && start < end));
    this.goTo(tick);
  }

  private moveCursor({ x, y }: Point, isFar: boolean): void {
    const { open } = this;
    const { cursor, grid } = open.choices;
    const step = isFar ? open.barTicks : grid;
    const steps = x > 0 ? Math.floor(cursor.tick / step) + 1 : Math.ceil(cursor.tick / step) - 1;
    const tick = x === 0 ? cursor.tick : Math.min(steps * step, open.ticks - grid);
    open.choose({ cursor: { tick, key: cursor.key - y * (isFar ? 12 : 1) } });
  }

  /** With Shift, the selection goes an octave up or down, and grows longer or shorter. */
  private nudge({ x, y }: Point, shiftKey: boolean): void {
    const { open, selected } = this;
    const ticks = x * open.choices.grid;
    const after =
      shiftKey && x !== 0
        ? lengthened(open, selected, ticks)
        : moved(open, selected, { tick: ticks, key: -y * (shiftKey ? 12 : 1) });
    this.change(after, "nudge");
    if (y !== 0) this.transport.sound(after, { takesOver: true });
  }

  private strengthen(by: number): void {
    if (this.selected.length === 0) return;
    const after = this.selected.map((note) => ({ ...note, velocity: clamp(note.velocity + by, 1, FULL_VELOCITY) }));
    this.change(after, "velocity");
    this.transport.sound(after, { takesOver: true });
  }

  /** Notes that the selection passes over stay. */
  private change(after: readonly Note[], gesture: string): void {
    const { open } = this;
    const cursor = { tick: after[0].start, key: after[0].key };
    const notes = [...open.pattern.notes.filter((note) => !open.choices.selection.has(note)), ...after];
    open.commit(withPattern(open.song, open.patternIndex, { notes }), { selection: new Set(after), cursor }, gesture);
  }

  private shiftOctave(by: number): void {
    const { open } = this;
    if (open.isKit) return;
    this.octaveKey = clamp(this.octaveKey + 12 * by, open.keyRange[0], open.keyRange[1] - 11);
    open.choose({ cursor: { ...open.choices.cursor, key: this.octaveKey + (by > 0 ? 23 : 0) } });
  }

  private phrase(): Phrase {
    const { open, selected } = this;
    const [first, last] = spanOf(open, selected);
    const unit = last - first > open.barTicks / 2 ? TICKS_PER_BEAT : open.choices.grid;
    const start = Math.floor(first / unit) * unit;
    const notes = selected.map((note) => ({ ...note, start: note.start - start }));
    return { notes, start, ticks: Math.ceil((last - start) / unit) * unit };
  }

  private copy(): void {
    if (this.selected.length === 0) return;
    clipboard = this.phrase();
    this.open.choose({ cursor: { ...this.open.choices.cursor, tick: clipboard.start } });
  }

  private duplicate(): void {
    if (this.selected.length === 0) return;
    const phrase = this.phrase();
    this.paste(phrase, phrase.start + phrase.ticks);
  }

  /** Where the same notes are already, it goes after them. */
  private paste(phrase: Phrase, tick: number): void {
    const { open } = this;
    const added = phrase.notes
      .map((note) =>
        fittedTo(open.channel.instrument, { ...note, channel: open.choices.channel, start: note.start + tick }),
      )
      .filter(({ start }) => start < open.ticks);
    if (added.length === 0) return;
    const taken = new Set(open.notes.map(placeOf));
    if (added.every((note) => taken.has(placeOf(note)))) this.paste(phrase, tick + phrase.ticks);
    else {
      open.commit(open.replacing([], added), { selection: new Set(added), cursor: { tick, key: added[0].key } });
      this.transport.sound(added);
    }
  }
}
