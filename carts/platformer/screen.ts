import { SMELT_APILEVEL, smGetInterface, TFLT_NEAREST, TPOT_NONPOT } from "smelt";

/** The game counts in pixels of its art. Each is ZOOM pixels of the screen, so things can move by halves. */
export const WIDTH = 320;
export const HEIGHT = 240;
export const ZOOM = 2;

export const sm = smGetInterface(SMELT_APILEVEL);
sm.smVidMode(WIDTH * ZOOM, HEIGHT * ZOOM, true);
sm.smInit();
sm.smTextureOpt(TPOT_NONPOT, TFLT_NEAREST);

/** The nearest whole pixel of the screen, which keeps pixel art crisp. */
export function snap(length: number): number {
  return Math.round(length * ZOOM) / ZOOM;
}
