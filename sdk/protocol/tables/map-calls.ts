import { returns } from "../calls.ts";
import type {
  smMapData,
  smMapLayerData,
  smMapLayerLook,
  smMapObjectData,
  smMapPoint,
  smMapTile,
} from "../map-types.ts";

export interface LoadedLayer {
  readonly data: smMapLayerData;
  readonly look: smMapLayerLook;
  /** The index of its group, which comes before it; or -1. */
  readonly parent: number;
  readonly objects: readonly (smMapObjectData & { readonly visible: boolean })[];
}

export interface LoadedMap {
  readonly map: number;
  readonly data: smMapData;
  readonly parallaxOrigin: smMapPoint | null;
  /** From the back to the front. */
  readonly layers: readonly LoadedLayer[];
}

/** Each layer has these grids, whose cells count row by row. That of `hidden` has a cell for each object. */
export const MapGrid = { tiles: 0, values: 1, hidden: 2 } as const;

const LAYER = { map: "number", layer: "number" } as const;
const GRID = { ...LAYER, grid: "number" } as const;

export const MAP_CALLS = {
  loadMap: returns<LoadedMap>()({ path: "string", options: "json" }),
  "smMap.free": returns()({ map: "number" }),
  "smMap.tile": returns<smMapTile | null>()({ map: "number", tile: "number" }),
  "smMap.tileNumber": returns<number>()({ map: "number", name: "string", index: "number" }),
  /** 32 bits for each cell. */
  "smMapLayer.tiles": returns<Uint8Array>()(GRID),
  "smMapLayer.get": returns<number>()({ ...GRID, cell: "number" }),
  "smMapLayer.set": returns()({ ...GRID, cell: "number", value: "number" }),
  /** These two leave out the layer's offset. */
  "smMapLayer.cellAt": returns<{ column: number; row: number }>()({ ...LAYER, x: "number", y: "number" }),
  "smMapLayer.cellCorner": returns<smMapPoint>()({ ...LAYER, column: "number", row: "number" }),
  /** Gives the number of times that a live edit has swapped the map. An origin or a time of NaN stands for none. */
  "smMap.render": returns<number>()({
    ...LAYER,
    x: "float",
    y: "float",
    z: "float",
    scale: "float",
    offsetX: "float",
    offsetY: "float",
    parallaxX: "float",
    parallaxY: "float",
    originX: "float",
    originY: "float",
    time: "float",
    opacity: "float",
    color: "number",
    blend: "number",
  }),
};
