// The whole place, in metres. x is east, y is up from the water, and z is south.
import { CLAY, cherryTree, column, cypress, floor, LAKE_BED, lanternStand, rotunda, SAND } from "./pieces.ts";
import { around, bakeAll, block, stone } from "./shapes.ts";
import type { Point } from "./solids.ts";

export const START: Point = { x: 0, y: 0.25, z: 21 };

function causeway(): void {
  floor(-1.5, 1.5, 10, 22.5, 0.25);
  floor(1.5, 3.5, 14, 16, 0.25);
  for (const x of [-2.25, 2.25]) block(stone, CLAY, around({ x, y: LAKE_BED, z: 10.5 }, 0.5, 4.5 - LAKE_BED));
  block(stone, CLAY, { west: -3.25, east: 3.25, north: 9.75, south: 11.25, bottom: 4.5, top: 5 });
}

function court(): void {
  floor(-9, 9, 7, 10, 0.5);
  floor(-9, 9, -6, -3, 0.5);
  floor(-9, -5, -3, 7, 0.5);
  floor(5, 9, -3, 7, 0.5);
  floor(-1, 1, 1, 3, 0.5, CLAY);
  for (const z of [-2.25, -0.5, 3.5, 5.25]) floor(-0.75, 0.75, z, z + 1, 0.25);
  for (const x of [-8, 8]) {
    for (let z = -4.25; z < 9; z += 2.5) column({ x, y: 0.5, z }, 3.25);
    block(stone, SAND, { west: x - 0.5, east: x + 0.5, north: -5, south: 9, bottom: 3.75, top: 4.25 });
  }
}

function shrine(): void {
  for (let step = 0; step < 5; step++) floor(-2.5, 2.5, -6.5 - step / 2, -6 - step / 2, 0.75 + step / 4);
  floor(-6, 6, -18, -8.5, 2, CLAY);
  rotunda({ x: 0, y: 2, z: -13.5 }, 3.25, 4, 8);
  for (const x of [-5, 5]) for (const z of [-9.5, -17]) cypress({ x, y: 2, z }, 6);
  floor(-10.5, -6, -16, -12, 0.25);
  cypress({ x: -9.5, y: 0.25, z: -15 }, 5);
}

function island(): void {
  for (let x = -11; x > -15; x -= 1.75) floor(x, x + 1.25, 1.5, 2.75, 0.25);
  floor(-21, -15, -1, 5, 0.5);
  cherryTree({ x: -19, y: 0.5, z: 1 }, 1.2);
  floor(-10, -6.5, 13, 16.5, 0.25, CLAY);
  cherryTree({ x: -8.25, y: 0.25, z: 14.75 }, 0.9);
}

function tower(): void {
  floor(9, 13, 1.25, 2.75, 0.5);
  for (let step = 0; step < 8; step++) floor(13 + step / 2, 13.5 + step / 2, 1.25, 2.75, 0.75 + step / 4);
  floor(17, 18.5, 1.25, 2.75, 2.5);
  for (let step = 0; step < 8; step++) floor(17, 18.5, 0.75 - step / 2, 1.25 - step / 2, 2.75 + step / 4);
  floor(17, 18.5, -4, -2.75, 4.5);
  floor(12, 17, -4, 1.25, 4.5, CLAY);
  rotunda({ x: 14.5, y: 4.5, z: -1.5 }, 2, 2.75, 4);
}

for (const build of [causeway, court, shrine, island, tower]) build();

export const FLAMES: Point[] = [
  { x: 2.5, y: 0.25, z: 15 },
  { x: 0, y: 0.5, z: 2 },
  { x: 0, y: 2, z: -13.5 },
  { x: -8, y: 0.25, z: -13.5 },
  { x: -17, y: 0.5, z: 3 },
  { x: -6.25, y: 0.5, z: 8.5 },
  { x: 14.5, y: 4.5, z: -1.5 },
].map(lanternStand);

bakeAll();
