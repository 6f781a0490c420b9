import { expect, test } from "vitest";
import { readPad } from "../../../runner/player/input/pad-layouts.ts";
import { SharedPads } from "../../../runner/player/input/shared-pads.ts";
import { WheelNotches } from "../../../runner/player/input/wheel.ts";
import * as Pad from "../../../sdk/protocol/pad.ts";

const BUTTONS = Object.entries(Pad).filter(([name]) => name.startsWith("SMPAD_"));
const XBOX = { id: "045e-028e-Microsoft X-Box 360 pad", count: 11, axes: [0, 0, -1, 0, 0, -1, 0, 0] };
const BLUETOOTH = { id: "045e-0b13-Xbox Wireless Controller", count: 15, axes: [0, 0, 0, 0, -1, -1, 0, 0] };
const SONY = { id: "054c-09cc-Wireless Controller", count: 13, axes: XBOX.axes };
const DIAL = { id: "0079-0006-Generic USB Joystick", count: 12, axes: [0, 0, 0, 0, 0, 0, 0, 0, 0, 9 / 7] };
const PLAIN = { id: "0810-0001-Twin USB Joystick", count: 12, axes: [0, 0, 0, 0, 0, 0] };

function read({ id, count, axes, mapping = "" }, pressed, moved) {
  const buttons = Array.from({ length: count }, (_, button) => ({ pressed: pressed.includes(button) }));
  return readPad({ id, mapping, buttons, axes: Object.assign([...axes], moved) });
}

test.each([
  [XBOX, [], {}, ""],
  [XBOX, [7], {}, "START"],
  [XBOX, [0, 6, 8, 9], {}, "A LSTICK SELECT"],
  [XBOX, [], { 2: 0, 5: 1, 6: -1, 7: 1 }, "DOWN LEFT RT"],
  [{ ...XBOX, id: "Unknown" }, [7], { 7: -1 }, "START UP"],
  [{ ...XBOX, mapping: "standard" }, [7], {}, "RT"],
  [BLUETOOTH, [3, 11], { 5: 1, 6: 1 }, "LT RIGHT START X"],
  [SONY, [3, 9], { 7: -1 }, "START UP X"],
  [DIAL, [], {}, ""],
  [DIAL, [], { 9: 0 }, ""],
  [DIAL, [9], { 9: -1 }, "START UP"],
  [DIAL, [], { 9: -1 / 7 }, "DOWN RIGHT"],
  [DIAL, [], { 9: 1 }, "LEFT UP"],
  [PLAIN, [0], { 4: 1 }, "A RIGHT"],
])("the pad %j with buttons %j and axes %j presses %s", (pad, pressed, moved, expected) => {
  const { buttons } = read(pad, pressed, moved);
  const down = BUTTONS.filter(([, button]) => buttons[button]).map(([name]) => name.slice("SMPAD_".length));
  expect(down.sort().join(" ")).toBe(expected);
});

test("a raw pad's trigger at rest is not taken for its right stick", () => {
  expect(read(XBOX, [], { 0: 0.5, 4: -0.25 }).axes).toEqual([0.5, 0, 0, -0.25]);
});

test("a button is down while a real pad or the on-screen controls hold it", () => {
  const sent = [];
  const pads = new SharedPads((event) => sent.push(event));
  const [real, touch] = [pads.addSource(), pads.addSource()];
  const button = (number, down, pad = 0) => ({ type: "padButton", pad, button: number, down });
  real(button(0, true));
  touch(button(0, true));
  real(button(0, false));
  real(button(0, true, 1));
  real(button(1, true));
  expect(sent.splice(0)).toEqual([button(0, true), button(0, true, 1), button(1, true)]);
  real({ type: "padConnect", pad: 0, connected: false });
  expect(sent.splice(0).filter(({ type }) => type !== "padAxis")).toEqual([button(1, false)]);
  touch(button(0, false));
  real({ type: "padConnect", pad: 1, connected: false });
  expect(sent).toEqual([button(0, false), { type: "padConnect", pad: 1, connected: false }]);
});

function notchesOf(deltas, gapMs, deltaMode = 0) {
  const wheel = new WheelNotches();
  return deltas.reduce((sum, deltaY, at) => sum + wheel.count({ deltaY, deltaMode, timeStamp: at * gapMs }), 0);
}

test.each([
  [100, 5],
  [120, 5],
  [114, 5],
  [114, 500],
  [102, 50],
  [53, 50],
  [4.000244140625, 5],
  [4, 50],
  [17, 300],
])("ten notches of %d pixels, %d ms apart, count as ten", (pixels, gapMs) => {
  expect(notchesOf(Array(10).fill(-pixels), gapMs)).toBe(10);
});

test("joined notches, lines, parts of a notch and a trackpad count by their distance", () => {
  expect(notchesOf([1140, 200, 360], 50)).toBe(-15);
  expect(notchesOf([3, 1, 6], 50, 1)).toBe(-4);
  expect(notchesOf([1, 2, 4, 4, 9, 30, 60, 60, 20, 8, 4, 2, 1], 16)).toBe(-2);
  expect(notchesOf(Array(16).fill(15), 40)).toBe(-2);
});
