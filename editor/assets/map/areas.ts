// Rectangles of cells or pixels.

import type { Point, Rect } from "../geometry.ts";

/** Its width and height are 0 if they do not meet. */
export function intersection(a: Rect, b: Rect): Rect {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const [w, h] = [Math.min(a.x + a.w, b.x + b.w) - x, Math.min(a.y + a.h, b.y + b.h) - y];
  return w > 0 && h > 0 ? { x, y, w, h } : { x, y, w: 0, h: 0 };
}

export function encloses(outer: Rect, { x, y, w, h }: Rect): boolean {
  return x >= outer.x && y >= outer.y && x + w <= outer.x + outer.w && y + h <= outer.y + outer.h;
}

export function grown({ x, y, w, h }: Rect, by: number): Rect {
  return { x: x - by, y: y - by, w: w + 2 * by, h: h + 2 * by };
}

/** Clockwise from the top left. */
export function cornersOf({ x, y, w, h }: Rect): Point[] {
  return [0, 1, 3, 2].map((at) => ({ x: x + (at & 1) * w, y: y + (at >> 1) * h }));
}

export function boxRound(points: readonly Point[]): Rect {
  const box = new GrowingRect();
  for (const { x, y } of points) box.add(x, y);
  const rect = box.take();
  return rect ? { ...rect, w: rect.w - 1, h: rect.h - 1 } : { x: 0, y: 0, w: 0, h: 0 };
}

export function unionOf(rects: readonly Rect[]): Rect {
  return boxRound(rects.flatMap(cornersOf));
}

export function* cellsIn({ x, y, w, h }: Rect): Generator<Point> {
  for (let row = y; row < y + h; row++) for (let column = x; column < x + w; column++) yield { x: column, y: row };
}

/** The rectangle round the cells that it has been given. */
export class GrowingRect {
  private left = Number.POSITIVE_INFINITY;
  private top = Number.POSITIVE_INFINITY;
  private right = Number.NEGATIVE_INFINITY;
  private bottom = Number.NEGATIVE_INFINITY;

  get isEmpty(): boolean {
    return this.left > this.right;
  }

  add(x: number, y: number): void {
    if (x < this.left) this.left = x;
    if (x > this.right) this.right = x;
    if (y < this.top) this.top = y;
    if (y > this.bottom) this.bottom = y;
  }

  /** Gives the rectangle, and starts afresh. */
  take(): Rect | undefined {
    if (this.isEmpty) return undefined;
    const { left, top, right, bottom } = this;
    this.left = this.top = Number.POSITIVE_INFINITY;
    this.right = this.bottom = Number.NEGATIVE_INFINITY;
    return { x: left, y: top, w: right - left + 1, h: bottom - top + 1 };
  }
}
