// The shortest ways to one cell of a level: to one start, by A*, or from everywhere.
"use fast";

import { wrong } from "../checks.ts";
import type { Point } from "../maths.ts";
import type { Walls } from "./walls.ts";

/** How paths may go. */
export interface PathOptions {
  /** Whether they may go diagonally, as they do by default. They never cut a wall's corner. */
  diagonal?: boolean;
  /** How many times as long it takes to enter a cell: 1 or more, or Infinity to keep out. */
  cost?(column: number, row: number): number;
}

/** The four straight steps, then the four diagonal ones. */
const STEP_X = new Int8Array([1, -1, 0, 0, 1, -1, 1, -1]);
const STEP_Y = new Int8Array([0, 0, 1, -1, 1, 1, -1, -1]);
const NEVER = Number.POSITIVE_INFINITY;

/** A binary heap of cells, with the least key on top. */
class Queue {
  length = 0;
  private keys = new Float64Array(256);
  private cells = new Int32Array(256);

  add(cell: number, key: number): void {
    if (this.length === this.keys.length) {
      const [keys, cells] = [new Float64Array(2 * this.length), new Int32Array(2 * this.length)];
      keys.set(this.keys);
      cells.set(this.cells);
      [this.keys, this.cells] = [keys, cells];
    }
    const { keys, cells } = this;
    let at = this.length++;
    for (; at > 0 && keys[(at - 1) >> 1] > key; at = (at - 1) >> 1) {
      keys[at] = keys[(at - 1) >> 1];
      cells[at] = cells[(at - 1) >> 1];
    }
    keys[at] = key;
    cells[at] = cell;
  }

  take(): number {
    const { keys, cells } = this;
    const least = cells[0];
    const last = --this.length;
    let at = 0;
    for (let child = 1; child < last; child = 2 * at + 1) {
      if (child + 1 < last && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= keys[last]) break;
      keys[at] = keys[child];
      cells[at] = cells[child];
      at = child;
    }
    keys[at] = keys[last];
    cells[at] = cells[last];
    return least;
  }
}

/** A cell's numbers count only if it was met in the latest search, so that a search costs what it covers. */
export class Search {
  /** For each cell, the next on its way, or -1. */
  readonly next: Int32Array;
  /** For each cell, 1 if nothing is in the rectangle between it and the goal. */
  private readonly isClear: Uint8Array;
  private readonly lengths: Float64Array;
  private readonly costs: Float32Array;
  /** Twice the number of the search that met the cell, plus 1 once its way is final. */
  private readonly marks: Int32Array;
  private readonly queue = new Queue();
  private mark = 0;

  constructor(private readonly walls: Walls) {
    const count = walls.columns * walls.rows;
    this.next = new Int32Array(count);
    this.isClear = new Uint8Array(count);
    this.lengths = new Float64Array(count);
    this.costs = new Float32Array(count);
    this.marks = new Int32Array(count).fill(-1);
  }

  /** -1 outside the level. */
  cellAt({ x, y }: Point): number {
    const { bounds, columns, rows, tileWidth, tileHeight } = this.walls;
    const column = (x - bounds.x) / tileWidth;
    const row = (y - bounds.y) / tileHeight;
    return column >= 0 && column < columns && row >= 0 && row < rows ? (row | 0) * columns + (column | 0) : -1;
  }

  middleX(cell: number): number {
    return this.walls.bounds.x + ((cell % this.walls.columns) + 0.5) * this.walls.tileWidth;
  }

  middleY(cell: number): number {
    return this.walls.bounds.y + (Math.floor(cell / this.walls.columns) + 0.5) * this.walls.tileHeight;
  }

  /** In pixels; Infinity if the search found no way. */
  lengthFrom(cell: number): number {
    return cell >= 0 && this.marks[cell] >= this.mark ? this.lengths[cell] : NEVER;
  }

  /** The cell to make for, or -1 to go straight to the goal. */
  nextFrom(cell: number): number {
    return cell >= 0 && this.marks[cell] >= this.mark && this.isClear[cell] === 0 ? this.next[cell] : -1;
  }

