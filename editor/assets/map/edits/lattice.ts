import type { GridShape } from "../../../../runner/formats/map/layouts.ts";
import type { Point } from "../../geometry.ts";

export type Turn = "across" | "down" | "clockwise" | "anticlockwise";

const SIDES: readonly Point[] = [
  { x: 0, y: -1 },
  { x: 1, y: 0 },
  { x: 0, y: 1 },
  { x: -1, y: 0 },
];

/**
 * Gives every grid square coordinates, in which a step leads the same way from each cell. On a staggered or hexagonal
 * grid they run down to the right and down to the left, as on an isometric one.
 */
export class Lattice {
  readonly isStaggered: boolean;
  readonly isHexagonal: boolean;
  /** The steps to the cells that share a side with one. */
  readonly sides: readonly Point[];
  private readonly byColumns: boolean;
  private readonly even: number;

  constructor({ orientation, staggersColumns = false, staggersEven = false }: GridShape) {
    this.isHexagonal = orientation === "hexagonal";
    this.isStaggered = this.isHexagonal || orientation === "staggered";
    this.byColumns = staggersColumns;
    this.even = Number(staggersEven);
    const more = [1, -1].map((x) => ({ x, y: staggersColumns ? x : -x }));
    this.sides = this.isHexagonal ? [...SIDES, ...more] : SIDES;
  }

  toSquare(cell: Point): Point {
    if (!this.isStaggered) return cell;
    const { x, y } = cell;
    const [across, down] = this.byColumns ? [x, 2 * y + this.shiftOf(x)] : [2 * x + this.shiftOf(y), y];
    return { x: (across + down) / 2, y: (down - across) / 2 };
  }

  toCell(square: Point): Point {
    if (!this.isStaggered) return square;
    const [across, down] = [square.x - square.y, square.x + square.y];
    return this.byColumns
      ? { x: across, y: (down - this.shiftOf(across)) / 2 }
      : { x: (across - this.shiftOf(down)) / 2, y: down };
  }

  step(cell: Point, by: Point): Point {
    const { x, y } = this.toSquare(cell);
    return this.toCell({ x: x + by.x, y: y + by.y });
  }

  /** The step that leads from one cell to another. */
  between(from: Point, to: Point): Point {
    const [a, b] = [this.toSquare(from), this.toSquare(to)];
    return { x: b.x - a.x, y: b.y - a.y };
  }

  /** Where a cell goes when the grid is flipped, or turned to its next position, about the cell (0,0). */
  turned(cell: Point, turn: Exclude<Turn, "anticlockwise">): Point {
    const { x, y } = this.toSquare(cell);
    if (turn === "across") return this.toCell(this.isStaggered ? { x: y, y: x } : { x: -x, y });
    if (turn === "down") return this.toCell(this.isStaggered ? { x: -y, y: -x } : { x, y: -y });
    if (!this.isHexagonal) return this.toCell({ x: -y, y: x });
    return this.toCell(this.byColumns ? { x: x - y, y: x } : { x: -y, y: x + y });
  }

  /** In half cells, against line 0. */
  private shiftOf(line: number): number {
    return ((line & 1) ^ this.even) - this.even;
  }
}
