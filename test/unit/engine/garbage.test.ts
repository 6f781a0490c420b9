import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MIB } from "../../../runner/base/limits.ts";
import { FUZZ } from "../../support/fuzz.ts";
import { opening, prepareCart, startCart } from "../../support/machine.ts";

/** Speed is the benchmarks' business, so these tests count collections instead. */
const PATIENT = { timeLimits: { frameMs: 100_000, startMs: 100_000 } };

/** `lose(x)` makes x garbage that only a collection frees. */
function filesWith(memory, setUp, update = "") {
  const main = `${opening()} const MIB = 1 << 20; const ring = (x) => { const r = { x }; r.r = r; return r; };
const lose = (x) => void ring(x); const textOf = (mib) => "x".repeat(1024).repeat(mib * 1024);
${setUp}
sm.smUpdateFunc(() => { ${update} }); await sm.smMainLoop();`;
  return { "main.ts": main, "cart.json": JSON.stringify({ memory }) };
}

async function faultOf(files) {
  const cart = await prepareCart(files, PATIENT);
  expect(() => {
    cart.machine.start();
    cart.step(1000);
  }).toThrow();
  return { ...cart.machine.fault, ...cart.machine.memoryStats };
}

test.each([
  ["recursive-closure", 1000, 12],
  ["big-world", 1200, 72],
])("the cart %s runs on in flat memory", async (name, frames, mostMib) => {
  const cart = await startCart(
    readFileSync(new URL(`../../fixtures/garbage/${name}.ts`, import.meta.url)).toString(),
    PATIENT,
  );
  const before = cart.machine.memoryStats.collections;
  cart.step(frames);
  const { touchedBytes, collections } = cart.machine.memoryStats;
  expect(touchedBytes).toBeLessThan((mostMib + 10) * MIB);
  expect(collections - before).toBeGreaterThan(1);
  expect(collections - before).toBeLessThan(frames / 20);
});

describe("garbage of many times the memory, half of it in start-up and half in one frame", () => {
  test.each([
    ["strings", `for (let n = 0; n < 40; n++) lose(textOf(1) + n);`],
    ["typed arrays", "for (let n = 0; n < 100; n++) lose(new Float64Array(MIB / 8));"],
    [
      "growing maps",
      "for (let n = 0; n < 30; n++) { const m = new Map(); for (let k = 0; k < 2e4; k++) m.set(k, m); }",
    ],
    [
      "growing arrays",
      "for (let n = 0; n < 25; n++) { const a = []; for (let k = 0; k < 100; k++) a.push(...row, a); }",
    ],
    [
      "JSON.parse",
      "const text = JSON.stringify(row.map((n) => [n])); for (let n = 0; n < 250; n++) lose(JSON.parse(text));",
    ],
    [
      "a loop that makes no object",
      `const rings = row.slice(0, 40).map(ring); while (rings.length) rings.pop().x = textOf(1);`,
    ],
    [
      "blocks that each all but fill the memory",
      "const pins = []; for (let n = 0; n < 30; n++) { lose(new Uint8Array(6 * MIB)); pins.push(new Uint8Array(5e3)); }",
    ],
    [
      "weak maps whose values hold their keys",
      "const map = new WeakMap(); for (let n = 0; n < 100; n++) { const key = {}; map.set(key, [key, new Uint8Array(MIB)]); }",
    ],
    [
      "weak maps whose keys are in cycles",
      "const map = new WeakMap(); for (let n = 0; n < 10; n++) map.set(ring(n), textOf(5));",
    ],
  ])("by %s", async (_, body) => {
    const setUp = `const row = Array.from({ length: 1500 }, (_, n) => n); export let done = 0; function work() { ${body} done++; }`;
    const cart = await startCart(filesWith(16, `${setUp} work();`, "work();"), PATIENT);
    cart.step();
    expect(cart.exports().done).toBe(2);
  });
});

test.each([
  ["a typed array", "new Uint8Array(50 * MIB)"],
  ["a string", `textOf(50)`],
])("%s fits once the garbage is freed, though live data is strewn through it", async (_, huge) => {
  const setUp = `const pins = []; let world = ring([]);
    for (let n = 0; n < 50; n++) { world.x.push(new Uint8Array(MIB)); pins.push(new Uint8Array(3e4)); }
    world = undefined;`;
  const cart = await startCart(filesWith(64, setUp, `lose(${huge}); pins.push(new Uint8Array(3e4));`), PATIENT);
  cart.step(6);
  expect(cart.machine.status).toBe("running");
});

