import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { MIB } from "../../../runner/base/limits.ts";
import { DEFAULT_START } from "../../../runner/console/options.ts";
import { Engine } from "../../../runner/engine/engine.ts";
import { C_HEAP } from "../../../runner/engine/layout.ts";
import { loadFirmware } from "../../../runner/node/headless.ts";
import { FUZZ } from "../../support/fuzz.ts";
import { opening, startCart } from "../../support/machine.ts";

function startEngine() {
  const quiet = { now: () => 0, shouldStop: () => false, onHeapFull() {}, onBareCall() {} };
  return Engine.start(loadFirmware().quickjs, { limitBytes: 16 * MIB, seed: 1, ...quiet });
}

test("a snapshot sees a change of any one byte, and shares every other page", async () => {
  const engine = await startEngine();
  const { buffer, start } = engine.newSharedBlock(MIB);
  const bytes = new Uint8Array(buffer, start, MIB);
  const property = fc.property(fc.noBias(fc.nat(MIB - 1)), fc.nat(7), (at, bit) => {
    const [old, before] = [bytes[at], engine.capture()];
    bytes[at] ^= 1 << bit;
    const after = engine.capture();
    expect(after.holds.filter((page, index) => page !== before.holds[index])).toHaveLength(1);
    before.restore();
    expect(bytes[at]).toBe(old);
    after.restore();
    expect(bytes[at]).toBe(old ^ (1 << bit));
  });
  fc.assert(property, FUZZ);
});

test("the engine keeps nothing in the C stack between calls", async () => {
  const engine = await startEngine();
  const run = (code) => engine.context.unwrapResult(engine.context.evalCode(code)).consume(engine.context.dump);
  run("var counter = (function* () { for (let n = 1; ; n++) yield String(n / 4); })(); counter.next()");
  const snapshot = engine.capture();
  const stack = new Uint8Array(engine.instance.memory.buffer).subarray(C_HEAP.staticEnd, C_HEAP.start);
  expect(stack.length).toBe(5 * MIB);
  expect(stack.subarray(0, 2 * MIB).some((byte) => byte !== 0)).toBe(false);
  expect(run("counter.next().value")).toBe("0.5");
  // Below this lie fast code's records, which must stay zeros.
  stack.fill(0xa5, 2 * MIB);
  snapshot.restore();
  expect(run("counter.next().value")).toBe("0.5");
});

test("snapshots bring back the whole table of styles, wherever in its ring they are taken", async () => {
  const { machine, call } = await startCart(`${opening()}
    const entity = new S.smEntity2D(0, 0, 0, 1, 1);
    export function restyle(count, colour) {
      sm.smRenderBegin2D();
      for (let at = 0; at < count; at++) { entity.setColor(colour + at); entity.render(0, 0); }
      sm.smRenderEnd();
    }
    sm.smUpdateFunc(() => {});
    await sm.smMainLoop();`);
  const { styleInts } = machine.insides.sandbox.shared;
  const styles = Buffer.from(styleInts.buffer, styleInts.byteOffset, styleInts.byteLength);
  const saved = [];
  for (const [turn, count] of [0, 600, 30_000, 3000, 1, 33_000, 700].entries()) {
    call("restyle", count, turn << 20);
    saved.push([machine.snapshot(), Buffer.from(styles)]);
  }
  for (const [turn, index] of [6, 2, 3, 0, 5, 4, 2, 1].entries()) {
    call("restyle", 1500 * (turn % 3), 0x7f000000);
    machine.restore(saved[index][0]);
    expect(styles.equals(saved[index][1]), `snapshot ${index}`).toBe(true);
  }
});

test("a machine that copies an earlier one's SDK has the very memory of one that runs it", async () => {
  const firmware = loadFirmware();
  const unused = new WebAssembly.Module(readFileSync("dist/site/firmware/quickjs.wasm"));
  const memoryWith = async (quickjs, start) => {
    const { machine } = await startCart(`${opening()} export const seen = [Math.random(), Date.now()];`, {
      firmware: { ...firmware, quickjs },
      start: { ...DEFAULT_START, ...start },
    });
    const { buffer } = machine.insides.sandbox.engine.instance.memory;
    return [
      Buffer.from(buffer, 0, C_HEAP.staticEnd),
      Buffer.from(buffer, C_HEAP.start),
      machine.memoryStats.collections,
    ];
  };
  await memoryWith(firmware.quickjs, { seed: 1, date: 5 });
  const copied = await memoryWith(firmware.quickjs, { seed: 2, date: 1e12 });
  const run = await memoryWith(unused, { seed: 2, date: 1e12 });
  expect([copied[0].equals(run[0]), copied[1].equals(run[1]), copied[2]]).toEqual([true, true, run[2]]);
});
