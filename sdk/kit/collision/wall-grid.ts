"use fast";

import type { Shape } from "../maths.ts";
import type { Piece } from "./pieces.ts";
import type { Probe } from "./probe.ts";

/** Where a grid lies in the world. */
export interface GridLayout {
  readonly x: number;
  readonly y: number;
  readonly columns: number;
  readonly rows: number;
  readonly tileWidth: number;
  readonly tileHeight: number;
}

/** Tiles below this are looked up in an array, which is much quicker than a Map. */
const LISTED_TILES = 4096;

/** One grid of tiles, and what each tile is made of. It reads the tiles as they are now, so changes count at once. */
export class WallGrid {
  /** Whether any tile that it has seen is a wall. */
  hasWalls = false;
  /** How far any tile's pieces reach out of its cell. */
  private overhang = 0;
  private readonly listed: (readonly Piece[] | null)[] = new Array(LISTED_TILES).fill(null);
  /** 1 for each listed tile that is known to have no pieces. */
  private readonly isEmpty = new Uint8Array(LISTED_TILES);
  private readonly others = new Map<number, readonly Piece[]>();

  /** With `isPlaced`, pieces are measured from the world's corner, and each cell lists those that reach into it. */
  constructor(
    readonly layout: GridLayout,
    private readonly tiles: ArrayLike<number>,
    private readonly makePieces: (tile: number) => readonly Piece[],
    private readonly isPlaced: boolean,
  ) {
    for (let cell = 0; cell < tiles.length; cell++) this.piecesOf(tiles[cell]);
  }

  /** Whether an area is known to be clear of every piece. It is false for a NaN. */
  isBare(left: number, top: number, right: number, bottom: number): boolean {
    const { x, y, columns, rows, tileWidth, tileHeight } = this.layout;
    const { overhang, tiles, listed, isPlaced } = this;
    const firstColumn = Math.floor((left - overhang - x) / tileWidth);
    const lastColumn = Math.floor((right + overhang - x) / tileWidth);
    const firstRow = Math.floor((top - overhang - y) / tileHeight);
    const lastRow = Math.floor((bottom + overhang - y) / tileHeight);
    if (!(firstColumn >= 0 && firstRow >= 0 && lastColumn < columns && lastRow < rows)) return false;
    for (let row = firstRow | 0; row <= lastRow; row++) {
      for (let column = firstColumn | 0; column <= lastColumn; column++) {
        const tile = tiles[row * columns + column];
        const pieces = tile >= 0 && tile < LISTED_TILES ? listed[tile] : null;
        if (pieces === null) return false;
        for (let index = 0; index < pieces.length; index++) {
          const piece = pieces[index];
          const atX = isPlaced ? 0 : x + column * tileWidth;
          const atY = isPlaced ? 0 : y + row * tileHeight;
          const isLevel = bottom > atY + piece.top && top < atY + piece.bottom;
          if (isLevel && right > atX + piece.left && left < atX + piece.right) return false;
        }
      }
    }
    return true;
  }

  /** Whether nothing is in a cell of the grid, as far as is quickly told. */
  isEmptyAt(column: number, row: number): boolean {
    return this.overhang === 0 && this.isEmpty[this.tiles[(row | 0) * this.layout.columns + (column | 0)]] === 1;
  }

