import { FileError } from "../../../../runner/base/errors.ts";
import type { Tileset } from "../../../../runner/formats/map/tilesets.ts";
import { clamp, type Point, type Rect } from "../../geometry.ts";
import { idsOf } from "../edits/tilesets.ts";

/** A collection of images is laid out in squares of this side. */
const SQUARE = 44;
const GAP = 3;

/** Where a tileset's tiles lie when it is shown: as on its image, or in rows if it is a collection. */
export class SheetGrid {
  readonly ids: readonly number[];
  readonly columns: number;
  readonly rows: number;
  readonly box: Rect;
  private readonly first: Rect;
  private readonly gap: number;

  constructor(
    readonly tileset: Tileset,
    collectionColumns: number,
  ) {
    const { sheet, margin, spacing, tileWidth, tileHeight } = tileset;
    this.ids = idsOf(tileset);
    this.columns = Math.max(1, sheet ? tileset.columns : collectionColumns);
    this.rows = Math.ceil(this.ids.length / this.columns);
    this.first = sheet ? { x: margin, y: margin, w: tileWidth, h: tileHeight } : { x: 0, y: 0, w: SQUARE, h: SQUARE };
    this.gap = sheet ? spacing : GAP;
    const [w, h] = [this.columns, this.rows].map((count) => Math.max(1, count * (SQUARE + GAP) - GAP));
    this.box = sheet && !(sheet instanceof FileError) ? sheet : { x: 0, y: 0, w, h };
  }

  /** The nearest one. */
  cellAt({ x, y }: Point): Point {
    const { first, gap } = this;
    return {
      x: clamp(Math.floor((x - first.x) / (first.w + gap)), 0, this.columns - 1),
      y: clamp(Math.floor((y - first.y) / (first.h + gap)), 0, this.rows - 1),
    };
  }

  idAt({ x, y }: Point): number | undefined {
    return this.ids[y * this.columns + x];
  }

  cellOf(id: number): Point {
    const index = this.tileset.sheet ? id : this.ids.indexOf(id);
    return { x: index % this.columns, y: Math.floor(index / this.columns) };
  }

  pixelsOf({ x, y, w = 1, h = 1 }: Point & Partial<Rect>): Rect {
    const { first, gap } = this;
    const [across, down] = [first.w + gap, first.h + gap];
    return { x: first.x + x * across, y: first.y + y * down, w: w * across - gap, h: h * down - gap };
  }
}
