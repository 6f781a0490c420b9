// Works out what of a layer is seen, and in what order. The console and the editor each draw the result their own way.

import { FileError } from "../../../base/errors.ts";
import { type Box, boundsOf, chain, moving, union } from "../affine.ts";
import { type Backdrop, type Layer, type Piece, type TileMap, WHITE } from "../model.ts";
import { NewTiles } from "../new-tiles.ts";
import { CHUNK_SIDE, placeInChunk, TileGrid } from "../tile-grid.ts";
import { placeInBox } from "../tilesets.ts";
import { PieceIndex } from "./piece-index.ts";
import type { Region } from "./region.ts";
import { CellStamps, type DrawnTile, type Stamp, stampOf, tileAt } from "./stamps.ts";

/** Draws a stamp moved by `x`, `y`, in the layer's pixels. */
export type Draw = (stamp: Stamp, x: number, y: number, colour: number) => void;

/** What a cart can change of a layer. */
export interface Grids {
  readonly tiles?: TileGrid;
  readonly values?: TileGrid;
  /** One row, with 1 for each object that is not drawn. */
  readonly hidden?: TileGrid;
}

/** Under a camera that sees the horizon, a repeated image ends after this many copies each way. */
const MOST_REPEATS = 512;

export function gridsOf({ tiles, values, objects }: Layer): Grids {
  if (!objects) return { tiles, values };
  const cells = Uint32Array.from(objects, ({ visible }) => Number(!visible));
  return { hidden: TileGrid.of(cells.length, 1, [{ x: 0, y: 0, width: cells.length, cells }]) };
}

/** The first and last copies that are seen along one axis. */
function copiesSeen(start: number, size: number, least: number, most: number, repeats = false): [number, number] {
  if (!repeats) return start < most && start + size > least ? [0, 0] : [0, -1];
  const [first, last] = [Math.floor((least - start) / size), Math.floor((most - start) / size)];
  if (last - first <= 2 * MOST_REPEATS) return [first, last];
  const middle = Math.min(Math.max(0, first + MOST_REPEATS), last - MOST_REPEATS);
  return [middle - MOST_REPEATS, middle + MOST_REPEATS];
}

function drawBackdrop(backdrop: Backdrop, { box }: Region, draw: Draw): void {
  const { picture, colour, x, y, width, height } = backdrop;
  const [firstColumn, lastColumn] = copiesSeen(x, width, box.left, box.right, backdrop.repeatsX);
  const [firstRow, lastRow] = copiesSeen(y, height, box.top, box.bottom, backdrop.repeatsY);
  const stamp = stampOf(picture, width, height, moving(x, y));
  for (let row = firstRow; row <= lastRow; row++) {
    for (let column = firstColumn; column <= lastColumn; column++) draw(stamp, column * width, row * height, colour);
  }
}

export class LayerView {
  private readonly cellStamps: CellStamps;
  private index: PieceIndex | undefined;
  /** Those of the pieces that have been seen and are not animated. */
  private readonly pieceStamps = new Map<number, Stamp>();

  constructor(
    private readonly map: TileMap,
    private readonly layer: Layer,
    tiles = layer.tiles,
  ) {
    this.cellStamps = new CellStamps(map.tilesets, layer.layout);
    if (!tiles) return;
    const unseen = new NewTiles();
    for (const cells of tiles.storage()) {
      for (let at = unseen.next(cells, 0); at >= 0; at = unseen.next(cells, at + 1)) this.admit(cells[at]);
    }
  }

  /** To be told of each tile that is put in the layer, as a large one is seen from further away. */
  admit(tile: number): void {
    this.cellStamps.admit(tile);
  }

  /** `time` is in milliseconds, for animated tiles. */
  draw({ tiles, values, hidden }: Grids, region: Region, time: number, draw: Draw): void {
    const { backdrops = [], pieces, palette, layout } = this.layer;
    for (const backdrop of backdrops) drawBackdrop(backdrop, region, draw);
    if (palette && values) {
      const { cellWidth, cellHeight } = layout;
      const cell = stampOf(undefined, cellWidth, cellHeight, moving(0, 0));
      this.visitCells(values, region, cell.bounds, (value, x, y) => {
        const look = palette.get(value);
        if (look) draw(look.picture ? { ...cell, picture: look.picture } : cell, x, y, look.colour);
      });
    }
    if (pieces) {
      const isGone = (owner: number): boolean =>
        tiles
          ? owner >= 0 && tiles.isEdited(owner % tiles.columns, Math.floor(owner / tiles.columns))
          : hidden?.get(owner, 0) !== 0;
      this.drawPieces(pieces, region, time, isGone, draw);
    }
    if (tiles && (!pieces || tiles.edits.size > 0)) this.drawTiles(tiles, region, time, pieces !== undefined, draw);
  }

