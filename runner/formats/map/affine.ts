import type { smMapPoint } from "../../../sdk/protocol/map-types.ts";

/** Takes (x, y) to (ax + cy + e, bx + dy + f). */
export type Affine = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export function moving(x: number, y: number): Affine {
  return [1, 0, 0, 1, x, y];
}

export function scaling(x: number, y: number): Affine {
  return [x, 0, 0, y, 0, 0];
}

/** Clockwise. It is exact at right angles and, unlike Math.sin, the same in every engine. */
export function turning(degrees: number): Affine {
  const quarters = Math.round(degrees / 90);
  const angle = ((degrees - 90 * quarters) * Math.PI) / 180;
  let [sin, cos] = [1, 1];
  for (let term = 18; term > 0; term -= 2) {
    sin = 1 - (sin * angle * angle) / (term * (term + 1));
    cos = 1 - (cos * angle * angle) / (term * (term - 1));
  }
  sin *= angle;
  for (let quarter = 0; quarter < (quarters & 3); quarter++) [sin, cos] = [cos, -sin];
  return [cos, sin, -sin, cos, 0, 0];
}

/** Does the steps in their order. */
export function chain(...steps: readonly Affine[]): Affine {
  return steps.reduce((p, q) => [
    q[0] * p[0] + q[2] * p[1],
    q[1] * p[0] + q[3] * p[1],
    q[0] * p[2] + q[2] * p[3],
    q[1] * p[2] + q[3] * p[3],
    q[0] * p[4] + q[2] * p[5] + q[4],
    q[1] * p[4] + q[3] * p[5] + q[5],
  ]);
}

export function apply(m: Affine, x: number, y: number): smMapPoint {
  return { x: m[0] * x + m[2] * y + m[4], y: m[1] * x + m[3] * y + m[5] };
}

/** The upright box round what a box at (0,0) becomes. */
export function boundsOf([a, b, c, d, e, f]: Affine, width: number, height: number): Box {
  return {
    left: e + Math.min(0, a * width) + Math.min(0, c * height),
    top: f + Math.min(0, b * width) + Math.min(0, d * height),
    right: e + Math.max(0, a * width) + Math.max(0, c * height),
    bottom: f + Math.max(0, b * width) + Math.max(0, d * height),
  };
}

export function union(a: Box, b: Box): Box {
  return {
    left: Math.min(a.left, b.left),
    top: Math.min(a.top, b.top),
    right: Math.max(a.right, b.right),
    bottom: Math.max(a.bottom, b.bottom),
  };
}

export function overlaps(a: Box, b: Box): boolean {
  return a.left < b.right && a.right > b.left && a.top < b.bottom && a.bottom > b.top;
}
