import { describe, expect, onTestFinished, test } from "vitest";
import { compileCart } from "../../../runner/compile/bundle/compile.ts";
import { LiveProgram } from "../../../runner/console/live/live-program.ts";
import { cartFromFiles } from "../../../runner/formats/cart/cart.ts";
import { loadEsbuild } from "../../../runner/node/esbuild.ts";
import { createHeadlessMachine } from "../../../runner/node/headless.ts";
import { unpackValue } from "../../../sdk/protocol/values.ts";
import { filesOf, opening } from "../../support/machine.ts";

const game = (top, body) =>
  `${opening()} export const out = { n: 0 };\n${top}\nsm.smUpdateFunc(() => {\n${body}\n});\nawait sm.smMainLoop();`;

/** Starts a live cart and plays ten frames. `edit` replaces text in its sources and patches the result in. */
async function play(first, timeLimits = undefined) {
  let sources = typeof first === "string" ? { "main.ts": first } : first;
  const cart = () => cartFromFiles(filesOf(sources), "live");
  const compile = async () => compileCart(await loadEsbuild(), cart());
  const live = new LiveProgram(await compile());
  const machine = await createHeadlessMachine(cart(), { program: live.program, extraDevices: [live], timeLimits });
  onTestFinished(() => machine.dispose());
  live.start(machine);
  const step = (frames = 1) => {
    for (let frame = 0; frame < frames; frame++) machine.step();
    return unpackValue(machine.readExports("out"));
  };
  step(10);
  async function edit(...replacements) {
    for (let at = 0; at < replacements.length; at += 2) {
      const file = Object.keys(sources).find((path) => sources[path].includes(replacements[at]));
      sources = { ...sources, [file]: sources[file].replace(replacements[at], () => replacements[at + 1]) };
    }
    machine.replaceFiles(cart().files);
    return live.update(machine, await compile());
  }
  return { live, machine, step, edit };
}

