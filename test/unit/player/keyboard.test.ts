import { describe, expect, test } from "vitest";
import { isInputEvent } from "../../../runner/formats/replay/replay-input.ts";
import { KEY_OF_CODE } from "../../../runner/player/input/key-codes.ts";
import { Keyboard } from "../../../runner/player/input/keyboard.ts";
import { belongsToBrowser, hotkeyOf } from "../../../runner/player/input/keystrokes.ts";
import * as Key from "../../../sdk/protocol/keys.ts";

/** `modifiers` is such as "Control Alt AltGraph". */
function stroke(code, key, modifiers = "") {
  const getModifierState = (name) => modifiers.split(" ").includes(name);
  const [altKey, ctrlKey, metaKey] = ["Alt", "Control", "Meta"].map(getModifierState);
  return { code, key, altKey, ctrlKey, metaKey, getModifierState };
}

/** The events of presses, written "+code key", and releases, written "-code key". */
function eventsOf(...steps) {
  const events = [];
  const keyboard = new Keyboard((event) => events.push(event));
  for (const step of steps) keyboard[step[0] === "+" ? "press" : "release"](stroke(...step.slice(1).split(" ")));
  expect(events.every(isInputEvent)).toBe(true);
  return events;
}

const changes = (events) => events.map(({ key, down }) => (down ? key : -key));
const typed = (events) =>
  String.fromCodePoint(...events.filter(({ down, char }) => down && char).map(({ char }) => char));
const prefixed = (prefix, suffixes) => [...suffixes].map((suffix) => prefix + suffix);

/** Every `code` of the UI Events specification. */
const CODES = [
  ...prefixed("Key", "ABCDEFGHIJKLMNOPQRSTUVWXYZ"),
  ...prefixed("Digit", "0123456789"),
  ...prefixed("Numpad", "0123456789"),
  ...prefixed("Lang", "12345"),
  ...Array.from({ length: 24 }, (_, index) => `F${index + 1}`),
  ...`Backquote Backslash BracketLeft BracketRight Comma Equal IntlBackslash IntlRo IntlYen Minus Period Quote Semicolon
  Slash AltLeft AltRight Backspace CapsLock ContextMenu ControlLeft ControlRight Enter MetaLeft MetaRight ShiftLeft
  ShiftRight Space Tab Convert KanaMode NonConvert Delete End Help Home Insert PageDown PageUp ArrowDown ArrowLeft
  ArrowRight ArrowUp NumLock NumpadAdd NumpadBackspace NumpadClear NumpadClearEntry NumpadComma NumpadDecimal NumpadDivide
  NumpadEnter NumpadEqual NumpadHash NumpadMemoryAdd NumpadMemoryClear NumpadMemoryRecall NumpadMemoryStore
  NumpadMemorySubtract NumpadMultiply NumpadParenLeft NumpadParenRight NumpadStar NumpadSubtract Escape Fn FnLock
  PrintScreen ScrollLock Pause BrowserBack BrowserFavorites BrowserForward BrowserHome BrowserRefresh BrowserSearch
  BrowserStop Eject LaunchApp1 LaunchApp2 LaunchMail MediaPlayPause MediaSelect MediaStop MediaTrackNext
  MediaTrackPrevious Power Sleep AudioVolumeDown AudioVolumeMute AudioVolumeUp WakeUp Hyper Super Turbo Abort Resume
  Suspend Again Copy Cut Find Open Paste Props Select Undo Hiragana Katakana Unidentified`.split(/\s+/),
];

test("every physical key arrives, with a number of its own unless SMELT has one for both of a pair", () => {
  const codesByKey = new Map();
  for (const code of CODES) {
    const [down, up] = changes(eventsOf(`+${code} Unidentified`, `-${code} Unidentified`));
    expect([down > Key.SMK_MBUTTON, up], code).toEqual([true, -down]);
    codesByKey.set(down, [...(codesByKey.get(down) ?? []), code]);
  }
  expect([...codesByKey.values()].filter((codes) => codes.length > 1).sort()).toEqual([
    ["AltLeft", "AltRight"],
    ["Backslash", "IntlBackslash"],
    ["ControlLeft", "ControlRight"],
    ["Enter", "NumpadEnter"],
    ["ShiftLeft", "ShiftRight"],
  ]);
  const reachable = [...KEY_OF_CODE.values(), Key.SMK_LBUTTON, Key.SMK_RBUTTON, Key.SMK_MBUTTON, Key.SMK_OTHER];
  expect(Object.values(Key).filter((key) => !reachable.includes(key))).toEqual([]);
});

