import { Console } from "node:console";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FUZZ } from "../../support/fuzz.ts";
import { startCart } from "../../support/machine.ts";

// Each runs in Node and in the sandbox, where `c` is structuredClone, and must give the same.
const EXPRESSIONS = [
  "{ const a = { list: [] }; a.list.push(a, a.list); const b = c(a); return [b !== a, b.list[0] === b, b.list[1] === b.list]; }",
  "{ const key = {}; const [map, set, k] = c([new Map([[key, key]]), new Set([key, 1]), key]); return [map.get(k) === k, set.has(k), set.size]; }",
  "{ const b = new ArrayBuffer(8); const [x, y] = c([new Uint16Array(b, 2, 2).fill(7), new DataView(b, 1)]); return [x.buffer === y.buffer, x.buffer !== b, [...x], x.byteOffset, y.byteLength]; }",
  "c([new Date(5), /a/gi, Object(1), Object('s'), Object(false), Object(2n), 3n, -0, new BigInt64Array(1)]).map((x) => Object.prototype.toString.call(x) + x.valueOf())",
  "Object.is(c(-0), -0) && c(Object.assign(/a/g, { lastIndex: 1 })).lastIndex",
  "{ const a = Object.assign([1, , 3], { extra: 4 }); a.length = 5; const b = c(a); return [Object.keys(b), b.length]; }",
  "{ const b = c(new (class A { x = 1; #y = 2; [Symbol()] = 3; get z() { return 4; } })()); return [b, b.constructor.name, Reflect.ownKeys(b)]; }",
  "Object.getOwnPropertyDescriptor(c({ get a() { return 1; } }), 'a')",
  `{ const b = c(JSON.parse('{"__proto__":{"x":1}}')); return [Object.keys(b), b.x]; }`,
  "[new RangeError('r', { cause: { n: 1 } }), new (class E extends Error { name = 'E'; })('e')].map((x) => c(x)).map((e) => [e.constructor.name, e.message, e.cause])",
  "{ const b = new Uint8Array([1, 2]); const d = c(b, { transfer: [b.buffer] }); return [b.length, [...d]]; }",
  "{ const b = new ArrayBuffer(1); return c(1, { transfer: [b, b] }); }",
  ...["{ f() {} }", "Symbol()", "[new WeakMap()]", "Promise.resolve()", "[].values()", ""].map(
    (value) => `c(${value})`,
  ),
  "[new DOMException('m', 'AbortError')].map((e) => [String(e), e.code, e instanceof Error, e.constructor.name])",
  ...["YQ", "YQ==", " Y Q\\n= =", "YQ=", "Y", "Y*==", "====", "/+8", ""].map((text) => `atob("${text}")`),
  ...['"\\xff\\0a"', '"\\u0100"', "12", "null", ""].map((value) => `btoa(${value})`),
];
const attempt = (code) =>
  `(() => { const c = structuredClone; try { return JSON.stringify((() => ${code})()); } catch (e) { return e.name; } })()`;

test("structuredClone, atob and btoa do as Node's do", async () => {
  const cart = await startCart(`export const results = [${EXPRESSIONS.map(attempt)}];`);
  const labelled = (results) =>
    results.map((result, at) => [EXPRESSIONS[at], String(result).replace(/\w{3} Jan.*?"/, "")]);
  expect(labelled(cart.exports().results)).toEqual(
    labelled(EXPRESSIONS.map((code) => Function(`return ${attempt(code)}`)())),
  );
});

test("a clone may be deeper than the stack, and base64 is as Buffer's", async () => {
  const cart = await startCart(`let list = null; for (let i = 0; i < 5000; i++) list = { next: list };
    export let depth = 0; for (let at = structuredClone(list); at; at = at.next) depth++;
    export const both = (text) => [btoa(text), atob(btoa(text))];`);
  expect(cart.call("both", "a")).toEqual(["YQ==", "a"]);
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => {
      const text = Buffer.from(bytes).toString("latin1");
      expect(cart.call("both", text)).toEqual([Buffer.from(bytes).toString("base64"), text]);
    }),
    FUZZ,
  );
  expect(cart.exports().depth).toBe(5000);
});

test("console has all that the web's has", async () => {
  const cart =
    await startCart(`console.group("g"); console.log("%ca\\nb", "color: red"); console.groupEnd(); console.groupEnd();
    console.count(); console.count(); console.countReset(); console.count(); console.dir("s");
    console.table([{ a: 1 }, { a: 22, b: "x" }]); console.time("t");
    function where() { console.trace("here"); } where();
    setTimeout(() => { console.timeEnd("t"); console.timeEnd("t"); }, 10);
    export const names = Object.keys(console);`);
  cart.step();
  expect(cart.lines()).toEqual([
    ...["g", "  a\n  b", "default: 1", "default: 2", "default: 1", '"s"'],
    ...['(index)  a   b\n0        1\n1        22  "x"', "t: 10 ms"],
  ]);
  expect(cart.lines("err")).toEqual([
    expect.stringMatching(/^Trace: here\n {4}at where \(main\.ts:4:\d+\)\n/),
    'console.time("t") has not been called',
  ]);
  const nodes = Object.keys(new Console(process.stdout));
  expect(cart.exports().names).toEqual(expect.arrayContaining(nodes));
});

test.each([
  ["window.innerWidth", /'window' is not defined\. A cart has no page/],
  ["document.body", /'document' is not defined\. A cart has no page or DOM/],
  ['await fetch("level.json")', /'fetch' is not defined\. .*readFile/],
  ["typo", /'typo' is not defined$/],
])("%s gets a hint if there is one", async (code, message) => {
  await expect(startCart(code)).rejects.toThrow(message);
});
