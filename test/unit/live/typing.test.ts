import { describe, expect, test } from "vitest";
import { game, play } from "../../support/live.ts";

const MOVES = `const MOVES = [{ name: "Fork", apply: () => "fork" }, { name: "Haste", apply: () => "haste" }];`;

describe("typing, with the game running between the keys, ends as pasting does", () => {
  const top = `${MOVES} let hp = 2000, MAX = 2000; const log = []; const load = (name = "none") => log.push(name); /*top*/
    class Foe { x = 0; speed = 1; stun = 0; step() { this.x += this.speed; /*step*/ } } const foe = new Foe(); let held; let count = 0;`;
  const body =
    "foe.step(); hp = Math.min(hp, MAX); count++; held ??= MOVES[1]; out.n = JSON.stringify([foe, hp, log, count, held.name, held.apply(), MOVES]);";

  test.each([
    ["a number that is too small on the way", ["MAX = 2000", "MAX = 3500"]],
    ["a statement that makes NaN on the way", ["/*step*/", "this.x+=this.speed;"]],
    ["a call", ["/*top*/", 'load("a");']],
    ["a method", ["step() {", "hit() {} step() {"]],
    ["a row", ['{ name: "Haste"', '{name:"H",apply:()=>1},{ name: "Haste"']],
    ["a variable, renamed in place after place", ["let count", "let n", "count++", "n++", "log, count", "log, n"]],
    ["a field, renamed in place after place", ["x = 0", "far = 0", "this.x", "this.far"]],
  ])("%s", async (_, edit) => {
    const [typed, pasted] = [await play(game(top, body)), await play(game(top, body))];
    const outcomes = (await typed.type(edit, 2)).map(({ outcome }) => outcome);
    pasted.step(2 * (outcomes.length - 1));
    await pasted.edit(...edit);
    expect(outcomes.at(-1)).toBe("patched");
    expect([typed.step(3), typed.cart.frame]).toEqual([pasted.step(3), pasted.cart.frame]);
  });

  test("what half-typed code has saved is taken back with it", async () => {
    const cart = await play(game("", 'if (out.n++ % 4 === 0) S.writeSave("best", 7);'));
    await cart.type(['"best", 7', '"score", 7'], 5);
    cart.step(4);
    expect(cart.cart.saves).toEqual({ best: 7, score: 7 });
  });

  test("a field and a row that are cut, and pasted after more play, come back as they were", async () => {
    const cart = await play(
      game(
        `${MOVES} class A { hits = 0; } const a = new A(); let held;`,
        "held ??= MOVES[1]; if (!out.n) a.hits = 7; out.n = [a.hits, MOVES.indexOf(held)].join();",
      ),
    );
    const row = '{ name: "Haste", apply: () => "haste" }';
    await cart.edit("hits = 0;", "/*here*/", row, "");
    expect(cart.step().n).toBe(",-1");
    await cart.edit("/*here*/", "hits = 0;", "= [{", `= [${row}, {`);
    expect(cart.step().n).toBe("7,0");
  });

  test("a new statement is taken back by undoing it, and one number after another is not", async () => {
    const cart = await play(game("const list = []; let by = 1; /*top*/", "out.n += by; out.size = list.length;"));
    await cart.edit("/*top*/", "list.push(1);");
    expect(cart.step().size).toBe(1);
    expect(await cart.edit("list.push(1);", "/*top*/")).not.toHaveProperty("replayReason");
    await cart.edit("by = 1", "by = 5");
    cart.step();
    await cart.edit("by = 5", "by = 7");
    expect(cart.step()).toEqual({ n: 23, size: 0 });
  });
});

describe("cart.edit", () => {
  test("keeps what calls have done, and a snapshot brings the old code back", async () => {
    const { cart, edit, step } = await play(game("export function add(k) { out.n += k; }", "out.n += 1;"));
    cart.call("add", 100);
    const before = cart.snapshot();
    await edit("+= 1;", "+= 5;");
    expect(step().n).toBe(115);
    cart.restore(before);
    expect(step().n).toBe(111);
  });

  test("forgets what has run since a snapshot, so an edit to start-up code is not called patched", async () => {
    const top = "let size; export function build() { size = 1; } build();";
    const { cart, edit } = await play(game(top, "out.n = size;"), { frames: 700 });
    await cart.edit({});
    const before = cart.snapshot();
    cart.call("build");
    cart.restore(before);
    expect(await edit("size = 1", "size = 2")).toMatchObject({ outcome: "needs-replay" });
  });

  test("names the place of what does not compile or is not defined, and bad arguments", async () => {
    const { cart, edit, step } = await play(game("", "out.n += 1;"));
    expect(await edit("+= 1;", "+= ;")).toMatchObject({ outcome: "failed", problems: [{ file: "main.ts", line: 4 }] });
    expect(await edit("+= ;", "+= SPE;")).toMatchObject({
      outcome: "failed",
      problems: [{ line: 4, column: 10, message: expect.stringContaining("SPE is not defined") }],
    });
    expect(step().n).toBe(11);
    await expect(cart.edit({ "none.ts": (text) => text })).rejects.toThrow(/none\.ts.*no such file/);
  });

  test("replays unasked where that is quick and reaches the same exports", async () => {
    const { cart, edit } = await play(game('let title; function name() { sm.smWinTitle("a"); } name();', "out.n++;"));
    expect(await edit('"a"', '"b"')).toMatchObject({ outcome: "replayed" });
    expect([cart.title, cart.frame]).toEqual(["b", 10]);
  });
});
