// A point, a circle and a box are each a box with rounded corners, and so is the sum of any two. So every test between
// two shapes is a test of one point against one rounded box.
"use fast";

import { checkFinite, wrong } from "../checks.ts";
import { clamp, type Point, type Shape } from "../maths.ts";

/** Where something that moves first touches something else. */
export interface Hit {
  /** How much of the move was made, from 0 to 1. */
  share: number;
  /** The `x` of what moved, at that moment. */
  x: number;
  /** Its `y`. */
  y: number;
  /** The way that the surface faces, with a length of 1. */
  normal: Point;
}

/** `x` and `y` are the first shape's middle, measured from the second's. */
interface Pair {
  readonly x: number;
  readonly y: number;
  readonly halfW: number;
  readonly halfH: number;
  readonly r: number;
}

/** Shapes that overlap by less than this are only touching, so that rounding cannot make a body stick. */
export const SKIN = 1e-6;

/** Throws unless it is a whole shape. A size under another name would be a point in silence. */
export function checkShape(caller: string, shape: Shape): void {
  const isWhole =
    typeof shape === "object" &&
    shape !== null &&
    (shape.w === undefined
      ? shape.r !== undefined || !("width" in shape || "radius" in shape || "h" in shape)
      : shape.h !== undefined);
  if (!isWhole) throw wrong(caller, "a shape", "{ x, y }, { x, y, r } or { x, y, w, h }", shape);
  const { x, y } = shape;
  const size = shape.w === undefined ? (shape.r ?? 0) : shape.w + (shape.h ?? 0);
  const sum = x + y + size;
  if (typeof sum !== "number" || sum - sum !== 0) checkFinite(caller, { x, y, "the size": size });
}

function pairOf(caller: string, first: Shape, second: Shape): Pair {
  checkShape(caller, first);
  checkShape(caller, second);
  const firstW = (first.w ?? 0) / 2;
  const firstH = first.w === undefined ? 0 : (first.h ?? 0) / 2;
  const secondW = (second.w ?? 0) / 2;
  const secondH = second.w === undefined ? 0 : (second.h ?? 0) / 2;
  return {
    x: first.x + firstW - second.x - secondW,
    y: first.y + firstH - second.y - secondH,
    halfW: firstW + secondW,
    halfH: firstH + secondH,
    r: (first.w === undefined ? (first.r ?? 0) : 0) + (second.w === undefined ? (second.r ?? 0) : 0),
  };
}

/** Negative where they overlap. */
function gapOf({ x, y, halfW, halfH, r }: Pair): number {
  const across = Math.abs(x) - halfW;
  const down = Math.abs(y) - halfH;
  return (across > 0 && down > 0 ? Math.sqrt(across * across + down * down) : Math.max(across, down)) - r;
}

/** The way in which the gap grows fastest. */
function normalOf({ x, y, halfW, halfH }: Pair): Point {
  const [across, down] = [Math.abs(x) - halfW, Math.abs(y) - halfH];
  const [signX, signY] = [x < 0 ? -1 : 1, y < 0 ? -1 : 1];
  if (across <= 0 || down <= 0) return across > down ? { x: signX, y: 0 } : { x: 0, y: signY };
  const length = Math.hypot(across, down);
  return { x: (signX * across) / length, y: (signY * down) / length };
}

/**
 * Whether two shapes overlap: points, circles and boxes in any mix. Shapes that only touch do not.
 * @example if (overlaps(hero, { x: 300, y: 200, w: 32, h: 32 })) play("door");
 */
export function overlaps(first: Shape, second: Shape): boolean {
  return gapOf(pairOf("overlaps", first, second)) < -SKIN;
}

/**
 * Moves a shape the shortest way out of another.
 * @returns The way that it went, with a length of 1, or null if they did not overlap.
 * @example if (pushOut(hero, { x: 100, y: 100, r: 20 })) play("bump");
 */
export function pushOut(shape: Shape, obstacle: Shape): Point | null {
  const pair = pairOf("pushOut", shape, obstacle);
  const gap = gapOf(pair);
  if (gap >= -SKIN) return null;
  const normal = normalOf(pair);
  shape.x -= normal.x * gap;
  shape.y -= normal.y * gap;
  return normal;
}

/** When a point that starts at `at` and moves by `by` comes within `half` of 0. Negate `by` and the result to leave. */
function entering(at: number, by: number, half: number): number {
  if (by !== 0) return (-Math.sign(by) * half - at) / by;
  return Math.abs(at) < half - SKIN ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
}

function firstTouch(pair: Pair, dx: number, dy: number): { share: number; normal: Point } | null {
  const { x, y, halfW, halfH, r } = pair;
  if (gapOf(pair) < -SKIN) return { share: 0, normal: normalOf(pair) };
  const [enterX, enterY] = [entering(x, dx, halfW + r), entering(y, dy, halfH + r)];
  const leave = Math.min(-entering(x, -dx, halfW + r), -entering(y, -dy, halfH + r));
  const share = Math.max(enterX, enterY, 0);
  if (share > 1 || (leave - share) * Math.hypot(dx, dy) <= SKIN || (dx === 0 && dy === 0)) return null;
  const [atX, atY] = [x + dx * share, y + dy * share];
  if (r === 0 || Math.abs(atX) < halfW || Math.abs(atY) < halfH) {
    const normal = enterX > enterY ? { x: -Math.sign(dx), y: 0 } : { x: 0, y: -Math.sign(dy) };
    return { share, normal };
  }
  const [fromX, fromY] = [x - clamp(atX, -halfW, halfW), y - clamp(atY, -halfH, halfH)];
  const [speed, closing] = [dx * dx + dy * dy, -(fromX * dx + fromY * dy)];
  const room = closing * closing - speed * (fromX * fromX + fromY * fromY - r * r);
  if (closing <= 0 || room <= 0) return null;
  const corner = Math.max((closing - Math.sqrt(room)) / speed, 0);
  return corner > 1 ? null : { share: corner, normal: { x: (fromX + dx * corner) / r, y: (fromY + dy * corner) / r } };
}

function cast(caller: string, shape: Shape, dx: number, dy: number, obstacle: Shape): Hit | null {
  const pair = pairOf(caller, shape, obstacle);
  if (!Number.isFinite(dx + dy)) checkFinite(caller, { dx, dy });
  const touch = firstTouch(pair, dx, dy);
  return touch && { ...touch, x: shape.x + dx * touch.share, y: shape.y + dy * touch.share };
}

/**
 * Where a shape would first touch another if it moved by `dx`, `dy`, however fast. It moves nothing.
 * @returns null for a miss. Shapes that overlap already give a `share` of 0.
 * @example
 * const hit = sweep(hero, 0, 500 * dt, { x: 0, y: 400, w: 640, h: 8 });
 * hero.y = hit ? hit.y : hero.y + 500 * dt;
 */
export function sweep(shape: Shape, dx: number, dy: number, obstacle: Shape): Hit | null {
  return cast("sweep", shape, dx, dy, obstacle);
}

/**
 * Where the line from one point to another first meets a shape, or null.
 * @example
 * const hit = raycast(hero, pointer(), enemy);
 * if (hit) circle(hit.x, hit.y, 3);
 */
export function raycast(from: Point, to: Point, obstacle: Shape): Hit | null {
  return cast("raycast", { x: from.x, y: from.y }, to.x - from.x, to.y - from.y, obstacle);
}
