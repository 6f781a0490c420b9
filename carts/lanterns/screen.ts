import { SMELT_APILEVEL, smGetInterface } from "smelt";

export const WIDTH = 800;
export const HEIGHT = 600;

export const sm = smGetInterface(SMELT_APILEVEL);
sm.smVidMode(WIDTH, HEIGHT, true);
sm.smInit();
