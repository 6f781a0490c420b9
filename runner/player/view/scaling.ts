import type { ScreenSize } from "../types.ts";

/** How to show a cart's screen so that all its pixels look equally wide. */
export interface Scaling {
  /** Device pixels to one of the cart's. */
  readonly scale: number;
  /** The whole factor by which the console first repeats each pixel. The browser smooths only the rest of the way. */
  readonly enlargement: number;
}

/** A whole scale is exact and costs nothing, so it is taken if it gives at least this much of the largest size. */
const WHOLE_SCALE_SHARE = 0.9;
/** A screen with more pixels is seldom pixel art, and doubling it for a scale below 2 would cost more than it shows. */
const PIXEL_ART_AREA = 960 * 540;
/** Many phones' GPUs have no larger canvas. */
const MAX_CANVAS_SIDE = 4096;
/** In device pixels: layout rounds sizes, which must not cost a whole scale. */
const ROUNDING = 0.1;

/** `room` is in device pixels. Between whole scales this gives what is known as sharp bilinear scaling. */
export function scalingFor({ width, height }: ScreenSize, room: ScreenSize): Scaling {
  const scale = Math.min(room.width / width, room.height / height);
  const whole = Math.floor(Math.min((room.width + ROUNDING) / width, (room.height + ROUNDING) / height));
  if (whole >= 1 && whole >= scale * WHOLE_SCALE_SHARE) return { scale: whole, enlargement: 1 };
  if (scale < 1 || (scale < 2 && width * height > PIXEL_ART_AREA)) return { scale, enlargement: 1 };
  const largest = Math.max(Math.floor(MAX_CANVAS_SIDE / Math.max(width, height)), 1);
  return { scale, enlargement: Math.min(Math.max(Math.round(scale), 2), largest) };
}