// Each adds 1 to out.n every frame, and 5 after its edit.
const PATCHABLE = [
  ["the update callback", game("", "out.n += 1;"), "+= 1", "+= 5"],
  ["a constant", game("const SPEED = 1;", "out.n += SPEED;"), "SPEED = 1", "SPEED = 5"],
  [
    "a constant that others derive from",
    game("const A = 2; const B = Math.abs(A) / 2; const c = { b: B };", "out.n += c.b;"),
    "A = 2",
    "A = 10",
  ],
  [
    "a number in a table that names a function declared below it",
    game("const ROWS = [{ by: 1, use: same }]; function same(n) { return n; }", "out.n += ROWS[0].use(ROWS[0].by);"),
    "by: 1",
    "by: 5",
  ],
  [
    "which function a table names",
    game(
      "function one() { return 1; } export function five() { return 5; } const IT = { gain: one };",
      "out.n += IT.gain();",
    ),
    "gain: one",
    "gain: five",
  ],
  [
    "a table, to name a new function below it",
    game("function one() { return 1; } const IT = { gain: one };", "out.n += IT.gain();"),
    "gain: one };",
    "gain: five }; function five() { return one() * 5; }",
  ],
  [
    "one field of an object that play changes",
    game("const ship = { x: 0, speed: 1, shots: [] };", "ship.shots.push(1); out.n = ship.x += ship.speed;"),
    "speed: 1",
    "speed: 5",
  ],
  [
    "a let that play has not changed",
    game("let speed = 1; export function slow() { speed = 0; }", "out.n += speed;"),
    "speed = 1",
    "speed = 5",
  ],
  [
    "a function held by reference",
    game("function gain() { return 1; } const held = [gain];", "if (held[0] === gain) out.n += held[0]();"),
    "return 1",
    "return 5",
  ],
  [
    "an arrow that returns an object",
    game("const gain = ({ by = 1 }, ...rest) => ({ by: by * 1 + rest.length });", "out.n += gain({}).by;"),
    "* 1",
    "* 5",
  ],
  [
    "a method of an object",
    game("const it = { k: 1, gain() { return this.k; } };", "out.n += it.gain();"),
    "this.k;",
    "this.k * 5;",
  ],
  [
    "a method of live instances",
    game("class A { k = 1; gain() { return this.k; } } const a = new A();", "out.n += a.gain();"),
    "this.k;",
    "this.k * 5;",
  ],
  [
    "a method with super, statics and private names",
    game(
      "class A { base() { return 1; } } class B extends A { static s = 2; #k = 2; get gain() { return super.base(); } } const b = new B();",
      "out.n += b.gain;",
    ),
    "super.base();",
    "super.base() + this.#k * B.s;",
  ],
  [
    "a derived constructor",
    game(
      "class A { constructor(public k) {} } class B extends A { constructor(k) { super(k); this.k *= 1; } }",
      "out.n += new B(1).k;",
    ),
    "*= 1",
    "*= 5",
  ],
  [
    "a closure made at start-up",
    game(
      "function counter(k) { let total = 0; const spare = 4; return () => { total += k; return { total }; }; } const next = counter(1);",
      "out.n = next().total;",
    ),
    "+= k",
    "+= k + spare",
  ],
  [
    "a callback inside main()",
    `${opening()} export const out = { n: 0 }; async function main() { let n = 0; sm.smUpdateFunc(() => { out.n = n += 1; }); await sm.smMainLoop(); } await main();`,
    "+= 1",
    "+= [2, 3].reduce((sum, k) => sum + k + n * 0)",
  ],
  [
    "a new local used by a short-lived closure",
    game("", "[1].forEach((k) => { out.n += k; });"),
    "[1].forEach((k) => { out.n += k;",
    "const more = 4; [1].forEach((k) => { out.n += k + more;",
  ],
  [
    "a new function, constant, class and import",
    game("/*new*/", "out.n += 1;"),
    "/*new*/",
    `import { SMK_MBUTTON } from "smelt"; class One { k = 1; } const one = new One(); function gain() { return one.k + SMK_MBUTTON; }`,
    "+= 1",
    "+= gain()",
  ],
  [
    "a new parameter",
    game("function gain(a) { return a; }", "out.n += gain(1);"),
    "gain(a) { return a",
    "gain(a, b) { return a + b",
    "gain(1)",
    "gain(1, 4)",
  ],
  [
    "a new method and a removed override",
    game(
      "class A { gain() { return 2; } } class B extends A { gain() { return 1; } } const b = new B();",
      "out.n += b.gain();",
    ),
    "gain() { return 1; }",
    "more() { return super.gain() + 1; }",
    "b.gain();",
    "b.gain() + b.more();",
  ],
  [
    "another module",
    {
      "main.ts": game(`import { gain } from "./gain";`, "out.n += gain();"),
      "gain.ts": "const K: number = 1; export const gain = () => K;",
    },
    "number = 1",
    "number = 5",
  ],
];

test.each(PATCHABLE)("%s is patched with the state kept", async (_, sources, ...edit) => {
  const cart = await play(sources);
  expect(await cart.edit(...edit)).toMatchObject({ outcome: "patched" });
  expect(cart.step(2).n).toBe(20);
  expect(cart.live.staleReason).toBeUndefined();
});

test.each([
  [game("out.n = 3;", ""), "n = 3", "n = 4", /top-level code/],
  [game("function setUp() { out.n = 3; } setUp();", ""), "n = 3", "n = 4", /setUp has run only at start-up/],
  [
    game("const COUNT = 3; out.n = COUNT;", "out.n++;"),
    "COUNT = 3",
    "COUNT = 4",
    /COUNT has been used only at start-up/,
  ],
  [game("let x = 3;", "out.n = x++;"), "x = 3", "x = 4", /the game has changed x/],
  [game("const list = new Array(3);", "out.n = list.length;"), "Array(3)", "Array(4)", /list is made at start-up/],
  [game("class A { k = 3; } const a = new A();", "out.n = a.k;"), "k = 3", "k = 4", /fields/],
  [
    game("function* script() { for (;;) yield 3; } const run = script();", "out.n = run.next().value;"),
    "yield 3",
    "yield 4",
    /part-way/,
  ],
  [game("/*new*/", "out.n = 1;"), "/*new*/", "export function helper() {}", /the exports changed/],
  [game("const A = 3; /*new*/", "out.n = A;"), "A = 3; /*new*/", "A = 4; const b = null.x;", /could not run/],
])("an edit that would not show asks for a replay, and changes nothing: %#", async (source, before, after, reason) => {
  const cart = await play(source);
  const state = cart.step(0);
  expect(await cart.edit(before, after)).toEqual({ outcome: "needs-replay", reason: expect.stringMatching(reason) });
  expect(cart.step(0)).toEqual(state);
  expect(cart.step().n).toBe(source.includes("++") ? state.n + 1 : state.n);
});

