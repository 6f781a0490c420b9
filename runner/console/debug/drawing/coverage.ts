import type { DrawState } from "../../../graphics/backend.ts";
import { VERTEX_WORDS } from "../../../graphics/vertices.ts";

/** What one primitive puts in a pixel. Each is from 0 to 1. */
export interface Fragment {
  readonly u: number;
  readonly v: number;
  readonly alpha: number;
  readonly depth: number;
}

/** In pixels, to either side. It is more than is drawn, as a line is hard to click. */
const LINE_REACH = 1.5;
const QUAD_TRIANGLES = [
  [0, 1, 2],
  [2, 3, 0],
];

/** A vertex in clip space, moved so that the pixel's centre is at x = y = 0. */
interface Corner extends Omit<Fragment, "depth"> {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly w: number;
}

function blend(corners: readonly Corner[], weights: readonly number[]): Fragment | undefined {
  const mix = (key: keyof Corner): number =>
    corners.reduce((sum, corner, index) => sum + corner[key] * weights[index], 0);
  const depth = (mix("z") / mix("w") + 1) / 2;
  return mix("w") > 0 && depth >= -1e-6 && depth <= 1 + 1e-6
    ? { u: mix("u"), v: mix("v"), alpha: mix("alpha"), depth }
    : undefined;
}

/** The weights that bring x and y to 0 are right in perspective too, and need no clipping. */
function inTriangle(corners: readonly Corner[]): Fragment | undefined {
  const areas = corners.map((_, index) => {
    const [next, last] = [corners[(index + 1) % 3], corners[(index + 2) % 3]];
    return next.x * last.y - last.x * next.y;
  });
  const weights = areas.map((area) => area / (areas[0] + areas[1] + areas[2]));
  return weights.every((weight) => weight >= 0) ? blend(corners, weights) : undefined;
}

function onLine(corners: readonly Corner[], { width, height }: DrawState["target"]): Fragment | undefined {
  const [from, to] = corners.map(({ x, y, w }) => ({ x: ((x / w) * width) / 2, y: ((y / w) * height) / 2 }));
  const [across, down] = [to.x - from.x, to.y - from.y];
  const along = Math.min(Math.max(-(from.x * across + from.y * down) / (across ** 2 + down ** 2) || 0, 0), 1);
  return Math.hypot(from.x + along * across, from.y + along * down) <= LINE_REACH
    ? blend(corners, [1 - along, along])
    : undefined;
}

/** In the order of their primitives. `x` and `y` are a pixel of the target, from its top left. */
export function fragmentsAt(
  { matrix, target, primitive }: DrawState,
  vertices: Float32Array,
  x: number,
  y: number,
): Fragment[] {
  const colours = new Uint32Array(vertices.buffer, vertices.byteOffset, vertices.length);
  const [centreX, centreY] = [(2 * (x + 0.5)) / target.width - 1, 1 - (2 * (y + 0.5)) / target.height];
  const cornerAt = (at: number): Corner => {
    const row = (index: number): number =>
      matrix[index] * vertices[at] +
      matrix[4 + index] * vertices[at + 1] +
      matrix[8 + index] * vertices[at + 2] +
      matrix[12 + index];
    const w = row(3);
    return {
      x: row(0) - centreX * w,
      y: row(1) - centreY * w,
      z: row(2),
      w,
      u: vertices[at + 3],
      v: vertices[at + 4],
      alpha: (colours[at + 5] >>> 24) / 255,
    };
  };
  const fragments: Fragment[] = [];
  for (let first = 0; first < vertices.length; first += primitive * VERTEX_WORDS) {
    const corners = Array.from({ length: primitive }, (_, index) => cornerAt(first + index * VERTEX_WORDS));
    const triangles =
      primitive === 4 ? QUAD_TRIANGLES.map((indices) => indices.map((index) => corners[index])) : [corners];
    const fragment = primitive === 2 ? onLine(corners, target) : triangles.map(inTriangle).find(Boolean);
    if (fragment) fragments.push(fragment);
  }
  return fragments;
}
