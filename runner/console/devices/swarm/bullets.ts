import { SWARM_RANGE } from "../../../../sdk/protocol/tables/swarm-calls.ts";
import type { Memento } from "../../../base/memento.ts";

/** Each column, with what it holds in a new bullet. Angles are kept as unit vectors, so moving needs no trigonometry. */
const DEFAULTS = {
  x: 0,
  y: 0,
  headingX: 1,
  headingY: 0,
  speed: 0,
  accel: 0,
  minSpeed: 0,
  maxSpeed: SWARM_RANGE,
  turn: 0,
  homing: 0,
  gravityX: 0,
  gravityY: 0,
  drag: 0,
  age: 0,
  life: SWARM_RANGE,
  kind: 0,
  tag: 0,
  color: -1,
  endColor: -1,
  scale: 1,
  endScale: 1,
  rotationX: 1,
  rotationY: 0,
  spin: 0,
  grazed: 0,
  // How far it moved in the last update. See `recordSteps`.
  stepX: 0,
  stepY: 0,
};

export type ColumnName = keyof typeof DEFAULTS;
export type ColourName = "color" | "endColor";
export type NumberName = Exclude<ColumnName, ColourName>;

/** About that of every column and the lists that queries and drawing work in. Carts can observe it, so it is fixed. */
export const BULLET_BYTES = 128;
/** Below this length, a loop moves a run of bullets faster than a call does. */
const SHORT_RUN = 24;

interface Column {
  readonly floats: Float32Array;
  /** The same memory. Colours, and all copying, go through this view, as a colour can have the bits of a NaN. */
  readonly ints: Int32Array;
}

function isColour(name: ColumnName): name is ColourName {
  return name === "color" || name === "endColor";
}

function newColumn(room: number, content?: Int32Array): Column {
  const ints = new Int32Array(room);
  if (content) ints.set(content);
  return { ints, floats: new Float32Array(ints.buffer) };
}

const oneValue = newColumn(1);

export function defaultBitsOf(name: ColumnName): number {
  (isColour(name) ? oneValue.ints : oneValue.floats)[0] = DEFAULTS[name];
  return oneValue.ints[0];
}

function removeAt(words: Int32Array, gaps: Int32Array, count: number): void {
  let to = gaps[0];
  for (let gap = 0; gap < gaps.length; gap++) {
    const start = gaps[gap] + 1;
    const end = gap + 1 < gaps.length ? gaps[gap + 1] : count;
    if (end - start < SHORT_RUN) for (let from = start; from < end; from++) words[to++] = words[from];
    else {
      words.copyWithin(to, start, end);
      to += end - start;
    }
  }
}

function sameWords(saved: Int32Array, live: Int32Array): boolean {
  for (let at = 0; at < saved.length; at++) if (saved[at] !== live[at]) return false;
  return true;
}

/** A swarm's bullets, oldest first, as one array for each property. A column exists only once something needs it. */
export class Bullets {
  count = 0;
  /** How many bullets the columns have room for. */
  room = 0;
  /** How many of the bullets, from the first, took part in the last update. */
  private movedCount = 0;
  private columns = new Map<ColumnName, Column>();
  private lastSaved: ReadonlyMap<ColumnName, Int32Array> = new Map();
  private scratch = new Int32Array(0);

  has(name: ColumnName): boolean {
    return this.columns.has(name);
  }

  numbers(name: NumberName): Float32Array {
    return this.column(name).floats;
  }

  colours(name: ColourName): Int32Array {
    return this.column(name).ints;
  }

  /** Any column, for copying. */
  words(name: ColumnName): Int32Array {
    return this.column(name).ints;
  }

  /** Room for a list of bullets' indices, which lasts until the next is asked for. */
  indexList(): Int32Array {
    if (this.scratch.length !== this.room) this.scratch = new Int32Array(this.room);
    return this.scratch;
  }

