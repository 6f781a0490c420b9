// SMELT's two indicators.
import { indicatorCircular, indicatorLinear, type smIndicator } from "smelt";
import type { Point } from "../maths.ts";

const ring = new indicatorCircular();
const bar = new indicatorLinear();

function draw(gauge: smIndicator, { x, y }: Point, value: number, colour: number): void {
  gauge.overrideColor(colour);
  gauge.setValue(value);
  gauge.render(x, y);
}

export function drawHealthRing(centre: Point, radius: number, value: number, colour: number): void {
  ring.init(radius, 2, 210);
  draw(ring, centre, value, colour);
}

/** A `colour` of 0 goes from green to red as the bar empties. */
export function drawBar(topLeft: Point, length: number, value: number, colour: number): void {
  bar.init(length, 8, 70);
  draw(bar, topLeft, 1, 0xffb4aae6);
  bar.setAlpha(255);
  draw(bar, topLeft, value, colour);
}
