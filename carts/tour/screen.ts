import { SMELT_APILEVEL, smGetInterface, type smTexRect } from "smelt";

export const SCREEN = { w: 960, h: 720 };
/** The size of a page's own screen. */
export const WIDTH = 728;
export const HEIGHT = 360;
export const STAGE: smTexRect = { x: 208, y: 84, w: WIDTH, h: HEIGHT };

export const sm = smGetInterface(SMELT_APILEVEL);
sm.smVidMode(SCREEN.w, SCREEN.h, true);
sm.smInit();

export const stage = sm.smTargetCreate(WIDTH, HEIGHT);

export function isInside({ x, y }: { x: number; y: number }, rect: smTexRect): boolean {
  return x >= rect.x && x < rect.x + rect.w && y >= rect.y && y < rect.y + rect.h;
}