  grow(room: number): void {
    this.room = room;
    for (const [name, { ints }] of this.columns) this.columns.set(name, newColumn(room, ints.subarray(0, this.count)));
  }

  /** Adds bullets, for which there must be room, and returns their indices. */
  add(count: number): Int32Array {
    const first = this.count;
    this.count += count;
    for (const [name, column] of this.columns) column.ints.fill(defaultBitsOf(name), first, this.count);
    const added = this.indexList().subarray(0, count);
    for (let nth = 0; nth < count; nth++) added[nth] = first + nth;
    return added;
  }

  /** The indices must rise. */
  remove(indices: Int32Array): void {
    if (indices.length === 0) return;
    if (indices.length === this.count) this.columns.clear();
    for (const { ints } of this.columns.values()) removeAt(ints, indices, this.count);
    this.count -= indices.length;
    this.movedCount -= indices.findLastIndex((index) => index < this.movedCount) + 1;
  }

  /** Notes that all bullets have just moved along their headings. */
  markMoved(): void {
    this.movedCount = this.count;
    this.columns.delete("stepX");
    this.columns.delete("stepY");
  }

  /** Fills `stepX` and `stepY`, once after an update of `seconds`. Call it before changing a heading or a speed. */
  recordSteps(seconds: number): void {
    if (this.has("stepX")) return;
    const [stepX, stepY, speed] = [this.numbers("stepX"), this.numbers("stepY"), this.numbers("speed")];
    const [headingX, headingY] = [this.numbers("headingX"), this.numbers("headingY")];
    for (let at = 0, { movedCount } = this; at < movedCount; at++) {
      stepX[at] = headingX[at] * speed[at] * seconds;
      stepY[at] = headingY[at] * speed[at] * seconds;
    }
  }

  /** Replaces all bullets with copies of some of another's that have just moved, with the named columns alone. */
  copyFrom(source: Bullets, indices: Int32Array, names: readonly ColumnName[]): void {
    const count = indices.length;
    this.count = count;
    this.markMoved();
    if (count === 0) return;
    const kept = this.columns;
    this.columns = new Map();
    if (count > this.room) this.room = Math.min(source.room, 2 * count);
    for (const name of names) {
      if (!source.has(name)) continue;
      const old = kept.get(name);
      const column = old?.ints.length === this.room ? old : newColumn(this.room);
      const [from, to] = [source.words(name), column.ints];
      for (let nth = 0; nth < count; nth++) to[nth] = from[indices[nth]];
      this.columns.set(name, column);
    }
  }

  /** Copies only the live part of the columns in use, and shares those that are as they were last time. */
  capture(): Memento {
    const { count, room, movedCount } = this;
    const saved = new Map<ColumnName, Int32Array>();
    for (const [name, { ints }] of this.columns) {
      const earlier = this.lastSaved.get(name);
      saved.set(name, earlier?.length === count && sameWords(earlier, ints) ? earlier : ints.slice(0, count));
    }
    this.lastSaved = saved;
    return {
      holds: [...saved.values()],
      restore: (): void => {
        this.count = count;
        this.room = room;
        this.movedCount = movedCount;
        this.columns = new Map([...saved].map(([name, words]) => [name, newColumn(room, words)]));
        this.lastSaved = saved;
      },
    };
  }

  /** Lets the memory go, though snapshots may still refer to this. */
  release(): void {
    this.count = this.room = this.movedCount = 0;
    this.columns.clear();
    this.lastSaved = new Map();
    this.indexList();
  }

  private column(name: ColumnName): Column {
    const existing = this.columns.get(name);
    if (existing) return existing;
    const start = name === "endColor" ? "color" : name === "endScale" && "scale";
    const column = newColumn(this.room, start ? this.words(start) : undefined);
    if (!start) column.ints.fill(defaultBitsOf(name), 0, this.count);
    this.columns.set(name, column);
    return column;
  }
}
