import { expect, test } from "vitest";
import { opening, startCart } from "../support/machine.ts";

const FAIL = '{ await 0;\n  throw new Error("lost"); }';

test.each([
  `async function main() ${FAIL} main();`,
  `const main = async () => ${FAIL}; if (Math.random() < 2) void main();`,
  `class Game { async start() ${FAIL} } new Game().start();`,
  `Promise.resolve().then(async () => ${FAIL}).finally(() => {});`,
  `[1, 2].forEach(async () => ${FAIL});`,
  `const tasks = [async () => ${FAIL}]; export const running = tasks[0]();`,
  'async function atOnce() {\n  throw new Error("lost"); } atOnce();',
  'new Promise((_, reject) =>\n  reject(new Error("lost")));',
])("a rejection that nothing handles stops the cart at the author's line: %s", async (source) => {
  await expect(startCart(source)).rejects.toThrow(/^main\.ts:2:\d+: .*lost/);
});

test("one that is handled within its frame does not", async () => {
  const cart = await startCart(`async function load() ${FAIL}
    load().catch(() => console.log("caught"));
    const kept = load();
    for (let turn = 0; turn < 10; turn++) await 0;
    try { await kept; } catch { console.log("kept"); }
    console.log((await Promise.allSettled([load(), Promise.reject(1)])).length);`);
  expect(cart.lines()).toEqual(["caught", "kept", "2"]);
});

test("handled ones cost no memory, and a snapshot undoes one that was not", async () => {
  const cart = await startCart(`${opening()} let frame = 0;
    sm.smUpdateFunc(() => {
      for (let n = 0; n < 100; n++) Promise.reject(new Uint8Array(10_000)).catch(() => {});
      if (++frame === 100) Promise.reject("plain");
    }); await sm.smMainLoop();`);
  cart.step(98);
  const snapshot = cart.machine.snapshot();
  expect(cart.machine.memoryStats.touchedBytes).toBeLessThan(16 << 20);
  for (const _attempt of [1, 2]) {
    cart.step();
    expect(() => cart.step()).toThrow(/The cart threw "plain"/);
    cart.machine.restore(snapshot);
  }
});
