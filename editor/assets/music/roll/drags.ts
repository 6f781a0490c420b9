// What the pointer does on the roll, from its press to its release. A drag drafts its change, and is saved once.

import { FULL_VELOCITY, type Note } from "../../../../runner/formats/song/song.ts";
import { clamp, contains, type Point, type Rect, upright } from "../../geometry.ts";
import type { Cell, OpenSong } from "../open-song.ts";
import type { Transport } from "../transport.ts";
import { LANE, type RollLayout } from "./layout.ts";
import { lengthened, moved } from "./moves.ts";

/** The pointer, in the roll's view. */
export interface Pointer extends Point {
  readonly layout: RollLayout;
  readonly event: MouseEvent;
}

/** Called each time that the pointer moves. It may give a marquee to draw. */
export type Drag = (pointer: Pointer) => Rect | undefined;

/** Pixels at a note's right end by which it is lengthened. */
const GRIP = 6;

export class Drags {
  constructor(
    private readonly open: OpenSong,
    private readonly transport: Transport,
  ) {}

  noteAt(pointer: Pointer): Note | undefined {
    return this.open.notes.findLast((note) => contains(pointer.layout.boxOf(note), pointer));
  }

  isOnGrip(note: Note, { x, layout }: Pointer): boolean {
    const box = layout.boxOf(note);
    return !this.open.isKit && x >= box.x + box.w - Math.min(GRIP, box.w / 3);
  }

  /** The step of the grid under the pointer. With Alt, there is no grid. */
  cellAt(pointer: Pointer): Cell {
    const { tick, key } = pointer.layout.cellAt(pointer);
    const grid = this.gridFor(pointer);
    return { tick: Math.floor(clamp(tick, 0, this.open.ticks - 1) / grid) * grid, key };
  }

  /** Does what a press does, and gives what moving then does. */
  begin(pointer: Pointer): Drag | undefined {
    const { event, layout } = pointer;
    const region = layout.regionAt(pointer);
    if (event.button === 2) return region === "notes" ? this.erasing(pointer) : undefined;
    if (region === "ruler") return this.seeking(pointer);
    if (region === "keys") return this.playingKeys(pointer);
    if (region === "lane") return pointer.x < layout.left ? undefined : this.settingVelocities(pointer);
    const note = this.noteAt(pointer);
    if (event.shiftKey) return this.selecting(pointer, note);
    if (!note) return this.open.isKit ? this.paintingHits(pointer) : this.drawing(pointer);
    const { selection } = this.open.choices;
    this.open.choose({
      selection: selection.has(note) ? selection : new Set([note]),
      cursor: { tick: note.start, key: note.key },
      velocity: note.velocity,
      ...(!this.open.isKit && { length: note.length }),
    });
    this.transport.sound([note]);
    return this.isOnGrip(note, pointer) ? this.resizing(pointer, note) : this.moving(pointer, note);
  }

  private gridFor({ event }: Pointer): number {
    return event.altKey ? 1 : this.open.choices.grid;
  }

  /** How far the pointer has come, in whole steps. */
  private shift(from: Cell, pointer: Pointer): Cell {
    const [{ tick, key }, grid] = [pointer.layout.cellAt(pointer), this.gridFor(pointer)];
    return { tick: Math.round((tick - from.tick) / grid) * grid, key: key - from.key };
  }

  private seeking(pointer: Pointer): undefined {
    const { tick } = this.cellAt(pointer);
    this.open.choose({ playFrom: tick, cursor: { ...this.open.choices.cursor, tick }, selection: new Set() });
    this.transport.seek();
    return undefined;
  }

  private playingKeys(first: Pointer): Drag {
    const { open } = this;
    let last: number | undefined;
    const drag = (pointer: Pointer): undefined => {
      const { key } = this.cellAt(pointer);
      if (key === last) return;
      open.choose({ cursor: { ...open.choices.cursor, key } });
      this.transport.sound([open.newNote(open.choices.cursor)], { takesOver: last !== undefined });
      last = key;
    };
    drag(first);
    return drag;
  }

  private drawing(first: Pointer): Drag {
    const { open } = this;
    const placed = open.newNote(this.cellAt(first));
    const draft = (length: number): void => {
      const note = { ...placed, length: Math.min(length, open.ticks - placed.start) };
      const cursor = { tick: note.start + note.length, key: note.key };
      open.draft(open.replacing([], [note]), { selection: new Set([note]), cursor, length });
    };
    draft(placed.length);
    this.transport.sound([placed]);
    let isStretched = false;
    return (pointer): undefined => {
      const [{ tick }, grid] = [this.cellAt(pointer), this.gridFor(pointer)];
      isStretched ||= tick > placed.start;
      if (isStretched) draft(Math.max(tick - placed.start, 0) + grid);
    };
  }

