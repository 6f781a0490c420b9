import * as Key from "../../../sdk/protocol/keys.ts";

function run(prefix: string, suffixes: Iterable<string | number>, firstKey: number): [string, number][] {
  return [...suffixes].map((suffix, index) => [`${prefix}${suffix}`, firstKey + index]);
}

const DIGITS = "0123456789";

/** The SMK_* key of each `KeyboardEvent.code`. Both name physical positions. */
export const KEY_OF_CODE: ReadonlyMap<string, number> = new Map([
  ...run("Key", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", Key.SMK_A),
  ...run("Digit", DIGITS, Key.SMK_0),
  ...run("Numpad", DIGITS, Key.SMK_NUMPAD0),
  ...run("F", [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12], Key.SMK_F1),
  ...run("Arrow", ["Left", "Up", "Right", "Down"], Key.SMK_LEFT),
  ...Object.entries({
    Escape: Key.SMK_ESCAPE,
    Backspace: Key.SMK_BACKSPACE,
    Tab: Key.SMK_TAB,
    Enter: Key.SMK_ENTER,
    NumpadEnter: Key.SMK_ENTER,
    Space: Key.SMK_SPACE,
    ShiftLeft: Key.SMK_SHIFT,
    ShiftRight: Key.SMK_SHIFT,
    ControlLeft: Key.SMK_CTRL,
    ControlRight: Key.SMK_CTRL,
    AltLeft: Key.SMK_ALT,
    AltRight: Key.SMK_ALT,
    MetaLeft: Key.SMK_LWIN,
    MetaRight: Key.SMK_RWIN,
    ContextMenu: Key.SMK_APPS,
    Pause: Key.SMK_PAUSE,
    CapsLock: Key.SMK_CAPSLOCK,
    NumLock: Key.SMK_NUMLOCK,
    ScrollLock: Key.SMK_SCROLLLOCK,
    PageUp: Key.SMK_PGUP,
    PageDown: Key.SMK_PGDN,
    Home: Key.SMK_HOME,
    End: Key.SMK_END,
    Insert: Key.SMK_INSERT,
    Delete: Key.SMK_DELETE,
    Backquote: Key.SMK_GRAVE,
    Minus: Key.SMK_MINUS,
    Equal: Key.SMK_EQUALS,
    Backslash: Key.SMK_BACKSLASH,
    IntlBackslash: Key.SMK_BACKSLASH,
    BracketLeft: Key.SMK_LBRACKET,
    BracketRight: Key.SMK_RBRACKET,
    Semicolon: Key.SMK_SEMICOLON,
    Quote: Key.SMK_APOSTROPHE,
    Comma: Key.SMK_COMMA,
    Period: Key.SMK_PERIOD,
    Slash: Key.SMK_SLASH,
    NumpadMultiply: Key.SMK_MULTIPLY,
    NumpadDivide: Key.SMK_DIVIDE,
    NumpadAdd: Key.SMK_ADD,
    NumpadSubtract: Key.SMK_SUBTRACT,
    NumpadDecimal: Key.SMK_DECIMAL,
  }),
]);