describe("over several edits", () => {
  test("patches build on patches, and can be undone", async () => {
    const cart = await play(game("const kept = [];", "const k = 1; kept[0] ??= () => k; out.n += kept[0]();"));
    await cart.edit("() => k", "() => k * 2");
    expect(cart.step().n).toBe(12);
    await cart.edit("kept[0]();", "kept[0]() + (kept[1] ??= () => k * 100)();");
    expect(cart.step().n).toBe(114);
    await cart.edit("k * 100", "k * 1000", "k * 2", "k");
    expect(cart.step().n).toBe(1115);
  });

  test.each([
    ["a variable", "let count = 0;", "out.n = ++count;", ["let count", "let tally", "++count", "++tally"]],
    [
      "one made by a call",
      "const seen = new Set();",
      "out.n = seen.add({}).size;",
      ["seen =", "all =", "seen.", "all."],
    ],
  ])("%s that is renamed keeps its value", async (_, top, body, edit) => {
    const cart = await play(game(top, body));
    expect(await cart.edit(...edit)).toMatchObject({ outcome: "patched" });
    expect(cart.step().n).toBe(11);
  });

  test("a variable that is cut and pasted back keeps its value, and a constant is worked out again", async () => {
    const cart = await play(
      game("const A = 1; let count = 0; const B = A * 100; /*paste*/", "out.n = ++count + B + A;"),
    );
    await cart.edit("let count = 0; const B = A * 100;", "");
    await cart.edit("A = 1", "A = 2");
    expect(await cart.edit("/*paste*/", "let count = 0; const B = A * 100;")).toMatchObject({ outcome: "patched" });
    expect(cart.step().n).toBe(213);
  });

  test.each([
    [
      "a variable renamed by hand",
      "let count = 0;",
      "out.n = ++count;",
      [
        ["let count", "let tally"],
        ["++count", "++tally"],
      ],
      /take over what count/,
    ],
    [
      "the same, starting with its uses",
      "let count = 0;",
      "count++; out.n = count;",
      [
        ["count++", "tally++"],
        ["= count", "= tally"],
        ["let count", "let tally"],
      ],
      /take over what count/,
    ],
    [
      "a renamed class",
      "class A { static k = 0; }",
      "out.n = ++A.k;",
      [["class A", "class B", "A.k", "B.k"]],
      /take over what A/,
    ],
    [
      "a renamed field",
      "const hero = { x: 0, y: 0 };",
      "out.n = ++hero.y;",
      [["y: 0", "down: 0", "hero.y", "hero.down"]],
      /changed hero/,
    ],
    ["a deleted row", "const rows = [{ k: 1 }, { k: 2 }];", "rows[0].k++;", [["{ k: 1 }, ", ""]], /changed rows/],
    [
      "a new member of an enum",
      "enum Is { On, Off } let is = Is.On;",
      "is = Is.Off;",
      [["On, Off", "On, Dim, Off"]],
      /Off now has another/,
    ],
    [
      "a new field that comes to be read",
      "const foes = [];",
      "if (!foes.length) foes.push({ x: 0 }); /*use*/",
      [
        ["x: 0", "x: 0, fuel: 9"],
        ["/*use*/", "foes[0].fuel--;"],
      ],
      /made earlier have no fuel/,
    ],
    [
      "the same from a constructor",
      "class A { constructor() { this.k = 3; } } let a;",
      "a ??= new A(); /*use*/",
      [
        ["this.k = 3;", "this.k = 3; this.fall = 0;"],
        ["/*use*/", "a.fall += 1;"],
      ],
      /made earlier have no fall/,
    ],
  ])("%s is replayed, at the edit that would give wrong state", async (_, top, body, edits, reason) => {
    const cart = await play(game(top, body));
    for (const edit of edits.slice(0, -1)) expect((await cart.edit(...edit)).outcome).not.toBe("needs-replay");
    expect(await cart.edit(...edits.at(-1))).toEqual({
      outcome: "needs-replay",
      reason: expect.stringMatching(reason),
    });
  });

  test("new objects, new options and new rows at the end need no replay", async () => {
    const top = "const swarm = new S.smSwarm(), rows = [{ k: 1 }];";
    const cart = await play(game(top, "swarm.spawn({ y: 1 }); out.n = ++rows[0].k; /*more*/"));
    const more = "const at = { x: 1 }; out.n += at.x + rows[1].k;";
    const edit = ["y: 1", "y: 1, x: 2", "{ k: 1 }", "{ k: 1 }, { k: 100 }", "/*more*/", more];
    expect(await cart.edit(...edit)).toMatchObject({ outcome: "patched" });
    expect(cart.step().n).toBe(113);
  });

  test.each([
    ["a variable", ["/*top*/", "let boss;", "/*once*/", "boss = { hp: 1 };", "/*each*/", "out.n += boss.hp;"], "boss"],
    ["a field", ["/*once*/", "hero.trail = [];", "/*each*/", "hero.trail.push(1);"], "trail"],
    ["a typo", ["/*each*/", "hero.trial.push(1);"], undefined],
  ])("a fault calls for a replay only if it comes of state that was added too late: %s", async (_, edit, name) => {
    const cart = await play(game("let hero; /*top*/", "if (!hero) { hero = { hp: 1 }; /*once*/ }\n/*each*/"));
    expect(await cart.edit(...edit)).toMatchObject({ outcome: "patched" });
    expect(() => cart.step()).toThrow(/TypeError/);
    expect(cart.live.replayReasonFor(cart.machine.fault)).toBe(name && `the game so far had not set ${name}`);
  });

  test("comments and types change nothing", async () => {
    const cart = await play(game("const K = 1;", "out.n += K;"));
    expect(await cart.edit("const K", "// Why.\nconst K: number")).toEqual({ outcome: "unchanged" });
  });

  test("an old closure that an edit cannot reach says so when it runs", async () => {
    const cart = await play(game("let kept;", "kept ??= () => 1; out.n += kept();"));
    await cart.edit("kept ??= () => 1", "const k = out.n; kept ??= () => k");
    cart.step();
    expect(cart.live.staleReason).toMatch(/old copy of kept/);
  });

  test("a snapshot from before an edit is brought forward again", async () => {
    const cart = await play(game("const K = 1;", "out.n += K;"));
    const snapshot = cart.machine.snapshot();
    await cart.edit("K = 1", "K = 2");
    await cart.edit("+= K", "+= K + 1");
    cart.machine.restore(snapshot);
    expect(cart.step().n).toBe(11);
    expect(await cart.edit()).toMatchObject({ outcome: "patched" });
    expect(cart.step().n).toBe(14);
  });

  test.each(["while (true) {}", "for (let i = 0; ; ) {}", "a: b: for (;;) if (out) continue b;"])(
    "an endless loop is placed at its own line, and not at the loop before it: %s",
    async (loop) => {
      const cart = await play(game("", "for (let i = 0; i < 3; i++) out.n++;\n// here"), { frameMs: 500 });
      await cart.edit("// here", loop);
      expect(() => cart.step()).toThrow(/^main\.ts:5:\d+: .*endless loop/);
    },
  );

  test("errors are placed on today's lines, in patched and unpatched code alike", async () => {
    const cart = await play(game("function check(n) {\n  if (n > 50) throw new Error('big');\n}", "check(out.n);"));
    await cart.edit("check(out.n);", "\ncheck(99);");
    await cart.edit("function check", "\n\n\nfunction check");
    expect(() => cart.step()).toThrow(/big/);
    expect(cart.machine.fault.stack.map(({ line }) => line)).toEqual([6, 10]);
  });
});
