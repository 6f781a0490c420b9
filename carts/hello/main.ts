import { ALIGN_CENTER, SMELT_APILEVEL, SMK_LEFT, SMK_RIGHT, smGetInterface, smTTFont } from "smelt";

const sm = smGetInterface(SMELT_APILEVEL);
sm.smVidMode(640, 480, true);
sm.smInit();
const font = new smTTFont(48);
const SPEED = 240;
export const state = { x: 320 };

sm.smUpdateFunc(() => {
  if (sm.smGetKeyState(SMK_LEFT)) state.x -= SPEED * sm.smGetDelta();
  if (sm.smGetKeyState(SMK_RIGHT)) state.x += SPEED * sm.smGetDelta();
  sm.smRenderBegin2D();
  sm.smClrscr(0xff1d2440);
  font.printf(state.x, 196 + 20 * Math.sin(sm.smGetTime() / 240), 0xffff9442, ALIGN_CENTER, "Hello, SMELT!");
  sm.smRenderEnd();
});
await sm.smMainLoop();
