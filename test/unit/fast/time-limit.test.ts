// The compiler is made slow by a clock that jumps whenever a module is made, so nothing here waits.
import { afterEach, expect, test, vi } from "vitest";
import { LIMITS } from "../../../runner/base/limits.ts";
import { Machine } from "../../../runner/console/machine.ts";
import { looping } from "../../support/carts/test-cart.ts";
import { startCart } from "../../support/machine.ts";

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

const MANY = Array.from({ length: 12 }, (_, at) => `() => { for (let n = 0; n < 3e4; n++) sum += ${at}; }`);

/** Each module takes `compileMs`, and each line that the cart logs takes 100 ms of its own. All else takes no time. */
async function startSlowly(update, compileMs) {
  let nowMs = performance.now();
  const source = looping(`let sum = 0; const many = [${MANY}];`, update)["main.ts"];
  const { machine: model } = await startCart(`"use fast"; ${source}`);
  const overruns = [];
  const guard = (work, ms) => {
    const deadline = nowMs + ms;
    work();
    if (nowMs > deadline) overruns.push(nowMs - deadline);
  };
  vi.spyOn(performance, "now").mockImplementation(() => nowMs);
  const machine = await Machine.create({ ...model.options, guard, onLog: () => (nowMs += 100) });
  machine.start();
  const construct = (Module, args) => {
    nowMs += compileMs;
    return new Module(...args);
  };
  vi.stubGlobal(
    "WebAssembly",
    Object.create(WebAssembly, { Module: { value: new Proxy(WebAssembly.Module, { construct }) } }),
  );
  return { machine, overruns };
}

const WORK = "for (let n = 0; n < 19; n++) { console.log(n); many[n % 12](); }";

test.each([60, 450, 1500])("a frame of 1.9 s is not failed by compilations of %i ms", async (compileMs) => {
  const { machine, overruns } = await startSlowly(WORK, compileMs);
  machine.step();
  const { stats } = machine.fastCode;
  expect(stats.compileMs).toBeGreaterThan(100);
  const { compilations } = stats;
  for (let frame = 0; frame < 3; frame++) machine.step();
  expect(stats.compilations).toBeGreaterThan(compilations);
  expect(overruns).toEqual([]);
});

test("a cart that keeps the compiler busy is still stopped, before the guard has to", async () => {
  const { machine, overruns } = await startSlowly(`for (;;) ${WORK}`, 200);
  expect(() => machine.step()).toThrow(/over 2 s/);
  expect(machine.fastCode.stats.compileMs).toBeLessThanOrEqual(LIMITS.frameMs / 2);
  expect(overruns).toEqual([]);
});
