// Gamepads and the on-screen pad press keys: A is Z, B is X, X is Space, the shoulders are Shift and Start is Enter.
import {
  SMK_A,
  SMK_D,
  SMK_DOWN,
  SMK_ENTER,
  SMK_ESCAPE,
  SMK_LBUTTON,
  SMK_LEFT,
  SMK_P,
  SMK_RIGHT,
  SMK_S,
  SMK_SHIFT,
  SMK_SPACE,
  SMK_UP,
  SMK_W,
  SMK_X,
  SMK_Z,
  SMKST_HIT,
  SMKST_KEEP,
} from "smelt";
import type { Point } from "./maths.ts";
import { sm } from "./system.ts";

export interface Controls {
  /** Each is -1, 0 or 1. */
  readonly direction: Point;
  /** How far a finger or the mouse has been dragged in this frame, if it is down. */
  readonly drag: Point | null;
  readonly fire: boolean;
  readonly focus: boolean;
  readonly bomb: boolean;
  readonly pause: boolean;
  readonly confirm: boolean;
  readonly nextChoice: boolean;
}

let lastPointer: Point = { x: 0, y: 0 };

function hit(...keys: number[]): boolean {
  return keys.some((key) => sm.smGetKeyState(key) === SMKST_HIT);
}

function held(...keys: number[]): boolean {
  return keys.some((key) => [SMKST_HIT, SMKST_KEEP].includes(sm.smGetKeyState(key)));
}

function readDrag(): Point | null {
  if (!held(SMK_LBUTTON)) return null;
  const pointer = sm.smGetMouse2f();
  const from = hit(SMK_LBUTTON) ? pointer : lastPointer;
  lastPointer = pointer;
  return { x: pointer.x - from.x, y: pointer.y - from.y };
}

export function readControls(): Controls {
  const focus = held(SMK_SHIFT, SMK_SPACE);
  return {
    direction: {
      x: Number(held(SMK_RIGHT, SMK_D)) - Number(held(SMK_LEFT, SMK_A)),
      y: Number(held(SMK_DOWN, SMK_S)) - Number(held(SMK_UP, SMK_W)),
    },
    drag: readDrag(),
    // Focusing fires too, since a thumb cannot hold two buttons.
    fire: focus || held(SMK_Z, SMK_LBUTTON),
    focus,
    bomb: hit(SMK_X),
    pause: hit(SMK_ENTER, SMK_ESCAPE, SMK_P),
    confirm: hit(SMK_Z, SMK_ENTER, SMK_SPACE, SMK_LBUTTON),
    nextChoice: hit(SMK_UP, SMK_DOWN, SMK_W, SMK_S),
  };
}
