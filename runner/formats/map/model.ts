// A map as both readers give it. Nothing in it changes after loading.

import { BLEND_ALPHABLEND } from "../../../sdk/protocol/constants.ts";
import type {
  smMapData,
  smMapLayerData,
  smMapLayerLook,
  smMapObjectData,
  smMapPoint,
} from "../../../sdk/protocol/map-types.ts";
import { MIB } from "../../base/limits.ts";
import { Allowance } from "../documents/allowance.ts";
import type { LinkedFiles } from "../documents/linked-files.ts";
import type { Affine } from "./affine.ts";
import type { Layout } from "./layouts.ts";
import { MapImages, type Picture } from "./pictures.ts";
import { type Block, chunkCount, TileGrid } from "./tile-grid.ts";
import { KnownLayers } from "./tiled/known-layers.ts";
import type { Tilesets } from "./tilesets.ts";

/** docs/maps.md states these. */
export const MAP_LIMITS = {
  side: 32_768,
  cells: 2 ** 26,
  layers: 1024,
  groupDepth: 32,
  tilesets: 1024,
  pieces: 2_000_000,
  dataBytes: 64 * MIB,
} as const;

/** A tile that is drawn on its own and not from a grid: a tile object, or one of LDtk's, which may lie in stacks. */
export interface Piece {
  readonly tile: number;
  /** The box that it fills, and the way from that box's pixels to the layer's. */
  readonly width: number;
  readonly height: number;
  readonly place: Affine;
  readonly opacity: number;
  /** The index of its object, or else of its cell. */
  readonly owner: number;
}

/** An image layer's content, or a plain colour. */
export interface Backdrop {
  readonly picture: Picture | undefined;
  readonly colour: number;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly repeatsX?: boolean;
  readonly repeatsY?: boolean;
}

export interface MapObject extends Omit<smMapObjectData, "sprite"> {
  readonly visible: boolean;
  readonly picture: Picture | undefined;
}

export interface Layer {
  readonly data: smMapLayerData;
  readonly look: smMapLayerLook;
  /** The index of its group, or -1. */
  readonly parent: number;
  readonly layout: Layout;
  readonly tiles?: TileGrid;
  readonly values?: TileGrid;
  /** How an int grid with no tiles shows its values. */
  readonly palette?: ReadonlyMap<number, Pick<Backdrop, "picture" | "colour">>;
  readonly objects?: readonly MapObject[];
  /** In the order of drawing. With `tiles`, they stand for the cells that the cart has not changed. */
  readonly pieces?: readonly Piece[];
  readonly backdrops?: readonly Backdrop[];
  /** LDtk draws a distant layer smaller, about the level's centre. */
  readonly scale?: number;
}

export interface TileMap {
  readonly data: smMapData;
  readonly parallaxOrigin: smMapPoint | null;
  readonly layout: Layout;
  readonly tilesets: Tilesets;
  readonly layers: readonly Layer[];
}

export const WHITE = 0xffffffff;

export const PLAIN_LOOK: smMapLayerLook = {
  visible: true,
  opacity: 1,
  color: WHITE,
  blend: BLEND_ALPHABLEND,
  offsetX: 0,
  offsetY: 0,
  parallaxX: 1,
  parallaxY: 1,
};

/** A layer's data, but for its name and kind, if it has no class, properties or named values. */
export function plainLayerData({ shape }: Layout): Omit<smMapLayerData, "name" | "kind"> {
  const { columns, rows, tileWidth, tileHeight } = shape;
  return { type: "", properties: {}, columns, rows, tileWidth, tileHeight, valueNames: {} };
}

/** What the parts of one load share: its files, its images and its limits. */
export class MapLoad {
  readonly images: MapImages;
  /** Cells are counted as they are decoded, and again as they are stored. */
  readonly decodedCells: Allowance;
  readonly pieces: Allowance;
  readonly data: Allowance;
  private readonly storedCells: Allowance;

  constructor(
    readonly path: string,
    readonly files: LinkedFiles,
    readonly known = new KnownLayers(),
  ) {
    this.images = new MapImages(files);
    this.decodedCells = new Allowance(path, MAP_LIMITS.cells, "cells in its layers");
    this.storedCells = new Allowance(path, 2 * MAP_LIMITS.cells, "cells in and round its scattered tiles");
    this.pieces = new Allowance(path, MAP_LIMITS.pieces, "separately placed tiles");
    this.data = new Allowance(path, MAP_LIMITS.dataBytes, "bytes of objects and properties");
  }

  grid({ shape: { columns, rows } }: Layout, blocks: readonly Block[]): TileGrid {
    this.storedCells.spend(2 * chunkCount(columns, rows));
    return TileGrid.of(columns, rows, blocks, (cells) => this.storedCells.spend(cells));
  }
}
