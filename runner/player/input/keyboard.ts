import { SMINP_CAPSLOCK, SMINP_NUMLOCK, SMINP_SCROLLLOCK } from "../../../sdk/protocol/constants.ts";
import { KEY_OF_CODE } from "./key-codes.ts";
import type { InputSink } from "./sink.ts";

/** The cart sees these too, but the browser still acts on them. */
const BROWSER_KEYS = /^(Tab|F5|F6|F11|F12)$/;
/** These scroll the page even with Ctrl, which games use as a button. */
const SCROLLING_KEYS = /^(Arrow|Space)/;

export function lockFlagsOf(event: KeyboardEvent | MouseEvent): number {
  return (
    (event.getModifierState("CapsLock") ? SMINP_CAPSLOCK : 0) |
    (event.getModifierState("ScrollLock") ? SMINP_SCROLLLOCK : 0) |
    (event.getModifierState("NumLock") ? SMINP_NUMLOCK : 0)
  );
}

/** Keys that type nothing have a name, such as "Enter", in place of a character. */
function charOf({ key }: KeyboardEvent): number {
  return [...key].length === 1 ? (key.codePointAt(0) ?? 0) : 0;
}

function belongsToBrowser(event: KeyboardEvent): boolean {
  if (event.code.startsWith("Alt")) return false;
  if (event.metaKey || event.altKey || BROWSER_KEYS.test(event.code)) return true;
  return event.ctrlKey && !SCROLLING_KEYS.test(event.code);
}

/** Sends the keys pressed while `element` itself has the focus. */
export function watchKeyboard(element: HTMLElement, { send, signal }: InputSink): void {
  const heldCodes = new Set<string>();

  function releaseAll(): void {
    heldCodes.clear();
    send({ type: "releaseAll" });
  }

  function onKey(event: KeyboardEvent): void {
    const key = KEY_OF_CODE.get(event.code);
    if (key === undefined || event.target !== element || event.defaultPrevented) return;
    if (!belongsToBrowser(event)) event.preventDefault();
    const down = event.type === "keydown";
    if (down) heldCodes.add(event.code);
    else heldCodes.delete(event.code);
    const isTwinHeld = !down && [...heldCodes].some((code) => KEY_OF_CODE.get(code) === key);
    if (!isTwinHeld) send({ type: "key", key, down, char: charOf(event), flags: lockFlagsOf(event) });
    // macOS reports no release of a key that came up while Command was held.
    if (!down && event.key === "Meta") releaseAll();
  }

  element.addEventListener("keydown", onKey, { signal });
  element.addEventListener("keyup", onKey, { signal });
  element.addEventListener("blur", releaseAll, { signal });
}
