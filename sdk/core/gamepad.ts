import { shared } from "../bridge/link.ts";
import { checkCount } from "../bridge/misuse.ts";
import { type InputEvent, KEY_COUNT, PAD_AXIS_COUNT, PAD_BUTTON_COUNT, PAD_COUNT } from "../protocol/input.ts";
import * as Key from "../protocol/keys.ts";
import * as Pad from "../protocol/pad.ts";
import { ButtonStates } from "./button-states.ts";
import { setPadKey } from "./input.ts";

interface PadState {
  readonly player: number;
  connected: boolean;
  readonly buttons: ButtonStates;
  readonly axes: Float64Array;
}

/** How far the left stick must lean to press a direction. */
const STICK_THRESHOLD = 0.5;

const pads: PadState[] = Array.from({ length: PAD_COUNT }, (_, player) => ({
  player,
  connected: false,
  buttons: new ButtonStates(PAD_BUTTON_COUNT),
  axes: new Float64Array(PAD_AXIS_COUNT),
}));

const keyOfButton = new Map<number, number>([
  [Pad.SMPAD_A, Key.SMK_Z],
  [Pad.SMPAD_B, Key.SMK_X],
  [Pad.SMPAD_X, Key.SMK_SPACE],
  [Pad.SMPAD_Y, Key.SMK_C],
  [Pad.SMPAD_LB, Key.SMK_SHIFT],
  [Pad.SMPAD_RB, Key.SMK_SHIFT],
  [Pad.SMPAD_LT, Key.SMK_CTRL],
  [Pad.SMPAD_RT, Key.SMK_CTRL],
  [Pad.SMPAD_SELECT, Key.SMK_ESCAPE],
  [Pad.SMPAD_START, Key.SMK_ENTER],
  [Pad.SMPAD_UP, Key.SMK_UP],
  [Pad.SMPAD_DOWN, Key.SMK_DOWN],
  [Pad.SMPAD_LEFT, Key.SMK_LEFT],
  [Pad.SMPAD_RIGHT, Key.SMK_RIGHT],
]);

let pressesKeys = true;
let keysDown = new Set<number>();
let anyPadUsed = false;

function buttonsDown({ buttons, axes }: PadState): number[] {
  const down = [...buttons.held];
  const [x, y] = [axes[Pad.SMAXIS_LEFTX], axes[Pad.SMAXIS_LEFTY]];
  if (Math.abs(x) >= STICK_THRESHOLD) down.push(x < 0 ? Pad.SMPAD_LEFT : Pad.SMPAD_RIGHT);
  if (Math.abs(y) >= STICK_THRESHOLD) down.push(y < 0 ? Pad.SMPAD_UP : Pad.SMPAD_DOWN);
  return down;
}

function pressMappedKeys(): void {
  const wanted = new Set(pressesKeys ? pads.flatMap(buttonsDown).map((button) => keyOfButton.get(button) ?? 0) : []);
  wanted.delete(0);
  for (const key of keysDown) if (!wanted.has(key)) setPadKey(key, false);
  for (const key of wanted) if (!keysDown.has(key)) setPadKey(key, true);
  keysDown = wanted;
}

/** Losing focus lets go of every key, while a pad may stay as it is. */
export function pressPadKeysAgain(): void {
  keysDown.clear();
  pressMappedKeys();
}

export function applyPadEvent(event: InputEvent): void {
  if (!("pad" in event)) return;
  const pad = pads[event.pad];
  pad.connected = event.type !== "padConnect" || event.connected;
  if (event.type === "padButton") pad.buttons.set(event.button, event.down);
  if (event.type === "padAxis") pad.axes[event.axis] = event.value;
  if (!pad.connected) {
    for (const button of [...pad.buttons.held]) pad.buttons.set(button, false);
    pad.axes.fill(0);
  }
  anyPadUsed = true;
  pressMappedKeys();
}

export function agePads(): void {
  if (anyPadUsed) for (const pad of pads) pad.buttons.age();
}

/**
 * One player's gamepad. Every pad, and the on-screen controls, also press keys, so a keyboard game needs none of this:
 * the direction pad and left stick are the arrows, A is Z, B is X, X is Space, Y is C, the shoulders are Shift, the
 * triggers Ctrl, Start is Enter and Select is Escape.
 */
export class smGamepad {
  readonly #state: PadState;

  /** @param player From 0 to 3. */
  constructor(player = 0) {
    this.#state = pads[checkCount("smGamepad", "player", player, PAD_COUNT - 1)];
  }

  /** Makes an `SMPAD_*` button press this `SMK_*` key on every pad; 0 for no key. */
  static mapButton(button: number, key: number): void {
    checkCount("smGamepad.mapButton", "button", button, PAD_BUTTON_COUNT - 1);
    keyOfButton.set(button, checkCount("smGamepad.mapButton", "key", key, KEY_COUNT - 1));
    pressMappedKeys();
  }

  /** Pass false to stop pads pressing keys, in a game that reads them itself. */
  static setKeyMapping(enabled: boolean): void {
    pressesKeys = enabled;
    pressMappedKeys();
  }

  /** Whether this player has a pad. Browsers reveal one only after a button on it is pressed. */
  isConnected(): boolean {
    return this.#state.connected;
  }

  /** The `SMKST_*` state of an `SMPAD_*` button. */
  getButtonState(button: number): number {
    shared.padsRead[this.#state.player] = 1;
    return this.#state.buttons.states[checkCount("getButtonState", "button", button, PAD_BUTTON_COUNT - 1)];
  }

  /** The position of an `SMAXIS_*` axis, from -1 to 1. */
  getAxis(axis: number): number {
    return this.#state.axes[checkCount("getAxis", "axis", axis, PAD_AXIS_COUNT - 1)];
  }
}
