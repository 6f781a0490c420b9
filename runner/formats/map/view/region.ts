import type { smMapPoint } from "../../../../sdk/protocol/map-types.ts";
import type { Box } from "../affine.ts";

/** The points where ax + by + c is 0 or more. */
export type HalfPlane = readonly [a: number, b: number, c: number];

/** Further than anything of a map can lie. */
const FAR = 2 ** 31;
/** What reaches less than this far into the view, in pixels, does so only by rounding. */
const SLACK = 1e-4;

function clip(corners: readonly smMapPoint[], [a, b, c]: HalfPlane): smMapPoint[] {
  return corners.flatMap((from, index) => {
    const to = corners[(index + 1) % corners.length];
    const [here, there] = [a * from.x + b * from.y + c, a * to.x + b * to.y + c];
    const kept = here >= 0 ? [from] : [];
    if (here >= 0 === there >= 0) return kept;
    const share = here / (here - there);
    return [...kept, { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) }];
  });
}

/** The part of a layer that a camera sees, which is convex under any camera. */
export class Region {
  private constructor(
    private readonly corners: readonly smMapPoint[],
    /** Those that the box does not stand for. */
    private readonly planes: readonly HalfPlane[],
    readonly box: Box,
  ) {}

  /** Undefined if nothing is within all the planes. */
  static within(planes: readonly HalfPlane[]): Region | undefined {
    const everything = [0, 1, 3, 2].map((at) => ({ x: at & 1 ? FAR : -FAR, y: at & 2 ? FAR : -FAR }));
    const corners = planes.reduce(clip, everything);
    const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)];
    const box = { left: Math.min(...xs), top: Math.min(...ys), right: Math.max(...xs), bottom: Math.max(...ys) };
    const slanted = planes.filter(([a, b]) => a !== 0 && b !== 0);
    return box.left < box.right && box.top < box.bottom ? new Region(corners, slanted, box) : undefined;
  }

  /** Whether any of a box is seen, once that is moved by `x`, `y`. */
  touches(bounds: Box, x: number, y: number): boolean {
    const left = x + bounds.left + SLACK;
    const top = y + bounds.top + SLACK;
    const right = x + bounds.right - SLACK;
    const bottom = y + bounds.bottom - SLACK;
    const { box, planes } = this;
    if (!(left < box.right && right > box.left && top < box.bottom && bottom > box.top)) return false;
    for (let index = 0; index < planes.length; index++) {
      const plane = planes[index];
      if (plane[0] * (plane[0] > 0 ? right : left) + plane[1] * (plane[1] > 0 ? bottom : top) + plane[2] < 0)
        return false;
    }
    return true;
  }

  /** The least and greatest x of what is seen between two heights. The least is the greater if nothing is. */
  span(top: number, bottom: number): [number, number] {
    let least = Infinity;
    let most = -Infinity;
    const { corners } = this;
    for (let index = 0, from = corners[corners.length - 1]; index < corners.length; from = corners[index++]) {
      const to = corners[index];
      const upper = from.y < to.y ? from : to;
      const lower = from.y < to.y ? to : from;
      if (lower.y < top || upper.y > bottom) continue;
      const slope = (lower.x - upper.x) / (lower.y - upper.y);
      const start = upper.y < top ? upper.x + (top - upper.y) * slope : upper.x;
      const end = lower.y > bottom ? upper.x + (bottom - upper.y) * slope : lower.x;
      least = Math.min(least, start, end);
      most = Math.max(most, start, end);
    }
    return [least, most];
  }
}
