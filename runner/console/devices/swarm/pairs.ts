import { SWARM_RANGE } from "../../../../sdk/protocol/tables/swarm-calls.ts";
import { LIMITS } from "../../../base/limits.ts";
import { MisuseError } from "../../calls.ts";
import { CartOptions } from "../../cart-options.ts";
import { describeHits, HitCircles, QUERY_NAMES, Query } from "./queries.ts";
import type { Swarm } from "./swarm.ts";

const PAIR_QUERY_NAMES = [...QUERY_NAMES, "removeOther", "reach"];
const NONE = -1;

/** A swarm's bullets, sorted into about as many square cells as there are bullets. */
class CircleGrid {
  private readonly left: number;
  private readonly top: number;
  private readonly cellsPerPixel: number;
  private readonly side: number;
  private readonly largestRadius: number;
  /** Each cell's oldest bullet, and each bullet's next in the same cell. */
  private readonly first: Int32Array;
  private readonly next: Int32Array;
  private steps = 0;

  constructor(private readonly circles: HitCircles) {
    const { count, x, y } = circles;
    let [left, top, right, bottom, radius] = [x[0], y[0], x[0], y[0], 0];
    for (let index = 0; index < count; index++) {
      left = Math.min(left, x[index]);
      right = Math.max(right, x[index]);
      top = Math.min(top, y[index]);
      bottom = Math.max(bottom, y[index]);
      radius = Math.max(radius, circles.radius(index));
    }
    const extent = Math.max(right - left, bottom - top, 1);
    this.left = left;
    this.top = top;
    this.largestRadius = radius;
    this.cellsPerPixel = 1 / Math.max(radius, extent / Math.sqrt(count));
    this.side = Math.floor(extent * this.cellsPerPixel) + 1;
    this.first = new Int32Array(this.side * this.side).fill(NONE);
    this.next = new Int32Array(count);
    for (let index = count - 1; index >= 0; index--) {
      const cell = this.cellOf(index);
      this.next[index] = this.first[cell];
      this.first[cell] = index;
    }
  }

  /** The oldest bullet that touches a circle, or NONE. */
  find(x: number, y: number, radius: number): number {
    const { circles, first, next, side } = this;
    const reach = radius + this.largestRadius;
    const firstColumn = Math.max(0, this.lineOf(x - reach - this.left));
    const lastColumn = Math.min(side - 1, this.lineOf(x + reach - this.left));
    const lastRow = Math.min(side - 1, this.lineOf(y + reach - this.top));
    let oldest = circles.count;
    let steps = 0;
    for (let row = Math.max(0, this.lineOf(y - reach - this.top)); row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++, steps++) {
        for (let index = first[row * side + column]; index !== NONE && index < oldest; index = next[index], steps++) {
          if (circles.touches(index, x, y, radius)) oldest = index;
        }
      }
    }
    this.steps += steps;
    if (this.steps > LIMITS.swarmPairTests) {
      throw new MisuseError(`the swarms are too crowded to compare within ${LIMITS.swarmPairTests} tests`);
    }
    return oldest < circles.count ? oldest : NONE;
  }

  /** No later search finds this bullet. */
  take(index: number): void {
    const { first, next } = this;
    const cell = this.cellOf(index);
    if (first[cell] === index) first[cell] = next[index];
    else {
      let before = first[cell];
      while (next[before] !== index) before = next[before];
      next[before] = next[index];
    }
  }

  private lineOf(distance: number): number {
    return Math.floor(distance * this.cellsPerPixel);
  }

  private cellOf(index: number): number {
    const { x, y } = this.circles;
    return this.lineOf(y[index] - this.top) * this.side + this.lineOf(x[index] - this.left);
  }
}

/** Pairs each wanted bullet of `swarm` with the oldest of `other` that it touches. */
export function queryPairs(swarm: Swarm, other: Swarm, given: unknown, isGraze: boolean): Uint8Array | undefined {
  if (swarm === other) throw new MisuseError("other must be a different swarm");
  const options = new CartOptions("the query", given, PAIR_QUERY_NAMES);
  const query = new Query(swarm.bullets, options, isGraze);
  const reach = options.optionalNumber("reach", 0, SWARM_RANGE) ?? 0;
  const removesOther = Boolean(options.get("removeOther"));
  if (swarm.bullets.count === 0 || other.bullets.count === 0) return undefined;
  const circles = new HitCircles(swarm);
  const grid = new CircleGrid(new HitCircles(other));
  const found = swarm.bullets.indexList();
  const partners: number[] = [];
  for (let index = 0; index < circles.count && partners.length < query.limit; index++) {
    if (!query.wants(index)) continue;
    const partner = grid.find(circles.x[index], circles.y[index], circles.radius(index) + reach);
    if (partner === NONE) continue;
    if (removesOther) grid.take(partner);
    found[partners.length] = index;
    partners.push(partner);
  }
  if (partners.length === 0) return undefined;
  const touched = new Int32Array(partners);
  const own = query.settle(found.subarray(0, partners.length));
  const pairs = new Uint8Array(2 * own.length);
  pairs.set(own);
  pairs.set(describeHits(other.bullets, touched), own.length);
  if (removesOther) other.bullets.remove(touched.sort());
  return pairs;
}
