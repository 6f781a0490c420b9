"use fast";

import { distance, type Point } from "../maths.ts";

/** How many times half its thickness an outline may reach out at a sharp corner. */
const LONGEST_MITRE = 4;

/** Positive if the path turns clockwise on the screen. */
function turnOf(a: Point, b: Point, c: Point): number {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/** A copy of the corners that goes round clockwise on the screen. */
export function clockwise(corners: readonly Point[]): Point[] {
  let area = 0;
  for (let index = 2; index < corners.length; index++) area += turnOf(corners[0], corners[index - 1], corners[index]);
  return area < 0 ? corners.toReversed() : [...corners];
}

/** Cuts a polygon into triangles, by taking off one corner at a time that holds no other. */
export function trianglesOf(corners: readonly Point[]): [Point, Point, Point][] {
  const left = clockwise(corners);
  const triangles: [Point, Point, Point][] = [];
  for (let at = 0, misses = 0; left.length >= 3 && misses < left.length; at = (at + 1) % left.length) {
    const a = left[(at + left.length - 1) % left.length];
    const b = left[at];
    const c = left[(at + 1) % left.length];
    const isInside = (p: Point): boolean =>
      turnOf(a, b, p) >= 0 &&
      turnOf(b, c, p) >= 0 &&
      turnOf(c, a, p) >= 0 &&
      distance(p, a) * distance(p, b) * distance(p, c) > 0;
    const turn = turnOf(a, b, c);
    if (turn < 0 || (turn > 0 && left.some(isInside))) {
      misses++;
      continue;
    }
    triangles.push([a, b, c]);
    left.splice(at, 1);
    misses = 0;
  }
  return triangles;
}

/** The corners of the polygon whose edges are `offset` to one side of these. */
export function outlineOf(corners: readonly Point[], offset: number): Point[] {
  const sideOf = (from: Point, to: Point): Point => {
    const length = distance(from, to);
    return { x: (to.y - from.y) / length, y: (from.x - to.x) / length };
  };
  return corners.map((corner, index) => {
    const before = sideOf(corners[(index + corners.length - 1) % corners.length], corner);
    const after = sideOf(corner, corners[(index + 1) % corners.length]);
    const [x, y] = [before.x + after.x, before.y + after.y];
    const length = Math.hypot(x, y);
    if (length < 1e-9) return { x: corner.x + after.x * offset, y: corner.y + after.y * offset };
    const reach = (offset * Math.min(2 / length, LONGEST_MITRE)) / length;
    return { x: corner.x + x * reach, y: corner.y + y * reach };
  });
}
