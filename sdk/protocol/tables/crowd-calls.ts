import { returns } from "../calls.ts";

/** A part of a tile map, in tiles. */
export interface TileArea {
  readonly column: number;
  readonly row: number;
  readonly columns: number;
  readonly rows: number;
}

const TILE_PLACES = { x: "float", y: "float", width: "number", height: "number" } as const;

/** The arrays of batches and tile maps live in the sandbox and come with each call, so the host keeps nothing. */
export const CROWD_CALLS = {
  /**
   * `words` holds `count` of each of x, y, kind, rotation and scale as floats, then of the colours. `kinds` is empty, or
   * stands for the option with `KIND_NUMBERS` doubles for each: as JSON, they would take longer than a thousand sprites.
   */
  "smSpriteBatch.render": returns()({ options: "json", kinds: "bytes", words: "bytes", x: "float", y: "float" }),
  /** `width` and `height` are those of a tile as drawn. */
  visibleTiles: returns<TileArea>()({ ...TILE_PLACES, columns: "number", rows: "number" }),
  /** `tiles` holds the area's, row by row, in 16 bits each. `swapped` is empty, or holds them again where x and y swap. */
  "smTileMap.render": returns()({
    ...TILE_PLACES,
    tiles: "bytes",
    swapped: "bytes",
    column: "number",
    row: "number",
    columns: "number",
    texture: "number",
    tileWidth: "number",
    tileHeight: "number",
    spacing: "number",
    margin: "number",
    color: "number",
    blend: "number",
    z: "float",
  }),
};

export const BATCH_ARRAYS = ["x", "y", "kind", "rotation", "scale", "color"] as const;

/** x, y, w, h, centreX and centreY. */
export const KIND_NUMBERS = 6;

export const MESH_CALLS = {
  /** `indices` has three for each triangle. */
  smMesh: returns<number>()({ vertices: "bytes", indices: "bytes" }),
  /** `matrix` is 16 floats, column-major. */
  "smMesh.render": returns()({ mesh: "number", matrix: "bytes", texture: "number", blend: "number" }),
  "smMesh.free": returns()({ mesh: "number" }),
};
