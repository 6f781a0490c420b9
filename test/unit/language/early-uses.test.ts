import { expect, test } from "vitest";
import { EARLY_USE } from "../../../sdk/protocol/language.ts";
import { opening, prepareCart, startCart } from "../../support/machine.ts";

/** main.ts imports world.ts, which imports hero.ts, which imports it back and so runs first. */
const cycle = (world, hero, more = {}) => ({
  "main.ts": 'import "./world.ts";',
  "world.ts": `import "./hero.ts";\n${world}`,
  "hero.ts": hero,
  ...more,
});
const TILE = "export const TILE = 16;";
const using = (code, names = "TILE") => `import { ${names} } from "./world.ts";\n${code}`;

async function run(sources) {
  const cart = await prepareCart(sources);
  try {
    cart.machine.start();
  } catch (error) {
    if (!error.fault) throw error;
  }
  return cart;
}

test("a constant read too early is named, with its place and the cycle, and the cart goes on", async () => {
  const cart = await startCart({
    "main.ts": 'import { report } from "./world.ts";\nreport();',
    "world.ts": `import { SPEED } from "./hero.ts";\n${TILE}\nexport function report() { console.log("speed", SPEED); }`,
    "hero.ts": using("export const SPEED = TILE * 2;"),
  });
  expect([cart.lines(), cart.lines("warning")]).toEqual([
    ["speed NaN"],
    [
      expect.stringMatching(
        /^hero\.ts:2:22: TILE is read before its declaration in world\.ts .* cycle world\.ts -> hero\.ts -> world\.ts\./,
      ),
    ],
  ]);
});

const LAZILY = { "main.ts": 'await import("./world.ts");' };

test.each(
  Object.entries({
    "a let without a value": cycle("export let TILE; TILE = 3;", using("console.log(TILE);")),
    "a var": cycle("export var TILE = 3;", using("console.log(TILE);")),
    "a destructured name": cycle(
      "export const { TILE } = { TILE: 1 };",
      using("export const t = console.log({ TILE });"),
    ),
    "an enum": cycle("export enum TILE { A }", using("console.log(TILE[0]);")),
    "a base class": cycle("export class TILE {}", using("console.log(class extends TILE {});")),
    "an arrow function": cycle("export const TILE = () => 1;", using("TILE();")),
    "a table": cycle(TILE, using("export const t = [{ TILE }]; console.log(1); setTimeout(() => t);")),
    "a function's default": cycle(TILE, using("function f(a = TILE) {} const g = () => f(); [1].map(g);")),
    "a hoisted counter": cycle(
      "let TILE = 0; export function id() { return TILE++; }",
      using("console.log(id());", "id"),
    ),
    "a lost write": cycle(
      "let TILE = 0; export function set() { [TILE] = [1]; } console.log(TILE);",
      using("set();", "set"),
    ),
    "a method from a constructor": cycle(
      TILE,
      using("class A { constructor() { this.m(); } m() { this.x = TILE; } } new (class extends A {})();"),
    ),
    "a field": cycle(TILE, using("class A { x = TILE; } console.log(new A());")),
    "a static block": cycle(TILE, using("class A { static m() { return TILE; } static { this.m(); } }")),
    "a computed call": cycle(TILE, using('class A { go() { return TILE; } } new A()["g" + String("o")]();')),
    "a getter": cycle(TILE, using("const a = { get x() { return TILE; } }; console.log({ ...a });")),
    "a namespace": cycle(TILE, 'import * as w from "./world.ts"; console.log(w.TILE);'),
    "a namespace passed on": cycle(TILE, 'import * as w from "./world.ts"; console.log(((n) => n.TILE)(w));'),
    "a re-export": cycle(TILE, 'import { T } from "./all.ts"; console.log(T);', {
      "all.ts": 'export { TILE as T } from "./world.ts";',
    }),
    "a name that clashes": cycle(TILE, using("const TILE = Math.abs(1); console.log(TILE, T);", "TILE as T")),
    "top-level await": cycle(`await 0; ${TILE}`, using("queueMicrotask(() => console.log(TILE)); await 0;")),
    "a lazy module": cycle(TILE, using("console.log(TILE);"), LAZILY),
    "a lazy module with await": cycle("export class TILE {}", using("await 0; console.log(TILE);"), LAZILY),
  }),
)("%s", async (_, sources) => {
  const cart = await run(sources);
  expect(cart.lines("warning")).toEqual([
    expect.stringMatching(/TILE is (read|set) before .* world\.ts -> hero\.ts -> .*world\.ts\./),
  ]);
  if (cart.machine.fault) expect(cart.machine.fault.message).toMatch(/^TypeError.*TILE is read before .* -> hero\.ts/);
});

test("so is a default export, and a use above the declaration in one file", async () => {
  const across = await run(cycle("export default Math.abs(1) + 1;", 'import d from "./world.ts"; console.log(d);'));
  const within = await run("const f = () => b; console.log(f());\nconst a = 1, b = 2;");
  expect([across.lines("warning"), within.lines("warning")]).toEqual([
    [expect.stringContaining("The default export is read before its declaration in world.ts")],
    [expect.stringMatching(/^main\.ts:1:17: b is read before its declaration has run/)],
  ]);
});

test.each(
  Object.entries({
    "functions and methods that run later": cycle(
      `import { f, hero } from "./hero.ts"; ${TILE} console.log(f() + hero.move());`,
      using(
        "export const f = () => TILE; class Hero { x = 1; move() { return TILE; } } export const hero = new Hero();",
      ),
    ),
    "a hook and a timer": cycle(
      `${TILE} console.log(32);`,
      `${opening()} ${using("sm.smUpdateFunc(() => TILE); setTimeout(() => TILE);")}`,
    ),
    "a hoisted function and an enum's member": cycle(
      "export function f() { return 16; } export enum E { A = 16 }",
      using("console.log(f() + E.A);", "f, E"),
    ),
    "vars used on purpose": cycle(
      "var cache; export function f() { return cache ??= 32; } var n = n || 1; console.log(n && f());",
      using("f();", "f"),
    ),
    "a callback above its variables": "const show = [() => console.log(x)].slice(); let x = 32; show[0]();",
  }),
)("%s get no check at all", async (_, sources) => {
  const cart = await startCart(sources);
  expect([cart.lines(), cart.lines("warning")]).toEqual([["32"], []]);
  expect(cart.machine.options.program.code).not.toContain(EARLY_USE);
});

test("a use that could be early and is not gives no warning, the same results, and faults at their places", async () => {
  const cart = await run({
    ...cycle(
      `export let n = 1, nothing = undefined; export const self = function () { return this; }; export class C {}
      export function all(now) { if (now) return [n++, (n += 2), ({ n } = { n: n * 2 }), { n }, nothing, self(), typeof n, new C()]; }
      export function fail(now) { if (now) n = n + nothing.x; }`,
      using("all(false); fail(false);", "all, fail"),
    ),
    "main.ts": 'import { all, fail } from "./world.ts"; console.log(all(true)); fail(true);',
  });
  expect(cart.machine.options.program.code).toContain(EARLY_USE);
  expect([cart.lines(), cart.lines("warning")]).toEqual([
    ['[ 1, 4, { n: 8 }, { n: 8 }, undefined, undefined, "number", C {} ]'],
    [],
  ]);
  expect(cart.machine.fault.stack[0]).toMatchObject({ file: "world.ts", line: 4, column: expect.closeTo(56, -1) });
});
