// Where a map's layers and cells lie among its pixels.

import type { Affine } from "../../../runner/formats/map/affine.ts";
import type { Layout } from "../../../runner/formats/map/layouts.ts";
import type { Layer, TileMap } from "../../../runner/formats/map/model.ts";
import type { Point, Rect } from "../geometry.ts";
import { boxRound, cornersOf, grown } from "./areas.ts";

export function inverse([a, b, c, d, e, f]: Affine): Affine {
  const size = a * d - b * c;
  return [d / size, -b / size, -c / size, a / size, (c * f - d * e) / size, (b * e - a * f) / size];
}

/** A layer and the groups that it is in, from the inside out. */
export function withGroups({ layers }: TileMap, layer: Layer): Layer[] {
  const all = [layer];
  for (let { parent } = layer; parent >= 0; parent = layers[parent].parent) all.push(layers[parent]);
  return all;
}

export function offsetOf(map: TileMap, layer: Layer): Point {
  const add = ({ x, y }: Point, { look }: Layer): Point => ({ x: x + look.offsetX, y: y + look.offsetY });
  return withGroups(map, layer).reduce(add, { x: 0, y: 0 });
}

export function cellAt(layout: Layout, { x, y }: Point): Point {
  const { column, row } = layout.cellAt(x, y);
  return { x: column, y: row };
}

export function middleOf(layout: Layout, cell: Point): Point {
  const { x, y } = layout.corner(cell.x, cell.y);
  return { x: x + layout.cellWidth / 2, y: y + layout.cellHeight / 2 };
}

/** At least the cells that lie in a box of pixels. */
export function cellsWithin(layout: Layout, box: Rect): Rect {
  return grown(boxRound(cornersOf(box).map((corner) => cellAt(layout, corner))), 2);
}

function outlineOfCell(layout: Layout, cell: Point): Point[] {
  const [{ x, y }, { cellWidth, cellHeight, shape }] = [middleOf(layout, cell), layout];
  const [across, down, side] = [cellWidth / 2, cellHeight / 2, (shape.hexSide ?? 0) / 2];
  const [xs, ys] = shape.staggersColumns
    ? [
        [-across, -side, side, across, side, -side],
        [0, -down, -down, 0, down, down],
      ]
    : [
        [0, across, across, 0, -across, -across],
        [-down, -side, side, down, side, -side],
      ];
  return xs.map((each, at) => ({ x: x + each, y: y + ys[at] }));
}

/** The corners of some cells. Several cells of a staggered grid get the box round them. */
export function outlineOfCells(layout: Layout, cells: Rect): Point[] {
  const { orientation } = layout.shape;
  if (orientation === "orthogonal" || orientation === "isometric") {
    const shift = orientation === "isometric" ? layout.cellWidth / 2 : 0;
    return cornersOf(cells).map((cell) => {
      const { x, y } = layout.corner(cell.x, cell.y);
      return { x: x + shift, y };
    });
  }
  if (cells.w === 1 && cells.h === 1) return outlineOfCell(layout, cells);
  // The outermost two lines each way hold both a shifted one and one that is not.
  const ends = (start: number, length: number): number[] =>
    [0, 1, length - 2, length - 1].filter((at) => at >= 0 && at < length).map((at) => start + at);
  const outermost = ends(cells.x, cells.w).flatMap((x) => ends(cells.y, cells.h).map((y) => ({ x, y })));
  return cornersOf(boxRound(outermost.flatMap((cell) => outlineOfCell(layout, cell))));
}

export function pixelsOfCells(layout: Layout, cells: Rect): Rect {
  return boxRound(outlineOfCells(layout, cells));
}
