import {
  SMK_A,
  SMK_D,
  SMK_ENTER,
  SMK_LEFT,
  SMK_RIGHT,
  SMK_SPACE,
  SMK_UP,
  SMK_W,
  SMK_Z,
  SMKST_HIT,
  SMKST_KEEP,
  SMPAD_UP,
  smGamepad,
} from "smelt";
import { sm } from "./screen.ts";

export interface Controls {
  /** -1 is left and 1 is right. */
  run: number;
  jump: boolean;
  holdJump: boolean;
  restart: boolean;
}

// Gamepads and the on-screen controls press the arrows, Z, Space and Enter.
const JUMP_KEYS = [SMK_SPACE, SMK_Z, SMK_UP, SMK_W];

// A thumb that runs often slips upwards, and that should not jump.
smGamepad.mapButton(SMPAD_UP, 0);

const isHit = (key: number): boolean => sm.smGetKeyState(key) === SMKST_HIT;
const isDown = (key: number): boolean => isHit(key) || sm.smGetKeyState(key) === SMKST_KEEP;

export function readControls(): Controls {
  return {
    run: Number(isDown(SMK_RIGHT) || isDown(SMK_D)) - Number(isDown(SMK_LEFT) || isDown(SMK_A)),
    jump: JUMP_KEYS.some(isHit),
    holdJump: JUMP_KEYS.some(isDown),
    restart: isHit(SMK_ENTER),
  };
}
