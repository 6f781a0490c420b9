// A pad whose `mapping` is not "standard" comes with its driver's own numbering. This guesses it from the pad's name and
// its counts of buttons and axes.

import { PAD_BUTTON_COUNT } from "../../../sdk/protocol/input.ts";
import { SMPAD_DOWN, SMPAD_LEFT, SMPAD_LT, SMPAD_RIGHT, SMPAD_RT, SMPAD_UP } from "../../../sdk/protocol/pad.ts";

export type RawPad = Pick<Gamepad, "id" | "mapping" | "buttons" | "axes">;

/** In the standard layout's order. */
export interface PadState {
  readonly buttons: readonly boolean[];
  readonly axes: readonly number[];
}

interface Layout {
  /** The pad's own number for each SMPAD_* button, or NONE. */
  readonly buttons: readonly number[];
  /** The same for each SMAXIS_* axis. */
  readonly axes: readonly number[];
  /** The axes of the left and right triggers, which rest at -1. */
  readonly triggers?: readonly [left: number, right: number];
  /** The direction pad as two axes. */
  readonly hat?: readonly [x: number, y: number];
  /** The direction pad as one axis, which goes clockwise from -1 for up to 1 for up and left, and rests above 1. */
  readonly dial?: number;
}

const NONE = -1;
const IN_ORDER = Array.from({ length: PAD_BUTTON_COUNT }, (_, button) => button);
const STANDARD: Layout = { buttons: IN_ORDER, axes: [0, 1, 2, 3] };
/** As Linux's drivers number them. */
const XBOX: Layout = {
  buttons: [0, 1, 2, 3, 4, 5, NONE, NONE, 6, 7, 9, 10, 13, 14, 11, 12],
  axes: [0, 1, 3, 4],
  triggers: [2, 5],
  hat: [6, 7],
};
const XBOX_BLUETOOTH: Layout = {
  buttons: [0, 1, 3, 4, 6, 7, NONE, NONE, 10, 11, 13, 14],
  axes: [0, 1, 2, 3],
  triggers: [5, 4],
  hat: [6, 7],
};
const PLAYSTATION: Layout = {
  buttons: [0, 1, 3, 2, 4, 5, 6, 7, 8, 9, 11, 12, 13, 14, 15, 16],
  axes: [0, 1, 3, 4],
  hat: [6, 7],
};
const DIAL_AXIS = 9;
/** Above 0, as browsers report 0 for a trigger that has not moved yet. */
const PRESSED = 0.3;

function layoutOf({ id, mapping, buttons, axes }: RawPad): Layout {
  if (mapping === "standard") return STANDARD;
  const withoutDirections = IN_ORDER.slice(0, SMPAD_UP);
  if (axes.length > DIAL_AXIS) return { buttons: withoutDirections, axes: [0, 1, 2, 5], dial: DIAL_AXIS };
  if (axes.length >= 6 && /054c|sony|playstation|dual(shock|sense)/i.test(id)) return PLAYSTATION;
  if (axes.length >= 6 && /xbox wireless/i.test(id) && buttons.length >= 15) return XBOX_BLUETOOTH;
  if ((axes.length >= 6 && /045e|x-?box/i.test(id)) || (axes.length === 8 && buttons.length <= 11)) return XBOX;
  if (axes.length < 6 || buttons.length >= PAD_BUTTON_COUNT) return STANDARD;
  return { buttons: withoutDirections, axes: [0, 1, 2, 3], hat: [axes.length - 2, axes.length - 1] };
}

/** The direction that a dial points in, with 0 for the centre of each axis. */
function dialDirection(value: number): [x: number, y: number] {
  const eighths = (value + 1) * 3.5;
  if (eighths > 7.25 || Math.abs(eighths - Math.round(eighths)) > 0.25) return [0, 0];
  return [Math.sin((eighths * Math.PI) / 4), -Math.cos((eighths * Math.PI) / 4)];
}

export function readPad(pad: RawPad): PadState {
  const layout = layoutOf(pad);
  const axis = (index = NONE): number => pad.axes[index] ?? 0;
  const [x, y] = layout.dial ? dialDirection(axis(layout.dial)) : [axis(layout.hat?.[0]), axis(layout.hat?.[1])];
  const fromAxes: Readonly<Record<number, number>> = {
    [SMPAD_LT]: axis(layout.triggers?.[0]),
    [SMPAD_RT]: axis(layout.triggers?.[1]),
    [SMPAD_UP]: -y,
    [SMPAD_DOWN]: y,
    [SMPAD_LEFT]: -x,
    [SMPAD_RIGHT]: x,
  };
  return {
    buttons: IN_ORDER.map((button) => pad.buttons[layout.buttons[button]]?.pressed || fromAxes[button] > PRESSED),
    axes: layout.axes.map((index) => axis(index)),
  };
}