  /**
   * Takes each body's middle from `steps` and its pace from `paces`, and leaves its step in `steps`: as `nextFrom`
   * says, and no farther than that holds good.
   */
  steer(steps: Float64Array, paces: Float64Array, goalX: number, goalY: number): void {
    const { marks, mark, isClear, next } = this;
    const { bounds, columns, rows, tileWidth, tileHeight } = this.walls;
    const { x: left, y: top } = bounds;
    for (let index = 0; index < paces.length; index++) {
      const x = steps[2 * index];
      const y = steps[2 * index + 1];
      const column = (x - left) / tileWidth;
      const row = (y - top) / tileHeight;
      const cell = column >= 0 && column < columns && row >= 0 && row < rows ? (row | 0) * columns + (column | 0) : -1;
      const to = cell >= 0 && marks[cell] >= mark && isClear[cell] === 0 ? next[cell] : -1;
      const toRow = (to / columns) | 0;
      const across = (to < 0 ? goalX : left + (to - toRow * columns + 0.5) * tileWidth) - x;
      const down = (to < 0 ? goalY : top + (toRow + 0.5) * tileHeight) - y;
      const way = Math.sqrt(across * across + down * down);
      const length = Math.min(paces[index], way);
      steps[2 * index] = way > 0 ? (across / way) * length : 0;
      steps[2 * index + 1] = way > 0 ? (down / way) * length : 0;
    }
  }

  /** Works outwards from `goal` until it reaches `start`, if that is not -1, or has gone `range` pixels. */
  run(goal: number, start: number, range: number, options: PathOptions): void {
    const { queue, marks, lengths, costs, next } = this;
    const { columns, rows, tileWidth, tileHeight } = this.walls;
    const steps = options.diagonal === false ? 4 : 8;
    const slant = steps === 8 ? Math.hypot(tileWidth, tileHeight) : tileWidth + tileHeight;
    this.mark += 2;
    queue.length = 0;
    if (goal < 0) return;
    // A goal beside a rock may share its cell.
    if (this.meet(goal, options) === NEVER) costs[goal] = 1;
    lengths[goal] = 0;
    queue.add(goal, 0);
    while (queue.length > 0) {
      const cell = queue.take();
      if (marks[cell] > this.mark) continue;
      marks[cell]++;
      if (cell === start || lengths[cell] > range) return;
      const column = cell % columns;
      const row = (cell - column) / columns;
      if (start < 0 && steps === 8) this.noteIfClear(cell, goal);
      for (let step = 0; step < steps; step++) {
        const toColumn = column + STEP_X[step];
        const toRow = row + STEP_Y[step];
        if (toColumn < 0 || toColumn >= columns || toRow < 0 || toRow >= rows) continue;
        // The straight steps have met both of these.
        if (step >= 4 && (costs[row * columns + toColumn] === NEVER || costs[toRow * columns + column] === NEVER))
          continue;
        const other = toRow * columns + toColumn;
        const cost = this.meet(other, options);
        const length = lengths[cell] + costs[cell] * (step < 2 ? tileWidth : step < 4 ? tileHeight : slant);
        if (length >= lengths[other] || marks[other] > this.mark) continue;
        lengths[other] = length;
        next[other] = cell;
        // There is a way out of a blocked cell, but none through it.
        if (cost === NEVER && other !== start) continue;
        const across = start < 0 ? 0 : Math.abs(toColumn - (start % columns));
        const down = start < 0 ? 0 : Math.abs(toRow - Math.floor(start / columns));
        const slants = Math.min(across, down);
        queue.add(other, length + slants * slant + (across - slants) * tileWidth + (down - slants) * tileHeight);
      }
    }
  }

  /** Gives a cell's cost, and resets it if this search has not met it. */
  private meet(cell: number, options: PathOptions): number {
    if (this.marks[cell] >= this.mark) return this.costs[cell];
    const column = cell % this.walls.columns;
    const row = (cell - column) / this.walls.columns;
    const cost = this.walls.isBlocked(column, row) ? NEVER : options.cost ? options.cost(column, row) : 1;
    if (!(cost >= 1)) throw wrong("A path's cost", `that of column ${column}, row ${row}`, "1 or more", cost);
    this.marks[cell] = this.mark;
    this.lengths[cell] = NEVER;
    this.next[cell] = -1;
    this.isClear[cell] = 0;
    this.costs[cell] = cost;
    return cost;
  }

  private noteIfClear(cell: number, goal: number): void {
    const { columns } = this.walls;
    const across = Math.sign((goal % columns) - (cell % columns));
    const down = Math.sign(Math.floor(goal / columns) - Math.floor(cell / columns)) * columns;
    const isClear = this.costs[cell] === 1 && this.isClearBy(cell, across) && this.isClearBy(cell, down);
    this.isClear[cell] = isClear || cell === goal ? 1 : 0;
  }

  private isClearBy(cell: number, step: number): boolean {
    return step === 0 || (this.marks[cell + step] > this.mark && this.isClear[cell + step] === 1);
  }
}
