import { describe, expect, test } from "vitest";
import { game, play } from "../../support/live.ts";
import { opening } from "../../support/machine.ts";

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

  test("new objects, new options and new rows at the end need no replay", async () => {
    const top = "const swarm = new S.smSwarm(), rows = [{ k: 1 }];";
    const cart = await play(game(top, "swarm.spawn({ y: 1 }); out.n = ++rows[0].k; /*more*/"));
    const more = "const at = { x: 1 }; out.n += at.x + rows[1].k;";
    const edit = ["y: 1", "y: 1, x: 2", "{ k: 1 }", "{ k: 1 }, { k: 100 }", "/*more*/", more];
    expect(await cart.edit(...edit)).toMatchObject({ outcome: "patched" });
    expect(cart.step().n).toBe(113);
  });

  test("comments and types change nothing", async () => {
    const cart = await play(game("const K = 1;", "out.n += K;"));
    expect(await cart.edit("const K", "// Why.\nconst K: number")).toMatchObject({ outcome: "unchanged" });
  });

  test.each(["while (true) {}", "for (let i = 0; ; ) {}", "a: b: for (;;) if (out) continue b;"])(
    "an endless loop is placed at its own line, and not at the loop before it: %s",
    async (loop) => {
      const cart = await play(game("", "for (let i = 0; i < 3; i++) out.n++;\n// here"), {
        timeLimits: { frameMs: 300 },
      });
      expect((await cart.edit("// here", loop)).detail).toMatch(/^main\.ts:5:\d+: .*endless loop/);
    },
  );

  test("errors are placed on today's lines, in patched and unpatched code alike", async () => {
    const cart = await play(game("function check(n) {\n  if (n > 50) throw new Error('big');\n}", "check(out.n);"));
    await cart.edit("check(out.n);", "\ncheck(++out.n / 15);");
    await cart.edit("function check", "\n\n\nfunction check");
    expect(() => cart.step(1000)).toThrow(
      expect.objectContaining({ stack: expect.stringMatching(/main.ts:6:.*main.ts:10:/s) }),
    );
  });
});
