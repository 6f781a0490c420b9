import type { smMapPoint, smMapShape } from "../../../sdk/protocol/map-types.ts";
import { type Affine, apply, boundsOf, turning } from "./affine.ts";

const ROUND_CORNERS = 16;
const CIRCLE = Array.from({ length: ROUND_CORNERS }, (_, corner) => turning((360 * corner) / ROUND_CORNERS));

/** The corners of a rectangle, an ellipse or a capsule whose top left is (0,0). */
export function outlineOf(shape: smMapShape["shape"], width: number, height: number): smMapPoint[] {
  if (shape === "point") return [];
  if (shape === "rectangle") return [0, 1, 3, 2].map((at) => ({ x: (at & 1) * width, y: (at >> 1) * height }));
  const radius = Math.min(width, height) / 2;
  const [across, down] = shape === "capsule" ? [radius, radius] : [width / 2, height / 2];
  return CIRCLE.map(([cos, sin]) => ({
    x: (cos > 0 ? width - across : across) + cos * across,
    y: (sin > 0 ? height - down : down) + sin * down,
  }));
}

/** A shape after a flip, a turn or a projection. It stays a box if it is still upright. */
export function transformShape<Shape extends smMapShape>(original: Shape, m: Affine): Shape {
  const { shape, x, y, width, height, points } = original;
  const place = apply(m, x, y);
  if (shape === "point") return { ...original, ...place };
  const staysUpright = (m[1] === 0 && m[2] === 0) || (m[0] === 0 && m[3] === 0);
  if (points.length === 0 && staysUpright) {
    const { left, top, right, bottom } = boundsOf([m[0], m[1], m[2], m[3], 0, 0], width, height);
    return { ...original, x: place.x + left, y: place.y + top, width: right - left, height: bottom - top };
  }
  const corners = points.length > 0 ? points : outlineOf(shape, width, height).map((p) => ({ x: p.x + x, y: p.y + y }));
  const moved = { ...original, ...place, points: corners.map((corner) => apply(m, corner.x, corner.y)) };
  if (m[0] === 1 && m[1] === 0 && m[2] === 0 && m[3] === 1) return moved;
  return { ...moved, shape: shape === "polyline" ? shape : "polygon", width: 0, height: 0, rotation: 0 };
}
