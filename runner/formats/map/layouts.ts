// Where the cells of each kind of grid lie, and the order in which they are drawn.

import type { smMapData, smMapPoint } from "../../../sdk/protocol/map-types.ts";

export interface Cell {
  readonly column: number;
  readonly row: number;
}

export interface GridShape extends Pick<smMapData, "orientation" | "columns" | "rows" | "tileWidth" | "tileHeight"> {
  readonly hexSide?: number;
  readonly staggersColumns?: boolean;
  readonly staggersEven?: boolean;
  readonly drawsLeftwards?: boolean;
  readonly drawsUpwards?: boolean;
}

/** The cells whose boxes have one top edge. The nth is at `left + n * stepX`, from `first` up to `end`. */
export interface Line extends Cell {
  readonly left: number;
  readonly first: number;
  readonly end: number;
}

/** A grid as lines of cells, from the top down. Line n has its top at `n * stepY` rounded up, and covers those before it. */
export interface Layout {
  readonly shape: GridShape;
  readonly width: number;
  readonly height: number;
  /** The box round a cell. */
  readonly cellWidth: number;
  readonly cellHeight: number;
  readonly lines: number;
  readonly stepX: number;
  readonly stepY: number;
  /** From one cell of a line to the next. */
  readonly columnStep: number;
  readonly rowStep: number;
  line(index: number): Line;
  corner(column: number, row: number): smMapPoint;
  cellAt(x: number, y: number): Cell;
}

function orthogonal(shape: GridShape): Layout {
  const { columns, rows, tileWidth, tileHeight } = shape;
  return {
    shape,
    width: columns * tileWidth,
    height: rows * tileHeight,
    cellWidth: tileWidth,
    cellHeight: tileHeight,
    lines: rows,
    stepX: tileWidth,
    stepY: tileHeight,
    columnStep: 1,
    rowStep: 0,
    line: (row) => ({ column: 0, row, left: 0, first: 0, end: columns }),
    corner: (column, row) => ({ x: column * tileWidth, y: row * tileHeight }),
    cellAt: (x, y) => ({ column: Math.floor(x / tileWidth), row: Math.floor(y / tileHeight) }),
  };
}

function isometric(shape: GridShape): Layout {
  const { columns, rows, tileWidth, tileHeight } = shape;
  const [halfWidth, halfHeight] = [tileWidth / 2, tileHeight / 2];
  // Cells of an odd size still lie on whole pixels.
  const corner = (column: number, row: number): smMapPoint => ({
    x: Math.floor((column - row + rows - 1) * halfWidth),
    y: Math.ceil((column + row) * halfHeight),
  });
  return {
    shape,
    width: (columns + rows) * halfWidth,
    height: (columns + rows) * halfHeight,
    cellWidth: tileWidth,
    cellHeight: tileHeight,
    lines: columns + rows - 1,
    stepX: tileWidth,
    stepY: halfHeight,
    columnStep: 1,
    rowStep: -1,
    line: (row) => ({
      column: 0,
      row,
      left: corner(0, row).x,
      first: Math.max(0, row - rows + 1),
      end: Math.min(columns, row + 1),
    }),
    corner,
    cellAt(x, y) {
      const [across, down] = [(x - rows * halfWidth) / tileWidth, y / tileHeight];
      return { column: Math.floor(down + across), row: Math.floor(down - across) };
    },
  };
}

/** A staggered grid is one of hexagons whose flat sides have no length. Tiled rounds their sizes down to be even. */
function staggered(shape: GridShape): Layout {
  const { columns, rows, staggersColumns = false, staggersEven = false } = shape;
  const [cellWidth, cellHeight] = [Math.max(2, shape.tileWidth & ~1), Math.max(2, shape.tileHeight & ~1)];
  const side = shape.orientation === "hexagonal" ? (shape.hexSide ?? 0) : 0;
  const [sideX, sideY] = staggersColumns ? [side, 0] : [0, side];
  const [slopeX, slopeY] = [Math.trunc((cellWidth - sideX) / 2), Math.trunc((cellHeight - sideY) / 2)];
  const [columnWidth, rowHeight] = [slopeX + sideX, slopeY + sideY];
  const shiftOf = (index: number): number => (index & 1) ^ Number(staggersEven);
  const corner = (column: number, row: number): smMapPoint =>
    staggersColumns
      ? { x: column * columnWidth, y: row * cellHeight + shiftOf(column) * rowHeight }
      : { x: column * cellWidth + shiftOf(row) * columnWidth, y: row * rowHeight };

  /** 1 on the cell's outline, and less inside it. */
  function distance(column: number, row: number, x: number, y: number): number {
    const box = corner(column, row);
    const [dx, dy] = [Math.abs((2 * (x - box.x)) / cellWidth - 1), Math.abs((2 * (y - box.y)) / cellHeight - 1)];
    return staggersColumns
      ? Math.max(dy, dx + dy * (1 - sideX / cellWidth))
      : Math.max(dx, dy + dx * (1 - sideY / cellHeight));
  }

  function cellAt(x: number, y: number): Cell {
    const column = Math.floor(x / (staggersColumns ? columnWidth : cellWidth));
    const row = Math.floor(y / (staggersColumns ? cellHeight : rowHeight));
    const near = [0, 1, 2, 3].map((at) => ({ column: column - (at & 1), row: row - (at >> 1) }));
    return near.reduce((a, b) => (distance(b.column, b.row, x, y) < distance(a.column, a.row, x, y) ? b : a));
  }

  const common = { shape, cellWidth, cellHeight, stepY: rowHeight, rowStep: 0, corner, cellAt };
  if (staggersColumns) {
    return {
      ...common,
      width: columns * columnWidth + slopeX,
      height: rows * cellHeight + (columns > 1 ? rowHeight : 0),
      lines: 2 * rows,
      stepX: 2 * columnWidth,
      columnStep: 2,
      line(index) {
        const column = shiftOf(index);
        return { column, row: index >> 1, left: column * columnWidth, first: 0, end: (columns - column + 1) >> 1 };
      },
    };
  }
  return {
    ...common,
    width: columns * cellWidth + (rows > 1 ? columnWidth : 0),
    height: rows * rowHeight + slopeY,
    lines: rows,
    stepX: cellWidth,
    columnStep: 1,
    line: (row) => ({ column: 0, row, left: corner(0, row).x, first: 0, end: columns }),
  };
}

export function layoutOf(shape: GridShape): Layout {
  if (shape.orientation === "orthogonal") return orthogonal(shape);
  return shape.orientation === "isometric" ? isometric(shape) : staggered(shape);
}
