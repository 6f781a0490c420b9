import type { InputEvent } from "../../../sdk/protocol/input.ts";
import type { FrameInput } from "../../formats/replay/replay-input.ts";

/** Which control an event moves, and the event that puts it back; none if the event itself does. */
function controlOf(event: InputEvent): { control: string; undo: InputEvent | false } | undefined {
  switch (event.type) {
    case "key":
      return { control: `key ${event.key}`, undo: event.down && { type: "key", key: event.key, down: false } };
    case "padButton":
      return { control: `button ${event.pad} ${event.button}`, undo: event.down && { ...event, down: false } };
    case "padAxis":
      return { control: `axis ${event.pad} ${event.axis}`, undo: event.value !== 0 && { ...event, value: 0 } };
    default:
      return undefined;
  }
}

/**
 * The events that hand a run over to a person after `frames`: they let go of what is held there, as no one is holding
 * it now, and give the cart the focus that it has now.
 */
export function handOverEvents(frames: readonly FrameInput[], hasFocus: boolean): InputEvent[] {
  const held = new Map<string, InputEvent>();
  let hadFocus = true;
  for (const event of frames.flatMap((frame) => frame.events)) {
    if (event.type === "focus") hadFocus = event.active;
    const moved = controlOf(event);
    if (moved?.undo) held.set(moved.control, moved.undo);
    else if (moved) held.delete(moved.control);
  }
  return hadFocus === hasFocus ? [...held.values()] : [...held.values(), { type: "focus", active: hasFocus }];
}
