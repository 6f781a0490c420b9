import { afterEach, expect, test, vi } from "vitest";
import { DEFAULT_START } from "../../../runner/console/options.ts";
import { evaluate, opening, startCart } from "../../support/machine.ts";

afterEach(() => vi.unstubAllEnvs());

async function randomNumbers(seed) {
  const cart = await startCart("export const numbers = [Math.random(), Math.random()];", {
    start: { ...DEFAULT_START, seed },
  });
  return cart.exports().numbers;
}

test("Math.random follows the seed", async () => {
  const [first, again, other] = [await randomNumbers(1), await randomNumbers(1), await randomNumbers(2)];
  expect(again).toEqual(first);
  expect(other[0]).not.toBe(first[0]);
  // Stored replays depend on this very sequence.
  expect(first).toMatchInlineSnapshot(`
    [
      0.28448407089558314,
      0.9752464900097524,
    ]
  `);
});

test("Date follows the console's clock, in UTC whatever the host's zone", async () => {
  vi.stubEnv("TZ", "Asia/Kolkata");
  expect(new Date(0).getTimezoneOffset()).toBe(-330);
  const seen = await evaluate(
    "const now = new Date(); return [now.toISOString(), now.getHours(), now.getTimezoneOffset(), +new Date(1970, 0, 1)];",
  );
  expect(seen).toEqual(["2000-01-01T00:00:00.000Z", 0, 0, 0]);
});

test("a cart has no way to the network, the page, the host or the garbage collector", async () => {
  const names = [
    "fetch",
    "XMLHttpRequest",
    "WebSocket",
    "window",
    "self",
    "document",
    "process",
    "WebAssembly",
    "std",
    "os",
    "WeakRef",
    "__smeltLink",
    "__smeltExpose",
  ];
  expect(
    await evaluate(`return ${JSON.stringify(names)}.filter((name) => name in Function("return this")());`),
  ).toEqual([]);
  await expect(startCart(`await Function("name", "return import(name)")("node:fs");`)).rejects.toThrow(
    /can import only/,
  );
});

test("a snapshot brings back the sandbox, the clock and a freed texture, even after a fault", async () => {
  const cart = await startCart(`${opening()} export const seen = []; const texture = sm.smTextureCreate(5, 5);
    sm.smUpdateFunc(() => {
      seen.push([Math.random(), sm.smGetTime(), sm.smTextureGetWidth(texture), new Uint8Array(seen.length * 1e6).length]);
      if (seen.length === 4) sm.smTextureFree(texture);
    });
    await sm.smMainLoop();`);
  cart.step(2);
  const snapshot = cart.machine.snapshot();
  cart.step(2);
  const straight = cart.exports();
  expect(() => cart.step()).toThrow(/was freed/);
  cart.machine.restore(snapshot);
  expect(cart.exports().seen).toHaveLength(2);
  cart.step(2);
  expect(cart.exports()).toEqual(straight);
});

test("snapshots cover only the memory in use, and share what has not changed", async () => {
  const cart = await startCart(`${opening()} sm.smUpdateFunc(() => {}); await sm.smMainLoop();`);
  const first = new Set(cart.machine.snapshot().holds);
  cart.step();
  const added = cart.machine.snapshot().holds.filter((part) => !first.has(part));
  expect(cart.machine.memoryStats.touchedBytes).toBeLessThan(16 << 20);
  expect(added.reduce((sum, part) => sum + part.byteLength, 0)).toBeLessThan(1 << 20);
});
