import { smEntity2D, smTileMap, TFLT_NEAREST, TPOT_NONPOT } from "smelt";
import { box } from "../draw.ts";
import type { Page } from "../page.ts";
import { HEIGHT, sm, WIDTH } from "../screen.ts";

const SIZE = 32;
const LAND = [
  "                       ",
  "                       ",
  "                       ",
  "              ####     ",
  "     ###       ##      ",
  "                       ",
  "                     ##",
  "##        ###       ###",
  "####     #####     ####",
  "######  ########  #####",
  "######  ###############",
  "#######################",
];
const [columns, rows] = [LAND[0].length, LAND.length];
const texture = sm.smTextureLoad("art/tiles.png");
const backdrop = new smEntity2D(sm.smTextureLoad("art/backdrop.png"), 0, 0, WIDTH, HEIGHT);
let isBuilding = true;

// show
const map = new smTileMap({ texture, tileWidth: 16, columns, rows });
// hide

/** The sheet has a tile for each set of open sides. */
function joinUp(column: number, row: number): void {
  const isOpen = (across: number, down: number): number =>
    Number(row + down < rows && !map.get(column + across, row + down));
  const tile = 1 + isOpen(-1, 0) + 2 * isOpen(1, 0) + 4 * isOpen(0, -1) + 8 * isOpen(0, 1);
  if (map.get(column, row)) map.set(column, row, tile);
}

function joinAll(): void {
  for (let row = 0; row < rows; row++) for (let column = 0; column < columns; column++) joinUp(column, row);
}

map.tiles.set([...LAND.join("")].map((character) => Number(character === "#")));
joinAll();

export const tileMap: Page = {
  title: "Tile maps",
  summary: "A grid of numbers, drawn from a sheet of tiles with one call.",
  hint: "Hold to build, or start on the ground to dig.",
  file: "tile-map.ts",
  draw(hand): void {
    backdrop.render(0, 0);
    // show
    const [column, row] = [Math.floor(hand.x / SIZE), Math.floor(hand.y / SIZE)];
    if (hand.isHit) isBuilding = map.get(column, row) === 0; // Tiles count from 1, and 0 is none.
    if (hand.isDown) map.set(column, row, isBuilding ? 1 : 0);
    // hide
    if (hand.isDown) joinAll();
    // show
    sm.smTextureOpt(TPOT_NONPOT, TFLT_NEAREST);
    map.render(0, 0, SIZE / 16);
    // hide
    box({ x: column * SIZE, y: row * SIZE, w: SIZE, h: SIZE }, 0x60ffffff);
  },
};
