// Turns each seat's input into the console's own events. Every peer does this alike, as part of running a tick.
// docs/online.md gives the rules from a player's side.
import { type InputEvent, PAD_AXIS_COUNT, PAD_COUNT } from "../../sdk/protocol/input.ts";
import * as Key from "../../sdk/protocol/keys.ts";
import * as Pad from "../../sdk/protocol/pad.ts";
import type { SharedMemory } from "../../sdk/protocol/shared-memory.ts";
import type { Entry } from "./protocol/messages.ts";
import { type SeatEvent, STEPS } from "./protocol/seat-events.ts";

/** Which keys and pads the cart has asked about so far. */
export type InputReads = Pick<SharedMemory, "keysRead" | "padsRead">;

/** What a key did when it went down, and so what its release undoes. */
interface KeyPress {
  readonly isKey: boolean;
  readonly button: number | undefined;
}

interface Seat {
  readonly keys: ReadonlyMap<number, KeyPress>;
  readonly buttons: ReadonlySet<number>;
  readonly axes: readonly number[];
  readonly mouse?: { readonly x: number; readonly y: number };
}

const AT_REST: Seat = { keys: new Map(), buttons: new Set(), axes: Array(PAD_AXIS_COUNT).fill(0) };

// The reverse of the keys that pads press. In a cart that reads both, these mean the same as their buttons do.
const MAIN_BUTTONS = new Map<number, number>([
  [Key.SMK_UP, Pad.SMPAD_UP],
  [Key.SMK_DOWN, Pad.SMPAD_DOWN],
  [Key.SMK_LEFT, Pad.SMPAD_LEFT],
  [Key.SMK_RIGHT, Pad.SMPAD_RIGHT],
  [Key.SMK_Z, Pad.SMPAD_A],
  [Key.SMK_X, Pad.SMPAD_B],
]);
/** These may not: to the kit, Enter confirms and Start pauses. */
const OTHER_BUTTONS = new Map<number, number>([
  [Key.SMK_SPACE, Pad.SMPAD_X],
  [Key.SMK_C, Pad.SMPAD_Y],
  [Key.SMK_SHIFT, Pad.SMPAD_LB],
  [Key.SMK_CTRL, Pad.SMPAD_LT],
  [Key.SMK_ESCAPE, Pad.SMPAD_SELECT],
  [Key.SMK_ENTER, Pad.SMPAD_START],
]);
const ALL_BUTTONS = new Map<number, number>([
  ...MAIN_BUTTONS,
  ...OTHER_BUTTONS,
  [Key.SMK_W, Pad.SMPAD_UP],
  [Key.SMK_S, Pad.SMPAD_DOWN],
  [Key.SMK_A, Pad.SMPAD_LEFT],
  [Key.SMK_D, Pad.SMPAD_RIGHT],
]);

/** A cart that reads a guest's pad tells its players apart, and its keys and mouse are then the first player's alone. */
function sharesKeyboard(seat: number, { padsRead }: InputReads): boolean {
  return seat === 0 || padsRead[seat] === 0;
}

function pressOf(seat: number, key: number, reads: InputReads): KeyPress {
  if (!sharesKeyboard(seat, reads)) return { isKey: false, button: ALL_BUTTONS.get(key) };
  const isRead = reads.keysRead[key] !== 0;
  const mayWantPad = seat > 0 || reads.padsRead[seat] !== 0 || !isRead;
  return {
    isKey: true,
    button: (mayWantPad ? MAIN_BUTTONS.get(key) : undefined) ?? (isRead ? undefined : OTHER_BUTTONS.get(key)),
  };
}

