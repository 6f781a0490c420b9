import { expect, test } from "vitest";
import { LIMITS } from "../../runner/base/limits.ts";
import { compileCart } from "../../runner/compile/bundle/compile.ts";
import { cartFromFiles } from "../../runner/formats/cart/cart.ts";
import { DeferredBackend, RARE_READS } from "../../runner/graphics/deferred/deferred-backend.ts";
import { loadEsbuild } from "../../runner/node/esbuild.ts";
import { looping } from "../support/carts/test-cart.ts";
import { filesOf, startCart } from "../support/machine.ts";

/** Some 30 million pixels a frame, on top of the last frame's. */
const SMEARING = looping(
  "const veil = new S.smEntity2D(0, 0, 0, 64, 48); veil.setColor(0x10ffffff);",
  "sm.smRenderBegin2D(); for (let n = 0; n < 10_000; n++) veil.render(0, 0); sm.smRenderEnd();",
);

const compile = async (sources, limitMs) =>
  compileCart(await loadEsbuild(limitMs), cartFromFiles(filesOf(sources), "cart"));

test("drawing that was put off has a time limit too, when it is caught up on and when it is read", async () => {
  const catchingUp = await startCart(SMEARING, { backend: new DeferredBackend({ ...RARE_READS, cost: 0 }, 0) });
  expect(() => catchingUp.step(3)).toThrow(/draws too much.*without a GPU/);
  expect(catchingUp.machine.fault.kind).toBe("limit");

  const reading = await startCart(SMEARING, { backend: new DeferredBackend(RARE_READS, 0) });
  reading.step(3);
  expect(() => reading.machine.screen()).toThrow(/draws too much.*without a GPU/);
});

test("heavy frames are not batched, so Ctrl-C waits for the drawing of only one", async () => {
  const target = "const all = new S.smEntity2D(0, 0, 0, 8192, 8192), target = sm.smTargetCreate(8192, 8192);";
  const { machine } = await startCart(
    looping(target, "sm.smRenderBegin2D(false, target); all.render(0, 0); sm.smRenderEnd();"),
  );
  for (const frame of [1, 2, 3]) {
    machine.stepBatch(() => machine.step() ?? true);
    expect(machine.frame).toBe(frame);
  }
});

test("a compiler that runs over its time is stopped, and the next cart compiles", async () => {
  await expect(compile("console.log(1);\n".repeat(100_000), 1)).rejects.toThrow(/^Compiling took over 0\.001 s/);
  expect((await compile("console.log(6 * 7);")).code).toContain("console.log");
});

test("too much code is refused before the compiler reads it", async () => {
  const files = { "main.ts": 'import "./level.json";', "level.json": new Uint8Array(LIMITS.sourceBytes) };
  await expect(compile(files)).rejects.toThrow(/level\.json.*32 MiB of code and JSON.*readFile/);
});

test("a package's export patterns are not run as regular expressions", async () => {
  const exports = { "./(a+)+b*": "./index.js", "./lib/*.js": "./*.js" };
  const files = {
    "node_modules/p/package.json": JSON.stringify({ exports }),
    "node_modules/p/index.js": "console.log(7);",
  };
  await expect(compile({ ...files, "main.ts": `import "p/${"a".repeat(64)}";` })).rejects.toThrow(/Cannot import/);
  expect((await compile({ ...files, "main.ts": 'import "p/lib/index.js";' })).code).toContain("log(7)");
});
