import { around, block, lathe, leaves, type Profile, plaster, stone } from "./shapes.ts";
import { addSolid, type Point } from "./solids.ts";

export const SAND = 0xffffe8d0;
export const CLAY = 0xfff0a890;
/** Walls go a little under the water, so that no gap shows between them and their reflections. */
export const LAKE_BED = -0.06;
const MARBLE = 0xfff4e8e0;
const TEAL = 0xff48c0b8;
const GOLD = 0xffffd060;
const BARK = 0xff805860;

/** Half a circle's outline from the bottom up, or with `from` = 0 only its upper quarter. */
function round(radius: number, rings: number, from = -Math.PI / 2): Profile {
  return Array.from({ length: rings + 1 }, (_, ring) => {
    const angle = from + ((Math.PI / 2 - from) * ring) / rings;
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
}

function above({ x, y, z }: Point, height: number): Point {
  return { x, y: y + height, z };
}

/** A floor that stands in the lake. */
export function floor(west: number, east: number, north: number, south: number, top: number, paint = SAND): void {
  block(stone, paint, { west, east, north, south, bottom: LAKE_BED, top });
}

export function column(foot: Point, height: number): void {
  const shaft: Profile = [
    [0.36, 0],
    [0.36, 0.15],
    [0.27, 0.25],
    [0.26, height / 2],
    [0.22, height - 0.3],
    [0.38, height],
  ];
  lathe(plaster, MARBLE, foot, shaft);
  addSolid(around(foot, 0.25, height));
}

/** A ring of columns under a dome. */
export function rotunda(middle: Point, radius: number, height: number, columns: number): void {
  for (let index = 0; index < columns; index++) {
    const angle = ((index + 0.5) / columns) * 2 * Math.PI;
    column({ x: middle.x + radius * Math.sin(angle), y: middle.y, z: middle.z + radius * Math.cos(angle) }, height);
  }
  const eaves = above(middle, height);
  const rim = radius + 0.45;
  lathe(
    plaster,
    MARBLE,
    eaves,
    [
      [0, 0],
      [radius / 2, 0],
      [rim - 0.05, 0],
      [rim, 0.03],
      [rim, 0.45],
      [rim + 0.2, 0.6],
      [radius, 0.72],
    ],
    24,
  );
  lathe(plaster, TEAL, above(eaves, 0.7), round(radius, 7, 0), 24);
  lathe(plaster, GOLD, above(eaves, 0.6 + radius), [
    [0.3, 0],
    [0.1, 0.3],
    [0.24, 0.55],
    [0.06, 0.8],
    [0, 1.7],
  ]);
  addSolid(around(above(eaves, 0.1), radius * 0.8, 0.5));
}

export function cypress(foot: Point, height: number): void {
  const girths = [0.1, 0.75, 1, 0.95, 0.78, 0.55, 0.3, 0];
  const crown: Profile = girths.map((girth, ring) => [girth * height * 0.13, 0.3 + ((height - 0.3) * ring) / 7]);
  lathe(
    plaster,
    BARK,
    foot,
    [
      [0.16, 0],
      [0.1, 0.6],
    ],
    6,
  );
  lathe(leaves, 0xff68b070, foot, crown);
  addSolid(around(foot, 0.4, height * 0.75));
}

export function cherryTree(foot: Point, size: number): void {
  lathe(
    plaster,
    BARK,
    foot,
    [
      [0.4 * size, 0],
      [0.22 * size, 0.4],
      [0.16 * size, 1.8 * size],
      [0.3 * size, 2.8 * size],
    ],
    8,
  );
  addSolid(around(foot, 0.25, 2.5 * size));
  addSolid(around(above(foot, 2.6 * size), size, size));
  for (let clump = 0; clump < 8; clump++) {
    const out = clump === 0 ? 0 : (1.1 + 0.25 * (clump % 3)) * size;
    const [angle, up] = [clump * 0.9, clump === 0 ? 3.6 : 2.7 + 0.45 * (clump % 2)];
    const middle = { x: foot.x + out * Math.sin(angle), y: foot.y + up * size, z: foot.z + out * Math.cos(angle) };
    lathe(leaves, 0xffffb8d0, middle, round((clump === 0 ? 1.3 : 0.9) * size, 6));
  }
}

/** A bowl on a stem. Returns where its flame goes. */
export function lanternStand(foot: Point): Point {
  lathe(plaster, MARBLE, foot, [
    [0.34, 0],
    [0.3, 0.12],
    [0.13, 0.25],
    [0.11, 0.7],
    [0.2, 0.8],
  ]);
  lathe(
    plaster,
    GOLD,
    above(foot, 0.8),
    [
      [0.18, 0],
      [0.34, 0.1],
      [0.38, 0.22],
      [0.32, 0.22],
      [0, 0.12],
    ],
    12,
  );
  addSolid(around(foot, 0.12, 1));
  return above(foot, 1.3);
}
