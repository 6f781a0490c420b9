import { describe, expect, test } from "vitest";
import { game, play } from "../../support/live.ts";

// Each is [what, top-level code, a frame's code, replacements, out.n one frame after the edit]. Ten frames come before.
const TYPES = `const TYPES = [{ name: "bat", speed: 1 }, { name: "zombie", speed: 2 }];`;
const MOVES = `const MOVES = [{ name: "Fork", apply: () => "fork" }, { name: "Haste", apply: () => "haste" }];`;
const ALL_MOVES = `out.n = MOVES.map((m) => m.apply()).join() + "/" + (held ??= MOVES[1]).apply();`;
const FOE =
  "class Foe { x = 0; speed = 1; constructor(public kind: string) {} step() { this.x += this.speed; } } const foes = [];";
const FOES =
  'if (foes.length < 2) foes.push(new Foe("k" + foes.length)); foes[0].speed = 3; for (const foe of foes) foe.step(); out.n = JSON.stringify(foes);';
const foes = (a, b) => JSON.stringify([a, b]);

const PATCHED = [
  [
    "a row before a held one",
    `${TYPES} let foe;`,
    "foe ??= { type: TYPES[1] }; out.n = foe.type.name + TYPES.length;",
    ["[{", '[{ name: "ogre", speed: 9 }, {'],
    "zombie3",
  ],
  [
    "a row before one that start-up took",
    `${TYPES} class E { constructor(public type) {} } const e = new E(TYPES[1]), held = [TYPES[0]];`,
    "out.n = e.type.name + held[0].name;",
    ["[{", '[{ name: "ogre", speed: 9 }, {'],
    "zombiebat",
  ],
  [
    "a row with a function",
    `${MOVES} let held;`,
    ALL_MOVES,
    ["[{", '[{ name: "Feast", apply: () => "feast" }, {'],
    "feast,fork,haste/haste",
  ],
  [
    "a deleted row that is held",
    `${MOVES} let held;`,
    ALL_MOVES,
    ['{ name: "Haste", apply: () => "haste" }', '{ name: "Slow", apply: () => "slow" }'],
    "fork,slow/haste",
  ],
  [
    "rows moved and edited at once",
    `${MOVES} let held;`,
    ALL_MOVES,
    [MOVES, `const MOVES = [{ name: "Haste", apply: (by = 2) => "h" + by }, { name: "Fork", apply: () => "f" }];`],
    "h2,f/h2",
  ],
  [
    "rows without names",
    "const W = [[1, 10, 5], [2, 20, 5]]; let held;",
    "held ??= W[1]; out.n = held + '/' + W.length;",
    ["[1, 10, 5], [2, 20, 5]", "[0, 0, 0], [1, 10, 5], [2, 25, 5]"],
    "2,25,5/3",
  ],
  [
    "a list of functions",
    "const F = [() => 1, () => 2]; let held;",
    "held ??= F[1]; out.n = F.map((f) => f()) + '/' + held();",
    ["[() => 1", "[() => 9, () => 1"],
    "9,1,2/2",
  ],
  [
    "rows that play has changed",
    "const R = [{ k: 1, hits: 0 }, { k: 2, hits: 0 }];",
    "R.at(-1).hits++; out.n = JSON.stringify(R);",
    ["{ k: 1, hits: 0 }, ", ""],
    '[{"k":2,"hits":11}]',
  ],
  [
    "rows made by calls",
    'const row = (name, hp) => ({ name, hp }); const R = [row("a", 1), row("b", 2)]; let held;',
    "held ??= R[1]; out.n = held.name + held.hp + R.length;",
    ['[row("a", 1), row("b", 2)', '[row("c", 3), row("a", 1), row("b", 7)'],
    "b73",
  ],
  [
    "a frozen table",
    "const R = Object.freeze([Object.freeze({ id: 'a', hp: 1 })]); let held;",
    "held ??= R[0]; out.n = [held.hp, R.length, held === R[1]].join('');",
    ["Object.freeze({ id: 'a', hp: 1 })", "{ id: 'b', hp: 5 }, Object.freeze({ id: 'a', hp: 2 })"],
    "22true",
  ],
  [
    "a map, in its order",
    "const M = new Map([['a', { n: 0 }]]);",
    "M.get('a').n++; out.n = [...M.keys()].join() + M.get('a').n;",
    ["[['a'", "[['z', { n: 0 }], ['a'"],
    "z,a11",
  ],
  [
    "what is worked out from a table",
    `${TYPES} const NAMES = TYPES.map((t) => t.name), BY = Object.fromEntries(TYPES.map((t) => [t.name, t])), N = TYPES.length;`,
    "out.n = NAMES + N + (BY.bat === TYPES[N - 2]) + BY.zombie.speed;",
    ["[{", '[{ name: "ogre", speed: 9 }, {'],
    "ogre,bat,zombie3true2",
  ],
  [
    "a value beside one made by chance",
    "const state = { seed: Math.random(), by: 1 }; const first = state.seed;",
    "out.n = state.seed === first && state.by;",
    ["by: 1", "by: 4"],
    4,
  ],
  ["a start value that play has changed", "let x = 3;", "out.n = ++x;", ["x = 3", "x = 50"], 14],
  [
    "a new field",
    FOE,
    FOES,
    ["speed = 1;", "speed = 1; bag = [this.kind];"],
    expect.stringMatching(/"x":33,"speed":3,"bag":\["k0"\].*"bag":\["k1"\]/),
  ],
  [
    "a new field from a parameter",
    FOE,
    FOES,
    ["string) {}", 'string, public big = false) { this.tag = kind + "!"; }'],
    expect.stringMatching(/"big":false.*"tag":"k0!".*"tag":"k1!"/),
  ],
  [
    "a renamed field",
    FOE,
    FOES,
    ["x = 0; speed", "far = 0; speed", "this.x", "this.far"],
    foes({ kind: "k0", far: 33, speed: 3 }, { kind: "k1", far: 10, speed: 1 }),
  ],
  [
    "a removed field",
    FOE,
    FOES,
    ["x = 0; speed", "speed", "this.x += this.speed;", ""],
    foes({ kind: "k0", speed: 3 }, { kind: "k1", speed: 1 }),
  ],
  [
    "a changed start value",
    FOE,
    FOES.replace("foes[0].speed = 3;", "if (!foes[1]) foes[0].speed = 3;"),
    ["speed = 1", "speed = 5"],
    foes({ kind: "k0", x: 33, speed: 3 }, { kind: "k1", x: 14, speed: 5 }),
  ],
  [
    "a constant in a start value",
    "const HP = 5; class A { hp = HP; max = this.hp * 2; stats = { hp: HP, hits: 0 }; } let a;",
    "a ??= new A(); a.stats.hits++; out.n = JSON.stringify(a);",
    ["HP = 5", "HP = 7"],
    '{"hp":7,"max":14,"stats":{"hp":7,"hits":11}}',
  ],
  [
    "a row in a start value",
    `${TYPES} class A { constructor(public type) { this.v = type.speed; } } let a;`,
    "out.n = (a ??= new A(TYPES[1])).v;",
    ["speed: 2", "speed: 8"],
    8,
  ],
  [
    "a base's field, and what a subclass passes on",
    "class A { hp; size = 1; constructor(hp) { this.hp = hp; } } class B extends A { size = 2; constructor() { super(30); } } let all;",
    "all ??= [new A(1), new B()]; out.n = JSON.stringify(all);",
    ["size = 1;", "size = 5; more = 0;", "super(30)", "super(40)"],
    '[{"hp":1,"size":5,"more":0},{"hp":40,"size":2,"more":0}]',
  ],
  [
    "a new base",
    "class A { k = 4; get twice() { return this.k * 2; } } class B { n = 0; } let b;",
    "b ??= new B(); out.n = [++b.n, b.twice, b instanceof A].join();",
    ["class B {", "class B extends A {"],
    "11,8,true",
  ],
  [
    "private fields and methods",
    "class A { #n = 0; tick() { return ++this.#n; } } let a;",
    "out.n = (a ??= new A()).tick() + JSON.stringify(Reflect.ownKeys({ ...a }));",
    [
      "#n = 0; tick() { return ++this.#n;",
      "#count = 0; #by = 5; #more() { return #by in this && this?.#by; } tick() { return this.#more() + ++this.#count;",
    ],
    "16[]",
  ],
  [
    "statics",
    "class A { static made = 0; static BY = 1; static tick() { return (A.made += this.BY); } }",
    "out.n = A.tick();",
    ["BY = 1;", "MORE = 3; static BY = this.MORE + 1;"],
    14,
  ],
  [
    "a getter that goes",
    "class A { k = 1; get v() { return 1; } set v(k) { this.k = k; } } const a = new A();",
    "a.v = 4; out.n = String(a.v) + a.k;",
    ["get v() { return 1; }", ""],
    "undefined4",
  ],
  [
    "a renamed class",
    "class A { static k = 0; } const a = new A();",
    "out.n = ++A.k + a.constructor.name + (a instanceof A);",
    ["class A", "class Bee", "new A", "new Bee", "++A.k", "++Bee.k", "of A", "of Bee"],
    "11Beetrue",
  ],
  [
    "a bound method that gains a parameter",
    "class A { add(a) { return a; } } const add = new A().add.bind(null);",
    "out.n = add(1, 2);",
    ["add(a) { return a", "add(a, b) { return a + b"],
    3,
  ],
  [
    "an arrow in a field",
    "class A { k = 2; f = () => this.k; } let a;",
    "out.n = (a ??= new A()).f(5);",
    ["() => this.k", "(by) => this.k * by"],
    10,
  ],
  [
    "a field of a plain object",
    "function make() { return { hp: 3, age: 0 }; } let it;",
    "it ??= make(); out.n = ++it.age + JSON.stringify(it);",
    ["hp: 3, age: 0", "hp: 4, fuel: 9, age: 0"],
    '11{"hp":4,"fuel":9,"age":11}',
  ],
  [
    "a new statement",
    "const list = [1];",
    "out.n = list.join();",
    ["[1];", "[1]; for (const k of [2, 3]) list.push(k);"],
    "1,2,3",
  ],
  ["an assignment", "const it = { a: 1 }; it.b = 2;", "out.n = it.b;", ["it.b = 2", "it.b = 3"], 3],
  ["a destructuring", "const K = 1; const [a, b] = [K, K + 1];", "out.n = a + b + K;", ["K = 1", "K = 10"], 31],
  [
    "a member at the end of an enum",
    "enum Is { On, Off } let is = Is.Off;",
    "out.n = Is[is] + Object.keys(Is).length;",
    ["On, Off", "On, Off, Dim"],
    "Off6",
  ],
  [
    "a name that makes esbuild number others",
    "const make = (step) => { let x = 0; return () => (x += step); }; const next = make(1);",
    "out.n = next();",
    ["const make", "const x = 100, step = 7; const make", "next();", "next() + x + step;"],
    118,
  ],
  [
    "a generator that has finished",
    "function* two() { yield 1; }",
    "out.n = [...two()].join();",
    ["yield 1;", "yield 1; yield 2;"],
    "1,2",
  ],
  [
    "a new parameter, with its argument in a field's start value",
    "class P { a = 0; }\nclass W { p = new P(); }\nlet w;",
    "w ??= new W(); out.n = w.p.luck;",
    ["a = 0; }", "a = 0; constructor(public luck = 1) {} }", "new P()", "new P(9)"],
    9,
  ],
  [
    "a directive",
    // A cart's first "use fast" fetches a feature, which takes a replay.
    'export function g(a) { "use fast"; return a; }\nfunction f(a) { return a + 1; }',
    "out.n = f(out.n);",
    ["{ return a + 1", '{ "use fast"; return a + 2'],
    12,
  ],
];

