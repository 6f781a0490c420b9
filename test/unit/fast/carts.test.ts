import { describe, expect, test } from "vitest";
import { compileCart } from "../../../runner/compile/bundle/compile.ts";
import { QUIET_START_MS } from "../../../runner/compile/fast/budget.ts";
import { startsWithDirective } from "../../../runner/compile/fast/directive.ts";
import { cartFromFiles } from "../../../runner/formats/cart/cart.ts";
import { loadEsbuild } from "../../../runner/node/esbuild.ts";
import { SMK_Z } from "../../../sdk/protocol/keys.ts";
import { FORGERIES, reachingFor } from "../../hostile/carts.ts";
import { load, looping } from "../../support/carts/test-cart.ts";
import { KERNELS, survivors } from "../../support/inputs/workloads.ts";
import { filesOf, prepareCart, startCart } from "../../support/machine.ts";

const EAGER = { fast: "eager" };
const atTop = ({ "main.ts": main }) => `"use fast"; ${main}`;
const compiledIn = ({ machine }) =>
  machine.fastCode
    .report()
    .flatMap(({ name, script, state }) => (state === "compiled" && script === "cart.js" ? name : []));
const SUM = "{ let sum = 0; for (let i = 0; i < 20; i++) sum += i; return sum; }";

test("the directive covers a function with those inside it, or a file, also in a package", async () => {
  const cart = await startCart(
    {
      "main.ts": `import { inFile } from "./file"; import { inModule } from "modern"; import old from "old"; import { late } from "./late";
        function plain() ${SUM}
        function outer() { "use fast"; function inner() ${SUM} return [inner].map((each) => each()); }
        async function waits() { "use fast"; function inAsync() ${SUM} inAsync(); }
        for (let n = 0; n < 9; n++) [plain, outer, waits, inFile, inModule, old, late].forEach((each) => each());`,
      "file.ts": `// A comment.\n'use strict';\n"use fast"\nexport function inFile() ${SUM}`,
      "late.ts": `export function late() ${SUM}\n"use fast";\n`,
      "node_modules/modern/index.js": `"use fast"; export function inModule() ${SUM}`,
      "node_modules/old/index.js": `"use fast"; module.exports = function inOld() ${SUM};`,
    },
    EAGER,
  );
  expect(compiledIn(cart)).toEqual(
    expect.arrayContaining(["outer", "inner", "inAsync", "inFile", "inModule", "inOld"]),
  );
  expect(compiledIn(cart).filter((name) => name === "plain" || name === "late")).toEqual([]);
  expect(cart.lines("warning")).toEqual([
    expect.stringMatching(/^main\.ts:4:9: .*async/),
    expect.stringMatching(/^late\.ts:2:1: .*does nothing here/),
  ]);
});

test.each([
  ['\ufeff#!/bin/node\r\n/* a */ // b\r\n"use fast";', true],
  ['// "use fast";', false],
  ['import "a"; "use fast";', false],
])("a file that starts with %j: %s", (source, isFast) => {
  expect(startsWithDirective(source)).toBe(isFast);
});

test("what stays interpreted gets a hint at its line", async () => {
  const source = `"use fast";
    export class A {
      *walk() {}
    }
    export const run = (code) => eval(code);
    for (let y = 0; y < 2; y++)
      for (let x = 0; x < 2; x++) console.log(x);`;
  const hints = [];
  await compileCart(await loadEsbuild(), cartFromFiles(filesOf(source), "a"), { onHint: (hint) => hints.push(hint) });
  expect(hints.map(({ line, message }) => [line, /generator|eval|loop/.exec(message)[0]])).toEqual([
    [3, "generator"],
    [5, "eval"],
    [7, "loop"],
  ]);
});

test("a cart without the directive gets no compiler, and one with it can run without", async () => {
  expect((await startCart("export const a = 1;")).machine.fastCode).toBeUndefined();
  expect((await startCart('"use fast"; export const a = 1;', { fast: "off" })).machine.fastCode).toBeUndefined();
});

test("the kernels give the interpreter's results", async () => {
  const source = `${KERNELS} export const all = () => Object.keys(run).map((name) => (run[name](), run[name](), sum[name]()));`;
  const options = { timeLimits: { frameMs: 60_000 } };
  const [fast, slow] = [
    await startCart(source, { ...options, ...EAGER }),
    await startCart(source, { ...options, fast: "off" }),
  ];
  expect(fast.call("all")).toEqual(slow.call("all"));
  expect(compiledIn(fast).sort()).toEqual(["cloth", "flow", "fractal", "life", "move", "separate"]);
});

