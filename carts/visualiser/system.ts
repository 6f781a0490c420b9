import { FPS_VSYNC, type SMELT, SMELT_APILEVEL, smGetInterface } from "smelt";
import { options } from "./options.ts";

export const sm: SMELT = smGetInterface(SMELT_APILEVEL);
sm.smVidMode(options.wwidth, options.wheight, true);
sm.smInit();
sm.smNoSuspend(true);
// A video has no display to follow, so it keeps the fixed rate.
sm.smSetFPS(options.tfps);
if (options.vsync) sm.smSetFPS(FPS_VSYNC);
