import { wrap } from "./scalars.ts";

/** Helpers for angles. */
export const smMath = {
  /** Degrees as radians. */
  deg2rad(deg: number): number {
    return (deg / 180) * Math.PI;
  },
  /** Radians as degrees. */
  rad2deg(rad: number): number {
    return (rad / Math.PI) * 180;
  },
  /** The same direction as an angle from 0 to 2π, by adding or taking away whole turns. */
  clamprad(a: number): number {
    return wrap(a, 2 * Math.PI);
  },
  /** The same direction as an angle from 0 to 360, by adding or taking away whole turns. */
  clampdeg(a: number): number {
    return wrap(a, 360);
  },
};
