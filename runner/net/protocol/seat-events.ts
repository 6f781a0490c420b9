import { KEY_COUNT, PAD_AXIS_COUNT, PAD_BUTTON_COUNT } from "../../../sdk/protocol/input.ts";
import { type Rule, wholeBetween } from "../../formats/replay/replay-input.ts";

/** One thing that a player did. None names a pad, so a peer has no way to speak for another seat. */
export type SeatEvent =
  | readonly [type: "key", key: number, down: number, char: number, flags: number]
  | readonly [type: "move" | "moveBy", x: number, y: number]
  | readonly [type: "wheel", amount: number]
  | readonly [type: "hover", over: number]
  | readonly [type: "button", button: number, down: number]
  | readonly [type: "axis", axis: number, value: number];

/** Places, turns of the wheel and axes travel as whole numbers of this many to the unit. */
export const STEPS = 128;
export const MOST_STEPS = 10_000_000;

const FLAG = wholeBetween(0, 1);
const DISTANCE = wholeBetween(-MOST_STEPS, MOST_STEPS);

const FIELDS: Readonly<Record<SeatEvent[0], readonly Rule<number>[]>> = {
  key: [wholeBetween(0, KEY_COUNT - 1), FLAG, wholeBetween(0, 0x10ffff), wholeBetween(0, 0xff)],
  move: [DISTANCE, DISTANCE],
  moveBy: [DISTANCE, DISTANCE],
  wheel: [DISTANCE],
  hover: [FLAG],
  button: [wholeBetween(0, PAD_BUTTON_COUNT - 1), FLAG],
  axis: [wholeBetween(0, PAD_AXIS_COUNT - 1), wholeBetween(-STEPS, STEPS)],
};
const FIELDS_BY_TYPE = new Map<unknown, readonly Rule<number>[]>(Object.entries(FIELDS));

export function isSeatEvent(value: unknown): value is SeatEvent {
  if (!Array.isArray(value)) return false;
  const fields = FIELDS_BY_TYPE.get(value[0]);
  return fields?.length === value.length - 1 && fields.every((rule, index) => rule.accepts(value[index + 1]));
}
