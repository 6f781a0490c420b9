import type { InputEvent } from "../../../sdk/protocol/input.ts";

const MAX_QUEUED = 512;

/** Names the state that an event sets, or nothing for one that only happens. */
function slotOf(event: InputEvent): string | undefined {
  switch (event.type) {
    case "key":
      return `key ${event.key}`;
    case "padConnect":
      return `pad ${event.pad}`;
    case "padButton":
      return `pad ${event.pad} button ${event.button}`;
    case "padAxis":
      return `pad ${event.pad} axis ${event.axis}`;
    case "moveBy":
    case "wheel":
      return undefined;
    default:
      return event.type;
  }
}

/** Whether an event leaves its slot as it is when a cart starts. */
function isAtRest(event: InputEvent): boolean {
  if ("down" in event) return !event.down;
  if (event.type === "padConnect") return !event.connected;
  return event.type === "focus" || event.type === "releaseAll" || event.type === "quit";
}

/** The user's input between two frames, and what they are holding now. */
export class InputQueue {
  private queue: InputEvent[] = [];
  private readonly held = new Map<string, InputEvent>();
  private hasFocus = true;

  /** Whether something is waiting that a suspended cart must hear of. */
  get wakesCart(): boolean {
    return this.queue.some((event) => event.type === "focus" || event.type === "quit");
  }

  push(event: InputEvent): void {
    this.track(event);
    const last = this.queue.at(-1);
    if (event.type === "move" && last?.type === "move") this.queue.pop();
    if (event.type === "moveBy" && last?.type === "moveBy") {
      this.queue[this.queue.length - 1] = { type: "moveBy", x: last.x + event.x, y: last.y + event.y };
    } else if (this.queue.push(event) > MAX_QUEUED) this.collapse();
  }

  take(): InputEvent[] {
    return this.queue.splice(0);
  }

  /** Keeps only where things ended up, so that keys tapped during a pause do nothing. */
  collapse(): void {
    const slots = this.queue.map(slotOf);
    this.queue = this.queue.filter((_, index) => slots[index] && slots.lastIndexOf(slots[index]) === index);
  }

  /** For a new cart, which starts with focus and nothing held. */
  restart(): void {
    this.hasFocus = true;
    this.queue = [...this.held.values()];
  }

  /** After a jump in time, the timeline lets go of what was held then. This presses what is held now. */
  resynchronise(): void {
    this.queue = [{ type: "focus", active: this.hasFocus }, ...this.held.values()];
  }

  private track(event: InputEvent): void {
    if (event.type === "focus") this.hasFocus = event.active;
    if (event.type === "releaseAll" || (event.type === "focus" && !event.active)) this.forget("key");
    if (event.type === "padConnect" && !event.connected) this.forget(`pad ${event.pad}`);
    const slot = slotOf(event);
    if (slot === undefined) return;
    if (isAtRest(event)) this.held.delete(slot);
    else this.held.set(slot, event);
  }

  private forget(prefix: string): void {
    for (const slot of this.held.keys()) if (slot.startsWith(prefix)) this.held.delete(slot);
  }
}
