import { LIMITS } from "../../../../base/limits.ts";
import { MisuseError } from "../../../calls.ts";
import { type Circle, type Circles, touches } from "./query.ts";

export const NONE = -1;

/** Circles, sorted into about as many square cells as there are circles. */
export class CircleGrid {
  private readonly left: number;
  private readonly top: number;
  private readonly cellsPerPixel: number;
  private readonly side: number;
  private readonly largestRadius: number;
  /** Each cell's first circle, and each circle's next in the same cell. */
  private readonly first: Int32Array;
  private readonly next: Int32Array;
  private steps = 0;

  constructor(private readonly circles: Circles) {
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

  /** The first circle that touches this one, or NONE. */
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
          if (touches(circles, index, x, y, radius)) oldest = index;
        }
      }
    }
    this.countSteps(steps);
    return oldest < circles.count ? oldest : NONE;
  }

  /** Visits every circle that touches this one, in no useful order. */
  forEachTouching({ x, y, radius }: Circle, visit: (index: number) => void): void {
    const { circles, first, next, side } = this;
    const reach = radius + this.largestRadius;
    const firstColumn = Math.max(0, this.lineOf(x - reach - this.left));
    const lastColumn = Math.min(side - 1, this.lineOf(x + reach - this.left));
    const lastRow = Math.min(side - 1, this.lineOf(y + reach - this.top));
    let steps = 0;
    for (let row = Math.max(0, this.lineOf(y - reach - this.top)); row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++, steps++) {
        for (let index = first[row * side + column]; index !== NONE; index = next[index], steps++) {
          if (touches(circles, index, x, y, radius)) visit(index);
        }
      }
    }
    this.countSteps(steps);
  }

  /** No later search finds this circle. */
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

  private countSteps(steps: number): void {
    this.steps += steps;
    if (this.steps > LIMITS.swarmPairTests) {
      throw new MisuseError(`the swarms are too crowded to compare within ${LIMITS.swarmPairTests} tests`);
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
