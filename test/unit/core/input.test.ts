import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { loadCart } from "smelt-console/test";
import { expect, test } from "vitest";
import * as C from "../../../sdk/protocol/constants.ts";
import { SMK_A, SMK_B, SMK_LBUTTON, SMK_LEFT, SMK_Q, SMK_RIGHT, SMK_SHIFT, SMK_Z } from "../../../sdk/protocol/keys.ts";
import { SMAXIS_LEFTX, SMPAD_A, SMPAD_B, SMPAD_RIGHT } from "../../../sdk/protocol/pad.ts";
import { opening, startCart } from "../../support/machine.ts";

/** A cart that notes `expression` every frame. Returns a function that steps it with events and gives the note. */
async function watch(expression, setUp = "") {
  const cart = await startCart(`${opening()} export let seen; ${setUp}
    const events = () => { const all = []; for (let e; (e = sm.smGetInpEvent()); ) all.push(e); return all; };
    sm.smUpdateFunc(() => { seen = ${expression}; }); await sm.smMainLoop();`);
  return (...events) => {
    cart.send(...events);
    return cart.exports().seen;
  };
}

const down = (key, more) => ({ type: "key", key, down: true, ...more });
const up = (key) => ({ type: "key", key, down: false });

test("smFinale drops the frame's events, and a key that is down stays down", async () => {
  const frame = await watch("(sm.smFinale(), [sm.smGetKeyState(S.SMK_A), sm.smGetKey(), events()])");
  expect(frame(down(SMK_A))).toEqual([C.SMKST_KEEP, 0, []]);
});

test("a key is hit, kept, released, then up", async () => {
  const frame = await watch("sm.smGetKeyState(S.SMK_A)");
  const states = [frame(), frame(down(SMK_A)), frame(down(SMK_A)), frame(), frame(up(SMK_A)), frame()];
  expect(states).toEqual([C.SMKST_NONE, C.SMKST_HIT, C.SMKST_KEEP, C.SMKST_KEEP, C.SMKST_RELEASE, C.SMKST_NONE]);
});

test("a tap between two frames is a hit and then a release", async () => {
  const frame = await watch("sm.smGetKeyState(S.SMK_A)");
  expect([frame(down(SMK_A), up(SMK_A)), frame(), frame()]).toEqual([C.SMKST_HIT, C.SMKST_RELEASE, C.SMKST_NONE]);
});

test("losing focus releases keys, which the cart sees when it resumes", async () => {
  const frame = await watch("sm.smGetKeyState(S.SMK_A)");
  frame(down(SMK_A));
  frame();
  frame({ type: "focus", active: false });
  frame();
  expect([frame({ type: "focus", active: true }), frame()]).toEqual([C.SMKST_RELEASE, C.SMKST_NONE]);
});

test("the last key and the summed wheel cover one frame", async () => {
  const frame = await watch("[sm.smGetKey(), sm.smGetWheel()]");
  expect(frame(down(SMK_A), { type: "wheel", amount: 3 }, down(SMK_B), { type: "wheel", amount: -1 })).toEqual([
    SMK_B,
    2,
  ]);
  expect(frame()).toEqual([0, 0]);
});

test("the queue gives this frame's events in order, with characters, modifiers and the mouse's place", async () => {
  const frame = await watch("events()");
  const typed = { char: 0xe4, flags: C.SMINP_CAPSLOCK };
  const events = frame(
    { type: "move", x: 3, y: 4 },
    down(SMK_SHIFT),
    down(SMK_Q, typed),
    down(SMK_Q, typed),
    up(SMK_SHIFT),
    down(SMK_LBUTTON),
    up(SMK_LBUTTON),
    { type: "wheel", amount: 1 },
  );
  expect(events.map(({ type, sccode, chcode, flag, wheel }) => [type, sccode, chcode, flag, wheel])).toEqual([
    [C.INPUT_MOUSEMOVE, 0, 0, 0, 0],
    [C.INPUT_KEYDOWN, SMK_SHIFT, 0, C.SMINP_SHIFT, 0],
    [C.INPUT_KEYDOWN, SMK_Q, 0xe4, C.SMINP_SHIFT | C.SMINP_CAPSLOCK, 0],
    [C.INPUT_KEYDOWN, SMK_Q, 0xe4, C.SMINP_SHIFT | C.SMINP_CAPSLOCK | C.SMINP_REPEAT, 0],
    [C.INPUT_KEYUP, SMK_SHIFT, 0, 0, 0],
    [C.INPUT_MBUTTONDOWN, SMK_LBUTTON, 0, 0, 0],
    [C.INPUT_MBUTTONUP, SMK_LBUTTON, 0, 0, 0],
    [C.INPUT_MOUSEWHEEL, 0, 0, 0, 1],
  ]);
  expect(events[5]).toMatchObject({ x: 3, y: 4 });
  expect(frame()).toEqual([]);
});