test("JSON.parse has room once a whole world is dropped", async () => {
  const setUp = `const text = "[" + "{},".repeat(7e4) + "0]"; let world;`;
  const cart = await startCart(filesWith(16, setUp, "world = undefined; world = ring(JSON.parse(text));"), PATIENT);
  cart.step(8);
  expect(cart.machine.memoryStats.liveBytes).toBeGreaterThan(13 * MIB);
});

test("a weak map keeps the values whose keys can be reached, through other weak maps too", async () => {
  const setUp = `const [first, second] = [new WeakMap(), new WeakMap()]; const key = {}; const symbol = Symbol();
    { const inner = {}; const map = new WeakMap([[inner, { inner, text: "kept".repeat(2) }]]);
      first.set(key, { key, inner }); second.set(inner, map); first.set(symbol, [7]); }
    for (let n = 0; n < 40; n++) { const lost = {}; first.set(lost, [lost, new Uint8Array(MIB)]); }
    const { inner } = first.get(key);
    export const found = [second.get(inner).get(inner).text, first.get(symbol)];`;
  expect((await startCart(filesWith(16, setUp), PATIENT)).exports().found).toEqual(["keptkept", [7]]);
});

test("small garbage does not pile up beside large buffers", async () => {
  const update = "for (let n = 0; n < 500; n++) lose(n);";
  const cart = await startCart(filesWith(64, "const kept = new Uint8Array(40 * MIB);", update));
  cart.step(100);
  const { touchedBytes, liveBytes } = cart.machine.memoryStats;
  expect(touchedBytes - liveBytes).toBeLessThan(2 * MIB);
});

test("a cart that is all but full does not collect all the time", async () => {
  const setUp = "const kept = []; export const keep = (bytes) => void kept.push(new Uint8Array(bytes));";
  const cart = await startCart(
    filesWith(16, setUp, "for (let n = 0; n < 100; n++) lose(new Uint8Array(1e4));"),
    PATIENT,
  );
  cart.call("keep", 16 * MIB - cart.machine.sandboxBytes - 50_000);
  cart.step(100);
  expect(cart.machine.memoryStats.liveBytes).toBeGreaterThan(15.9 * MIB);
  expect(cart.machine.memoryStats.collections).toBeLessThan(40);
});

test.each([
  ["small objects", "for (;;) kept = { kept };"],
  [
    "a slow leak among garbage",
    "for (let n = 0; n < 100; n++) lose(new Uint8Array(2000)); kept = [kept, new Uint8Array(5e4)];",
  ],
  ["a leak with a little garbage", "for (;;) { kept = [kept, new Uint8Array(5000)]; lose(0); }"],
  ["one block that is too large", "kept = new Uint8Array(17 * MIB);"],
  ["one block that is too large beside the engine", "kept = new Uint8Array(12 * MIB);"],
  ["values in a weak map", "for (;;) { kept = { kept }; map.set(kept, [kept, new Uint8Array(1e5)]); }"],
  ["JSON.parse", `kept = JSON.parse("[" + "{},".repeat(12e4) + "0]");`],
])("%s ends in a message and a line, after few collections", async (_, update) => {
  const fault = await faultOf(filesWith(16, "let kept; const map = new WeakMap();", `${update} lose(0);`));
  expect(fault).toMatchObject({ kind: "memory", message: expect.stringMatching(/Out of memory.*16 MiB.*cart\.json/) });
  expect(fault.stack.map(({ line }) => line)).toContain(4);
  expect(fault.collections).toBeLessThan(25);
});

test("a built-in that fills the spare memory too ends in the same message", async () => {
  const fault = await faultOf(filesWith(16, `JSON.parse("[" + "{},".repeat(1e6) + "0]");`));
  expect(fault).toMatchObject({ kind: "memory", message: expect.stringMatching(/Out of memory.*16 MiB/) });
});