test.each(PATCHED)("%s is patched", async (_, top, body, edit, expected) => {
  const cart = await play(game(top, body));
  expect(await cart.edit(...edit)).toEqual({ outcome: "patched", detail: expect.any(String), problems: [] });
  expect(cart.step().n).toEqual(expected);
});

test.each([
  [
    "a statement that has run",
    "const l = []; l.push(3);",
    "out.n += l[0];",
    ["push(3)", "push(4)"],
    /`l.push\(3\)` has already run/,
  ],
  [
    "start-up code",
    "let k; function setUp() { k = 3; } setUp();",
    "out.n += k;",
    ["k = 3", "k = 4"],
    /setUp has run only at start-up/,
  ],
  [
    "a constant of start-up",
    "const N = 3, l = []; for (let i = 0; i < N; i++) l.push(i);",
    "out.n += l.length;",
    ["N = 3", "N = 4"],
    /N has been used only at start-up/,
  ],
  [
    "a value made by chance",
    "const k = Math.ceil(Math.random() * 1e-9) * 3;",
    "out.n += k;",
    ["* 3", "* 4"],
    /k was made at start-up/,
  ],
  [
    "a generator under way",
    "function* script() { for (;;) yield 3; } const run = script();",
    "out.n += run.next().value;",
    ["yield 3", "yield 4"],
    /script may be part-way/,
  ],
  [
    "a renumbered enum",
    "enum Is { On, Off } let is = Is.Off;",
    "out.n += is === Is.Off ? 3 : 0;",
    ["On, Off", "On, Dim, Off"],
    /Off has another value/,
  ],
  [
    "a closure that lacks a variable",
    "let kept;",
    "kept ??= () => 3; out.n += kept();",
    ["kept ??= () => 3", "const k = 4; kept ??= () => k"],
    /old copy/,
  ],
  [
    "a field from a lost argument",
    "class A { constructor(k) {} } let a;",
    "a ??= new A(4); out.n += a.k ?? 3;",
    ["(k) {}", "(k) { this.k = k; }"],
    /A.k is not known/,
  ],
  [
    "a row that may be either of two",
    "const R = [{ a: 3, b: 1 }]; let held;",
    "held ??= R[0]; out.n += held.a;",
    ["{ a: 3, b: 1 }", "{ a: 4, b: 1 }, { a: 5, b: 1 }"],
    /not clear which row of R/,
  ],
])("%s waits for a replay, and the game goes on", async (_, top, body, edit, reason) => {
  const cart = await play(game(top, body));
  expect(await cart.edit(...edit)).toMatchObject({
    outcome: /enum/.test(top) ? "replayed" : "needs-replay",
    detail: expect.stringMatching(reason),
  });
  expect(cart.step().n).toBe(33);
});

