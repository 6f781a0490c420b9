// What one keystroke means: text, a shortcut of the player's, or one of the browser's.

export type Keystroke = Pick<KeyboardEvent, "code" | "key" | "altKey" | "ctrlKey" | "metaKey" | "getModifierState">;

/** The cart sees these too, but the browser or the system still acts on them. */
const SYSTEM_KEYS = /^(F5|F6|F11|F12|PrintScreen|Eject|Power|Sleep|WakeUp)$|^(Browser|Media|Launch|(Audio)?Volume)/;
/** With Ctrl or Alt, which games use as buttons, these would scroll the page or leave it. */
const NAVIGATION_KEYS = /^(Arrow|Space|Home)/;
/** A letter that a layout such as Russian or Thai has without any modifier. Not π, which Option+P types on a Mac. */
const NON_LATIN_LETTER = /^(?![\p{sc=Latin}\p{sc=Common}π])[\p{L}\p{M}]$/u;

/** The characters of a keystroke. A key that has none has a name, such as "Enter", in their place. */
export function textOf({ key }: Keystroke): string {
  return /^[A-Z][A-Za-z\d]+$/.test(key) ? "" : key;
}

/** Whether the keystroke starts or continues a character that takes several, as an accent's dead key does. */
function isComposing({ key }: Keystroke): boolean {
  return key === "Dead" || key === "Process" || key === "Compose";
}

/** The code that a shortcut's letter or full stop has on a US layout. */
function usCodeOf(text: string): string | undefined {
  if (text === ".") return "Period";
  return /^[a-z]$/i.test(text) ? `Key${text.toUpperCase()}` : undefined;
}

/**
 * The hotkey that a keystroke asks for, as a US layout's `code`; undefined if it types, or lacks the modifiers.
 * These are Alt, or on a Mac, where Option types a character with every letter, Control and Option.
 */
export function hotkeyOf(stroke: Keystroke, isMac: boolean): string | undefined {
  const { code, altKey, ctrlKey, metaKey } = stroke;
  if (!altKey || metaKey) return undefined;
  const text = textOf(stroke);
  const usCode = usCodeOf(text);
  // Firefox on a Mac reports AltGraph whenever Option is down, so there it says nothing.
  if (isMac && ctrlKey) return usCode ?? code;
  // Windows sends AltGr as Ctrl and Alt.
  if (isComposing(stroke) || ctrlKey || (!isMac && stroke.getModifierState("AltGraph"))) return undefined;
  if (text === "") return code;
  if (isMac) return usCode === code ? code : undefined;
  return NON_LATIN_LETTER.test(text) ? code : usCode;
}

/** Whether the browser should still act on a keystroke that the cart gets. */
export function belongsToBrowser(stroke: Keystroke, isMac: boolean): boolean {
  const { code, altKey, ctrlKey, metaKey } = stroke;
  if (code.startsWith("Alt")) return false;
  if (metaKey || SYSTEM_KEYS.test(code) || isComposing(stroke)) return true;
  const typesWithAlt = isMac ? altKey && !ctrlKey : stroke.getModifierState("AltGraph");
  if (typesWithAlt && textOf(stroke) !== "") return false;
  return (ctrlKey || altKey) && !NAVIGATION_KEYS.test(code);
}
