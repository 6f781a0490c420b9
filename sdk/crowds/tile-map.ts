import { bytesOf, connect } from "../bridge/host.ts";
import { checkCount, wrongArgument } from "../bridge/misuse.ts";
import { BLEND_ALPHABLEND, SPRITE_FLIPX, SPRITE_FLIPY } from "../protocol/constants.ts";
import type { SMTEX } from "../protocol/handles.ts";
import { TILE_FLIPDIAGONAL, TILE_FLIPX, TILE_FLIPY, TILE_NUMBER } from "../protocol/map-types.ts";
import { CROWD_CALLS } from "../protocol/tables/crowd-calls.ts";

const host = connect(CROWD_CALLS);
const MAX_SIDE = 2 ** 24;
const MAX_TILE = SPRITE_FLIPY - 1;
const FLIPS = SPRITE_FLIPX | SPRITE_FLIPY;
/** From Tiled's two mirroring flags to ours. */
const FLIP_SHIFT = 16;
const NONE = new Uint16Array();

/** A tile map's size and its sheet of tiles. */
export interface smTileMapOptions {
  /** The sheet. Its tiles are numbered from 1, row by row. */
  texture: SMTEX;
  /** A tile's width on the sheet, in pixels. */
  tileWidth: number;
  /** A tile's height on the sheet; the same as its width by default. */
  tileHeight?: number;
  /** Pixels between tiles on the sheet; 0 by default. */
  spacing?: number;
  /** Pixels round the edge of the sheet; 0 by default. */
  margin?: number;
  /** The map's width, in tiles. */
  columns: number;
  /** The map's height, in tiles. */
  rows: number;
  /** The tiles, row by row; all 0 by default. A `Uint16Array` is used as it is, and any other array is copied, with Tiled's flags. */
  tiles?: ArrayLike<number>;
}

/** A grid of tiles, drawn with one call. Only those that the camera sees cost anything. It needs no freeing. */
export class smTileMap {
  /** The width, in tiles. */
  readonly columns: number;
  /** The height, in tiles. */
  readonly rows: number;
  /** The tiles, row by row, to change at any time. 0 is none. Add `SPRITE_FLIPX` or `SPRITE_FLIPY` to mirror one. */
  readonly tiles: Uint16Array;
  /** The sheet. Swap it for another to animate every tile. */
  texture: SMTEX;
  /** The tint, as 0xAARRGGBB; white at first. */
  color = 0xffffffff;
  /** `BLEND_*` flags; `BLEND_ALPHABLEND` at first. */
  blend: number = BLEND_ALPHABLEND;
  /** The depth; 0.5 at first. */
  z = 0.5;
  readonly #sheet: { tileWidth: number; tileHeight: number; spacing: number; margin: number };
  /** Sixteen bits have no room for Tiled's diagonal flag. A cell has it while its tile is the one that is here. */
  #swapped = NONE;

  /** A map of `columns` x `rows` tiles. */
  constructor(options: smTileMapOptions) {
    if (typeof options !== "object" || !options) throw wrongArgument("smTileMap", "options", "an object", options);
    const { tileWidth, tileHeight = tileWidth, spacing = 0, margin = 0, columns, rows } = options;
    this.#sheet = { tileWidth, tileHeight, spacing, margin };
    for (const [name, value] of Object.entries({ ...this.#sheet, columns, rows })) {
      checkCount("smTileMap", name, value, MAX_SIDE);
    }
    if (tileWidth * tileHeight === 0) throw wrongArgument("smTileMap", "a tile's size", "at least 1", 0);
    const { tiles = new Uint16Array(columns * rows) } = options;
    if (tiles?.length !== columns * rows) {
      throw new TypeError(`smTileMap: tiles must hold ${columns} x ${rows} numbers, not ${tiles?.length}`);
    }
    this.columns = columns;
    this.rows = rows;
    this.tiles = tiles instanceof Uint16Array ? tiles : new Uint16Array(tiles);
    this.texture = options.texture;
    if (this.tiles === tiles || tiles instanceof Uint8Array) return;
    for (let at = 0; at < tiles.length; at++) if (tiles[at] !== this.tiles[at]) this.#store("smTileMap", at, tiles[at]);
  }

  /** A tile's width on the sheet, in pixels. */
  get tileWidth(): number {
    return this.#sheet.tileWidth;
  }

  /** A tile's height on the sheet, in pixels. */
  get tileHeight(): number {
    return this.#sheet.tileHeight;
  }

  /**
   * The tile in a column and a row, which count from 0; or 0 outside the map. Fractions are rounded down.
   * A tile that has `TILE_FLIPDIAGONAL` comes back with Tiled's flags.
   */
  get(column: number, row: number): number {
    const at = this.#indexOf(column, row);
    const tile = this.tiles[at] ?? 0;
    if (tile === 0 || this.#swapped[at] !== tile) return tile;
    return (((tile & FLIPS) << FLIP_SHIFT) | TILE_FLIPDIAGONAL | (tile & MAX_TILE)) >>> 0;
  }

  /** Changes the tile that `get` would give, which may have Tiled's flags. Outside the map it does nothing. */
  set(column: number, row: number, tile: number): void {
    const at = this.#indexOf(column, row);
    if (at >= 0) this.#store("set", at, tile);
  }

  /** Draws the map with its top left at `x`, `y`, and each tile `scale` times its size on the sheet. */
  render(x = 0, y = 0, scale = 1): void {
    const { tiles, texture, color, blend, z } = this;
    const places = { x, y, width: this.#sheet.tileWidth * scale, height: this.#sheet.tileHeight * scale };
    const { column, row, columns, rows } = host.visibleTiles({ ...places, columns: this.columns, rows: this.rows });
    const seenOf = (all: Uint16Array): Uint8Array => {
      if (all === NONE) return bytesOf(all);
      const seen = new Uint16Array(columns * rows);
      for (let line = 0, from = row * this.columns + column; line < rows; line++, from += this.columns) {
        seen.set(all.subarray(from, from + columns), line * columns);
      }
      return bytesOf(seen);
    };
    const look = { ...this.#sheet, texture, color, blend, z };
    host["smTileMap.render"]({
      ...places,
      ...look,
      tiles: seenOf(tiles),
      swapped: seenOf(this.#swapped),
      column,
      row,
      columns,
    });
  }

  #store(caller: string, at: number, tile: number): void {
    const isTiled = (tile & ~TILE_NUMBER) !== 0;
    if ((tile & TILE_NUMBER) > (isTiled ? MAX_TILE : 0xffff) || tile >= 2 ** 32 || tile < -(2 ** 31)) {
      const cell = `column ${at % this.columns}, row ${Math.floor(at / this.columns)}`;
      throw new RangeError(`${caller}: ${cell} cannot hold ${tile}. A tile is 0 to ${MAX_TILE}, plus its flags`);
    }
    this.tiles[at] = tile | ((tile & (TILE_FLIPX | TILE_FLIPY)) >>> FLIP_SHIFT);
    if (tile & TILE_FLIPDIAGONAL && this.#swapped === NONE) this.#swapped = new Uint16Array(this.tiles.length);
    if (this.#swapped !== NONE) this.#swapped[at] = tile & TILE_FLIPDIAGONAL ? this.tiles[at] : 0;
  }

  #indexOf(column: number, row: number): number {
    const isInside = column >= 0 && column < this.columns && row >= 0 && row < this.rows;
    return isInside ? (row | 0) * this.columns + (column | 0) : -1;
  }
}
