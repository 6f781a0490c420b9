import { smRandomEngine, smTileMap } from "smelt";
import { COLUMNS, cell, fromLevel, ROWS } from "./level.ts";
import { sm } from "./screen.ts";

// The first tile of each run in art/tiles.png, counting from 1.
const GROUND = 1;
const DEEP_GROUND = 17;
const PLANK = 21;
const PLANTS = 25;
const THORNS = 31;
const WATER = 32;
const WAVES = 33;

const texture = sm.smTextureLoad("art/tiles.png");
let ground: smTileMap;
let water: smTileMap;
let surface: { column: number; row: number }[];
let random: smRandomEngine;

/** Picks the tile that joins up with its neighbours. */
function groundTile(column: number, row: number): number {
  const here = cell(column, row);
  const isEdge = (across: number, down: number): number => Number(cell(column + across, row + down) !== here);
  if (here === "#") {
    const edges = isEdge(-1, 0) + 2 * isEdge(1, 0) + 4 * isEdge(0, -1) + 8 * isEdge(0, 1);
    return edges === 0 && random.nextInt(0, 2) === 0 ? DEEP_GROUND + random.nextInt(0, 3) : GROUND + edges;
  }
  if (here === "=") return PLANK + isEdge(-1, 0) + 2 * isEdge(1, 0);
  if (here === "^") return THORNS;
  const isSoil = here === " " && cell(column, row + 1) === "#";
  return isSoil && random.nextInt(0, 2) > 0 ? PLANTS + random.nextInt(0, 5) : 0;
}

fromLevel(() => {
  if (ground?.columns !== COLUMNS || ground.rows !== ROWS) {
    const options = { texture, tileWidth: 16, columns: COLUMNS, rows: ROWS };
    ground = new smTileMap(options);
    water = new smTileMap(options);
  }
  surface = [];
  random = new smRandomEngine(7);
  for (let column = 0; column < COLUMNS; column++) {
    for (let row = 0; row < ROWS; row++) {
      ground.set(column, row, groundTile(column, row));
      const isWater = cell(column, row) === "~";
      water.set(column, row, isWater ? WATER : 0);
      if (isWater && cell(column, row - 1) !== "~") surface.push({ column, row });
    }
  }
});

export function drawGround(): void {
  ground.render();
}

export function drawWater(): void {
  const wave = WAVES + (Math.floor(sm.smGetTime() / 110) % 8);
  for (const { column, row } of surface) water.set(column, row, wave);
  water.render();
}
