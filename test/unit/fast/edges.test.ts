// Where a short cut of the compiler's could give a wrong answer without any error. The interpreter is the reference.
import { beforeAll, expect, test } from "vitest";
import { expectAlike } from "./changes.ts";
import { startTwins } from "./twins.ts";

let twins;
beforeAll(async () => {
  twins = await startTwins();
});

const INTS = "0, 1, -1, 2, -7, 31, 32, 255, 256, 46341, 2147483647, -2147483648";
const DOUBLES =
  "-0, 0.5, -0.5, 2.5, 254.5, 0.49999999999999994, 2 ** 31, 2 ** 32, 2 ** 53, 2 ** 63, -(2 ** 63), 1e21, 5e-324, 1e308, NaN, 1 / 0, -1 / 0";
const OTHERS = "true, null, undefined, '1', 1n";
const SHOW = "const show = (x) => (Object.is(x, -0) ? '-0' : typeof x + x);";

// Each set of values comes twice: to code that was compiled without it, and to code that was compiled for it.
test.each([
  "[a + b, a - b, a * b, a / b]",
  "[a % b, a % -1, a % 4, a * 0, -a, a * a, a - -2147483648]",
  "[a * 2, 6 * a, a * 46341, a * 2147483647, a * STEP, a + STEP, ((STEP = b > 31 ? b : 3), 0)]",
  "[a + '' === b + '', typeof a === typeof b, (a ? 'x' : set) === (b ? 'x' : b === 0 ? set : map), (a ? 'x' : 'y') === (b ? 'x' : 'xy'.slice(1))]",
  "[a ** b, Math.pow(a, 2), a ** 0.5]",
  "[a >>> b, a >>> 32, a >>> 0.5, (a + b) | 0, (a - b + 4294967296.5) << 1, ~a]",
  "[a === b, a == b, a < b, a >= b, !(a > b), a === 0, !a, a++, --b]",
  "[Math.min(a, b), Math.max(a, b, 0), Math.max(a), Math.abs(a), Math.sign(a), Number(a)]",
  "[Math.floor(a), Math.ceil(a), Math.trunc(a), Math.round(a), Math.fround(a), Math.sqrt(a)]",
  "[Math.imul(a, b), Math.clz32(a), Math.hypot(a, b), Math.hypot(a, b, a), Math.atan2(a, b), Math.sin(a)]",
  "[map.get(a), map.has(a * b), set.has(a / b), set.has(-a), 'a€'.charCodeAt(a), [5, 6][a], bytes[a]]",
  "[(bytes[0] = a, bytes[0]), (clamped[0] = a, clamped[0]), (words[0] = a, words[0]), (floats[0] = a, floats[0]), (bytes[b] = 3, bytes[1])]",
])("%s", (expression) => {
  const script = `(() => { "use fast"; ${SHOW}
    const ints = [${INTS}], numbers = [...ints, ${DOUBLES}], all = [...numbers, ${OTHERS}], out = [];
    const map = new Map(all.map((x, at) => [x, at])), set = new Set(all);
    const bytes = new Int8Array(2), clamped = new Uint8ClampedArray(1), words = new Uint32Array(1), floats = new Float32Array(1);
    let STEP = 3;
    const f = (a, b) => ${expression};
    function* play() {
      for (const values of [[1, 2, 3], ints, numbers, all]) for (let turn = 0; turn < 2; turn++)
        for (const a of values) for (const b of values) try { out.push(f(a, b).map(show) + ""); } catch (error) { out.push(error + ""); }
    }
    play().next();
    return out;
  })()`;
  expect(twins.fast.run(script)).toEqual(twins.slow.run(script));
  expect(twins.fast.fast.stats.errors).toEqual([]);
});

const RANDOM = "let s = 1; const r = () => (s = (s * 48271) % 2147483647) / 2147483647;";
const BITS = `${RANDOM} const d = new Float64Array(1), w = new Int32Array(d.buffer);`;
const hashOf = (expression) =>
  `${BITS} const f = () => { let h = 0; for (let i = 0; i < 400; i++) { const x = r() * 10 ** ((s % 9) - 4), y = r() * 99; d[0] = ${expression}; h = (h * 31 + w[0] + w[1]) | 0; } return h; };`;
const ON_ARRAY =
  "let spoil = () => {}; const f = (n) => { const a = [1, 2, 3]; spoil(a); a[1] = n; a[3] = 4; a.push(5); return [a.pop(), a[0], a[7], a.length, a]; };";
