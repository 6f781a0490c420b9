// Each case runs until it is compiled, then changes something under the compiled code. The interpreter is the reference.
import { setTimeout } from "node:timers/promises";
import { beforeAll, expect, test } from "vitest";
import { QUIET_START_MS } from "../../../runner/compile/fast/budget.ts";
import { expectAlike } from "./changes.ts";
import { startTwins } from "./twins.ts";

let twins;
beforeAll(async () => {
  twins = await startTwins();
});

const RECURSION =
  "let depth; const f = () => { depth = 0; try { down(); } catch (error) { return depth + error.message; } };";
const ITERATORS = "const P = Object.getPrototypeOf([].values()), { next } = P; let seen = 0;";

test.each([
  [
    "a replaced Math function",
    "const { floor } = Math; const f = (n) => Math.floor(n / 3);",
    "Math.floor = () => 7",
    "Math.floor = floor",
  ],
  [
    "an index on Array.prototype",
    "const f = (n) => { const a = [1]; a.push(n); return a[n % 4]; };",
    "Array.prototype[3] = 9",
    "delete Array.prototype[3]",
  ],
  [
    "a replaced array iterator",
    `${ITERATORS} const f = (n) => { for (const x of [n, 2]) seen += x; return seen; };`,
    "P.next = function () { seen++; return next.call(this); }",
    "P.next = next",
  ],
  [
    "a return on array iterators",
    `${ITERATORS} const f = (n) => { for (const x of [n, 2]) if (x) break; return seen; };`,
    "P.return = () => (seen++, {})",
    "delete P.return",
  ],
  [
    "an array that shrinks in its loop",
    "let cut = false; const f = (n) => { const a = [{ n }, { n }, { n }]; let s = 0; for (const o of a) { if (cut) a.length = 0; s += o.n; } return s; };",
    "cut = true",
  ],
  [
    "an array that shrinks in its map",
    "let cut = false; const f = (n) => { const a = [1, 2, 3]; return a.map((x) => (cut && a.pop(), x + n)); };",
    "cut = true",
  ],
  [
    "a buffer that shrinks",
    "const b = new ArrayBuffer(64, { maxByteLength: 64 }), a = new Int32Array(b); let size = 64; const cut = () => b.resize(size); const f = (n) => { a[9] = n; cut(); a[10] = n; return a[9] + ' ' + a.length; };",
    "size = 8",
  ],
  [
    "an object whose last reference goes while it is used",
    "const h = { o: { v: [1] } }; const f = (n) => { const { v } = h.o; h.o = { v: [n] }; return v[0] + h.o.v[0]; };",
  ],
  [
    "a function that frees itself while inlined",
    "const h = {}, make = () => (h.g = function () { h.g = null; return 'text'; }); const f = (n) => { make(); return h.g() + [n]; };",
  ],
  [
    "a method that is shadowed or swapped",
    "class A { m() { return 1; } } const a = new A(); const f = () => a.m();",
    "a.m = () => 2",
  ],
  [
    "a setter that appears up the chain",
    "class A { constructor(n) { this.x = n; } } const f = (n) => new A(n).x;",
    "Object.defineProperty(A.prototype, 'x', { set() {}, get: () => 5 })",
  ],
  [
    "a new prototype for a constructor",
    "function A() { this.x = 1; } const f = () => new A().y;",
    "A.prototype = { y: 3 }",
  ],
  [
    "a private field of another run of its class",
    "const make = () => class { #x = 1; #m() { return 2; } static of(o) { return o.#x + o.#m(); } }; const [A, B] = [make(), make()]; let o = new A(); const f = () => A.of(o);",
    "o = new B()",
  ],
  [
    "a variable that is read too early",
    "let early = false; const f = (n) => { const g = () => x; if (early) g(); let x = n; return g(); };",
    "early = true",
  ],
  [
    "closures of each turn",
    "const f = (n) => { const all = []; for (let i = 0; i < 3; i++) all.push(() => i++ + n++); return all.map((g) => g() + g()); };",
  ],
  [
    "a throw from deep inside inlined calls",
    "let bad = {}; class A { get g() { return bad.x; } } const a = new A(), one = () => a.g, two = () => one() + 1; const f = () => [0].map(two);",
    "bad = null",
  ],
  [
    "names, lengths, text and new",
    "const f = () => { const g = (a, b) => a; function H(a) { this.a = a; } return [g.name, g.length, g, H.name, new H(1) instanceof H, Reflect.ownKeys(H), f.name]; };",
  ],
  [
    "the bits of NaN",
    "const a = new Float64Array(2), w = new Int32Array(a.buffer); const f = (n) => { w[0] = n; w[1] = -1; a[1] = a[0] * 2; return w[2] + ' ' + w[3]; };",
  ],
  [
    "keys of a Map as ints and as doubles",
    "const m = new Map([[0.5 + 0.5, 'a'], [2, 'b'], [-0, 'c']]); const f = (n) => [m.get(n % 3), m.get((n % 3) * 0.5 * 2), m.has(-0 * n)];",
  ],
  [
    "Math.hypot",
    "let s = 1; const r = () => ((s = (s * 48271) % 2147483647) / 1e9 - 1) * 10 ** ((s % 41) - 20); const f = () => Array.from({ length: 300 }, () => Math.hypot(r(), r()) + Math.hypot(r(), r(), 0));",
  ],
  ["recursion", `${RECURSION} function down(a) { depth++; return down() + 1; }`],
  [
    "recursion through inlined calls and getters",
    `${RECURSION} const o = { get g() { return down(); }, set s(v) { o.g; } }, via = (x) => { o.s = x; }; function down() { depth++; via(1); }`,
  ],
  [
    "recursion through constructors",
    `${RECURSION} class A { constructor() { down(); } } function down() { depth++; new A(); }`,
  ],
  [
    "recursion through built-ins",
    `${RECURSION} const a = [1], r = () => a.reduce(s, 0), s = () => down.call(); function down() { depth++; a.forEach(r); }`,
  ],
  [
    "recursion that starts deep in compiled code",
    `${RECURSION} const o = { get g() { return down(); }, set s(v) { o.g; } }; class A { constructor() { o.s = 1; } }
    const make = () => new A(), find = () => [1].find(make), sum = () => [1].reduce(find, 0), end = () => { depth++; end(); }; let n = 0;
    function down() { if (++n % 3 === 0) end(); else [1].map(sum); }`,
  ],
])("%s", (_, ...parts) => {
  expectAlike(twins, ...parts);
});

test("code that would get slower is left to the interpreter", async () => {
  const { fast } = await startTwins("usual");
  await setTimeout(QUIET_START_MS + 10);
  fast.run(
    `function big(n) { "use fast"; for (let x = 0n, k = 1n; n-- > 0; ) x = -~-~-~-~-~x * k * k * k; } big(2e4); 0`,
  );
  expect(fast.fast.report()).toMatchObject([{ name: "big", state: "interpreted", reason: "it would be no faster" }]);
});
