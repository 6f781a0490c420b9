import { ALIGN_CENTER, SMELT_APILEVEL, SMK_LEFT, SMK_RIGHT, smColorHSVA, smGetInterface, smTTFont } from "smelt";

const sm = smGetInterface(SMELT_APILEVEL);
sm.smVidMode(640, 480, true);
sm.smInit();
const font = new smTTFont(56);
export const state = { x: 320 };
sm.smUpdateFunc(() => {
  if (sm.smGetKeyState(SMK_LEFT)) state.x -= 4;
  if (sm.smGetKeyState(SMK_RIGHT)) state.x += 4;
  sm.smRenderBegin2D();
  sm.smClrscr(0xff1d2440);
  for (let echo = 40; echo >= 0; echo--) {
    const colour = echo ? new smColorHSVA(0.1 - echo / 80, 0.7, 0.8 - echo / 75).getHWColor() : 0xffffffff;
    font.printf(state.x + echo * Math.sin(sm.smGetTime() / 400), 160 + 2 * echo, colour, ALIGN_CENTER, "Hello, SMELT!");
  }
  sm.smRenderEnd();
});
await sm.smMainLoop();