const LOOPS = `let spoil = () => {}, during = () => {}; const make = () => { const a = [1, 2, 3]; spoil(a); return a; };
  const f = (n) => { const log = []; let a = make(); const see = (x, at) => (log.push(x, at), during(a, log.length), x > n % 4);
    for (const x of a) see(x);
    a = make(); const [p = see(0), , q, u = see(1), v] = a; log.push(p, q, u, v);
    a = make(); a.forEach(see); a = make(); log.push(JSON.stringify(a.map(see))); a = make(); log.push(JSON.stringify(a.filter(see)));
    a = make(); log.push(a.some(see)); a = make(); log.push(a.every(see)); a = make(); log.push(a.find(see));
    a = make(); log.push(a.findIndex(see)); a = make(); log.push(a.reduce((sum, x, at) => sum + see(x, at), 0));
    return log; };`;
const ON_OBJECT = `class A { constructor() { this.x = 1; } m() { return 1; } } let spoil = () => {};
  const f = (n) => { const o = new A(); spoil(o); o.x = n; o.y = n; o.x; return [o.x, o.y, o.z, o.m(), o instanceof A]; };`;
const ON_TYPED = `const b = new ArrayBuffer(32, { maxByteLength: 64 }), all = [new Int32Array(b), new Int32Array(b, 8, 4)]; let spoil = () => {};
  const o = { get g() { return spoil(); } };
  const f = (n) => { const a = all[n & 1], log = []; for (let i = 0; i < 9; i++) { a[i] = n; if (i === 2) o.g; log.push(a[i], a.length); } return log; };`;
const speciesOf = (made) => `spoil = (a) => { a.constructor = { [Symbol.species]: function () { return ${made}; } }; }`;

const ARRAY_CHANGES = [
  ["frozen", "spoil = Object.freeze"],
  ["sealed", "spoil = Object.seal"],
  ["not extensible", "spoil = Object.preventExtensions"],
  ["of fixed length", "spoil = (a) => Object.defineProperty(a, 'length', { writable: false })"],
  ["with a hole", "spoil = (a) => delete a[0]"],
  ["with a hole at its end", "spoil = (a) => delete a[2]"],
  ["longer than its elements", "spoil = (a) => (a.length = 6)"],
  ["empty", "spoil = (a) => (a.length = 0)"],
  ["with a getter", "spoil = (a) => Object.defineProperty(a, 1, { get: () => 8, set() {} })"],
  ["with a prototype of its own", "spoil = (a) => Object.setPrototypeOf(a, Object.assign([], { 3: 'p', 7: 'q' }))"],
  [
    "without a prototype",
    "spoil = (a) => Object.setPrototypeOf(Object.assign(a, { push: [].push, pop: [].pop }), null)",
  ],
  [
    "under a setter on Object.prototype",
    "Object.defineProperty(Object.prototype, 7, { get: () => 'g', set(value) { Object.defineProperty(this, 7, { value, writable: true, configurable: true }); }, configurable: true })",
    "delete Object.prototype[7]",
  ],
  [
    "under a proxy",
    "Object.setPrototypeOf(Array.prototype, new Proxy({}, { get: (t, k, r) => (k === '7' ? 'p' : Reflect.get(t, k, r)) }))",
    "Object.setPrototypeOf(Array.prototype, Object.prototype)",
  ],
];