test("the cart gets each character, on any layout", () => {
  const presses = ["KeyN ń Alt", "IntlRo ろ", "IntlYen ¥", "NumpadComma ,", "Quote Dead", "KeyE é", "KeyB لا", " 😀"];
  expect(typed(eventsOf(...presses.map((press) => `+${press}`)))).toBe("ńろ¥,éلا😀");
});

test.each([
  ["two keys with one number", ["+Enter Enter", "+NumpadEnter Enter", "-Enter Enter"], [13, 13]],
  [
    "the last of them",
    ["+ShiftLeft Shift", "+ShiftRight Shift", "-ShiftLeft Shift", "-ShiftRight Shift"],
    [16, 16, -16],
  ],
  ["a key with no code", ["+ a", "+ Enter"], [255, -255, 13, -13]],
  ["Print Screen on Windows", ["-PrintScreen PrintScreen"], [44, -44]],
  [
    "a key let go under Command",
    ["+ShiftLeft Shift", "+MetaLeft Meta", "+KeyA a", "-MetaLeft Meta"],
    [16, 91, 65, -91, -65],
  ],
])("presses and releases: %s", (_, steps, expected) => {
  expect(changes(eventsOf(...steps))).toEqual(expected);
});

describe.each([
  ["a Mac", true],
  ["a PC", false],
])("on %s", (_, isMac) => {
  test.each([
    ["KeyN", "ń", "Alt"],
    ["KeyN", "ń", "Alt AltGraph"],
    ["KeyN", "Dead", "Alt"],
    ["KeyN", "~", "Alt"],
    ["KeyP", "π", "Alt"],
    ["KeyM", "µ", "Alt"],
    ["KeyL", "@", "Alt"],
    ["KeyZ", "ż", "Alt"],
    ["Period", "≥", "Alt"],
    ["KeyN", "ń", "AltGraph"],
    ["KeyN", "n", ""],
    ["KeyN", "n", "Alt Meta"],
  ])("%s typing %s with [%s] is no hotkey", (code, key, modifiers) => {
    expect(hotkeyOf(stroke(code, key, modifiers), isMac)).toBeUndefined();
  });
});

test.each([
  ["AltGr on Windows", false, stroke("KeyN", "}", "Control Alt"), undefined],
  ["AltGr that types a Latin letter", false, stroke("KeyN", "n", "Alt AltGraph"), undefined],
  ["Option on a Ukrainian Mac", true, stroke("KeyS", "ы", "Alt"), undefined],
  ["Option that types another letter", true, stroke("KeyB", "n", "Alt"), undefined],
  ["Alt", false, stroke("KeyP", "p", "Alt"), "KeyP"],
  ["Alt with Caps Lock", false, stroke("KeyP", "P", "Alt"), "KeyP"],
  ["Alt on Dvorak, by the letter", false, stroke("KeyR", "p", "Alt"), "KeyP"],
  ["Alt on a Russian layout, by the place", false, stroke("KeyP", "з", "Alt"), "KeyP"],
  ["Control+Option", true, stroke("KeyP", "π", "Control Alt"), "KeyP"],
  ["Control+Option on a dead key, in Firefox", true, stroke("KeyN", "Dead", "Control Alt AltGraph"), "KeyN"],
  ["Option+Enter in Firefox", true, stroke("Enter", "Enter", "Alt AltGraph"), "Enter"],
])("hotkeys: %s", (_, isMac, keystroke, hotkey) => {
  expect(hotkeyOf(keystroke, isMac)).toBe(hotkey);
});

test.each([
  [stroke("Tab", "Tab"), false],
  [stroke("ArrowLeft", "ArrowLeft", "Alt"), false],
  [stroke("KeyQ", "/", "Control Alt AltGraph"), false],
  [stroke("Tab", "Tab", "Control"), true],
  [stroke("KeyC", "c", "Control"), true],
  [stroke("Quote", "Dead"), true],
  [stroke("AudioVolumeUp", "AudioVolumeUp"), true],
])("the browser acts on %j: %s", (keystroke, expected) => {
  expect(belongsToBrowser(keystroke, false)).toBe(expected);
});
