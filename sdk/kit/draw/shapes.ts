"use fast";

import { BLEND_ALPHABLEND, smEntity2D, type smQuad } from "../../index.ts";
import { checkNumbers, wrong } from "../checks.ts";
import { clamp, type Point } from "../maths.ts";
import { sm } from "../screen.ts";
import { currentView } from "./canvas.ts";
import { outlineOf, trianglesOf } from "./polygons.ts";

const WHITE = 0xffffffff;
/** How far a circle's edge may fall short of the true one, in pixels. */
const CIRCLE_ERROR = 0.1;

const pixel = new smEntity2D(0, 0, 0, 1, 1);
const quad: smQuad = {
  v: [0, 1, 2, 3].map(() => ({ x: 0, y: 0, z: 0.5, col: 0, tx: 0, ty: 0 })),
  tex: 0,
  blend: BLEND_ALPHABLEND,
};

function fillQuad(color: number, ...corners: Point[]): void {
  for (let index = 0; index < 4; index++) {
    const vertex = quad.v[index];
    vertex.x = corners[index].x;
    vertex.y = corners[index].y;
    vertex.col = color;
  }
  sm.smRenderQuad(quad);
}

/** Fills the band between two loops of as many points. */
function fillBand(outer: readonly Point[], inner: readonly Point[], color: number): void {
  for (let index = 0, before = outer.length - 1; index < outer.length; before = index++) {
    fillQuad(color, outer[before], outer[index], inner[index], inner[before]);
  }
}

function isNumber(sum: unknown): boolean {
  return typeof sum === "number" && !Number.isNaN(sum);
}

/**
 * Draws a rectangle with its top left at `x`, `y`.
 * @param color 0xAARRGGBB; white by default.
 * @param thickness If given, only a frame this thick is drawn, inside the rectangle.
 * @example
 * rect(10, 10, 100, 20, 0xff3050c0);
 * rect(10, 10, 100, 20, 0xffffffff, 2);
 */
export function rect(x: number, y: number, w: number, h: number, color = WHITE, thickness?: number): void {
  if (!isNumber(x + y + w + h + color + (thickness ?? 0))) {
    checkNumbers("rect", { x, y, w, h, color, thickness: thickness ?? 0 });
  }
  if (!(w > 0 && h > 0 && (thickness ?? 1) > 0)) return;
  pixel.setColor(color);
  if (thickness === undefined || 2 * thickness >= Math.min(w, h)) {
    pixel.render(x, y, 0, w, h);
    return;
  }
  pixel.render(x, y, 0, w, thickness);
  pixel.render(x, y + h - thickness, 0, w, thickness);
  pixel.render(x, y + thickness, 0, thickness, h - 2 * thickness);
  pixel.render(x + w - thickness, y + thickness, 0, thickness, h - 2 * thickness);
}

/**
 * Draws a gauge that is filled from the left by a `share` from 0 to 1.
 * @example bar(8, 8, 100, 6, hero.hp / 100, 0xffff5050);
 */
export function bar(x: number, y: number, w: number, h: number, share: number, color = WHITE, back = 0x80000000): void {
  if (!isNumber(share)) checkNumbers("bar", { share });
  const filled = w * (clamp(share, 0, 1) || 0);
  rect(x, y, filled, h, color);
  rect(x + filled, y, w - filled, h, back);
}

/**
 * Draws a circle round `x`, `y`.
 * @param thickness If given, only a ring this thick is drawn, inside the circle.
 * @example circle(hero.x, hero.y, 30, 0x8040c0ff, 2);
 */
export function circle(x: number, y: number, r: number, color = WHITE, thickness = r): void {
  if (!isNumber(x + y + r + color + thickness)) checkNumbers("circle", { x, y, r, color, thickness });
  if (!(r > 0 && thickness > 0)) return;
  const wanted = Math.PI * Math.sqrt((r * currentView().zoom) / (2 * CIRCLE_ERROR));
  const sides = 4 * clamp(Math.ceil(wanted / 4), 2, 64);
  const loopOf = (radius: number): Point[] => {
    const points: Point[] = [];
    for (let side = 0; side < sides; side++) {
      const angle = (side / sides) * 2 * Math.PI;
      points.push({ x: x + radius * Math.cos(angle), y: y + radius * Math.sin(angle) });
    }
    return points;
  };
  const edge = loopOf(r);
  if (thickness < r) fillBand(edge, loopOf(r - thickness), color);
  else
    for (let at = 1; at < sides / 2; at++)
      fillQuad(color, edge[at - 1], edge[at], edge[sides - 1 - at], edge[sides - at]);
}

/**
 * Draws a line, with square ends at its two points.
 * @example line(hero.x, hero.y, enemy.x, enemy.y, 0xffff4040, 3);
 */
export function line(x1: number, y1: number, x2: number, y2: number, color = WHITE, thickness = 1): void {
  if (!isNumber(x1 + y1 + x2 + y2 + color + thickness)) checkNumbers("line", { x1, y1, x2, y2, color, thickness });
  const length = Math.hypot(x2 - x1, y2 - y1);
  if (!(length > 0 && thickness > 0)) return;
  const half = thickness / 2 / length;
  pixel.setColor(color);
  pixel.render(x1 + (y2 - y1) * half, y1 - (x2 - x1) * half, Math.atan2(y2 - y1, x2 - x1), length, thickness);
}

/**
 * Draws a shape through some points. It may be concave, but its edges must not cross.
 * @param thickness If given, only its edges are drawn, this thick.
 * @example polygon([{ x: 50, y: 10 }, { x: 90, y: 90 }, { x: 50, y: 60 }, { x: 10, y: 90 }], 0xffffd35c);
 */
export function polygon(points: readonly Point[], color = WHITE, thickness?: number): void {
  if (!Array.isArray(points) || points.some((point) => typeof point?.x !== "number" || typeof point.y !== "number")) {
    throw wrong("polygon", "points", "an array of { x, y }", points);
  }
  checkNumbers("polygon", { color, thickness: thickness ?? 0 });
  const corners = points.filter(({ x, y }, index) => x !== points.at(index - 1).x || y !== points.at(index - 1).y);
  if (thickness === undefined) for (const [a, b, c] of trianglesOf(corners)) fillQuad(color, a, b, c, c);
  else if (thickness > 0) fillBand(outlineOf(corners, thickness / 2), outlineOf(corners, -thickness / 2), color);
}
