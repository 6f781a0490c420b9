// Bends the backdrop with an smGrid: shock waves ripple through it, and it swirls round the boss.
import { GRID_REFCURRENT, type SMTEX, smGrid } from "smelt";
import { lerp, type Point, updateAll } from "../maths.ts";
import { HEIGHT, SECOND, WIDTH } from "../system.ts";

const CELL = 30;
const RIPPLE_SPEED = 560;
const RIPPLE_WIDTH = 90;
const RIPPLE_TIME = 1.3 * SECOND;
const SWIRL_RADIUS = 190;
const SWIRL_STRENGTH = 0.3;

interface Ripple extends Point {
  /** The farthest that it moves the picture, in pixels. */
  readonly strength: number;
  age: number;
}

const ripples: Ripple[] = [];
const swirl = { x: 0, y: 0, strength: 0, clock: 0 };
const grid = new smGrid(WIDTH / CELL + 1, HEIGHT / CELL + 1);
grid.setTextureRect4f(0, 0, WIDTH, HEIGHT);

export function ripple({ x, y }: Point, strength: number): void {
  ripples.push({ x, y, strength, age: 0 });
}

export function updateWarp(swirlAt: Point | null): void {
  updateAll(ripples, (each) => ++each.age < RIPPLE_TIME);
  swirl.strength = swirlAt ? lerp(swirl.strength, SWIRL_STRENGTH, 0.02) : 0;
  swirl.clock++;
  if (swirlAt) Object.assign(swirl, { x: swirlAt.x, y: swirlAt.y });
}

/**
 * Moves the nodes that lie between two distances from a point: outwards by `push` pixels, and round it by `twist` for
 * each of those. The border stays put, so the picture always fills the screen.
 */
function bend(centre: Point, inner: number, outer: number, twist: number, push: (range: number) => number): void {
  const lastRow = Math.min((centre.y + outer) / CELL, HEIGHT / CELL - 1);
  const lastColumn = Math.min((centre.x + outer) / CELL, WIDTH / CELL - 1);
  const firstColumn = Math.max(Math.ceil((centre.x - outer) / CELL), 1);
  for (let row = Math.max(Math.ceil((centre.y - outer) / CELL), 1); row <= lastRow; row++) {
    const y = row * CELL - centre.y;
    for (let column = firstColumn; column <= lastColumn; column++) {
      const x = column * CELL - centre.x;
      const range = Math.sqrt(x * x + y * y);
      if (range <= inner || range >= outer) continue;
      const share = push(range) / range;
      grid.setPos(column, row, (x - y * twist) * share, (y + x * twist) * share, 0, GRID_REFCURRENT);
    }
  }
}

export function drawWarped(picture: SMTEX, tint: number): void {
  grid.setTexture(picture);
  grid.clear(tint);
  for (const each of ripples) {
    const [front, height] = [(each.age * RIPPLE_SPEED) / SECOND, each.strength * (1 - each.age / RIPPLE_TIME)];
    const wave = (range: number): number => Math.sin(((range - front) / RIPPLE_WIDTH) * Math.PI) * -height;
    bend(each, Math.max(front - RIPPLE_WIDTH, 0), front + RIPPLE_WIDTH, 0, wave);
  }
  if (swirl.strength > 0) {
    const bulge = (range: number): number =>
      range * (1 - range / SWIRL_RADIUS) * swirl.strength * (1 + 0.4 * Math.sin(range / 22 - swirl.clock / 12));
    bend(swirl, 0, SWIRL_RADIUS, Math.sin(swirl.clock / 70), bulge);
  }
  grid.render(0, 0);
}
