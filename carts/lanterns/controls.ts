import * as S from "smelt";
import { sm } from "./screen.ts";

export interface Controls {
  /** From -1 to 1. */
  forward: number;
  right: number;
  /** In degrees, for this frame. */
  turnRight: number;
  lookDown: number;
  jump: boolean;
}

const DEGREES_PER_PIXEL = 0.18;
const DEGREES_PER_SECOND = 130;

// A stick should walk sideways and the direction pad should turn, so the pad is read here and presses no keys.
S.smGamepad.setKeyMapping(false);
export const pad = new S.smGamepad();

// The grab starts at the player's first click. On a touch screen, dragging moves the mouse instead.
sm.smSetMouseGrab(true);
sm.smSetMouse2f(0, 0);

const isDown = (state: number): number => Number(state === S.SMKST_HIT || state === S.SMKST_KEEP);
const key = (code: number): number => isDown(sm.smGetKeyState(code));
const button = (code: number): number => isDown(pad.getButtonState(code));

export function readControls(seconds: number): Controls {
  // Putting the mouse back to 0, 0 makes its next place the distance that it has moved.
  const mouse = sm.smGetMouse2f();
  sm.smSetMouse2f(0, 0);

  const ahead = key(S.SMK_W) + key(S.SMK_UP) + button(S.SMPAD_UP);
  const back = key(S.SMK_S) + key(S.SMK_DOWN) + button(S.SMPAD_DOWN);
  const turn = key(S.SMK_RIGHT) + button(S.SMPAD_RIGHT) - key(S.SMK_LEFT) - button(S.SMPAD_LEFT);
  return {
    forward: ahead - back - pad.getAxis(S.SMAXIS_LEFTY),
    right: key(S.SMK_D) - key(S.SMK_A) + pad.getAxis(S.SMAXIS_LEFTX),
    turnRight: mouse.x * DEGREES_PER_PIXEL + (turn + pad.getAxis(S.SMAXIS_RIGHTX)) * DEGREES_PER_SECOND * seconds,
    lookDown: mouse.y * DEGREES_PER_PIXEL + pad.getAxis(S.SMAXIS_RIGHTY) * DEGREES_PER_SECOND * seconds,
    jump: sm.smGetKeyState(S.SMK_SPACE) === S.SMKST_HIT || pad.getButtonState(S.SMPAD_A) === S.SMKST_HIT,
  };
}
