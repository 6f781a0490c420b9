import {
  type smMapTile,
  TILE_FLIPDIAGONAL,
  TILE_FLIPX,
  TILE_FLIPY,
  TILE_NUMBER,
  TILE_TURN120,
} from "../../../sdk/protocol/map-types.ts";
import { FileError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { type Affine, chain, moving, scaling, turning } from "./affine.ts";
import type { Layout } from "./layouts.ts";
import type { Picture } from "./pictures.ts";

/** What a file says of one tile. Its shapes are in the pixels of its picture. */
export interface TileNotes extends Pick<smMapTile, "type" | "properties" | "shapes" | "animation"> {
  /** In a collection of images. */
  readonly picture?: Picture | FileError;
}

export interface Tileset {
  readonly name: string;
  /** The map's number for its tile 0. */
  readonly first: number;
  /** Undefined for a collection of images. */
  readonly sheet: Picture | FileError | undefined;
  readonly tileWidth: number;
  readonly tileHeight: number;
  readonly margin: number;
  readonly spacing: number;
  readonly columns: number;
  /** Of the tiles on its sheet. */
  readonly count: number;
  readonly offsetX: number;
  readonly offsetY: number;
  /** Where a tile object's position lies in its box, as shares of its size. */
  readonly anchor?: readonly [number, number];
  readonly fitsGrid: boolean;
  readonly keepsAspect: boolean;
  readonly notes: ReadonlyMap<number, TileNotes>;
}

export interface Tile extends Omit<TileNotes, "picture"> {
  readonly tileset: Tileset;
  readonly index: number;
  readonly picture: Picture | FileError;
}

export const NO_NOTES: TileNotes = { type: "", properties: {}, shapes: [], animation: [] };
const SWAP: Affine = [0, 1, 1, 0, 0, 0];

/** How many tiles fit along one side of a sheet. As in Tiled, the far margin may be missing. */
export function tilesAlong(length: number, tile: number, margin: number, spacing: number): number {
  return Math.max(0, Math.floor((length - margin + spacing) / (tile + spacing)));
}

function pictureOnSheet(tileset: Tileset, index: number): Picture | FileError | undefined {
  const { sheet, columns, count, tileWidth: w, tileHeight: h, margin, spacing } = tileset;
  if (!sheet || sheet instanceof FileError) return sheet;
  if (index >= count) return undefined;
  const [column, row] = [index % columns, Math.floor(index / columns)];
  return { image: sheet.image, x: margin + column * (w + spacing), y: margin + row * (h + spacing), w, h };
}

/** A map's tilesets, by the numbers of their tiles. */
export class Tilesets {
  readonly all: readonly Tileset[];

  constructor(tilesets: readonly Tileset[]) {
    this.all = tilesets.toSorted((a, b) => a.first - b.first);
  }

  /** Takes a tile with or without flags. */
  find(tile: number): Tile | undefined {
    const number = tile & TILE_NUMBER;
    const tileset = this.holding(number);
    if (!tileset) return undefined;
    const index = number - tileset.first;
    const notes = tileset.notes.get(index) ?? NO_NOTES;
    const picture = tileset.sheet ? pictureOnSheet(tileset, index) : notes.picture;
    return picture && { ...notes, tileset, index, picture };
  }

  /** Why a tile cannot be drawn, if it cannot. */
  faultOf(tile: number): string | FileError | undefined {
    const number = tile & TILE_NUMBER;
    const picture = this.find(number)?.picture;
    if (picture || number === 0) return picture instanceof FileError ? picture : undefined;
    const tileset = this.holding(number);
    if (!tileset) return `no tileset has the tile ${number}`;
    return `there is no tile ${number}, which would be tile ${number - tileset.first} of ${quoted(tileset.name)}`;
  }

  private holding(number: number): Tileset | undefined {
    let [low, high] = [0, this.all.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.all[middle].first <= number) low = middle + 1;
      else high = middle;
    }
    return this.all[low - 1];
  }
}

/** From a picture's pixels to a box whose top left is (0,0), with the flags of `tile`, as Tiled draws it. */
export function placeInBox(
  tile: number,
  tileset: Tileset,
  { w, h }: Picture,
  [width, height]: readonly [number, number],
  isHexagonal: boolean,
): Affine {
  const fit = Math.min(width / w, height / h);
  const [scaleX, scaleY] = tileset.keepsAspect ? [fit, fit] : [width / w, height / h];
  const isSwapped = !isHexagonal && (tile & TILE_FLIPDIAGONAL) !== 0;
  const degrees = isHexagonal ? (tile & TILE_FLIPDIAGONAL ? 60 : 0) + (tile & TILE_TURN120 ? 120 : 0) : 0;
  // A tile that is not square keeps its bottom left when its sides are swapped.
  const shift = isSwapped ? (height - width) / 2 : 0;
  return chain(
    moving(-w / 2, -h / 2),
    scaling(scaleX, scaleY),
    isSwapped ? SWAP : scaling(1, 1),
    scaling(tile & TILE_FLIPX ? -1 : 1, tile & TILE_FLIPY ? -1 : 1),
    turning(degrees),
    moving(width / 2 + shift + tileset.offsetX * scaleX, height / 2 + shift + tileset.offsetY * scaleY),
  );
}

/** From a picture's pixels to those from the top left of its cell, on whose bottom left it stands. */
export function placeInCell(tile: number, tileset: Tileset, picture: Picture, layout: Layout): Affine {
  const { tileWidth, tileHeight, orientation } = layout.shape;
  const size = tileset.fitsGrid ? ([tileWidth, tileHeight] as const) : ([picture.w, picture.h] as const);
  const inBox = placeInBox(tile, tileset, picture, size, orientation === "hexagonal");
  return chain(inBox, moving(0, layout.cellHeight - size[1]));
}