  private drawTiles(tiles: TileGrid, region: Region, time: number, onlyEdited: boolean, draw: Draw): void {
    const stamps = this.cellStamps;
    stamps.setTime(time);
    this.visitCells(tiles, region, stamps.reach, (tile, x, y, column, row) => {
      const stamp = onlyEdited && !tiles.isEdited(column, row) ? null : stamps.of(tile);
      // This test alone decides, so that what is drawn does not depend on the tiles that were once admitted.
      if (stamp && region.touches(stamp.bounds, x, y)) draw(stamp, x, y, WHITE);
    });
  }

  /** Visits the cells that are not 0 and may be seen, from the back to the front. `reach` is from a cell's top left. */
  private visitCells(
    grid: TileGrid,
    region: Region,
    reach: Box,
    visit: (value: number, x: number, y: number, column: number, row: number) => void,
  ): void {
    const { layout } = this.layer;
    const { stepX, stepY, columnStep, rowStep } = layout;
    const { drawsUpwards, drawsLeftwards } = layout.shape;
    const firstLine = Math.max(0, Math.floor((region.box.top - reach.bottom) / stepY) + 1);
    const lastLine = Math.min(layout.lines, Math.ceil((region.box.bottom - reach.top) / stepY)) - 1;
    for (let count = 0; count <= lastLine - firstLine; count++) {
      const index = drawsUpwards ? lastLine - count : firstLine + count;
      const line = layout.line(index);
      const y = Math.ceil(index * stepY);
      const [least, most] = region.span(y + reach.top, y + reach.bottom);
      const first = Math.max(line.first, Math.floor((least - reach.right - line.left) / stepX) + 1);
      const last = Math.min(line.end, Math.ceil((most - reach.left - line.left) / stepX)) - 1;
      const isRow = columnStep === 1 && rowStep === 0;
      for (let step = 0; step <= last - first; ) {
        let at = (drawsLeftwards ? last - step : first + step) | 0;
        let column = (line.column + at * columnStep) | 0;
        const row = (line.row + at * rowStep) | 0;
        // The cells of a row share their chunk for a while, which may be empty.
        const inChunk = drawsLeftwards ? (column % CHUNK_SIDE) + 1 : CHUNK_SIDE - (column % CHUNK_SIDE);
        const run = isRow ? Math.min(inChunk, last - first + 1 - step) | 0 : 1;
        const chunk = grid.chunkAt(column, row);
        const way = drawsLeftwards ? -1 : 1;
        for (let cell = placeInChunk(column, row), done = 0; chunk && done < run; done++, cell += way) {
          if (chunk[cell] !== 0) visit(chunk[cell], line.left + at * stepX, y, column, row);
          at += way;
          column += way;
        }
        step += run;
      }
    }
  }

  private drawPieces(
    pieces: readonly Piece[],
    region: Region,
    time: number,
    isGone: (owner: number) => boolean,
    draw: Draw,
  ): void {
    this.index ??= new PieceIndex(pieces.map((piece) => this.boundsOfPiece(piece)));
    for (const index of this.index.within(region.box)) {
      const piece = pieces[index];
      const stamp = isGone(piece.owner)
        ? undefined
        : (this.pieceStamps.get(index) ?? this.stampNow(piece, index, time));
      const alpha = Math.round(255 * Math.min(1, Math.max(0, piece.opacity)));
      if (stamp && region.touches(stamp.bounds, 0, 0)) draw(stamp, 0, 0, ((alpha << 24) | 0xffffff) >>> 0);
    }
  }

  private stampNow(piece: Piece, index: number, time: number): Stamp | undefined {
    const { tilesets } = this.map;
    const shown = tileAt(tilesets, piece.tile, time);
    const stamp = shown && this.stampOfPiece(piece, shown);
    if (stamp && tilesets.find(piece.tile)?.animation.length === 0) this.pieceStamps.set(index, stamp);
    return stamp;
  }

  private stampOfPiece({ tile, width, height, place }: Piece, { tileset, picture }: DrawnTile): Stamp {
    const inBox = placeInBox(tile, tileset, picture, [width, height], this.map.data.orientation === "hexagonal");
    return stampOf(picture, picture.w, picture.h, chain(inBox, place));
  }

  private boundsOfPiece(piece: Piece): Box {
    const box = boundsOf(piece.place, piece.width, piece.height);
    const tile = this.map.tilesets.find(piece.tile);
    if (!tile || tile.picture instanceof FileError) return box;
    // Another frame of an animation may fill more of the box.
    return union(box, this.stampOfPiece(piece, { ...tile, picture: tile.picture }).bounds);
  }
}
