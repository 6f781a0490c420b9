import { SMELT_APILEVEL, smGetInterface } from "smelt";

export const WIDTH = 540;
export const HEIGHT = 720;
export const MIDDLE = WIDTH / 2;
/** The game's clocks count frames, and this many make a second. Speeds are in pixels a second. */
export const SECOND = 60;

export const sm = smGetInterface(SMELT_APILEVEL);
sm.smVidMode(WIDTH, HEIGHT, true);
sm.smWinTitle("Starfall");
sm.smSetFPS(SECOND);
sm.smInit();
