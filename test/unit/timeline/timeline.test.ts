import { describe, expect, test } from "vitest";
import { MIB } from "../../../runner/base/limits.ts";
import { Recording } from "../../../runner/console/timeline/recording.ts";
import { Timeline } from "../../../runner/console/timeline/timeline.ts";
import { decodeReplay, encodeReplay } from "../../../runner/formats/replay/replay.ts";
import { SMK_A, SMK_B, SMK_Q } from "../../../sdk/protocol/keys.ts";
import { RESTLESS_CART } from "../../support/carts/restless-cart.ts";
import { opening, startCart } from "../../support/machine.ts";

const key = (key, down = true) => ({ events: [{ type: "key", key, down }] });

const counter = ({ top = "", each = "" } = {}) => `${opening()} ${top}
  export const state = { frames: 0, held: 0, luck: 0 };
  sm.smUpdateFunc(() => {
    state.frames++;
    state.luck = Math.random();
    if (sm.smGetKeyState(S.SMK_A) === S.SMKST_KEEP) state.held++;
    if (sm.smGetKeyState(S.SMK_Q)) throw new Error("ouch");
    ${each}
  });
  await sm.smMainLoop();`;

async function open(sources = counter(), options = {}) {
  const cart = await startCart(sources, { start: options.replay?.start });
  const timeline = new Timeline(cart.machine, options);
  const run = (frames) => {
    for (let frame = 0; frame < frames; frame++) timeline.step();
  };
  return { ...cart, timeline, run, state: () => cart.exports().state };
}

async function playBack(sources, recorded) {
  const cart = await open(sources, { replay: decodeReplay(encodeReplay(recorded), "replay") });
  while (cart.timeline.stepRecorded());
  return cart;
}

async function record(sources, frames) {
  const { timeline, run } = await open(sources);
  run(frames);
  return timeline.toReplay();
}

describe("replays", () => {
  test("reach the same state and pixels, with measured deltas, and end on a check", async () => {
    const live = await open(RESTLESS_CART);
    for (let frame = 0; frame < 130; frame++) {
      live.timeline.step({ ...key(SMK_A + (frame % 8), frame % 3 > 0), delta: 1 / (frame + 1) });
    }
    const replay = live.timeline.toReplay();
    expect(replay.checks.map((check) => check.frame)).toEqual([60, 120, 130]);
    const again = await playBack(RESTLESS_CART, replay);
    expect(again.timeline.outOfStep).toBeUndefined();
    expect(again.state()).toEqual(live.state());
    expect(again.machine.screen()).toEqual(live.machine.screen());
  });

  test("hold only what the machine used", async () => {
    const { timeline } = await open();
    timeline.step({ events: [{ type: "move", x: Number.NaN, y: 0 }], delta: 0.1 });
    expect(timeline.toReplay().frames).toEqual([{ events: [] }]);
  });

  test.each([
    [
      "an export",
      "if (state.frames === 70) state.held++;",
      120,
      'differs in the export "state". It still matched at frame 60',
    ],
    ["the last frame", "if (state.frames === 130) state.held++;", 130, "It still matched at frame 120"],
    [
      "the drawing",
      "sm.smRenderBegin2D(); sm.smRenderLinefd(0, 0, 0, 9, 9, 0, 7); sm.smRenderEnd();",
      60,
      "what is drawn",
    ],
    ["the end", "return state.frames === 5;", 5, "the cart ended, but 130 frames were recorded"],
  ])("say where %s went out of step", async (_, each, frame, cause) => {
    const { timeline } = await playBack(counter({ each }), await record(counter(), 130));
    expect(timeline.outOfStep.frame).toBe(frame);
    expect(timeline.outOfStep.message).toContain(cause);
  });

  test.each([
    [120, "Array", 120],
    [400, "Array", 300],
    [400, "Float32Array", 300],
  ])("of %i frames check a large %s at frame %i", async (length, kind, frame) => {
    const top = `export const large = new ${kind}(500).fill(1);`;
    const replay = await record(counter({ top }), length);
    expect((await playBack(counter({ top }), replay)).timeline.outOfStep).toBeUndefined();
    const { timeline } = await playBack(counter({ top, each: "large[499] = 2;" }), replay);
    expect(timeline.outOfStep.message).toContain(`at frame ${frame}: it differs in the export "large"`);
  });

  test("survive new exports, new methods and another order of fields", async () => {
    const replay = await record(counter({ top: "export const a = { x: 1, y: 2 };" }), 60);
    const top = "export const Big = Array(9999).fill(1), a = { y: 2, x: 1, go() {} };";
    expect((await playBack(counter({ top }), replay)).timeline.outOfStep).toBeUndefined();
    const changed = await playBack(counter({ top: top.replace("x: 1", "x: 3") }), replay);
    expect(changed.timeline.outOfStep.message).toContain('"a"');
  });

  test("are checked without running getters, and in spite of exports that throw", async () => {
    const top = `export const spy = { get it() { return state.held++; } };
      const { proxy, revoke } = Proxy.revocable({}, {}); revoke(); export { proxy };`;
    const { run, machine } = await open(counter({ top }));
    run(60);
    expect(machine.readExports("state").slice(0, 5)).toEqual(["object", "frames", 60, "held", 0]);
  });

  test("reproduce a fault from a mirror of the recording", async () => {
    const mirror = new Recording();
    const { timeline, run } = await open(counter(), { onChange: (change) => mirror.apply(structuredClone(change)) });
    run(100);
    const saved = timeline.saveState();
    timeline.seek(20);
    run(5);
    timeline.loadState(saved);
    timeline.seek(70);
    expect(() => timeline.step(key(SMK_Q))).toThrow("ouch");
    expect(() => timeline.step()).toThrow("ouch");
    expect(mirror.toReplay()).toEqual(timeline.toReplay());
    await expect(playBack(counter(), mirror.toReplay())).rejects.toMatchObject({ fault: { frame: 71 } });
  });
});

