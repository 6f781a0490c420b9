"use fast";

import { smEntity2D, smTileMap } from "smelt";
import { drawOn, openScreen, type Point, pick, play, random, sm } from "smelt/kit";
import { burst } from "./effects.ts";

const [COLUMNS, ROWS] = [15, 10];
const [WIDTH, HEIGHT] = [32, 28];
const [LEFT, TOP] = [80, 56];
export const MIDDLE: Point = { x: 320, y: 194 };
/** Seconds that a slab bears a penguin, and that one lasts once it has come loose. */
const [STRENGTH, LAST_MOMENT] = [1.5, 0.7];
/** On the sheet: three whole slabs, and then these. */
const [CRACKED, SPLIT, LOOSE] = [4, 5, 6];

openScreen({ width: 640, height: 360, background: 0xff145a8c });
const map = new smTileMap({
  texture: sm.smTextureLoad("art/slabs.png"),
  tileWidth: WIDTH,
  tileHeight: HEIGHT,
  columns: COLUMNS,
  rows: ROWS,
});
const { tiles } = map;
/** Online, frames are run again whenever a press comes late. So the slabs are drawn here, and only when they change. */
const target = sm.smTargetCreate(COLUMNS * WIDTH, ROWS * HEIGHT);
const picture = new smEntity2D(sm.smTargetTexture(target), 0, 0, COLUMNS * WIDTH, ROWS * HEIGHT);
let isDrawn = false;
const wear = new Float32Array(COLUMNS * ROWS);

export const floe = {
  /** How many slabs of the edge are due to come loose. */
  owed: 0,
  loose: [] as { cell: number; left: number }[],
};

function setSlab(cell: number, tile: number): void {
  tiles[cell] = tile;
  isDrawn = false;
}

export function drawFloe(): void {
  if (!isDrawn) {
    drawOn(target, () => {
      sm.smClrscr(0);
      map.render();
    });
  }
  isDrawn = true;
  picture.render(LEFT, TOP);
}

export function middleOf(cell: number): Point {
  return { x: LEFT + ((cell % COLUMNS) + 0.5) * WIDTH, y: TOP + (Math.floor(cell / COLUMNS) + 0.4) * HEIGHT };
}

function cellAt(x: number, y: number): number {
  const column = Math.floor((x - LEFT) / WIDTH);
  const row = Math.floor((y - TOP + 2) / HEIGHT);
  return column >= 0 && column < COLUMNS && row >= 0 && row < ROWS ? row * COLUMNS + column : -1;
}

export function isIce(x: number, y: number): boolean {
  const cell = cellAt(x, y);
  return cell >= 0 && tiles[cell] > 0;
}

/** Ice that will be there for a while yet. */
export function isSafe(x: number, y: number): boolean {
  return isIce(x, y) && tiles[cellAt(x, y)] < LOOSE;
}

export function safeCells(): number[] {
  const cells: number[] = [];
  for (let cell = 0; cell < tiles.length; cell++) if (tiles[cell] > 0 && tiles[cell] < LOOSE) cells.push(cell);
  return cells;
}

export function newFloe(): void {
  for (let cell = 0; cell < tiles.length; cell++) {
    const { x, y } = middleOf(cell);
    const isInside = Math.hypot((x - MIDDLE.x) / 244, (y - MIDDLE.y) / 143) < 1;
    setSlab(cell, isInside ? Math.floor(random(1, CRACKED)) : 0);
  }
  wear.fill(0);
  Object.assign(floe, { owed: 0, loose: [] });
}

function loosen(cell: number): void {
  setSlab(cell, LOOSE);
  floe.loose.push({ cell, left: LAST_MOMENT });
}

/** Ice cracks under whoever stays on it. */
export function tread(x: number, y: number, seconds: number): void {
  const cell = cellAt(x, y);
  if (cell < 0 || tiles[cell] === 0 || tiles[cell] === LOOSE) return;
  wear[cell] += seconds;
  const stage = Math.min(CRACKED - 1 + Math.floor((3 * wear[cell]) / STRENGTH), LOOSE);
  if (stage < CRACKED || stage <= tiles[cell]) return;
  setSlab(cell, stage);
  if (stage === LOOSE) loosen(cell);
  play("crack", { volume: stage < SPLIT ? 0.2 : 0.45, vary: 0.2 });
}

/** Loosens so many slabs, those far from the middle first. */
export function crumble(slabs: number): void {
  for (floe.owed += slabs; floe.owed >= 1; floe.owed--) {
    const cells = safeCells();
    let [furthest, reach] = [-1, -1];
    for (let tries = 0; tries < 12 && cells.length > 0; tries++) {
      const cell = pick(cells);
      const { x, y } = middleOf(cell);
      const away = Math.hypot(x - MIDDLE.x, (y - MIDDLE.y) * 1.6);
      if (away > reach) [furthest, reach] = [cell, away];
    }
    if (furthest >= 0) loosen(furthest);
  }
}

export function sinkLooseSlabs(dt: number): void {
  const { loose } = floe;
  for (let at = 0; at < loose.length; at++) loose[at].left -= dt;
  while (loose.length > 0 && loose[0].left <= 0) {
    const [{ cell }] = loose.splice(0, 1);
    setSlab(cell, 0);
    burst("sink", middleOf(cell));
    play("plop", { volume: 0.3, vary: 0.25 });
  }
}
