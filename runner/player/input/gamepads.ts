import { type InputEvent, PAD_AXIS_COUNT, PAD_BUTTON_COUNT, PAD_COUNT } from "../../../sdk/protocol/input.ts";
import type { InputSink } from "../types.ts";
import { type PadState, readPad } from "./pad-layouts.ts";

/** A stick at rest wanders this far. */
const DEAD_ZONE = 0.12;
/** Coarse steps keep a trembling thumb from filling the replay. */
const AXIS_STEPS = 128;

const AT_REST: PadState = { buttons: Array(PAD_BUTTON_COUNT).fill(false), axes: Array(PAD_AXIS_COUNT).fill(0) };

function steadied(value: number): number {
  return Math.abs(value) > DEAD_ZONE ? Math.round(Math.min(Math.max(value, -1), 1) * AXIS_STEPS) / AXIS_STEPS : 0;
}

function stateOf(pad: Gamepad): PadState {
  const { buttons, axes } = readPad(pad);
  return { buttons, axes: axes.map(steadied) };
}

function changesOf(pad: number, before: PadState | undefined, after: PadState | undefined): InputEvent[] {
  const events: InputEvent[] = !before === !after ? [] : [{ type: "padConnect", pad, connected: !before }];
  const { buttons, axes } = before ?? AT_REST;
  after?.buttons.forEach((down, button) => {
    if (down !== buttons[button]) events.push({ type: "padButton", pad, button, down });
  });
  after?.axes.forEach((value, axis) => {
    if (value !== axes[axis]) events.push({ type: "padAxis", pad, axis, value });
  });
  return events;
}

function connectedPads(): Gamepad[] {
  try {
    return navigator.getGamepads().flatMap((pad) => (pad?.connected ? [pad] : []));
  } catch {
    // An insecure page has no such function, and a frame's permissions may forbid it.
    return [];
  }
}

/** Polls while any pad is connected. Each takes the first free player's seat, and keeps it until it is unplugged. */
export function watchGamepads({ send, signal }: InputSink): void {
  const seats: (number | undefined)[] = Array.from({ length: PAD_COUNT }, () => undefined);
  const states: (PadState | undefined)[] = [];
  let request = 0;

  function poll(): void {
    const pads = connectedPads();
    seats.forEach((index, seat) => {
      const pad = pads.find((each) => (index === undefined ? !seats.includes(each.index) : each.index === index));
      const state = pad && stateOf(pad);
      for (const event of changesOf(seat, states[seat], state)) send(event);
      seats[seat] = pad?.index;
      states[seat] = state;
    });
    cancelAnimationFrame(request);
    if (pads.length > 0 && !signal.aborted) request = requestAnimationFrame(poll);
  }

  window.addEventListener("gamepadconnected", poll, { signal });
  request = requestAnimationFrame(poll);
}
