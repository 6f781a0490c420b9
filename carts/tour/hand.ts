import * as S from "smelt";
import { HEIGHT, isInside, STAGE, sm, WIDTH } from "./screen.ts";

/** What a page is played with: the mouse, a finger, W A S D or a stick. Its place is on the page's own screen. */
export interface Hand {
  x: number;
  y: number;
  isDown: boolean;
  /** Whether it went down in this frame. */
  isHit: boolean;
  /** Until someone moves it, it moves by itself. */
  isWandering: boolean;
}

const SPEED = 360;

// The direction pad turns pages and the stick moves the hand, so they cannot both be the arrow keys.
S.smGamepad.setKeyMapping(false);
export const pad = new S.smGamepad();
export const hand: Hand = { x: WIDTH / 2, y: HEIGHT / 2, isDown: false, isHit: false, isWandering: true };

let lastMouse = sm.smGetMouse2f();

export const isDown = (state: number): boolean => state === S.SMKST_HIT || state === S.SMKST_KEEP;
const key = (code: number): number => Number(isDown(sm.smGetKeyState(code)));

function moveTo(x: number, y: number): void {
  hand.x = Math.min(Math.max(x, 0), WIDTH - 1);
  hand.y = Math.min(Math.max(y, 0), HEIGHT - 1);
}

export function updateHand(): void {
  const mouse = sm.smGetMouse2f();
  const isOnStage = isInside(mouse, STAGE);
  const click = isOnStage ? sm.smGetKeyState(S.SMK_LBUTTON) : S.SMKST_NONE;
  const buttons = [click, sm.smGetKeyState(S.SMK_SPACE), pad.getButtonState(S.SMPAD_A)];
  hand.isDown = buttons.some(isDown);
  hand.isHit = buttons.includes(S.SMKST_HIT);

  const across = key(S.SMK_D) - key(S.SMK_A) + pad.getAxis(S.SMAXIS_LEFTX);
  const down = key(S.SMK_S) - key(S.SMK_W) + pad.getAxis(S.SMAXIS_LEFTY);
  const isPointing = isOnStage && (isDown(click) || mouse.x !== lastMouse.x || mouse.y !== lastMouse.y);
  lastMouse = mouse;
  if (isPointing || across !== 0 || down !== 0) hand.isWandering = false;

  const seconds = sm.smGetDelta();
  const time = sm.smGetTime() / 1000;
  if (isPointing) moveTo(mouse.x - STAGE.x, mouse.y - STAGE.y);
  else if (!hand.isWandering) moveTo(hand.x + across * SPEED * seconds, hand.y + down * SPEED * seconds);
  else {
    const [x, y] = [WIDTH * (0.5 + 0.36 * Math.sin(time * 0.6)), HEIGHT * (0.5 + 0.3 * Math.sin(time * 0.95))];
    moveTo(hand.x + (x - hand.x) * 4 * seconds, hand.y + (y - hand.y) * 4 * seconds);
  }
}
