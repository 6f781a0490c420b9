import { SMINP_CAPSLOCK, SMINP_NUMLOCK, SMINP_SCROLLLOCK } from "../../../sdk/protocol/constants.ts";
import type { InputEvent } from "../../../sdk/protocol/input.ts";
import { SMK_OTHER } from "../../../sdk/protocol/keys.ts";
import { KEY_OF_CODE } from "./key-codes.ts";
import { type Keystroke, textOf } from "./keystrokes.ts";

export function lockFlagsOf(event: Pick<Keystroke, "getModifierState">): number {
  return (
    (event.getModifierState("CapsLock") ? SMINP_CAPSLOCK : 0) |
    (event.getModifierState("ScrollLock") ? SMINP_SCROLLLOCK : 0) |
    (event.getModifierState("NumLock") ? SMINP_NUMLOCK : 0)
  );
}

function keyOf({ code, key }: Pick<Keystroke, "code" | "key">): number {
  return KEY_OF_CODE.get(code) ?? KEY_OF_CODE.get(key) ?? SMK_OTHER;
}

/** Turns keystrokes into the cart's key events. Where two physical keys share a number, it is down while either is. */
export class Keyboard {
  /** The number of each physical key that is down, by its code. */
  private readonly held = new Map<string, number>();

  constructor(private readonly send: (event: InputEvent) => void) {}

  /** Whether the keys now down may be a browser's shortcut that reloads, closes or leaves the page. */
  get mayLeavePage(): boolean {
    return [...this.held.keys()].some((code) => /^(Control|Meta|OS|Alt|Browser|F5$)/.test(code));
  }

  press(stroke: Keystroke): void {
    const key = keyOf(stroke);
    this.held.set(stroke.code, key);
    // One key can type several characters, as the Arabic lam-alef does.
    for (const character of textOf(stroke) || "\0") {
      this.send({ type: "key", key, down: true, char: character.codePointAt(0), flags: lockFlagsOf(stroke) });
    }
    // Keys with no code cannot be told apart, so their releases cannot be matched.
    if (stroke.code === "" || stroke.code === "Unidentified") this.release(stroke);
  }

  release(stroke: Keystroke): void {
    // Windows reports only the release of Print Screen.
    if (stroke.code === "PrintScreen" && !this.held.has(stroke.code)) this.press(stroke);
    const flags = lockFlagsOf(stroke);
    this.letGo(stroke.code, keyOf(stroke), textOf(stroke).codePointAt(0) ?? 0, flags);
    if (stroke.key !== "Meta") return;
    // macOS reports no release of a key that came up while Command was held. Modifiers are always reported.
    for (const [code, key] of this.held) if (!/^(Shift|Control|Alt|Meta)/.test(code)) this.letGo(code, key, 0, flags);
  }

  releaseAll(): void {
    this.held.clear();
    this.send({ type: "releaseAll" });
  }

  private letGo(code: string, key: number, char: number, flags: number): void {
    this.held.delete(code);
    if (![...this.held.values()].includes(key)) this.send({ type: "key", key, down: false, char, flags });
  }
}
