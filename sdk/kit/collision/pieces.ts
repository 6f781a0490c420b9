// The outlines that walls are made of.
import type { smMapShape } from "../../index.ts";
import { clockwise } from "../draw/polygons.ts";
import { distance, type Point } from "../maths.ts";

/** A closed outline. */
export interface Piece {
  /** For each edge: the left, top, right and bottom of the box round it, and the way that it faces, across and down. */
  readonly edges: Float64Array;
  /** Whether it stops only what comes from above. */
  readonly isOneWay: boolean;
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export const EDGE_NUMBERS = 6;
const ROUND_SIDES = 16;
const HALF_LINE = 1e-3;

export function pieceOf(points: readonly Point[], isOneWay: boolean): Piece {
  const corners = clockwise(points);
  const edges = corners.flatMap((from, index) => {
    const to = corners[(index + 1) % corners.length];
    const length = distance(from, to);
    const box = [Math.min(from.x, to.x), Math.min(from.y, to.y), Math.max(from.x, to.x), Math.max(from.y, to.y)];
    return length > 0 ? [...box, (to.y - from.y) / length, (from.x - to.x) / length] : [];
  });
  const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)];
  const [left, top, right, bottom] = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
  return { edges: new Float64Array(edges), isOneWay, left, top, right, bottom };
}

export function boxCorners(x: number, y: number, w: number, h: number): Point[] {
  return [0, 1, 2, 3].map((corner) => ({ x: corner === 1 || corner === 2 ? x + w : x, y: corner < 2 ? y : y + h }));
}

/** A sliver, so that a line is solid from both sides and at its ends. */
function sliverOf(from: Point, to: Point): Point[] {
  const scale = HALF_LINE / distance(from, to);
  const [x, y] = [(to.y - from.y) * scale, (from.x - to.x) * scale];
  return [from, to, to, from].map((end, at) =>
    at < 2 ? { x: end.x + x, y: end.y + y } : { x: end.x - x, y: end.y - y },
  );
}

function outlinesOf({ shape, x, y, width, height, points }: smMapShape): (readonly Point[])[] {
  if (shape === "point") return [];
  if (shape === "polyline" || points.length === 2) {
    return points
      .slice(1)
      .flatMap((to, index) => (distance(points[index], to) > 0 ? [sliverOf(points[index], to)] : []));
  }
  if (points.length > 0) return [points];
  if (width <= 0 || height <= 0) return [];
  if (shape === "rectangle") return [boxCorners(x, y, width, height)];
  const shorter = Math.min(width, height);
  const [radiusX, radiusY] = shape === "capsule" ? [shorter / 2, shorter / 2] : [width / 2, height / 2];
  const round = Array.from({ length: ROUND_SIDES }, (_, side): Point => {
    const angle = ((side + 0.5) / ROUND_SIDES) * 2 * Math.PI;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return {
      x: x + (cos > 0 ? width - radiusX : radiusX) + radiusX * cos,
      y: y + (sin > 0 ? height - radiusY : radiusY) + radiusY * sin,
    };
  });
  return [round];
}

/** A shape from Tiled or LDtk. */
export function piecesOf(shape: smMapShape, isOneWay: boolean): Piece[] {
  return outlinesOf(shape).map((outline) => pieceOf(outline, isOneWay));
}