describe("modules", () => {
  const files = {
    "main.ts": game(
      `import { tick } from "./a"; import * as b from "./b";`,
      "out.n = tick() + '/' + b.tock() + Object.keys(b);",
    ),
    "a.ts": "let count = 0; export function tick() { return ++count; }",
    "b.ts": "let count = 100; export function tock() { return ++count; }",
  };

  test("names that clash keep their own values when the files change places", async () => {
    const cart = await play(files);
    const swapped = `import * as b from "./b"; import { tick } from "./a";`;
    await cart.edit(
      `import { tick } from "./a"; import * as b from "./b";`,
      swapped,
      "100;",
      "100; export const more = 1;",
    );
    expect(cart.step().n).toBe("11/111tock,more");
  });

  test("a function and its variable move to a new file, and a new export can be read", async () => {
    const cart = await play(files);
    const report = await cart.edit(
      "c.ts",
      files["a.ts"].replace("++count", "(count += 2)"),
      "a.ts",
      'export { tick } from "./c";',
      "export const out",
      "export const extra = 5; export const out",
    );
    expect([report.outcome, cart.step().n, cart.cart.exports.extra]).toEqual(["patched", "12/111tock", 5]);
  });

  test("a row added to imported JSON leaves the held one alone", async () => {
    const main = game(
      'import rows from "./rows.json"; let held;',
      "held ??= rows[0]; out.n = held.id + held.hp + rows.length;",
    );
    const cart = await play({ "main.ts": main, "rows.json": '[{"id":"a","hp":1}]' });
    expect((await cart.edit("rows.json", '[{"id":"b","hp":5},{"id":"a","hp":2}]')).outcome).toBe("patched");
    expect(cart.step().n).toBe("a22");
  });
});

describe("data files", () => {
  const read = 'new TextDecoder().decode(S.readFile("level.txt"))';

  test.each([
    [
      "a listener",
      `let level = ""; const load = () => { level = ${read}; }; load(); S.onFileChange("./level.txt", load);`,
    ],
    ["a constant", `const level = ${read};`],
  ])("%s gets the new text", async (_, top) => {
    const cart = await play({ "main.ts": game(top, "out.n += level;"), "level.txt": "a" }, { frames: 2 });
    expect((await cart.edit("level.txt", "b")).outcome).toBe("assets");
    expect(cart.step().n).toBe("0aab");
  });
});
