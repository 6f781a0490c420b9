import { loadMap, onFileChange, type smMap, type smMapLayer, type smMapObject } from "smelt";
// The screen must be open before a map is loaded.
import "./screen.ts";

export interface Point {
  x: number;
  y: number;
}

export const TILE = 16;

let map: smMap;
let tileLayers: smMapLayer[];
export let ROWS = 0;
export let COLUMNS = 0;

function readMap(): void {
  map?.free();
  map = loadMap("level.tmx");
  tileLayers = map.layers.filter(({ kind }) => kind === "tiles");
  ROWS = map.rows;
  COLUMNS = map.columns;
  // The game draws its things itself, as they move.
  for (const layer of map.layers) if (layer.kind === "objects") layer.visible = false;
}

/** Runs `build` now, and again when you change the level's things, layers or size. Painted tiles count at once. */
export function fromLevel(build: () => void): void {
  build();
  onFileChange("level.tmx", build);
}

fromLevel(readMap);

/**
 * What is in a column and a row: "ground" for a solid tile, "plank" for a one-way platform, or else the tile's class.
 * The bottom row goes on downwards, and a wall stands at each end.
 */
export function cell(column: number, row: number): string {
  if (column < 0 || column >= COLUMNS) return "ground";
  let kind = "";
  for (const layer of tileLayers) {
    const tile = map.tile(layer.get(column, Math.min(row, ROWS - 1)));
    if (tile?.properties.solid) return "ground";
    if (tile?.properties.oneWay) return "plank";
    kind = tile?.type || kind;
  }
  return kind;
}

export function cellAt(x: number, y: number): string {
  return cell(Math.floor(x / TILE), Math.floor(y / TILE));
}

/** The map's objects of a class, from left to right. */
export function things(kind: string): smMapObject[] {
  return map.objectsOfType(kind).sort((a, b) => a.anchor.x - b.anchor.x);
}

/** Where each of them stands: the middle of its bottom edge. */
export function findAll(kind: string): Point[] {
  return things(kind).map(({ anchor }) => ({ ...anchor }));
}

export function isNear(a: Point, b: Point, across: number, down: number): boolean {
  return Math.abs(a.x - b.x) < across && Math.abs(a.y - b.y) < down;
}

/** The layer "water" is in front of the fox, and the others are behind it. */
export function drawLayers(side: "behind" | "in front"): void {
  for (const layer of map.layers) {
    if (layer.visible && !layer.parent && (layer.name === "water") === (side === "in front")) layer.render();
  }
}
