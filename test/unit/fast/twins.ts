// Two real engines, of which one obeys the directive.
import { readFileSync } from "node:fs";
import { MIB } from "../../../runner/base/limits.ts";
import { FastCode } from "../../../runner/compile/fast/fast-code.ts";
import { Engine } from "../../../runner/engine/engine.ts";
import { ALLOCATOR, RUNTIME } from "../../../runner/engine/layout.ts";
import { loadFirmware } from "../../../runner/node/headless.ts";
import { packagePath } from "../../../runner/node/installation.ts";

let runtime;

async function startEngine(pace, directive) {
  runtime ??= new WebAssembly.Module(readFileSync(packagePath("dist/site/firmware/features/fast/runtime.wasm")));
  let deadline = Number.POSITIVE_INFINITY;
  const engine = await Engine.start(loadFirmware().quickjs, {
    limitBytes: 64 * MIB,
    seed: 1,
    now: () => 0,
    shouldStop: () => performance.now() > deadline,
    onHeapFull() {},
    onBareCall() {},
  });
  const fast = new FastCode(engine, runtime, { isFast: () => false, pace });
  const { context, memory } = engine;
  return {
    engine,
    fast,
    /** Runs a strict script, and gives a copy of its value. */
    run(code) {
      deadline = performance.now() + 30_000;
      const result = context.evalCode(code.replaceAll("use fast", directive), "t.js", { type: "global", strict: true });
      return context.unwrapResult(result).consume(context.dump);
    },
    /** How many blocks of memory are in use after a collection. */
    blocksInUse() {
      fast.emptyCaches();
      engine.instance.internals.JS_RunGCInternal(memory.runtime, 1);
      return memory.word(memory.runtime + RUNTIME.allocator + ALLOCATOR.blocks);
    },
  };
}

export async function startTwins(pace = "eager") {
  // The same length, so that columns agree.
  return { fast: await startEngine(pace, "use fast"), slow: await startEngine(pace, "use slow") };
}