test.each([
  ["squares", hashOf("x ** 2")],
  ["powers", hashOf("Math.pow(x, 2) + x ** y + y ** 3")],
  ["remainders", hashOf("(Math.floor(x * 1e14) % Math.ceil(y)) + (x % y)")],
  ["lengths", hashOf("Math.hypot(x, y) + Math.hypot(x, y, 1, x)")],
  ...[
    ["grows", "during = (a, n) => n < 40 && a.length < 5 && a.push(n)"],
    ["shifts", "during = (a) => a.shift()"],
    ["gets holes", "during = (a) => delete a[1]"],
    ["is frozen", "during = Object.freeze"],
    ["is emptied and refilled", "during = (a, n) => { a.length = 0; if (n % 3) a.push({}, 9); }"],
    ["has a frozen species", speciesOf("Object.freeze([])")],
    ["has a species of fixed length", speciesOf("Object.defineProperty([], 'length', { writable: false })")],
    ["has a typed species", speciesOf("new Int8Array(1)")],
    ["is its own species", speciesOf("a")],
  ].map(([name, change]) => [`an array that ${name} in its loops`, LOOPS, change]),
  ...[
    ["frozen", "spoil = Object.freeze"],
    ["not extensible", "spoil = Object.preventExtensions"],
    ["without a property", "spoil = (o) => delete o.x"],
    ["under a read-only property", "Object.defineProperty(A.prototype, 'y', { value: 3 })"],
    ["under a lone getter", "Object.defineProperty(A.prototype, 'y', { get: () => 3 })"],
    ["whose unused read throws", "spoil = (o) => Object.defineProperty(o, 'x', { set() {}, get() { throw 1; } })"],
    ["under a proxy", "Object.setPrototypeOf(A.prototype, new Proxy({}, { get: () => 4, set: () => true }))"],
    ["under a typed array", "Object.setPrototypeOf(A.prototype, new Int8Array(1))"],
    ["of a class with hasInstance", "Object.defineProperty(A, Symbol.hasInstance, { value: () => 0 })"],
  ].map(([name, change]) => [`an object ${name}`, ON_OBJECT, change]),
  ...[
    ["is detached", "spoil = () => b.detached || b.transfer()"],
    ["shrinks and grows", "let turn = 0; spoil = () => b.resize([0, 64, 12, 24, 7][turn++ % 5])"],
    ["has a length of its own", "Object.defineProperty(all[0], 'length', { value: 99 })"],
  ].map(([name, change]) => [`a typed array that ${name}`, ON_TYPED, change]),
  [
    "built-ins that trade places",
    `const { min, max } = Math, { has, get } = Map.prototype, { some, every } = [], m = new Map([[1, 0]]), a = [0, 1], id = (x) => x;
    const f = (n) => [Math.min(n, 4), m.has(1), a.some(id)];`,
    "Math.min = max; Map.prototype.has = get; Array.prototype.some = every",
    "Math.min = min; Map.prototype.has = has; Array.prototype.some = some",
  ],
  [
    "built-ins on other receivers",
    `const { has } = Set.prototype, { push } = [], { charCodeAt } = ''; let [s, a, t] = [new Set([1]), [], 'abc'];
    const f = (n) => n % 3 === 0 ? s.has(1) : n % 3 === 1 ? a.push(n) : t.charCodeAt(1);`,
    "[s, a, t] = [Object.assign(new Map([[1, 1]]), { has }), { push, length: 7 }, { charCodeAt }]",
  ],
  [
    "a replaced global",
    "const real = Math; const f = (n) => Math.abs(n) + Number(n);",
    "globalThis.Math = { abs: () => 'x' }",
    "globalThis.Math = real",
  ],
  [
    "Array.isArray of proxies",
    "let all = [[], {}]; const f = (n) => Array.isArray(all[n & 1]);",
    "const { proxy, revoke } = Proxy.revocable([], {}); revoke(); all = [new Proxy([], {}), proxy]",
  ],
  [
    "a Map that changes in a loop",
    "const m = new Map(); const f = (n) => { let s = ''; for (let i = 0; i < 4; i++) { const v = m.get(1); i & 1 ? m.clear() : m.set(1, [n]); s += v + m.has(1); } return s; };",
  ],
  [
    "long joined strings",
    `const long = 'é'.repeat(9000), m = new Map([[long + long + 1, 'found']]);
    const f = (n) => { const s = long + long + (n & 1), t = long + (long + 1); return [s.length, s.charCodeAt(18000), s === t, s == t, m.get(s), typeof s === 'string', !s]; };`,
  ],
  [
    "a string that grows in place under another name",
    "const f = (n) => { var s = 'a' + n, log = []; for (var i = 0; i < 4; i++) { const t = s; s += 'b'; log.push(t.length, s.length, t); } return log; };",
  ],
  [
    "sloppy this, arguments and stores",
    `const g = Function('a', 'o', '"use fast"; arguments[0] = a + 1; o.x = a; a++; return [typeof this, a, arguments[0], o.x];'), o = { x: 0 };
    const f = (n) => g.call(n & 1 ? n : undefined, n, o);`,
    "Object.freeze(o)",
  ],
  [
    "a variable that overflows",
    "let from = 0; const f = () => { var a = from, b = -from, c = from; for (var i = 0; i < 4; i++) { a++; b--; c += i; } return [a, b, c]; };",
    "from = 2147483645",
  ],
])("%s", (_, ...parts) => {
  expectAlike(twins, ...parts);
});

// Last, since an index on a prototype takes the engine's own short cuts for arrays away for good.
test.each(ARRAY_CHANGES)("an array %s", (_, ...parts) => {
  expectAlike(twins, ON_ARRAY, ...parts);
  expectAlike(twins, LOOPS, ...parts);
});
