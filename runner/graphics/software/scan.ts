import { LIMITS } from "../../base/limits.ts";
import type { Surface } from "../backend.ts";
import { type Corner, X, Y } from "../clipping.ts";
import type { RowPainter } from "./row-painter.ts";

/** Corners snap to this many steps a pixel. All that follows is exact: whole numbers that doubles hold in full. */
const STEPS = 256;

const xs = new Float64Array(4);
const ys = new Float64Array(4);
/** For each row, the first column at or right of the edge that runs down through it, and of the one that runs up. */
const downward = new Int32Array(LIMITS.textureSide);
const upward = new Int32Array(LIMITS.textureSide);

function traceEdge(columns: Int32Array, upper: number, lower: number, height: number): void {
  const dx = xs[lower] - xs[upper];
  const dy = ys[lower] - ys[upper];
  const first = Math.max(0, Math.floor(ys[upper] / STEPS) + 1) | 0;
  const last = Math.min(height - 1, Math.floor(ys[lower] / STEPS)) | 0;
  const divisor = dy * STEPS;
  let dividend = xs[upper] * dy + (first * STEPS - ys[upper]) * dx;
  for (let row = first; row <= last; row++, dividend += dx * STEPS) columns[row] = Math.ceil(dividend / divisor);
}

/**
 * Paints the pixels whose sample lies in a triangle or a convex quad. A sample exactly on an edge belongs to the shape
 * if that is a left or bottom edge, as in OpenGL.
 */
export function scan(
  corners: readonly Corner[],
  sample: readonly [x: number, y: number],
  { width, height }: Surface,
  painter: RowPainter,
): void {
  let top = Number.POSITIVE_INFINITY;
  let bottom = Number.NEGATIVE_INFINITY;
  for (let k = 0; k < corners.length; k++) {
    xs[k] = Math.floor((corners[k][X] - 0.5 - sample[0]) * STEPS + 0.5);
    ys[k] = Math.floor((corners[k][Y] - 0.5 - sample[1]) * STEPS + 0.5);
    top = Math.min(top, ys[k]);
    bottom = Math.max(bottom, ys[k]);
  }
  for (let from = corners.length - 1, to = 0; to < corners.length; from = to++) {
    if (ys[from] < ys[to]) traceEdge(downward, from, to, height);
    else traceEdge(upward, to, from, height);
  }
  const last = Math.min(height - 1, Math.floor(bottom / STEPS)) | 0;
  for (let row = Math.max(0, Math.floor(top / STEPS) + 1) | 0; row <= last; row++) {
    const left = Math.max(0, Math.min(downward[row], upward[row]));
    const right = Math.min(width, Math.max(downward[row], upward[row]));
    if (left < right) painter.paint(left, row, right - left);
  }
}
