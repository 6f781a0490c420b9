// SMELT's two indicators.
import { indicatorCircular, indicatorLinear, type smIndicator } from "smelt";
import { clamp, type Point } from "../maths.ts";
import { faded, LILAC, rectOf, texture } from "../sprites.ts";
import { panel } from "./text.ts";

const BAR_THICKNESS = 8;

const ring = new indicatorCircular();
const bar = new indicatorLinear();
/** A cut across the streak is soft at both ends, which smooths the ring's edges. */
const softLine = { ...rectOf("streak"), x: rectOf("streak").x + 50, w: 1 };

function draw(gauge: smIndicator, { x, y }: Point, value: number, colour: number): void {
  gauge.overrideColor(colour);
  gauge.setValue(value);
  gauge.render(x, y);
}

export function drawHealthRing(centre: Point, radius: number, value: number, colour: number): void {
  ring.init(radius, 5, 255, texture, softLine);
  draw(ring, centre, value, colour);
}

export function drawBar({ x, y }: Point, length: number, value: number, colour: number): void {
  // The indicator is two glowing edges, so a track and a filling go under it.
  panel(x, y, length, BAR_THICKNESS * 0.75, faded(LILAC, 0.18));
  panel(x, y, length * clamp(value), BAR_THICKNESS * 0.75, faded(colour, 0.65));
  bar.init(length, BAR_THICKNESS);
  draw(bar, { x, y }, value, colour);
}
