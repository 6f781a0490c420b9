import type { Outline } from "./typeface.ts";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A closed polygon. */
export type Contour = readonly Point[];

export interface Bounds {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** Straight pieces stray from their curve by at most about this many pixels. */
const TOLERANCE = 0.02;
const MAX_PIECES = 48;

/** The point at `t` on a Bézier curve of any degree. */
function pointOnCurve(controls: readonly Point[], t: number): Point {
  if (controls.length === 1) return controls[0];
  const between = controls.slice(1).map(({ x, y }, index) => {
    const from = controls[index];
    return { x: from.x + (x - from.x) * t, y: from.y + (y - from.y) * t };
  });
  return pointOnCurve(between, t);
}

function addCurve(contour: Point[], controls: readonly Point[]): void {
  let bend = 0;
  for (let at = 2; at < controls.length; at++) {
    const [a, b, c] = [controls[at - 2], controls[at - 1], controls[at]];
    bend += Math.abs(a.x - 2 * b.x + c.x) + Math.abs(a.y - 2 * b.y + c.y);
  }
  const pieces = Math.min(Math.ceil(Math.sqrt(bend / (4 * TOLERANCE))), MAX_PIECES);
  for (let piece = 1; piece < pieces; piece++) contour.push(pointOnCurve(controls, piece / pieces));
  contour.push(controls[controls.length - 1]);
}

/** Turns curves into polygons. `place` takes font units to pixels. */
export function flatten({ commands }: Outline, place: (x: number, y: number) => Point): Contour[] {
  const contours: Point[][] = [[place(0, 0)]];
  for (const command of commands) {
    if (command.type === "Z") continue;
    const contour = contours[contours.length - 1];
    const [from, to] = [contour[contour.length - 1], place(command.x, command.y)];
    if (command.type === "Q") addCurve(contour, [from, place(command.x1, command.y1), to]);
    else if (command.type === "C")
      addCurve(contour, [from, place(command.x1, command.y1), place(command.x2, command.y2), to]);
    else if (command.type === "L") contour.push(to);
    else contours.push([to]);
  }
  return contours.filter((contour) => contour.length > 2);
}

/** All zeros for no contours. */
export function boundsOf(contours: readonly Contour[]): Bounds {
  const { x: startX, y: startY } = contours[0]?.[0] ?? { x: 0, y: 0 };
  let [left, top, right, bottom] = [startX, startY, startX, startY];
  for (const contour of contours) {
    for (const { x, y } of contour) {
      left = Math.min(left, x);
      top = Math.min(top, y);
      right = Math.max(right, x);
      bottom = Math.max(bottom, y);
    }
  }
  return { left, top, right, bottom };
}