test("grabbed movement counts from where smSetMouse2f put the mouse", async () => {
  const frame = await watch("[sm.smGetMouse2f(), sm.smIsMouseOver(), sm.smSetMouse2f(32, 24)].slice(0, 2)");
  expect(frame({ type: "move", x: 1, y: 2 })).toEqual([{ x: 1, y: 2 }, false]);
  expect(frame({ type: "moveBy", x: -50, y: 5 }, { type: "hover", over: true })).toEqual([{ x: -18, y: 29 }, true]);
});

test("each player's pad has its own buttons and axes, and lets go when unplugged", async () => {
  const frame = await watch(
    "[0, 3].map((n) => new S.smGamepad(n)).map((p) => [p.isConnected(), p.getButtonState(S.SMPAD_A), p.getAxis(S.SMAXIS_LEFTX)])",
  );
  const pressed = frame(
    { type: "padButton", pad: 3, button: SMPAD_A, down: true },
    { type: "padAxis", pad: 3, axis: SMAXIS_LEFTX, value: -0.25 },
  );
  expect(pressed).toEqual([
    [false, C.SMKST_NONE, 0],
    [true, C.SMKST_HIT, -0.25],
  ]);
  expect(frame({ type: "padConnect", pad: 3, connected: false })[1]).toEqual([false, C.SMKST_RELEASE, 0]);
});

test("a pad that is held presses its keys again when focus comes back", async () => {
  const frame = await watch("sm.smGetKeyState(S.SMK_Z)");
  frame({ type: "padButton", pad: 0, button: SMPAD_A, down: true });
  frame({ type: "focus", active: false });
  expect(frame({ type: "focus", active: true })).toBe(C.SMKST_HIT);
});

test.each([
  ["", [SMK_Z, 88, SMK_LEFT]],
  ["S.smGamepad.mapButton(S.SMPAD_B, S.SMK_Q);", [SMK_Z, SMK_Q, SMK_LEFT]],
  ["S.smGamepad.setKeyMapping(false);", []],
])("pads press keys: %s", async (setUp, keys) => {
  const frame = await watch("events().map((event) => event.sccode)", setUp);
  const buttons = [SMPAD_A, SMPAD_B].map((button) => ({ type: "padButton", pad: 1, button, down: true }));
  expect(frame(...buttons, { type: "padAxis", pad: 0, axis: SMAXIS_LEFTX, value: -0.9 })).toEqual(keys);
});

const padRight = (pad, isDown) => ({ type: "padButton", pad, button: SMPAD_RIGHT, down: isDown });

test("a key that the keyboard holds stays down through a press and a release on a pad", async () => {
  const frame = await watch("[sm.smGetKeyState(S.SMK_RIGHT), events().length]");
  frame(down(SMK_RIGHT));
  expect([frame(padRight(0, true)), frame(padRight(0, false))]).toEqual(Array(2).fill([C.SMKST_KEEP, 0]));
  expect(frame(up(SMK_RIGHT))).toEqual([C.SMKST_RELEASE, 1]);
});

test("a key is down exactly while the keyboard, a pad or a stick holds it", async () => {
  const frame = await watch("sm.smGetKeyState(S.SMK_RIGHT)");
  const sources = [
    (isDown) => (isDown ? down(SMK_RIGHT) : up(SMK_RIGHT)),
    (isDown) => padRight(0, isDown),
    (isDown) => padRight(2, isDown),
    (isDown) => ({ type: "padAxis", pad: 0, axis: SMAXIS_LEFTX, value: isDown ? 1 : 0 }),
  ];
  const holders = new Set();
  for (const [source, isDown] of fc.sample(fc.tuple(fc.nat(4), fc.boolean()), { seed: 1, numRuns: 300 })) {
    const wasDown = holders.size > 0;
    if (isDown && sources[source]) holders.add(source);
    else holders.delete(sources[source] ? source : 0);
    const [whileUp, whileDown] = holders.size > 0 ? [C.SMKST_HIT, C.SMKST_KEEP] : [C.SMKST_NONE, C.SMKST_RELEASE];
    expect(frame(sources[source]?.(isDown) ?? { type: "releaseAll" })).toBe(wasDown ? whileDown : whileUp);
  }
});

test("a replay of 0.1.0 in which a pad let go of a held key stays in step, also when it is saved again", async () => {
  const folder = fileURLToPath(new URL("../../fixtures/released/replay-v1-key-and-pad/", import.meta.url));
  let replay = `${folder}play.smreplay`;
  for (let round = 0; round < 2; round++) {
    const cart = await loadCart(folder, { replay });
    cart.playReplay();
    expect(cart.exports.seen.states).toMatch(/^12223000/);
    replay = cart.saveReplay();
    cart.dispose();
  }
});
