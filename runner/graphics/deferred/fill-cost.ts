import type { DrawState, Surface } from "../backend.ts";
import { VERTEX_WORDS } from "../vertices.ts";

/** A flat primitive up to this cost is not worth testing against the target's edges. */
export const MAX_UNCLIPPED_COST = 4096;
/** Filling or copying a pixel is about this many times cheaper than drawing it. */
const BULK_SPEED = 16;

/** Nearer the camera than this, a projected place could overflow. */
const NEAREST_W = 1e-30;

const xs = new Float64Array(4);
const ys = new Float64Array(4);

export function samplesOf(surface: Surface): number {
  return Math.max(1, surface.samples);
}

/** How many plain pixels one pixel of this draw is worth, from the software back end's timings. */
function costPerPixelOf({ source, matrix }: DrawState): number {
  if (!source) return 1;
  return (source.kind === "picture" && source.mipmap ? 2 : 1) * (hasPerspective(matrix) ? 4 : 1);
}

function hasPerspective(m: Float32Array): boolean {
  return m[3] !== 0 || m[7] !== 0 || m[11] !== 0;
}

/** What clearing or copying a whole surface costs, in drawn pixels. */
export function bulkCost(surface: Surface): number {
  return Math.ceil((surface.width * surface.height * samplesOf(surface)) / BULK_SPEED);
}

/** The cost of the primitive at word `at` under any matrix, counting only what can fall on the target. */
function projectedCost(state: DrawState, vertices: Float32Array, at: number): number {
  const { primitive, matrix: m } = state;
  const { width, height } = state.target;
  let behind = 0;
  let farthest = 0;
  // A bit for each of the view's four sides that all corners are outside of.
  let sharedSides = 0b1111;
  for (let k = 0, word = at; k < primitive; k++, word += VERTEX_WORDS) {
    const u = vertices[word];
    const v = vertices[word + 1];
    const z = vertices[word + 2];
    const x = m[0] * u + m[4] * v + m[8] * z + m[12];
    const y = m[1] * u + m[5] * v + m[9] * z + m[13];
    const w = Math.fround(m[3] * u + m[7] * v + m[11] * z + m[15]);
    const isPlaced = Number.isFinite(x + y + w);
    if (!isPlaced || w < NEAREST_W) behind++;
    if (isPlaced && w > farthest) farthest = w;
    sharedSides &= (x < -w ? 1 : 0) | (x > w ? 2 : 0) | (y < -w ? 4 : 0) | (y > w ? 8 : 0);
    xs[k] = ((x / w + 1) * width) / 2;
    ys[k] = ((y / w + 1) * height) / 2;
  }
  for (let k = primitive; k < 4; k++) {
    xs[k] = xs[k - 1];
    ys[k] = ys[k - 1];
  }
  if (behind === primitive && farthest <= 0) return 0;
  // In 3D, hundreds of triangles cross the camera's plane far off to one side. They must not count as a screen each.
  if (behind > 0 && sharedSides !== 0) return 0;
  if (primitive === 2 && behind > 0) return width + height;
  const triangles = primitive - 2;
  if (behind > 0) return width * height * triangles;
  const across =
    Math.min(width, Math.max(xs[0], xs[1], xs[2], xs[3])) - Math.max(0, Math.min(xs[0], xs[1], xs[2], xs[3]));
  const down =
    Math.min(height, Math.max(ys[0], ys[1], ys[2], ys[3])) - Math.max(0, Math.min(ys[0], ys[1], ys[2], ys[3]));
  if (across < -1 || down < -1) return 0;
  const first = (xs[1] - xs[0]) * (ys[2] - ys[0]) - (ys[1] - ys[0]) * (xs[2] - xs[0]);
  const second = (xs[2] - xs[0]) * (ys[3] - ys[0]) - (ys[2] - ys[0]) * (xs[3] - xs[0]);
  // A quad folded over its diagonal covers pixels twice.
  const box = (across + 1) * (down + 1) * (first * second < 0 ? 2 : 1);
  const area = (Math.abs(first) + Math.abs(second)) / 2;
  return Math.min(area, box) + across + down + 2;
}

/** If the matrix has no perspective: pixels for each unit of twice an area, and the most for each unit of length. */
export function flatScales({ matrix: m, primitive, target }: DrawState): {
  isFlat: boolean;
  areaScale: number;
  edgeScale: number;
} {
  return {
    isFlat: primitive > 2 && m[3] === 0 && m[7] === 0 && m[8] === 0 && m[9] === 0 && m[11] === 0 && m[15] === 1,
    areaScale: (Math.abs(m[0] * m[5] - m[1] * m[4]) * target.width * target.height) / 8,
    edgeScale: Math.max(
      (Math.abs(m[0]) * target.width + Math.abs(m[1]) * target.height) / 2,
      (Math.abs(m[4]) * target.width + Math.abs(m[5]) * target.height) / 2,
    ),
  };
}

/**
 * An estimate from above of the pixels that a draw covers: each primitive's area, with an allowance for its edges.
 * Pixels that are slow to draw count several times. It depends on the draw alone, so it is the same for every back end.
 */
export function fillCost(state: DrawState, vertices: Float32Array): number {
  const { primitive, target } = state;
  const { isFlat, areaScale, edgeScale } = flatScales(state);
  const stride = primitive * VERTEX_WORDS;
  const last = stride - VERTEX_WORDS;
  let total = 0;
  for (let at = 0; at < vertices.length; at += stride) {
    let cost = Number.POSITIVE_INFINITY;
    if (isFlat) {
      const x = vertices[at];
      const y = vertices[at + 1];
      const x1 = vertices[at + VERTEX_WORDS] - x;
      const y1 = vertices[at + VERTEX_WORDS + 1] - y;
      const x2 = vertices[at + 2 * VERTEX_WORDS] - x;
      const y2 = vertices[at + 2 * VERTEX_WORDS + 1] - y;
      const x3 = vertices[at + last] - x;
      const y3 = vertices[at + last + 1] - y;
      const area = Math.abs(x1 * y2 - y1 * x2) + Math.abs(x2 * y3 - y2 * x3);
      cost = area * areaScale + (Math.abs(x1) + Math.abs(y1) + Math.abs(x3) + Math.abs(y3)) * edgeScale + 2;
    }
    total += cost <= MAX_UNCLIPPED_COST ? cost : projectedCost(state, vertices, at);
  }
  return Math.ceil(total) * samplesOf(target) * costPerPixelOf(state);
}
