/** A grid is stored in squares of this side, so that empty parts cost nothing and a change copies little. */
export const CHUNK_SIDE = 32;
const SHIFT = 5;
const MASK = CHUNK_SIDE - 1;
const CHUNK_CELLS = CHUNK_SIDE * CHUNK_SIDE;
const CHUNK_BYTES = 4 * CHUNK_CELLS;

/** A rectangle of a layer's cells, row by row. */
export interface Block {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly cells: Uint32Array;
}

export function chunkCount(columns: number, rows: number): number {
  return Math.ceil(columns / CHUNK_SIDE) * Math.ceil(rows / CHUNK_SIDE);
}

export function placeInChunk(column: number, row: number): number {
  return ((row & MASK) << SHIFT) | (column & MASK);
}

function isEmpty(cells: Uint32Array): boolean {
  for (let at = 0; at < cells.length; at++) if (cells[at] !== 0) return false;
  return true;
}

/** A layer's cells: those of its file, which never change, under those that a cart has set. */
export class TileGrid {
  private readonly across: number;
  /** The edited chunks that no other grid shares. */
  private readonly own = new Set<Uint32Array>();

  private constructor(
    readonly columns: number,
    readonly rows: number,
    private readonly chunks: readonly (Uint32Array | undefined)[],
    /** Of the file's cells. */
    readonly byteLength: number,
    readonly edits = new Map<number, Uint32Array>(),
  ) {
    this.across = Math.ceil(columns / CHUNK_SIDE);
  }

  /** The blocks' cells that are not 0 must lie within the grid. `spend` is told the cells of each chunk that is made. */
  static of(columns: number, rows: number, blocks: readonly Block[] = [], spend?: (cells: number) => void): TileGrid {
    const across = Math.ceil(columns / CHUNK_SIDE);
    const chunks = new Array<Uint32Array | undefined>(blocks.length > 0 ? chunkCount(columns, rows) : 0);
    let byteLength = 8 * chunks.length;
    for (const { x, y, width, cells } of blocks) {
      for (let at = 0; at < cells.length; ) {
        // One row of one chunk at a time.
        const column = x + (at % width);
        const row = y + Math.floor(at / width);
        const run = cells.subarray(at, at + Math.min(x + width - column, CHUNK_SIDE - (column & MASK)));
        at += run.length;
        if (isEmpty(run)) continue;
        const index = (row >> SHIFT) * across + (column >> SHIFT);
        let chunk = chunks[index];
        if (!chunk) {
          spend?.(CHUNK_CELLS);
          chunk = chunks[index] = new Uint32Array(CHUNK_CELLS);
          byteLength += CHUNK_BYTES;
        }
        chunk.set(run, placeInChunk(column, row));
      }
    }
    return new TileGrid(columns, rows, chunks, byteLength);
  }

  get editedBytes(): number {
    return this.edits.size * CHUNK_BYTES;
  }

  /** These take a cell within the grid. */
  get(column: number, row: number): number {
    return this.chunkAt(column, row)?.[placeInChunk(column, row)] ?? 0;
  }

  isEdited(column: number, row: number): boolean {
    if (this.edits.size === 0) return false;
    const original = this.chunks[this.indexOf(column, row)]?.[placeInChunk(column, row)] ?? 0;
    return this.get(column, row) !== original;
  }

  /** Undefined if the chunk round a cell is empty. */
  chunkAt(column: number, row: number): Uint32Array | undefined {
    const index = this.indexOf(column, row);
    return (this.edits.size > 0 && this.edits.get(index)) || this.chunks[index];
  }

  /** Only for a grid that `fork` has made since the last snapshot. */
  set(column: number, row: number, value: number): void {
    let chunk = this.chunkAt(column, row);
    if (!chunk || !this.own.has(chunk)) {
      chunk = chunk?.slice() ?? new Uint32Array(CHUNK_CELLS);
      this.own.add(chunk);
      this.edits.set(this.indexOf(column, row), chunk);
    }
    chunk[placeInChunk(column, row)] = value;
  }

  /** A copy to change, which shares every chunk until then. */
  fork(): TileGrid {
    return new TileGrid(this.columns, this.rows, this.chunks, this.byteLength, new Map(this.edits));
  }

  /** A newer file's grid of the same size, with this one's edits wherever the file is as it was. */
  carryEditsTo(newer: TileGrid): TileGrid {
    const merged = newer.fork();
    for (const [index, edited] of this.edits) {
      const [before, after] = [this.chunks[index], newer.chunks[index]];
      merged.edits.set(
        index,
        edited.map((cell, at) => ((before?.[at] ?? 0) === (after?.[at] ?? 0) ? cell : (after?.[at] ?? 0))),
      );
    }
    return merged;
  }

  /** The arrays that hold its cells, in no order. */
  *storage(): Generator<Uint32Array> {
    for (const chunk of this.chunks) if (chunk) yield chunk;
    yield* this.edits.values();
  }

  toArray(): Uint32Array {
    const { columns, rows } = this;
    const cells = new Uint32Array(columns * rows);
    for (let row = 0; row < rows; row++) {
      const start = (row & MASK) << SHIFT;
      for (let column = 0; column < columns; column += CHUNK_SIDE) {
        const part = this.chunkAt(column, row)?.subarray(start, start + Math.min(CHUNK_SIDE, columns - column));
        if (part) cells.set(part, row * columns + column);
      }
    }
    return cells;
  }

  private indexOf(column: number, row: number): number {
    return (row >> SHIFT) * this.across + (column >> SHIFT);
  }
}
