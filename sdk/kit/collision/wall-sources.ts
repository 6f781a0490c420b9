// Turns each kind of level into grids of walls.
import {
  SPRITE_FLIPX,
  SPRITE_FLIPY,
  type smMap,
  type smMapLayer,
  type smMapProperties,
  smTileMap,
  TILE_FLIPDIAGONAL,
  TILE_FLIPX,
  TILE_FLIPY,
  TILE_NUMBER,
} from "../../index.ts";
import { checkFinite, checkPositive, wrong } from "../checks.ts";
import { boxCorners, type Piece, pieceOf, piecesOf } from "./pieces.ts";
import { type GridLayout, gridOfPieces, WallGrid } from "./wall-grid.ts";

/**
 * A level.
 * - A map from `loadMap`: its walls are the tiles' collision shapes, and the tiles with a property `solid`.
 * - One of its layers, or several: all that is in them is a wall. A tile without collision shapes fills its cell.
 * - An `smTileMap`, `{ columns, rows, tiles }`, or an array of rows of numbers: every tile but 0 is a wall.
 * - An array of strings, where `#` is a wall, `=` is a one-way platform, and the two slashes are slopes.
 */
export type WallSource =
  | smMap
  | smMapLayer
  | readonly smMapLayer[]
  | { readonly columns: number; readonly rows: number; readonly tiles: ArrayLike<number> }
  | readonly (readonly number[])[]
  | readonly string[];

/** Which tiles are what. A tile is named by its number, its character, its class in Tiled or its name in LDtk. */
export interface WallOptions {
  /** For arrays, a tile's size in pixels; 16 by default. For an `smTileMap`, its size as drawn, if that is scaled. */
  tileSize?: number;
  /** For all but maps, where the top left corner is, across; 0 by default. */
  x?: number;
  /** The same, down. */
  y?: number;
  /** The tiles that are walls, if not all are. */
  solid?: readonly (number | string)[];
  /** The tiles that stop only what comes from above. In a map, so does all with a property or a class `oneWay`. */
  oneWay?: readonly (number | string)[];
  /** For each tile that is a slope, the height of its ground at the left and at the right, from 0 to 1. */
  slopes?: Readonly<Record<number | string, readonly [left: number, right: number]>>;
  /** Whether bodies may leave the level. By default all outside it is solid. */
  open?: boolean;
}

export interface Level {
  readonly layout: GridLayout;
  readonly grids: readonly WallGrid[];
  /** What `walls.set` writes to, for a level that was copied from rows. */
  readonly copy?: Int32Array;
}

/** A tile as the options know it. */
interface Tile {
  readonly names: readonly (number | string)[];
  readonly isSolidByDefault: boolean;
  readonly isOneWay?: boolean;
  readonly flips?: readonly [x: boolean, y: boolean, diagonal: boolean];
  readonly shapes?: (isOneWay: boolean) => Piece[];
}

const TEXT_TILES: WallOptions = { solid: ["#"], oneWay: ["="], slopes: { "/": [0, 1], "\\": [1, 0] } };
/** Objects are listed in cells this many tiles wide. */
const OBJECT_CELL = 2;

function piecesOfTile(tile: Tile, { tileWidth, tileHeight }: GridLayout, options: WallOptions): Piece[] {
  const isIn = (list?: readonly (number | string)[]): boolean => tile.names.some((name) => list?.includes(name));
  const slopeName = tile.names.find((name) => Object.hasOwn(options.slopes ?? {}, name));
  const slope = slopeName === undefined ? undefined : options.slopes?.[slopeName];
  const isOneWay = isIn(options.oneWay) || tile.isOneWay === true;
  if (slope) {
    const [flipX, flipY, diagonal] = tile.flips ?? [];
    const corners = boxCorners(0, 0, 1, 1).map(({ x, y }) => {
      const down = y || 1 - slope[x];
      const [u, v] = diagonal ? [down, x] : [x, down];
      return { x: (flipX ? 1 - u : u) * tileWidth, y: (flipY ? 1 - v : v) * tileHeight };
    });
    return [pieceOf(corners, isOneWay)];
  }
  if (!isOneWay && !(options.solid ? isIn(options.solid) : tile.isSolidByDefault)) return [];
  return tile.shapes?.(isOneWay) ?? [pieceOf(boxCorners(0, 0, tileWidth, tileHeight), isOneWay)];
}