test("collections come at the same moments in every run, after a restore too, even one that undoes a full heap", async () => {
  const files = filesWith(
    16,
    "export const fill = () => { for (let kept; ; ) kept = [kept, new Uint8Array(1e5)]; };",
    "lose(new Uint8Array(Math.random() * 1e6));",
  );
  const [cart, twin] = [await startCart(files), await startCart(files)];
  const trace = ({ machine }) =>
    Array.from({ length: 40 }, () => {
      const before = machine.memoryStats;
      machine.step();
      return [before.usedBytes, before.liveBytes, machine.memoryStats.collections - before.collections];
    });
  expect(trace(cart)).toEqual(trace(twin));
  const snapshot = cart.machine.snapshot();
  expect(() => cart.call("fill")).toThrow(/Out of memory/);
  cart.machine.restore(snapshot);
  const again = trace(cart);
  expect(again).toEqual(trace(twin));
  expect(again.filter(([, , collections]) => collections > 0).length).toBeGreaterThan(3);
  expect(cart.machine.memoryStats.collectionMs).toBeGreaterThan(0);
});

test("the memory in use falls when data is dropped", async () => {
  const cart = await startCart(
    filesWith(64, "let kept; export const keep = (mib) => { kept = new Uint8Array(mib * MIB); };"),
  );
  const usedWith = (mib) => {
    cart.call("keep", mib);
    return cart.machine.sandboxBytes / MIB;
  };
  const empty = usedWith(0);
  expect([usedWith(30) - empty, usedWith(5) - empty].map(Math.round)).toEqual([30, 5]);
});

test("garbage of random shapes and sizes never fills the memory, nor harms what is live", async () => {
  // Each maker gives a cycle of about `bytes`, as a function that says whether it is still whole.
  const setUp = `const makers = {
    closure(bytes, mark) { const cells = new Array(bytes >> 4).fill(mark); const check = (at = 0) => at ? cells.at(-1) === mark : check(1); return check; },
    map(bytes, mark) { const map = new Map(); const check = () => map.get(0) === check && map.get(map.size - 1) === mark; map.set(0, check); for (let n = 1; n <= bytes >> 6; n++) map.set(n, mark); return check; },
    typed(bytes, mark) { const data = new Int32Array(bytes >> 2).fill(mark); return (data.check = () => data[0] === mark && data.at(-1) === mark); },
    string(bytes, mark) { const r = ring((mark + ",").repeat(bytes >> 3)); return () => r.r.x.endsWith("," + mark + ","); },
    chain(bytes, mark) { const head = { mark }; let tail = head; for (let n = 0; n < bytes >> 7; n++) tail = tail.next = { previous: tail, mark }; return () => tail.previous.next.mark === head.mark; },
    generator(bytes, mark) { const it = (function* () { const data = new Int32Array(bytes >> 2).fill(mark); for (;;) yield it && data[1]; })(); it.next(); return () => it.next().value === mark; },
    weak(bytes, mark) { const key = {}; weak.set(key, [key, new Int32Array(bytes >> 2).fill(mark)]); return () => weak.get(key)[1][1] === mark; },
  };
  const weak = new WeakMap();
  const slots = [];
  let ballast;
  export function churn(steps, ballastBytes, totalBytes) {
    ballast = new Uint8Array(ballastBytes);
    for (let made = 0, mark = 0; made < totalBytes; mark++) {
      const [shape, bytes, slot] = steps[mark % steps.length];
      if (slots[slot] && !slots[slot]()) return "damaged";
      slots[slot] = makers[shape](bytes, mark);
      // These two are slow to make, so half as much of them will do.
      made += shape === "map" || shape === "chain" ? 2 * bytes : bytes;
    }
    return slots.every((check) => check()) && "whole";
  }`;
  const cart = await startCart(filesWith(16, setUp), PATIENT);
  const start = cart.machine.snapshot();
  const shape = fc.constantFrom("closure", "map", "typed", "string", "chain", "generator", "weak");
  const stepOf = (min, max) => fc.noBias(fc.tuple(shape, fc.integer({ min, max }), fc.nat(3)));
  const [small, large] = [stepOf(256, 2e4), stepOf(2e5, 8e5)];
  const steps = fc.tuple(large, fc.array(fc.oneof(small, stepOf(2e4, 2e5), large), { minLength: 3 }));
  const runs = Math.ceil(FUZZ.numRuns / 32);
  const property = fc.property(steps, fc.noBias(fc.nat(2 * MIB)), ([first, rest], ballast) => {
    cart.machine.restore(start);
    expect(cart.call("churn", [first, ...rest], ballast, 8 * 16 * MIB)).toBe("whole");
  });
  fc.assert(property, { ...FUZZ, numRuns: runs });
  expect(cart.machine.memoryStats.collections).toBeGreaterThan(10 * runs);
});
