import type { InputEvent } from "../../../sdk/protocol/input.ts";
import * as Key from "../../../sdk/protocol/keys.ts";
import { ConsoleError } from "../../base/errors.ts";
import { findEventProblem } from "../../formats/replay/replay-input.ts";

/** What each key of a US keyboard types, without and with Shift. */
const TYPED_BY_KEY: readonly (readonly [number, string])[] = [
  ...[..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"].map((letter, at) => [Key.SMK_A + at, letter.toLowerCase() + letter] as const),
  ...[...")!@#$%^&*("].map((sign, digit) => [Key.SMK_0 + digit, `${digit}${sign}`] as const),
  [Key.SMK_SPACE, " "],
  [Key.SMK_GRAVE, "`~"],
  [Key.SMK_MINUS, "-_"],
  [Key.SMK_EQUALS, "=+"],
  [Key.SMK_BACKSLASH, "\\|"],
  [Key.SMK_LBRACKET, "[{"],
  [Key.SMK_RBRACKET, "]}"],
  [Key.SMK_SEMICOLON, ";:"],
  [Key.SMK_APOSTROPHE, "'\""],
  [Key.SMK_COMMA, ",<"],
  [Key.SMK_PERIOD, ".>"],
  [Key.SMK_SLASH, "/?"],
  [Key.SMK_ENTER, "\n"],
  [Key.SMK_TAB, "\t"],
  [Key.SMK_BACKSPACE, "\b"],
];

/** Other layouts put their own letters on these keys, so any will do for a character that a US keyboard lacks. */
const FOREIGN_KEY = Key.SMK_GRAVE;

/** The user's side of a cart under test. What you do here reaches the cart with the next frame that you step. */
export class Controls {
  protected pending: readonly InputEvent[] = [];

  /** Holds down `SMK_*` keys or mouse buttons until `release`. */
  press(...keys: number[]): void {
    this.send(...keys.map((key): InputEvent => ({ type: "key", key, down: true })));
  }

  release(...keys: number[]): void {
    this.send(...keys.map((key): InputEvent => ({ type: "key", key, down: false })));
  }

  /** Presses and releases. The cart sees `SMKST_HIT` in the next frame, and `SMKST_RELEASE` in the one after. */
  tap(...keys: number[]): void {
    this.press(...keys);
    this.release(...keys);
  }

  /** Types text as on a US keyboard, with each character in its event's `chcode`. "\n" is Enter and "\b" Backspace. */
  type(text: string): void {
    for (const character of text) {
      const [key, typed] = TYPED_BY_KEY.find(([, typed]) => typed.includes(character)) ?? [FOREIGN_KEY, ""];
      const shift = typed[1] === character ? [Key.SMK_SHIFT] : [];
      this.press(...shift);
      this.send({ type: "key", key, down: true, char: character < " " ? key : character.codePointAt(0) });
      this.release(key, ...shift);
    }
  }

  /** Puts the cursor over the screen, at a place in screen pixels. */
  moveMouse(x: number, y: number): void {
    this.send({ type: "hover", over: true }, { type: "move", x, y });
  }

  /** Moves a grabbed mouse. */
  moveMouseBy(x: number, y: number): void {
    this.send({ type: "moveBy", x, y });
  }

  /** Moves the mouse and taps a button. */
  click(x: number, y: number, button: number = Key.SMK_LBUTTON): void {
    this.moveMouse(x, y);
    this.tap(button);
  }

  /** Turns the wheel; positive is away from the user. */
  wheel(notches: number): void {
    this.send({ type: "wheel", amount: notches });
  }

  /** Plugs a gamepad in, or out. Using a pad also plugs it in. */
  connectPad(connected = true, pad = 0): void {
    this.send({ type: "padConnect", pad, connected });
  }

  /** Holds down an `SMPAD_*` button until `releasePad`. */
  pressPad(button: number, pad = 0): void {
    this.send({ type: "padButton", pad, button, down: true });
  }

  releasePad(button: number, pad = 0): void {
    this.send({ type: "padButton", pad, button, down: false });
  }

  /** Sets an `SMAXIS_*` axis, from -1 to 1. */
  moveAxis(axis: number, value: number, pad = 0): void {
    this.send({ type: "padAxis", pad, axis, value });
  }

  /** Gives the cart focus, or takes it away. */
  focus(active = true): void {
    this.send({ type: "focus", active });
  }

  /** Asks the cart to quit, which its `smQuitFunc` may refuse. */
  quit(): void {
    this.send({ type: "quit" });
  }

  /** Any input, as the console's own events. */
  send(...events: InputEvent[]): void {
    const problem = events.map(findEventProblem).find(Boolean);
    if (problem) throw new ConsoleError(`This input is not possible: ${problem}`);
    this.pending = [...this.pending, ...events.map((event) => ({ ...event }))];
  }
}