function gridOf(
  layout: GridLayout,
  tiles: ArrayLike<number>,
  read: (tile: number) => Tile,
  options: WallOptions,
): WallGrid {
  return new WallGrid(layout, tiles, (tile) => piecesOfTile(read(tile), layout, options), false);
}

function isMarkedOneWay({ type, properties }: { type: string; properties: smMapProperties }): boolean {
  return type === "oneWay" || properties.oneWay === true;
}

function layoutOf(layer: smMapLayer): GridLayout {
  const { x, y, columns, rows, tileWidth, tileHeight } = layer;
  const [first, right, below] = [layer.cellCorner(0, 0), layer.cellCorner(1, 0), layer.cellCorner(0, 1)];
  if (right.y !== first.y || below.x !== first.x) {
    throw new Error(
      `Walls: the layer "${layer.name}" is not on a square grid. Draw its walls as objects, and pass their layer`,
    );
  }
  return { x, y, columns, rows, tileWidth, tileHeight };
}

function gridOfLayer(layer: smMapLayer, isNamed: boolean, options: WallOptions): WallGrid {
  if (layer.kind === "objects") {
    const pieces = layer.objects.flatMap((object) => {
      const isOneWay =
        isMarkedOneWay(layer) || isMarkedOneWay(object) || options.oneWay?.includes(object.type) === true;
      if (!isOneWay && options.solid && !options.solid.includes(object.type)) return [];
      if (object.shapes.length === 0) return piecesOf(object, isOneWay);
      return object.shapes.flatMap((shape) => piecesOf(shape, isOneWay || isMarkedOneWay(shape)));
    });
    return gridOfPieces(pieces, OBJECT_CELL * layer.tileWidth);
  }
  if (layer.kind === "intGrid") {
    const named = Object.entries(layer.valueNames);
    const readValue = (value: number): Tile => ({
      names: [value, ...named.flatMap(([name, number]) => (number === value ? name : []))],
      isSolidByDefault: isNamed && value !== 0,
    });
    return gridOf(layoutOf(layer), layer.values, readValue, options);
  }
  if (layer.kind !== "tiles") throw new Error(`Walls: the layer "${layer.name}" has no tiles or objects of its own`);
  const readTile = (number: number): Tile => {
    const tile = layer.tile(number);
    if (!tile) return { names: [], isSolidByDefault: false };
    const { shapes, type, properties } = tile;
    const isWall = properties.solid === true || (properties.solid !== false && (isNamed || shapes.length > 0));
    return {
      names: [number & TILE_NUMBER, type],
      isSolidByDefault: isWall,
      isOneWay: isMarkedOneWay(tile) || (isWall && isMarkedOneWay(layer)),
      flips: [(number & TILE_FLIPX) !== 0, (number & TILE_FLIPY) !== 0, (number & TILE_FLIPDIAGONAL) !== 0],
      shapes:
        shapes.length === 0
          ? undefined
          : (isOneWay) => shapes.flatMap((shape) => piecesOf(shape, isOneWay || isMarkedOneWay(shape))),
    };
  };
  return gridOf(layoutOf(layer), layer.tiles, readTile, options);
}

/** The box round a layer's cells, cut into upright cells whatever its own grid is. */
function areaOf(layer: smMapLayer): GridLayout {
  const { columns, rows, tileWidth, tileHeight } = layer;
  const [lastColumn, lastRow] = [columns - 1, rows - 1];
  const corners = [0, lastColumn - 1, lastColumn].flatMap((column) =>
    [0, lastRow - 1, lastRow].map((row) => layer.cellCorner(Math.max(column, 0), Math.max(row, 0))),
  );
  const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)];
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  const count = (length: number, size: number): number => 1 + Math.ceil(length / size - 1e-6);
  return {
    x,
    y,
    columns: count(Math.max(...xs) - x, tileWidth),
    rows: count(Math.max(...ys) - y, tileHeight),
    tileWidth,
    tileHeight,
  };
}