  private paintingHits(first: Pointer): Drag {
    const { open } = this;
    const from = this.cellAt(first);
    const drag = (pointer: Pointer): undefined => {
      const { grid } = open.choices;
      const steps = Math.trunc((this.cellAt(pointer).tick - from.tick) / grid);
      const ticks = Array.from(
        { length: Math.abs(steps) + 1 },
        (_, step) => from.tick + Math.sign(steps) * step * grid,
      );
      const hits = ticks.map((tick) => open.newNote({ tick, key: from.key }));
      open.draft(open.replacing([], hits), { selection: new Set(hits), cursor: from });
    };
    drag(first);
    this.transport.sound([open.newNote(from)]);
    return drag;
  }

  private moving(first: Pointer, grabbed: Note): Drag {
    const { open } = this;
    const [from, notes] = [first.layout.cellAt(first), [...open.choices.selection]];
    let heard = grabbed.key;
    return (pointer): undefined => {
      const after = moved(open, notes, this.shift(from, pointer), this.gridFor(pointer));
      const held = after[notes.indexOf(grabbed)];
      const isCopy = pointer.event.ctrlKey || pointer.event.metaKey;
      const cursor = { tick: held.start, key: held.key };
      open.draft(open.replacing(isCopy ? [] : notes, after), { selection: new Set(after), cursor });
      if (held.key !== heard) this.transport.sound([held], { takesOver: true });
      heard = held.key;
    };
  }

  private resizing(first: Pointer, grabbed: Note): Drag {
    const { open } = this;
    const [from, notes] = [first.layout.cellAt(first), [...open.choices.selection]];
    return (pointer): undefined => {
      const after = lengthened(open, notes, this.shift(from, pointer).tick, this.gridFor(pointer));
      const { length } = after[notes.indexOf(grabbed)];
      open.draft(open.replacing(notes, after), { selection: new Set(after), length });
    };
  }

  private erasing(first: Pointer): Drag {
    const erased: Note[] = [];
    const drag = (pointer: Pointer): undefined => {
      const note = this.noteAt(pointer);
      if (!note) return;
      erased.push(note);
      this.open.draft(this.open.replacing(erased, []));
    };
    drag(first);
    return drag;
  }

  /** A press on a note adds it to the selection or takes it out, and one elsewhere starts a new selection. */
  private selecting(first: Pointer, note: Note | undefined): Drag {
    const { open } = this;
    const kept = new Set(note ? open.choices.selection : []);
    if (note && !kept.delete(note)) kept.add(note);
    open.choose({ selection: kept, cursor: this.cellAt(first) });
    return ({ x, y, layout }) => {
      const from = {
        x: first.x + first.layout.scroll.x - layout.scroll.x,
        y: first.y + first.layout.scroll.y - layout.scroll.y,
      };
      const area = upright({ ...from, w: x - from.x, h: y - from.y });
      const touches = (box: Rect): boolean =>
        box.x < area.x + area.w && area.x < box.x + box.w && box.y < area.y + area.h && area.y < box.y + box.h;
      open.choose({ selection: new Set([...kept, ...open.notes.filter((each) => touches(layout.boxOf(each)))]) });
      return area;
    };
  }

  /** Where selected notes and others start together, only the selected ones change. */
  private settingVelocities(first: Pointer): Drag {
    const { open } = this;
    const { notes } = open;
    const { selection } = open.choices;
    const selectedStarts = new Set([...selection].map(({ start }) => start));
    const targets = notes.filter((note) => selection.has(note) || !selectedStarts.has(note.start));
    const changed = new Map<Note, Note>();
    let lastX = first.x;
    const drag = ({ x, y, layout }: Pointer): undefined => {
      const share = (layout.view.height - 2 - y) / (LANE - 7);
      const velocity = clamp(Math.round(share * 20) * 5, 5, FULL_VELOCITY);
      const [from, to] = [Math.min(x, lastX) - 8, Math.max(x, lastX) + 2];
      for (const note of targets) {
        if (layout.xOf(note.start) >= from && layout.xOf(note.start) <= to) changed.set(note, { ...note, velocity });
      }
      lastX = x;
      const selected = new Set([...selection].map((note) => changed.get(note) ?? note));
      open.draft(open.replacing(changed.keys(), [...changed.values()]), { selection: selected });
    };
    drag(first);
    return drag;
  }
}
