import { TILE_FLIPDIAGONAL, TILE_FLIPX, TILE_FLIPY, TILE_TURN120 } from "../../../../sdk/protocol/map-types.ts";
import type { Point, Rect } from "../../geometry.ts";
import { GrowingRect } from "../areas.ts";
import type { Lattice, Turn } from "./lattice.ts";

/** Tiles to paint with. Its place matters on a staggered grid, where it tells which of its rows are shifted. */
export interface Stamp extends Rect {
  readonly cells: Uint32Array;
}

export function stampOfTile(tile: number): Stamp {
  return { x: 0, y: 0, w: 1, h: 1, cells: Uint32Array.of(tile) };
}

/** Visits the cells that are not empty, as they lie with the stamp's top left at `at`. */
export function eachTile(stamp: Stamp, at: Point, lattice: Lattice, visit: (cell: Point, tile: number) => void): void {
  const { x, y, w, cells } = stamp;
  const step = lattice.between(stamp, at);
  for (let index = 0; index < cells.length; index++) {
    if (cells[index]) visit(lattice.step({ x: x + (index % w), y: y + Math.floor(index / w) }, step), cells[index]);
  }
}

/** The tile for a cell, where the stamp is repeated all ways from `origin`. */
export function patternAt({ w, h, cells }: Stamp, origin: Point, { x, y }: Point): number {
  const [column, row] = [(x - origin.x) % w, (y - origin.y) % h];
  return cells[((row + h) % h) * w + ((column + w) % w)];
}

/** A hexagon's flags hold sixths of a turn, of which half a turn is both flips. */
function turnedHexagon(tile: number, turn: Exclude<Turn, "anticlockwise">): number {
  const now = (tile & TILE_FLIPDIAGONAL ? 1 : 0) + (tile & TILE_TURN120 ? 2 : 0);
  const sixths = (turn === "clockwise" ? now + 1 : 6 - now) % 6;
  const flip = turn === "across" ? TILE_FLIPX : turn === "down" ? TILE_FLIPY : 0;
  const flipped = (tile & ~(TILE_FLIPDIAGONAL | TILE_TURN120)) ^ flip ^ (sixths >= 3 ? TILE_FLIPX | TILE_FLIPY : 0);
  return (flipped | [0, TILE_FLIPDIAGONAL, TILE_TURN120][sixths % 3]) >>> 0;
}

export function turnedTile(tile: number, turn: Exclude<Turn, "anticlockwise">, isHexagonal = false): number {
  if (isHexagonal) return turnedHexagon(tile, turn);
  if (turn !== "clockwise") return (tile ^ (turn === "across" ? TILE_FLIPX : TILE_FLIPY)) >>> 0;
  // The diagonal flip comes first, so adding one exchanges the other two.
  const flips = (tile & TILE_FLIPY ? 0 : TILE_FLIPX) | (tile & TILE_FLIPX ? TILE_FLIPY : 0);
  return (((tile & ~(TILE_FLIPX | TILE_FLIPY)) | flips) ^ TILE_FLIPDIAGONAL) >>> 0;
}

export function turnedStamp(stamp: Stamp, turn: Turn, lattice: Lattice): Stamp {
  if (turn === "anticlockwise") {
    const turns = new Array<Turn>(lattice.isHexagonal ? 5 : 3).fill("clockwise");
    return turns.reduce((turned, each) => turnedStamp(turned, each, lattice), stamp);
  }
  const box = new GrowingRect();
  const moved: (Point & { tile: number })[] = [];
  // On square grids the empty cells count too, so that a flip leaves the stamp's size as it was.
  for (const [index, tile] of stamp.cells.entries()) {
    if (tile === 0 && lattice.isStaggered) continue;
    const { x, y } = lattice.turned({ x: stamp.x + (index % stamp.w), y: stamp.y + Math.floor(index / stamp.w) }, turn);
    box.add(x, y);
    if (tile !== 0) moved.push({ x, y, tile: turnedTile(tile, turn, lattice.isHexagonal) });
  }
  const rect = box.take() ?? stamp;
  const cells = new Uint32Array(rect.w * rect.h);
  for (const { x, y, tile } of moved) cells[(y - rect.y) * rect.w + x - rect.x] = tile;
  return { ...rect, cells };
}
