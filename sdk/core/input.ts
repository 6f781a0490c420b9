import { connect } from "../bridge/host.ts";
import { shared } from "../bridge/link.ts";
import { checkNumber, wrongArgument } from "../bridge/misuse.ts";
import {
  INPUT_KEYDOWN,
  INPUT_KEYUP,
  INPUT_MBUTTONDOWN,
  INPUT_MBUTTONUP,
  INPUT_MOUSEMOVE,
  INPUT_MOUSEWHEEL,
  SMINP_ALT,
  SMINP_CAPSLOCK,
  SMINP_CTRL,
  SMINP_NUMLOCK,
  SMINP_REPEAT,
  SMINP_SCROLLLOCK,
  SMINP_SHIFT,
} from "../protocol/constants.ts";
import { type InputEvent, KEY_COUNT } from "../protocol/input.ts";
import { SMK_ALT, SMK_CTRL, SMK_MBUTTON, SMK_SHIFT } from "../protocol/keys.ts";
import { WINDOW_CALLS } from "../protocol/tables/core-calls.ts";
import { ButtonStates } from "./button-states.ts";
import type { smInpEvent } from "./types.ts";

/** The keyboard and the mouse. A touch counts as the mouse. */
export interface InputFunctions {
  /** Whether an `SMK_*` key or mouse button is pressed, as an `SMKST_*`. A tap between frames is a hit, then a release. */
  smGetKeyState(key: number): number;
  /** The last key or mouse button that went down in this frame, or 0. */
  smGetKey(): number;
  /** Takes the oldest of this frame's events, or gives null when none is left. */
  smGetInpEvent(): smInpEvent | null;
  /** Where the mouse is, in screen pixels. While it is grabbed, it can go past the edges. */
  smGetMouse2f(): { x: number; y: number };
  /**
   * Sets what `smGetMouse2f` reports. A page cannot move the real cursor, so this lasts until the mouse next moves,
   * unless it is grabbed: then movement counts from here.
   */
  smSetMouse2f(x: number, y: number): void;
  /** Hides the cursor and keeps it in the game, for mouse look. It starts at the next click, and Esc breaks out. */
  smSetMouseGrab(enabled: boolean): void;
  /** Notches that the wheel turned in this frame, positive away from the user. */
  smGetWheel(): number;
  /** Whether the cursor is over the screen. */
  smIsMouseOver(): boolean;
}

/** Events pile up while a cart is suspended. */
const MAX_QUEUED = 4096;
const LOCK_FLAGS = SMINP_CAPSLOCK | SMINP_SCROLLLOCK | SMINP_NUMLOCK;

const host = connect(WINDOW_CALLS);
const keys = new ButtonStates(KEY_COUNT);
const { states } = keys;
const { keysRead } = shared;
const queue: smInpEvent[] = [];
let mouseX = 0;
let mouseY = 0;
let mouseIsOver = false;
let wheel = 0;
let lastKey = 0;
let locks = 0;
/** What the keyboard and the mouse hold down, and what pads do. A key is down while it is in either. */
const heldDirectly = new Set<number>();
const heldByPads = new Set<number>();
let sharesKeys = true;

function enqueue(type: number, details: Partial<smInpEvent> = {}): void {
  const { held } = keys;
  const modifiers =
    (held.has(SMK_SHIFT) ? SMINP_SHIFT : 0) |
    (held.has(SMK_CTRL) ? SMINP_CTRL : 0) |
    (held.has(SMK_ALT) ? SMINP_ALT : 0);
  const flag = modifiers | locks | (details.flag ?? 0);
  if (queue.length >= MAX_QUEUED) queue.shift();
  queue.push({ type, sccode: 0, chcode: 0, wheel: 0, x: mouseX, y: mouseY, ...details, flag });
}

function setKey(key: number, down: boolean, chcode = 0): void {
  const changed = keys.set(key, down);
  const isButton = key <= SMK_MBUTTON;
  if (!changed && (!down || isButton)) return;
  if (down) lastKey = key;
  const [downType, upType] = isButton ? [INPUT_MBUTTONDOWN, INPUT_MBUTTONUP] : [INPUT_KEYDOWN, INPUT_KEYUP];
  enqueue(down ? downType : upType, { sccode: key, chcode, flag: changed ? 0 : SMINP_REPEAT });
}

function setDirectKey(key: number, down: boolean, chcode?: number): void {
  if (down) heldDirectly.add(key);
  else heldDirectly.delete(key);
  if (down || !(sharesKeys && heldByPads.has(key))) setKey(key, down, chcode);
}

export function setPadKey(key: number, down: boolean): void {
  if (down) heldByPads.add(key);
  else heldByPads.delete(key);
  const isHeldAnyway = down ? keys.held.has(key) : heldDirectly.has(key);
  if (!(sharesKeys && isHeldAnyway)) setKey(key, down);
}

export function releaseAllKeys(): void {
  heldDirectly.clear();
  heldByPads.clear();
  for (const key of [...keys.held]) setKey(key, false);
}

function moveMouse(x: number, y: number): void {
  mouseX = x;
  mouseY = y;
  enqueue(INPUT_MOUSEMOVE);
}

export function applyInputEvent(event: InputEvent): void {
  switch (event.type) {
    case "key":
      locks = (event.flags ?? 0) & LOCK_FLAGS;
      setDirectKey(event.key, event.down, event.char);
      break;
    case "move":
      moveMouse(event.x, event.y);
      break;
    case "moveBy":
      moveMouse(mouseX + event.x, mouseY + event.y);
      break;
    case "wheel":
      wheel += event.amount;
      enqueue(INPUT_MOUSEWHEEL, { wheel: event.amount });
      break;
    case "hover":
      mouseIsOver = event.over;
      break;
    case "releaseAll":
      for (const key of [...keys.held]) setDirectKey(key, false);
      break;
    case "unsharedKeys":
      sharesKeys = false;
      break;
  }
}

export function ageInput(): void {
  keys.age();
  queue.length = wheel = lastKey = 0;
}

export const inputFunctions: InputFunctions = {
  smGetKeyState(key) {
    const state: number | undefined = states[key];
    if (typeof state !== "number") throw wrongArgument("smGetKeyState", "key", "one of the SMK_* constants", key);
    keysRead[key] = 1;
    return state;
  },
  smGetKey: () => lastKey,
  smGetInpEvent: () => queue.shift() ?? null,
  smGetMouse2f: () => ({ x: mouseX, y: mouseY }),
  smSetMouse2f(x, y) {
    mouseX = checkNumber("smSetMouse2f", "x", x);
    mouseY = checkNumber("smSetMouse2f", "y", y);
  },
  smSetMouseGrab: (enabled) => host.smSetMouseGrab({ enabled }),
  smGetWheel: () => wheel,
  smIsMouseOver: () => mouseIsOver,
};