test("survivors plays alike with the directive, and after going back to before it was compiled", async () => {
  const options = { timeLimits: { frameMs: 60_000 } };
  const [fast, slow] = [
    await startCart(Object.fromEntries(survivors(40, true)), { ...options, ...EAGER }),
    await startCart(Object.fromEntries(survivors(40, false)), options),
  ];
  const play = (cart) => {
    cart.send({ type: "key", key: SMK_Z, down: true });
    cart.step(30);
    cart.machine.step(undefined, true);
    return [cart.exports(), cart.machine.drawStats.digest];
  };
  const start = fast.machine.snapshot();
  const expected = play(slow);
  expect(expected[0].state.world.enemies.length).toBeGreaterThan(30);
  expect(play(fast)).toEqual(expected);
  fast.machine.restore(start);
  expect(play(fast)).toEqual(expected);
  expect(fast.machine.fastCode.stats.errors).toEqual([]);
  expect(fast.machine.fastCode.report().some(({ script, state }) => script === "smelt" && state === "compiled")).toBe(
    true,
  );
});

test("a replay that was recorded without the directive stays in step with it", async () => {
  const source = looping(
    "export const state = { sum: 0 };",
    "for (let i = 0; i < 3000; i++) state.sum += Math.sin(i) * Math.random();",
  );
  const recorded = await load(source);
  recorded.step(61);
  const played = await load({ "main.ts": atTop(source) }, { replay: recorded.saveReplay() });
  played.playReplay();
  expect(played.exports).toEqual(recorded.exports);
});

async function faultOf(source, options) {
  const cart = await prepareCart(source, { ...EAGER, ...options });
  try {
    cart.machine.start();
    cart.step(10);
  } catch (error) {
    expect(cart.machine.fastCode?.stats.errors ?? []).toEqual([]);
    return error.fault;
  }
}

test("a fault has the interpreter's message and whole stack", async () => {
  const top =
    "const list = [{ x: 1 }, { x: 2 }]; let n = 0;\nconst xOf = (item) => item.x;\nconst total = () => list.map((item) => xOf(item));";
  const source = atTop(looping(top, "total(); if (++n === 8) list.push(null);"));
  const fault = await faultOf(source);
  expect(fault.stack.map(({ line }) => line)).toEqual([3, 4, 4, 6]);
  expect(fault).toEqual(await faultOf(source, { fast: "off" }));
});

describe("a hostile cart with the directive", () => {
  test.each(FORGERIES)("%s", async (_, setUp, each, message) => {
    expect((await faultOf(atTop(looping(setUp, each)))).message).toMatch(message);
  });

  test.each([
    ["an endless loop", "for (;;) {}", "timeout"],
    ["a loop that catches", "for (;;) try { for (;;) {} } catch {} finally {}", "timeout"],
    ["a loop of host calls", "for (;;) try { sm.smPixelCopy(0, 0, 64, 48); } catch {}", "timeout"],
    ["calls without a loop", "const twice = (n) => n && twice(n - 1) + twice(n - 1); twice(60);", "timeout"],
    [
      "a callback over a vast array",
      "const again = (n) => new Array(300).fill(0).forEach(() => n && again(n - 1)); again(9);",
      "timeout",
    ],
    ["recursion", "const deeper = (n) => deeper(n + 1) + 1; deeper(0);", "stack"],
    ["small objects", "let chain = null; for (;;) chain = { chain, a: [1, 2, 3], f: () => chain };", "memory"],
    ["one growing array", "const kept = []; for (;;) try { kept.push(1); } catch {}", "memory"],
  ])("%s", async (_, body, kind) => {
    const files = { "main.ts": atTop(looping("", body)), "cart.json": '{ "memory": 16 }' };
    const fault = await faultOf(files, { timeLimits: { frameMs: kind === "timeout" ? 300 : 60_000 } });
    expect(fault.kind).toBe(kind);
    if (kind !== "memory") expect(fault.stack[0].file).toBe("main.ts");
  });

  test("finds no way out", async () => {
    const cart = await startCart(atTop(looping(`export const state: any = {}; ${reachingFor("nowhere")}`)), EAGER);
    expect(cart.exports().state.reached).toEqual([]);
  });

  test("cycles that it drops are collected while it runs", async () => {
    const body = "for (let n = 0; n < 2e5; n++) { const a = { big: [n, n, n, n] }; a.self = a; }";
    const files = { "main.ts": atTop(looping("", body)), "cart.json": '{ "memory": 16 }' };
    const cart = await startCart(files, { timeLimits: { frameMs: 60_000 } });
    cart.step();
    expect(cart.machine.memoryStats.collections).toBeGreaterThan(3);
  });
});

test("a function that runs once a frame is never compiled, and one that runs often is", async () => {
  const top = `function seldom() ${SUM} function often() ${SUM}`;
  const cart = await startCart(
    atTop(looping(top, "seldom(); for (let n = 0; n < 19; n++) [often].forEach((each) => each());")),
  );
  await new Promise((resolve) => setTimeout(resolve, QUIET_START_MS));
  cart.step(1500);
  expect(compiledIn(cart).filter((name) => name === "seldom" || name === "often")).toEqual(["often"]);
});
