import { expect, onTestFinished, test } from "vitest";
import { compileCart } from "../../../runner/compile/bundle/compile.ts";
import { LiveEdits } from "../../../runner/console/live/live-edits.ts";
import { Timeline } from "../../../runner/console/timeline/timeline.ts";
import { cartFromFiles } from "../../../runner/formats/cart/cart.ts";
import { encodePng } from "../../../runner/formats/image/encode.ts";
import { loadEsbuild } from "../../../runner/node/esbuild.ts";
import { createHeadlessMachine } from "../../../runner/node/headless.ts";
import { unpackValue } from "../../../sdk/protocol/values.ts";
import { filesOf, opening } from "../../support/machine.ts";

const dot = (...rgb) => encodePng({ width: 1, height: 1, data: new Uint8Array([...rgb, 255]) });
const main = (gain) => `${opening()} export let score = 0; S.readFile("level.txt");
  const sprite = new S.smEntity2D(sm.smTextureLoad("dot.png"), 0, 0, 1, 1);
  sm.smUpdateFunc(() => { score += ${gain}; sm.smRenderBegin2D(); sprite.render(0, 0); sm.smRenderEnd(); });
  await sm.smMainLoop();`;
const FILES = {
  "main.ts": main("1"),
  "dot.png": dot(255, 0, 0),
  "copy.png": dot(255, 0, 0),
  "level.txt": "a",
  "notes.md": "a",
};

async function versionOf(changes) {
  const cart = cartFromFiles(filesOf({ ...FILES, ...changes }), "live");
  return { cart, program: await compileCart(await loadEsbuild(), cart) };
}

/** Plays 100 frames. */
async function play() {
  const first = await versionOf({});
  const edits = new LiveEdits(first);
  const machine = await createHeadlessMachine(first.cart, edits.machineOptions);
  onTestFinished(() => machine.dispose());
  edits.code.start(machine);
  const timeline = new Timeline(machine, { afterRecordedFrame: edits.afterRecordedFrame });
  const told = [];
  function step(frames) {
    for (let frame = 0; frame < frames; frame++) told.push(...[edits.step(timeline, { events: [] }) ?? []].flat());
    return unpackValue(machine.readExports("score"));
  }
  step(100);
  async function edit(changes, redraws = false) {
    const compiled = await versionOf(changes);
    return edits.apply(timeline, { files: compiled.cart.files, compiled }, redraws ? "redraw" : "later");
  }
  return { timeline, edits, told, step, edit, colour: () => [...machine.screen().data.subarray(0, 3)] };
}

test("a changed image shows in a paused game at once, on the same frame", async () => {
  const { edit, colour, step } = await play();
  expect(await edit({ "dot.png": dot(0, 0, 255) }, true)).toMatchObject({ outcome: "assets" });
  expect([colour(), step(0)]).toEqual([[0, 0, 255], 100]);
});

test("an image that does not load is named, and the game keeps the old one", async () => {
  const { edit, colour } = await play();
  const result = await edit({ "dot.png": "junk" }, true);
  expect(result).toMatchObject({ outcome: "failed", detail: expect.stringMatching(/^dot\.png: .*keeps the old one/) });
  expect(colour()).toEqual([255, 0, 0]);
});

test("a change to a copy of an image leaves the texture of the original alone", async () => {
  const { edit, colour } = await play();
  expect(await edit({ "copy.png": dot(0, 0, 255) }, true)).toMatchObject({ outcome: "unchanged" });
  expect(colour()).toEqual([255, 0, 0]);
});

test("other files matter only if the cart has read them", async () => {
  const { edit } = await play();
  expect(await edit({ "notes.md": "b" })).toMatchObject({ outcome: "unchanged" });
  expect(await edit({ "level.txt": "b" })).toMatchObject({
    outcome: "needs-replay",
    replayReason: expect.stringContaining("level.txt"),
  });
  expect(await edit({})).not.toHaveProperty("replayReason");
});

test("an edit that fails in a later frame is taken out again, and the game misses no frame", async () => {
  const { edit, step, told } = await play();
  await edit({ "main.ts": main("2") });
  expect(step(10)).toBe(120);
  expect(await edit({ "main.ts": main("score < 130 ? 5 : null.x") })).toMatchObject({ outcome: "patched" });
  expect(step(10)).toBe(140);
  expect(told).toMatchObject([
    { outcome: "failed", problems: [{ file: "main.ts", sourceLine: expect.stringContaining("null.x") }] },
  ]);
  expect(await edit({ "main.ts": main("3") })).toMatchObject({ outcome: "patched" });
  expect(step(10)).toBe(170);
});

test("a fault that no fresh edit has caused stops the game, and its cure goes on from the frame before", async () => {
  const { edit, step, edits } = await play();
  await edit({ "main.ts": main("score < 105 ? 1 : null.x") });
  edits.settle();
  expect(() => step(10)).toThrow(/TypeError/);
  expect(await edit({ "main.ts": main("oops") })).toMatchObject({ outcome: "failed" });
  expect(await edit({ "main.ts": main("3") })).toMatchObject({ outcome: "patched" });
  expect(step(10)).toBe(135);
});

test("running the past again makes each edit again in its frame, and the history says which", async () => {
  const { timeline, edits, edit, step } = await play();
  await edit({ "main.ts": main("7") });
  step(5);
  await edit({ "main.ts": main("200") });
  expect(step(5)).toBe(1135);
  timeline.seek(95);
  while (timeline.stepRecorded());
  expect(step(0)).toBe(1135);
  expect(edits.history.map(({ frame }) => frame)).toEqual([0, 100, 105]);
});

test("scrubbing back shows the past as it was, and playing on from there uses the edits", async () => {
  const { timeline, edit, step, colour } = await play();
  await edit({ "main.ts": main("10"), "dot.png": dot(0, 255, 0) });
  step(50);
  timeline.seek(110);
  expect(step(0)).toBe(200);
  timeline.seek(40);
  expect([step(0), colour()]).toEqual([40, [255, 0, 0]]);
  expect([step(1), colour()]).toEqual([50, [0, 255, 0]]);
});
