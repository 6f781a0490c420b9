import { VERTEX_WORDS } from "./vertices.ts";

/** Where each value is in a corner: a vertex in clip space, with colour channels from 0 to 255. */
export const X = 0;
export const Y = 1;
export const Z = 2;
export const W = 3;
export const U = 4;
export const V = 5;
export const RED = 6;
export const GREEN = 7;
export const BLUE = 8;
export const ALPHA = 9;
export const CORNER_SIZE = 10;

export type Corner = Float64Array;

/** The word of a vertex that holds its colour. */
export const COLOUR_WORD = VERTEX_WORDS - 1;

export function newCorner(): Corner {
  return new Float64Array(CORNER_SIZE);
}

/** The same memory as integers, for colours. */
export function integersOf(vertices: Float32Array): Int32Array {
  return new Int32Array(vertices.buffer, vertices.byteOffset, vertices.length);
}

/** Transforms the vertex at word `at`. False if it has no finite place. */
export function loadCorner(
  corner: Corner,
  m: Float32Array,
  floats: Float32Array,
  ints: Int32Array,
  at: number,
): boolean {
  const x = floats[at];
  const y = floats[at + 1];
  const z = floats[at + 2];
  const colour = ints[at + COLOUR_WORD];
  corner[X] = m[0] * x + m[4] * y + m[8] * z + m[12];
  corner[Y] = m[1] * x + m[5] * y + m[9] * z + m[13];
  // Rounded as on a GPU, so that equal depths stay equal whichever way they were reached.
  corner[Z] = Math.fround(m[2] * x + m[6] * y + m[10] * z + m[14]);
  corner[W] = Math.fround(m[3] * x + m[7] * y + m[11] * z + m[15]);
  corner[U] = floats[at + 3];
  corner[V] = floats[at + 4];
  corner[RED] = (colour >>> 16) & 255;
  corner[GREEN] = (colour >>> 8) & 255;
  corner[BLUE] = colour & 255;
  corner[ALPHA] = colour >>> 24;
  return Number.isFinite(corner[X] + corner[Y] + corner[Z] + corner[W]);
}

/** The view's volume, widened sideways to `reach` times its size so that few primitives need cutting. */
export class ClipVolume {
  constructor(
    private readonly reachX: number,
    private readonly reachY: number,
  ) {}

  contains(corner: Corner): boolean {
    const w = corner[W];
    return (
      w > 0 &&
      Math.abs(corner[Z]) <= w &&
      Math.abs(corner[X]) <= w * this.reachX &&
      Math.abs(corner[Y]) <= w * this.reachY
    );
  }

  /** The part of a convex polygon, or of a line, that lies inside. A line keeps its direction. */
  clip(corners: readonly Corner[]): readonly Corner[] {
    let inside = corners;
    for (const side of [1, -1]) {
      inside = cut(inside, Z, side, 1);
      inside = cut(inside, X, side, this.reachX);
      inside = cut(inside, Y, side, this.reachY);
    }
    return inside.every((corner) => corner[W] > 0) ? inside : [];
  }
}

function cut(corners: readonly Corner[], axis: number, side: number, reach: number): readonly Corner[] {
  const margins = corners.map((corner) => corner[W] * reach - corner[axis] * side);
  if (margins.every((margin) => margin >= 0)) return corners;
  const kept: Corner[] = [];
  const edges = corners.length === 2 ? 1 : corners.length;
  corners.forEach((corner, at) => {
    const next = (at + 1) % corners.length;
    const isInside = margins[at] >= 0;
    if (isInside) kept.push(corner);
    if (at >= edges || isInside === margins[next] >= 0) return;
    // Always from the inside out, so that neighbours agree on where their shared edge ends.
    const [inner, outer] = isInside ? [at, next] : [next, at];
    const share = margins[inner] / (margins[inner] - margins[outer]);
    const crossing = corners[inner].map((value, k) => value + (corners[outer][k] - value) * share);
    crossing[axis] = crossing[W] * reach * side;
    kept.push(crossing);
  });
  return kept;
}
