import {
  type InputEvent,
  KEY_COUNT,
  PAD_AXIS_COUNT,
  PAD_BUTTON_COUNT,
  PAD_COUNT,
} from "../../../sdk/protocol/input.ts";

/** What the user has set the cart's options to. */
export interface OptionSettings {
  /** Values by key, as the user typed them. For a file, its name. */
  readonly options: ReadonlyMap<string, string>;
  /** The contents of those files, by the same keys. */
  readonly files?: ReadonlyMap<string, Uint8Array>;
}

/** A file for a file option. */
export interface OptionFile {
  readonly name: string;
  readonly data: Uint8Array;
}

/** With the cart and each frame's input, this decides a run completely. */
export interface StartConditions extends OptionSettings {
  /** Of Math.random: an unsigned 32-bit number. */
  readonly seed: number;
  /** What `Date.now()` gives at the start. */
  readonly date: number;
  /** Each key's value as JSON text. */
  readonly saves: ReadonlyMap<string, string>;
  /**
   * The hash of the cart that this run was recorded with, if that was before carts had timers, `performance` and the
   * like. That cart may test for them, so it runs without. An edited one may have come to need them.
   */
  readonly noWebGlobalsFor?: string;
}

export interface FrameInput {
  readonly events: readonly InputEvent[];
  /** Measured seconds, used under FPS_VSYNC and FPS_FREE only; one step of the last fixed rate if absent. */
  readonly delta?: number;
}

export const NO_INPUT: FrameInput = { events: [] };

/** What one field of stored data may hold. */
export interface Rule<T> {
  /** Ends the sentence "It must be …". */
  readonly expected: string;
  accepts(value: unknown): value is T;
}

export function between(least: number, most: number): Rule<number> {
  return {
    expected: `a number from ${least} to ${most}`,
    accepts: (value): value is number => typeof value === "number" && value >= least && value <= most,
  };
}

export function wholeBetween(least: number, most: number): Rule<number> {
  const { accepts } = between(least, most);
  return {
    expected: `a whole number from ${least} to ${most}`,
    accepts: (value): value is number => Number.isInteger(value) && accepts(value),
  };
}

export function optional<T>({ expected, accepts }: Rule<T>): Rule<T | undefined> {
  return { expected, accepts: (value): value is T | undefined => value === undefined || accepts(value) };
}

type EventRules = {
  readonly [Event in InputEvent as Event["type"]]: {
    readonly [Field in Exclude<keyof Event, "type">]: Rule<Event[Field]>;
  };
};

const FLAG: Rule<boolean> = { expected: "true or false", accepts: (value) => typeof value === "boolean" };
const DISTANCE = between(-1e9, 1e9);
const PAD = wholeBetween(0, PAD_COUNT - 1);

const EVENT_RULES: EventRules = {
  key: {
    key: wholeBetween(0, KEY_COUNT - 1),
    down: FLAG,
    char: optional(wholeBetween(0, 0x10ffff)),
    flags: optional(wholeBetween(0, 0xff)),
  },
  move: { x: DISTANCE, y: DISTANCE },
  moveBy: { x: DISTANCE, y: DISTANCE },
  wheel: { amount: DISTANCE },
  hover: { over: FLAG },
  focus: { active: FLAG },
  releaseAll: {},
  quit: {},
  unsharedKeys: {},
  padConnect: { pad: PAD, connected: FLAG },
  padButton: { pad: PAD, button: wholeBetween(0, PAD_BUTTON_COUNT - 1), down: FLAG },
  padAxis: { pad: PAD, axis: wholeBetween(0, PAD_AXIS_COUNT - 1), value: between(-1, 1) },
};

const RULES_BY_TYPE = new Map<unknown, Readonly<Record<string, Rule<unknown>>>>(Object.entries(EVENT_RULES));

export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Why this is no input event, if it is not. The SDK trusts events, so all from outside must pass here. */
export function findEventProblem(event: unknown): string | undefined {
  const rules = isRecord(event) && RULES_BY_TYPE.get(event.type);
  if (!rules) return "this is no known kind of input event";
  for (const [field, { accepts, expected }] of Object.entries(rules)) {
    if (!accepts(event[field])) return `"${field}" of a ${event.type} event must be ${expected}`;
  }
  const hasStrayField = Object.keys(event).some((field) => field !== "type" && !Object.hasOwn(rules, field));
  return hasStrayField ? `a ${event.type} event has a field that does not belong to it` : undefined;
}

export function isInputEvent(event: unknown): event is InputEvent {
  return findEventProblem(event) === undefined;
}
