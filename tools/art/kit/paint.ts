import type { Point } from "./shapes.ts";

/** A colour as 0xAARRGGBB, or one for each point. */
export type Paint = number | ((x: number, y: number) => number);

export function clamp01(value: number): number {
  return Math.min(Math.max(value, 0), 1);
}

/** The colour with its alpha multiplied. */
export function fade(colour: number, opacity: number): number {
  return ((Math.round((colour >>> 24) * clamp01(opacity)) << 24) | (colour & 0xffffff)) >>> 0;
}

export function mixColours(from: number, to: number, share: number): number {
  let mixed = 0;
  for (let shift = 0; shift < 32; shift += 8) {
    const [start, end] = [(from >>> shift) & 255, (to >>> shift) & 255];
    mixed |= Math.round(start + (end - start) * clamp01(share)) << shift;
  }
  return mixed >>> 0;
}

/** The colour at `share`, from 0 to 1, along evenly spaced colours. */
export function ramp(colours: readonly number[], share: number): number {
  const place = clamp01(share) * (colours.length - 1);
  return mixColours(colours[Math.floor(place)], colours[Math.ceil(place)], place % 1);
}

export function linear([fromX, fromY]: Point, [toX, toY]: Point, ...colours: number[]): Paint {
  const [runX, runY] = [toX - fromX, toY - fromY];
  return (x, y) => ramp(colours, ((x - fromX) * runX + (y - fromY) * runY) / (runX * runX + runY * runY));
}

export function radial([centreX, centreY]: Point, radius: number, ...colours: number[]): Paint {
  return (x, y) => ramp(colours, Math.hypot(x - centreX, y - centreY) / radius);
}