function levelOfMap(map: smMap, options: WallOptions): Level {
  const layers = map.layers.filter(({ kind }) => kind === "tiles" || kind === "intGrid");
  const grids = layers.map((layer) => gridOfLayer(layer, false, options));
  const first = grids.find(({ hasWalls }) => hasWalls);
  if (first) return { layout: first.layout, grids };
  const names = map.layers.map(({ name }) => JSON.stringify(name)).join(", ");
  throw new Error(
    `Walls: no tile of this map has a collision shape. Pass the layer of walls, as in map.layer(name). It has ${names}`,
  );
}

function levelOfRows(rows: readonly (string | readonly number[])[], options: WallOptions): Level {
  const isText = typeof rows[0] === "string";
  const cells = rows.map((row) => (typeof row === "string" ? [...row].map((each) => each.codePointAt(0) ?? 0) : row));
  const columns = cells.reduce((most, row) => Math.max(most, row.length), 0);
  const copy = new Int32Array(columns * rows.length);
  for (const [index, row] of cells.entries()) copy.set(row, index * columns);
  const { x = 0, y = 0, tileSize = 16 } = options;
  const layout = { x, y, columns, rows: rows.length, tileWidth: tileSize, tileHeight: tileSize };
  const read = (tile: number): Tile => ({
    names: [isText ? String.fromCodePoint(tile) : tile],
    isSolidByDefault: tile > 0,
  });
  return { layout, copy, grids: [gridOf(layout, copy, read, isText ? { ...TEXT_TILES, ...options } : options)] };
}

function isLayer(value: unknown): value is smMapLayer {
  return typeof value === "object" && value !== null && "cellCorner" in value;
}

function isList(source: WallSource): source is Extract<WallSource, readonly unknown[]> {
  return Array.isArray(source);
}

export function levelOf(source: WallSource, options: WallOptions): Level {
  const { x = 0, y = 0, tileSize, slopes = {} } = options;
  checkFinite("Walls", { x, y });
  if (tileSize !== undefined) checkPositive("Walls", "tileSize", tileSize);
  for (const name of ["solid", "oneWay"] as const) {
    if (!Array.isArray(options[name] ?? [])) throw wrong("Walls", name, "an array of tiles", options[name]);
  }
  for (const [tile, heights] of Object.entries(slopes)) {
    if (!(heights?.length === 2 && heights.every((height) => height >= 0 && height <= 1))) {
      throw wrong("Walls", `the slope ${tile}`, "two heights from 0 to 1, as in [0, 1]", heights);
    }
  }
  const misuse = (): Error =>
    wrong("Walls", "the level", "a map, its layers, an smTileMap or an array of rows", source);
  if (typeof source !== "object" || !source) throw misuse();
  if (isLayer(source)) return levelOf([source], options);
  if (isList(source)) {
    const items: readonly (smMapLayer | string | readonly number[])[] = source;
    const layers = items.filter(isLayer);
    const rows = items.filter((item): item is string | number[] => typeof item === "string" || Array.isArray(item));
    if (items.length === 0 || Math.max(layers.length, rows.length) < items.length) throw misuse();
    if (rows.length > 0) return levelOfRows(rows, options);
    const grids = layers.map((layer) => gridOfLayer(layer, true, options));
    return { layout: areaOf(layers.find(({ kind }) => kind !== "objects") ?? layers[0]), grids };
  }
  if ("layers" in source) return levelOfMap(source, options);
  const { columns, rows, tiles } = source;
  if (!(columns * rows === tiles?.length)) throw misuse();
  const isTileMap = source instanceof smTileMap;
  const tileWidth = tileSize ?? (isTileMap ? source.tileWidth : 16);
  const tileHeight = isTileMap ? (tileWidth * source.tileHeight) / source.tileWidth : tileWidth;
  const layout = { x, y, columns, rows, tileWidth, tileHeight };
  const read = (tile: number): Tile => {
    const number = isTileMap ? tile & ~(SPRITE_FLIPX | SPRITE_FLIPY) : tile;
    const flips = [(tile & SPRITE_FLIPX) !== 0, (tile & SPRITE_FLIPY) !== 0, false] as const;
    return { names: [number], isSolidByDefault: number > 0, flips: isTileMap ? flips : undefined };
  };
  return { layout, grids: [gridOf(layout, tiles, read, options)] };
}
