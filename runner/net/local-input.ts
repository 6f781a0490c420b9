import type { InputEvent } from "../../sdk/protocol/input.ts";
import { isInputEvent } from "../formats/replay/replay-input.ts";
import { NET } from "./protocol/limits.ts";
import { MOST_STEPS, type SeatEvent, STEPS } from "./protocol/seat-events.ts";

/** Past this, only what lets go of something is still queued. */
const MAX_QUEUED = 512;

function clamped(steps: number): number {
  // Adding 0 turns -0, which JSON would not carry, into 0.
  return Math.min(Math.max(Math.round(steps), -MOST_STEPS), MOST_STEPS) + 0;
}

function isAtRest(event: SeatEvent): boolean {
  return (event[0] === "key" || event[0] === "button" || event[0] === "axis") && event[2] === 0;
}

/** What this peer's user has done since its last tick. Every pad of theirs is their seat's pad. */
export class LocalInput {
  private queue: SeatEvent[] = [];
  /** The last event of each control that is not at rest. */
  private readonly held = new Map<string, SeatEvent>();

  /** Focus and quitting are one person's affair, and never reach a shared cart. */
  push(event: InputEvent): void {
    if (!isInputEvent(event)) return;
    switch (event.type) {
      case "key":
        this.hold(["key", event.key, Number(event.down), event.char ?? 0, event.flags ?? 0]);
        break;
      case "padButton":
        this.hold(["button", event.button, Number(event.down)]);
        break;
      case "padAxis":
        this.queue = this.queue.filter(([type, axis]) => type !== "axis" || axis !== event.axis);
        this.hold(["axis", event.axis, clamped(event.value * STEPS)]);
        break;
      case "move":
        if (this.queue.at(-1)?.[0] === "move") this.queue.pop();
        this.hold(["move", clamped(event.x * STEPS), clamped(event.y * STEPS)]);
        break;
      case "moveBy":
        this.moveBy(event.x * STEPS, event.y * STEPS);
        break;
      case "wheel":
        this.enqueue(["wheel", clamped(event.amount * STEPS)]);
        break;
      case "hover":
        this.hold(["hover", Number(event.over)]);
        break;
      case "padConnect":
        if (!event.connected) this.letGo("button", "axis");
        break;
      case "focus":
        if (!event.active) this.letGo("key");
        break;
      case "releaseAll":
        this.letGo("key");
        break;
    }
  }

  /** For a page that is out of sight, where nothing tells of a release. */
  letGoOfAll(): void {
    this.letGo("key", "button", "axis");
  }

  /** As much as one tick carries. */
  take(): SeatEvent[] {
    return this.queue.splice(0, NET.eventsPerTick);
  }

  /** A seat starts with nothing held, so until it is taken, this keeps only the presses of what is held now. */
  restart(): void {
    this.queue = [...this.held.values()];
  }

  private moveBy(x: number, y: number): void {
    const last = this.queue.at(-1);
    if (last?.[0] === "moveBy")
      this.queue[this.queue.length - 1] = ["moveBy", clamped(last[1] + x), clamped(last[2] + y)];
    else this.enqueue(["moveBy", clamped(x), clamped(y)]);
  }

  private hold(event: SeatEvent): void {
    const control = event[0] === "move" || event[0] === "hover" ? event[0] : `${event[0]} ${event[1]}`;
    if (isAtRest(event)) {
      if (this.held.delete(control)) this.queue.push(event);
    } else if (this.enqueue(event)) this.held.set(control, event);
  }

  private letGo(...types: SeatEvent[0][]): void {
    for (const [type, control] of this.held.values()) {
      if (!types.includes(type)) continue;
      if (type === "key") this.hold([type, control, 0, 0, 0]);
      else if (type === "button" || type === "axis") this.hold([type, control, 0]);
    }
  }

  private enqueue(event: SeatEvent): boolean {
    return this.queue.length < MAX_QUEUED && this.queue.push(event) > 0;
  }
}
