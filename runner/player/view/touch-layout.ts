import type { ScreenSize } from "../types.ts";

/** What the picture leaves free for the on-screen controls, in CSS pixels. */
export type Margins = readonly [left: number, right: number, bottom: number];

const NONE: Margins = [0, 0, 0];
/** Where keeping clear would leave the picture less than this much of its width, the controls lie over it instead. */
const LEAST_SHARE = 0.55;

/** Puts the two thumbs' controls under the picture or beside it, whichever leaves it larger. */
export function marginsFor(stage: ScreenSize, screen: ScreenSize, left: ScreenSize, right: ScreenSize): Margins {
  const scaleWith = ([before, after, bottom]: Margins): number =>
    Math.min((stage.width - before - after) / screen.width, (stage.height - bottom) / screen.height);
  const under: Margins = [0, 0, Math.max(left.height, right.height)];
  const beside: Margins = [left.width, right.width, 0];
  const best = scaleWith(under) >= scaleWith(beside) ? under : beside;
  return scaleWith(best) >= scaleWith(NONE) * LEAST_SHARE ? best : NONE;
}