describe("seeking", () => {
  test("finds every frame as it was, backwards and forwards", async () => {
    const { timeline, state, machine } = await open(RESTLESS_CART);
    const past = [];
    for (let frame = 1; frame <= 100; frame++) {
      timeline.step(key(SMK_A + (frame % 8), frame % 3 > 0));
      past[frame] = [state(), Buffer.from(machine.screen().data).toString("hex")];
    }
    for (const frame of [99, 1, 100, 31, 30, 29, 64, 65]) {
      timeline.seek(frame);
      expect([state(), Buffer.from(machine.screen().data).toString("hex")]).toEqual(past[frame]);
    }
    expect(timeline.outOfStep).toBeUndefined();
  });

  test("is silent", async () => {
    const silences = [];
    const { timeline, run, log } = await open(counter({ each: "console.log(1);" }), {
      onSilence: (isSilent) => silences.push([isSilent, log.length]),
    });
    run(10);
    timeline.seek(4);
    expect(silences.slice(-2)).toEqual([
      [true, 10],
      [false, 14],
    ]);
  });

  test("then resuming cuts the future, lets go of keys, restores focus, and leaves a good replay", async () => {
    const { timeline, run, state } = await open();
    timeline.step(key(SMK_A));
    run(99);
    timeline.step({ events: [{ type: "focus", active: false }] });
    timeline.step({ events: [{ type: "focus", active: true }] });
    timeline.seek(101);
    run(1);
    expect(state().frames).toBe(101);
    timeline.seek(10);
    run(60);
    expect(timeline.length).toBe(70);
    expect(state()).toMatchObject({ frames: 70, held: 9 });
    expect((await playBack(counter(), timeline.toReplay())).state()).toEqual(state());
  });

  test("undoes a fault", async () => {
    const { timeline, run, state } = await open();
    run(40);
    expect(() => timeline.step(key(SMK_Q))).toThrow("ouch");
    timeline.seek(40);
    run(2);
    expect(state().frames).toBe(42);
  });

  test("always reaches 30 s back, within the budget, when every keyframe is large", async () => {
    const sources = counter({ top: "const big = new Uint8Array(1 << 20);", each: "big.fill(state.frames);" });
    const { timeline, run, state } = await open(sources.replace("sm.smInit();", "sm.smInit(); sm.smSetFPS(4);"), {
      rewind: { budgetBytes: 8 * MIB },
    });
    const base = timeline.rewindBytes + MIB;
    for (let second = 1; second <= 100; second++) {
      run(4);
      expect(timeline.earliestFrame).toBeLessThanOrEqual(Math.max(timeline.frame - 120, 0));
      expect(timeline.rewindBytes).toBeLessThan(base + 8.5 * MIB);
    }
    expect(timeline.earliestFrame).toBeGreaterThan(400 - 180);
    timeline.seek(280);
    expect(state().frames).toBe(280);
  });

  test("reaches less far back, rather than pass the ceiling, when even three keyframes are too large", async () => {
    const sources = counter({ top: "const big = new Uint8Array(4 << 20).fill(99);", each: "big.fill(state.frames);" });
    const { timeline, run, state } = await open(sources.replace("sm.smInit();", "sm.smInit(); sm.smSetFPS(2);"), {
      rewind: { budgetBytes: MIB, ceilingBytes: 6 * MIB },
    });
    run(20);
    expect(timeline.earliestFrame).toBe(19);
    timeline.seek(0);
    expect(state().frames).toBe(19);
  });

  test("goes only forwards with rewind off", async () => {
    const { timeline, run } = await open(counter(), { rewind: false });
    run(40);
    timeline.seek(0);
    expect([timeline.frame, timeline.rewindBytes]).toEqual([40, 0]);
  });
});

test("loading a state from an abandoned branch brings its recording back", async () => {
  const { timeline, run, state } = await open();
  timeline.step(key(SMK_A));
  run(79);
  const saved = timeline.saveState();
  timeline.seek(5);
  timeline.step(key(SMK_B));
  run(100);
  timeline.loadState(saved);
  timeline.seek(70);
  expect(state().held).toBe(69);
  timeline.seek(80);
  run(50);
  const again = await playBack(counter(), timeline.toReplay());
  expect([again.state(), again.timeline.outOfStep]).toEqual([state(), undefined]);
});

describe("for live editing", () => {
  test("old input runs on a fresh machine in slices, can be cancelled, and gets fresh checks", async () => {
    const replay = { ...(await record(counter(), 1500)), checks: [] };
    const { timeline, state } = await open(counter({ each: "state.held += 2; for (let n = 0; n < 2000; n++);" }), {
      replay,
    });
    const stop = new AbortController();
    expect(await timeline.seekInSlices(1500, stop.signal, () => stop.abort())).toBe(false);
    expect(timeline.frame).toBeLessThan(1500);
    expect(await timeline.seekInSlices(1500)).toBe(true);
    expect(state().held).toBe(3000);
    expect(timeline.toReplay().checks).toHaveLength(25);
  });

  test("a patch drops the checks, and keeps the past", async () => {
    const { timeline, run } = await open();
    run(70);
    const saved = timeline.saveState();
    timeline.cartChanged();
    run(60);
    expect(timeline.earliestFrame).toBe(0);
    expect(timeline.toReplay()).toMatchObject({ checks: [], frames: { length: 130 } });
    timeline.loadState(saved);
    expect(timeline.toReplay()).toMatchObject({ checks: [], frames: { length: 70 } });
  });
});