  /** Tests the probe against the tiles in an area: as a move, or else for an overlap, which it returns. */
  test(probe: Probe, left: number, top: number, right: number, bottom: number, isMove: boolean): boolean {
    const { x, y, columns, rows, tileWidth, tileHeight } = this.layout;
    const { overhang, tiles, isPlaced } = this;
    const firstColumn = Math.max(Math.floor((left - overhang - x) / tileWidth), 0);
    const lastColumn = Math.min(Math.floor((right + overhang - x) / tileWidth), columns - 1);
    const lastRow = Math.min(Math.floor((bottom + overhang - y) / tileHeight), rows - 1);
    for (let row = Math.max(Math.floor((top - overhang - y) / tileHeight), 0); row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++) {
        const pieces = this.piecesOf(tiles[row * columns + column]);
        for (let index = 0; index < pieces.length; index++) {
          const atX = isPlaced ? 0 : x + column * tileWidth;
          const atY = isPlaced ? 0 : y + row * tileHeight;
          if (isMove) probe.sweep(pieces[index], atX, atY);
          else if (probe.overlaps(pieces[index], atX, atY)) return true;
        }
      }
    }
    return false;
  }

  /**
   * Moves each circle that touches only empty cells on its way, and lists the other bodies in `left`. Returns how
   * many those are. The loop makes no call, so that what it reads of the grid is read once.
   */
  moveInTheOpen(bodies: readonly Shape[], steps: ArrayLike<number>, left: Int32Array): number {
    const { x: gridX, y: gridY, columns, rows, tileWidth, tileHeight } = this.layout;
    const { overhang, tiles, isEmpty } = this;
    const [perWidth, perHeight] = [1 / tileWidth, 1 / tileHeight];
    let count = 0;
    for (let index = 0; index < bodies.length; index++) {
      const body = bodies[index];
      const dx = steps[2 * index];
      const dy = steps[2 * index + 1];
      const r = body?.r;
      let isOpen = false;
      if (r !== undefined && r > 0 && body.w === undefined) {
        const x = body.x + dx;
        const y = body.y + dy;
        // The middle and the half sides of the box round the move.
        const across = x - dx / 2 - gridX;
        const down = y - dy / 2 - gridY;
        const halfW = r + Math.abs(dx) / 2 + overhang;
        const halfH = r + Math.abs(dy) / 2 + overhang;
        const firstColumn = (across - halfW) * perWidth;
        const lastColumn = (across + halfW) * perWidth;
        const firstRow = (down - halfH) * perHeight;
        const lastRow = (down + halfH) * perHeight;
        isOpen = firstColumn >= 0 && firstRow >= 0 && lastColumn < columns && lastRow < rows;
        const more = (lastColumn | 0) - (firstColumn | 0);
        const first = isOpen ? (firstRow | 0) * columns + (firstColumn | 0) : 0;
        const last = isOpen ? (lastRow | 0) * columns + (firstColumn | 0) : -1;
        if (isOpen && more <= 1 && last - first <= columns) {
          // The four corners are all its cells. A tile that is not listed gives undefined.
          const upper = isEmpty[tiles[first]] & isEmpty[tiles[first + more]];
          isOpen = (upper & isEmpty[tiles[last]] & isEmpty[tiles[last + more]]) === 1;
        } else {
          for (let start = first; start <= last; start += columns) {
            for (let cell = start; cell <= start + more; cell++) if (isEmpty[tiles[cell]] !== 1) isOpen = false;
          }
        }
        if (isOpen && typeof (x + y) === "number") {
          body.x = x;
          body.y = y;
          continue;
        }
      }
      left[count++] = index;
    }
    return count;
  }

  private piecesOf(tile: number): readonly Piece[] {
    return (tile >= 0 && tile < LISTED_TILES ? this.listed[tile] : this.others.get(tile)) ?? this.learn(tile);
  }

  private learn(tile: number): readonly Piece[] {
    const pieces = this.makePieces(tile);
    if (tile >= 0 && tile < LISTED_TILES) {
      this.listed[tile] = pieces;
      this.isEmpty[tile] = Number(pieces.length === 0);
    } else this.others.set(tile, pieces);
    const { tileWidth, tileHeight } = this.layout;
    for (const { left, top, right, bottom } of pieces) {
      this.hasWalls = true;
      if (!this.isPlaced) this.overhang = Math.max(this.overhang, -left, -top, right - tileWidth, bottom - tileHeight);
    }
    return pieces;
  }
}

/** A grid for pieces that stand anywhere, such as a map's objects. It is grown to hold them all. */
export function gridOfPieces(pieces: readonly Piece[], size: number): WallGrid {
  const x = pieces.reduce((least, { left }) => Math.min(least, left), 0);
  const y = pieces.reduce((least, { top }) => Math.min(least, top), 0);
  const columnOf = (at: number): number => Math.floor((at - x) / size);
  const rowOf = (at: number): number => Math.floor((at - y) / size);
  const columns = 1 + pieces.reduce((most, { right }) => Math.max(most, columnOf(right)), 0);
  const rows = 1 + pieces.reduce((most, { bottom }) => Math.max(most, rowOf(bottom)), 0);
  const tiles = new Int32Array(columns * rows);
  const lists: Piece[][] = [[]];
  for (const piece of pieces) {
    for (let row = rowOf(piece.top); row <= rowOf(piece.bottom); row++) {
      for (let cell = row * columns + columnOf(piece.left); cell <= row * columns + columnOf(piece.right); cell++) {
        tiles[cell] ||= lists.push([]) - 1;
        lists[tiles[cell]].push(piece);
      }
    }
  }
  return new WallGrid({ x, y, columns, rows, tileWidth: size, tileHeight: size }, tiles, (tile) => lists[tile], true);
}