/** The seat's pad as the cart sees it. Keys for directions also lean the left stick, which is all that some carts read. */
function padOf({ keys, buttons, axes }: Seat): Pick<Seat, "buttons" | "axes"> {
  const byKeys = [...keys.values()].flatMap(({ button }) => button ?? []);
  const lean = (less: number, more: number): number => Number(byKeys.includes(more)) - Number(byKeys.includes(less));
  const stick = [lean(Pad.SMPAD_LEFT, Pad.SMPAD_RIGHT), lean(Pad.SMPAD_UP, Pad.SMPAD_DOWN)];
  return { buttons: new Set([...buttons, ...byKeys]), axes: axes.map((value, axis) => value || (stick[axis] ?? 0)) };
}

function padChanges(pad: number, from: Seat, to: Seat): InputEvent[] {
  const [before, after] = [padOf(from), padOf(to)];
  const events: InputEvent[] = [];
  for (const button of new Set([...before.buttons, ...after.buttons])) {
    const down = after.buttons.has(button);
    if (down !== before.buttons.has(button)) events.push({ type: "padButton", pad, button, down });
  }
  for (const [axis, value] of after.axes.entries())
    if (value !== before.axes[axis]) events.push({ type: "padAxis", pad, axis, value });
  return events;
}

export class SeatControls {
  /** Replaced and never changed, so that a snapshot can keep it. */
  state: readonly Seat[] = Array(PAD_COUNT).fill(AT_REST);

  constructor(private readonly reads: InputReads) {}

  apply(entry: Entry): InputEvent[] {
    const { seat } = entry;
    if (entry.type === "input") return entry.events.flatMap((event) => this.applyEvent(seat, event));
    if (entry.type === "sit") return [{ type: "padConnect", pad: seat, connected: true }];
    const keysUp = [...this.state[seat].keys.keys()].flatMap((key) => this.applyEvent(seat, ["key", key, 0, 0, 0]));
    const unplugged: InputEvent[] = entry.type === "leave" ? [{ type: "padConnect", pad: seat, connected: false }] : [];
    return [...keysUp, ...this.change(seat, AT_REST), ...unplugged];
  }

  private applyEvent(seat: number, event: SeatEvent): InputEvent[] {
    const { buttons, axes } = this.state[seat];
    if (event[0] === "key") return this.applyKey(seat, event);
    if (event[0] === "axis") return this.change(seat, { axes: axes.with(event[1], event[2] / STEPS) });
    if (event[0] === "button") {
      const others = [...buttons].filter((button) => button !== event[1]);
      return this.change(seat, { buttons: new Set(event[2] ? [...others, event[1]] : others) });
    }
    if (!sharesKeyboard(seat, this.reads)) return [];
    if (event[0] === "wheel") return [{ type: "wheel", amount: event[1] / STEPS }];
    if (event[0] === "hover") return [{ type: "hover", over: event[1] === 1 }];
    const place = { x: event[1] / STEPS, y: event[2] / STEPS };
    this.change(seat, { mouse: event[0] === "move" ? place : undefined });
    return [{ type: event[0], ...place }];
  }

  private applyKey(seat: number, [, key, down, char, flags]: SeatEvent & { 0: "key" }): InputEvent[] {
    const { keys: before, mouse } = this.state[seat];
    const press = before.get(key) ?? (down ? pressOf(seat, key, this.reads) : undefined);
    if (!press) return [];
    const keys = new Map(before).set(key, press);
    if (!down) keys.delete(key);
    const onPad = this.change(seat, { keys });
    if (!press.isKey || (!down && this.state.some((each) => each.keys.get(key)?.isKey))) return onPad;
    // There is one cursor, and a click is where its own player's mouse is.
    const isShared = this.state.some((each, other) => other !== seat && each.mouse);
    const aim: InputEvent[] = key <= Key.SMK_MBUTTON && mouse && isShared ? [{ type: "move", ...mouse }] : [];
    return [...aim, { type: "key", key, down: down === 1, char, flags }, ...onPad];
  }

  private change(seat: number, changes: Partial<Seat>): InputEvent[] {
    const before = this.state[seat];
    this.state = this.state.with(seat, { ...before, ...changes });
    return padChanges(seat, before, this.state[seat]);
  }
}
