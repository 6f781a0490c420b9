import { contains, type Point, type Rect } from "../../geometry.ts";
import type { Lattice } from "./lattice.ts";

/** A tile layer, as the tools see it. Outside it, cells are empty and cannot be set. */
export interface Cells {
  has(x: number, y: number): boolean;
  get(x: number, y: number): number;
  set(x: number, y: number, tile: number): void;
}

/** Changes that can be taken back, for a drag that shows its result anew at each step. */
export class Draft implements Cells {
  /** A column, a row and the tile that was there, for each change. */
  private undone: number[] = [];

  constructor(private readonly cells: Cells) {}

  has(x: number, y: number): boolean {
    return this.cells.has(x, y);
  }

  get(x: number, y: number): number {
    return this.cells.get(x, y);
  }

  set(x: number, y: number, tile: number): void {
    this.undone.push(x, y, this.cells.get(x, y));
    this.cells.set(x, y, tile);
  }

  revert(): void {
    const { undone } = this;
    for (let at = undone.length - 3; at >= 0; at -= 3) this.cells.set(undone[at], undone[at + 1], undone[at + 2]);
    this.undone = [];
  }
}

/** The cells within an area that are joined to `start` and match. Each is given after it was tested. */
export function* flood(
  start: Point,
  area: Rect,
  lattice: Lattice,
  matches: (cell: Point) => boolean,
): Generator<Point> {
  const { x: left, y: top, w, h } = area;
  const isSeen = new Uint8Array(w * h);
  const waiting: number[] = [];
  const reach = (cell: Point): void => {
    const at = (cell.y - top) * w + cell.x - left;
    if (cell.x < left || cell.x >= left + w || isSeen[at] !== 0) return;
    isSeen[at] = 1;
    if (matches(cell)) waiting.push(at);
  };
  if (contains(area, start)) reach(start);
  for (let at = waiting.pop(); at !== undefined; at = waiting.pop()) {
    const cell = { x: left + (at % w), y: top + Math.floor(at / w) };
    for (const side of lattice.sides) reach(lattice.step(cell, side));
    yield cell;
  }
}
