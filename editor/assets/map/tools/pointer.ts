import type { Point } from "../../geometry.ts";

export interface Pointer {
  /** In the pixels of the map or the tileset. */
  readonly point: Point;
  /** How many of those a pixel of the screen is. */
  readonly pixel: number;
  readonly shift: boolean;
  readonly ctrl: boolean;
  /** The right button. */
  readonly isSecondary: boolean;
}

/** What follows the pointer from a press to its release. */
export interface Drag {
  move(pointer: Pointer): void;
  end(isCancelled: boolean): void;
}

/** Points on the way from one to another, no further apart than `step`, so that a quick stroke has no gaps. */
export function pointsAlong(from: Point, to: Point, step: number): Point[] {
  const count = Math.max(1, Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) / step));
  return Array.from({ length: count + 1 }, (_, at) => ({
    x: from.x + ((to.x - from.x) * at) / count,
    y: from.y + ((to.y - from.y) * at) / count,
  }));
}
