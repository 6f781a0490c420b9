import { expect, test } from "vitest";
import { load, looping } from "../../support/carts/test-cart.ts";
import { opening } from "../../support/machine.ts";

/** Loads a cart and steps it. `at` prints on the line that ends in a comment with that label. */
async function played(files, frames = 1) {
  const cart = await load(files);
  cart.step(frames);
  const spec = (label, expression, file = "main.ts") =>
    `${file}:${files[file].split("\n").findIndex((line) => line.endsWith(`// ${label}`)) + 1}:${expression}`;
  const at = (label, expression, file = undefined) => cart.print(spec(label, expression, file));
  const texts = async (label, expression, file = undefined) =>
    (await at(label, expression, file)).map(({ text }) => text).join(" ");
  return { cart, at, texts };
}

test("every kind of statement prints each time that it is about to run", async () => {
  const { texts } = await played(
    looping(
      `function work(n) { // head
        let sum = 0; // constant
        const { a, b = n } = { a: 1 }; // pattern
        for (let i = 0; i < 4; i++) { // for
          if (i === 1)
            continue; // continue
          if (i === 3) {
            break; // break
          }
          sum = sum + i + a;
          sum > 100 && b; // after a store
        }
        for (const each of [7, 8]) sum += each; // one line
        for (const each of [5, 6]) { // of
          sum += each;
        }
        let turns = 2;
        while (turns-- > 0) {} // while
        switch (n) {
          case 1: // case
            sum++;
        }
        [3, 4].forEach((item) => (sum += item)); // arrow
        try {
          throw new Error("x"); // throw
        } catch (error) {
          sum += Math.max(
            0,
            turns, // later line
          );
        }
        return sum; // return
      }`,
      "work(1);",
    ),
  );
  const wanted = [
    ["head", "n", "1"],
    ["constant", "n", "1"],
    ["constant", "sum", "(sum has no value yet)"],
    ["pattern", "sum", "0"],
    ["for", "i", "0 1 2 3"],
    ["continue", "i", "1"],
    ["break", "i", "3"],
    ["after a store", "sum", "1 4"],
    ["one line", "each", "7 8"],
    ["one line", "sum", "4"],
    ["of", "each", "5 6"],
    ["while", "turns", "2 1 0"],
    ["case", "sum", "30"],
    ["arrow", "item * n", "3 4"],
    ["throw", "sum", "38"],
    ["later line", "error", "Error: x"],
    ["return", "sum", "38"],
  ];
  const got = [];
  for (const [label, expression] of wanted) got.push([label, expression, await texts(label, expression)]);
  expect(got).toEqual(wanted);
});

test("names are the author's, whatever the compiler has made of them", async () => {
  const { texts } = await played({
    "other.ts": `export const size = 5; export let count = 100; export enum Way { Up = 3, Down }
      export function twice(count: number) {
        return count * 2; // twice
      }`,
    "all.ts": "export const wide = 9;",
    "main.ts": `${opening()} import { size as length, twice, Way, count as total } from "./other.ts"; import * as all from "./all.ts";
      const size = 7; let count = total;
      class Body { #hp = 3; static made = 0; constructor(public x: number) { Body.made++; }
        hurt() {
          return this.#hp--; // private
        }
        idle() {
          count++; // no this
        }
      }
      function counter(start: number, unused: string) {
        return () => {
          return start++; // closure
        };
      }
      const next = counter(40, "kept"), body = new Body(2);
      sm.smUpdateFunc(() => {
        body.hurt(); body.idle(); next();
        { const size = twice(1); count += size; }
        count += size + length + Way.Down + all.wide; // sum
      });
      await sm.smMainLoop();`,
  });
  expect(await texts("sum", "[size, length, count, Way.Down, all.wide, Body.made]")).toBe("[ 7, 5, 103, 4, 9, 1 ]");
  expect(await texts("twice", "[count, size]", "other.ts")).toBe("[ 1, 5 ]");
  expect(await texts("private", "[this, this.#hp + 1]")).toBe("[ Body { x: 2, #hp: 3 }, 4 ]");
  expect(await texts("no this", "this.x")).toBe("2");
  expect(await texts("closure", "unused + start")).toBe('"kept40"');
});

test("values are shown as the console shows them, and copied", async () => {
  const { at } = await played(
    looping(
      "const loop = { name: 'é😀' }; loop.self = loop; let rope = 'a'.repeat(600); rope += 'b'.repeat(9000);",
      "void loop.name; sm.smGetTime(rope); // here",
    ),
  );
  const [{ text, value }] = await at(
    "here",
    "[-0, NaN, 1.5, 2n ** 70n, -3n, null, undefined, Symbol('s'), new Map([[1, new Set(['x'])]]), Float32Array.of(0.5), new Date(0), /a+/, Math.abs, loop, rope.length]",
  );
  expect(text).toBe(
    '[ -0, NaN, 1.5, 1180591620717411303424n, -3n, null, undefined, Symbol(s), Map { 1 => Set { "x" } }, Float32Array [ 0.5 ], ' +
      '1970-01-01T00:00:00.000Z, /a+/, [Function abs], { name: "é😀", self: [Circular] }, 9600 ]',
  );
  expect(value[8]).toEqual(new Map([[1, new Set(["x"])]]));
  expect(value[13].self).toBe(value[13]);
  expect((await at("here", "rope"))[0].value).toBe("a".repeat(600) + "b".repeat(9000));
});

test("whatever an expression does is thrown away", async () => {
  const { texts } = await played(
    looping(
      `const state = { n: 0, list: [], get sly() { return this.n += 1000; } };
      const numbers = (function* () { for (let n = 0; ; n++) yield n; })();
      function turn() {
        state.n += numbers.next().value + Math.floor(Math.random() * 10) + S.readSave("bonus", 0) + state.list.length; // turn
      }`,
      "turn(); turn();",
    ),
    2,
  );
  const plain = await texts("turn", "state.n");
  expect(new Set(plain.split(" ")).size).toBe(4);
  const effects = [
    "state.sly",
    "state.list.push(1)",
    "Math.random()",
    "[...numbers.take(2)]",
    "numbers.some(Number.isInteger)",
    "[1].forEach(state.list.push, state.list)",
    "Promise.reject(1)",
    "setTimeout(() => state.n++)",
    "S.writeSave('bonus', 50)",
    "console.log('x')",
    "sm.smFinale()",
  ];
  for (const effect of effects) expect(await texts("turn", `[state.n, ${effect}][0]`), effect).toBe(plain);
  expect(await texts("turn", "nothing")).toContain("(ReferenceError: 'nothing' is not defined)");
});

test("an expression that never ends is stopped, and the cart goes on", async () => {
  const { at } = await played(looping("let n = 0;", "if (sm.smGetTime() > 0) n++; // here"), 2);
  const printed = await at("here", "(() => { while (n === 0); return n; })()");
  expect(printed.map(({ error, value }) => error ?? value)).toEqual(["The expression ran for over 1 s", 1]);
});

test("start-up, timers, async code, generators and getters print, each with its frame", async () => {
  const { at } = await played(
    looping(
      `const first = 1; // start-up
      function* walk() { for (let step = first; ; step++)
        yield step; // generator
      }
      const walker = walk();
      const thing = { get size() {
        return walker.next().value; // getter
      } };
      async function later(name) {
        await new Promise((resolve) => setTimeout(resolve, 40));
        console.log(name); // async
      }
      later("a");
      setTimeout(() => {
        console.log("timer"); // timer
      }, 20);`,
      "if (sm.smGetTime() > 40) thing.size;",
    ),
    4,
  );
  const frames = async (label, expression) => (await at(label, expression)).map(({ frame, value }) => [frame, value]);
  expect(await frames("start-up", "1 + 1")).toEqual([[0, 2]]);
  expect(await frames("timer", "first")).toEqual([[2, 1]]);
  expect(await frames("async", "name")).toEqual([[3, "a"]]);
  expect(await frames("generator", "step")).toEqual([
    [3, 1],
    [4, 2],
  ]);
  expect(await frames("getter", "typeof this")).toEqual([
    [3, "object"],
    [4, "object"],
  ]);
});

test("the second run is like the first: functions' text, stack depth, fast code, calls and edits", async () => {
  const { cart, at, texts } = await played(
    looping(
      `function deep(n) { for (;;) { const m = n + 1; try { return deep(m); } catch { break; } } return n; }
      function hot(n) { "use fast"; let sum = 0; for (let i = 0; i < n; i++) sum += i;
        return sum; // hot
      }
      export const facts = { text: String(deep), depth: deep(0), gift: 0 };
      export function give(n) { facts.gift += n; }`,
      "facts.gift += hot(20000) > 0 ? 1 : 0; // each",
    ),
    2,
  );
  expect((await at("each", "facts"))[0].value).toEqual({ ...cart.read("facts"), gift: 0 });
  expect(await texts("hot", "sum")).toBe("199990000 199990000");
  cart.call("give", 10);
  cart.step();
  await cart.edit({ "main.ts": (text) => text.replace("? 1 :", "? 100 :") });
  cart.step(2);
  expect(await texts("each", "facts.gift")).toBe("0 1 12 13 113");
});

test("a print that is written wrongly says how", async () => {
  const cart = await load(looping("// nothing\nlet n = 0;", "n++;"));
  cart.step();
  const wrong = {
    "main.ts:n": "write it as file.ts:line:expression",
    "mian.ts:5:n": "has no file mian.ts. It has main.ts",
    "main.ts:99:n": "main.ts has no line 99",
    "main.ts:2:n": "line 2 of main.ts has no code that runs. The next that has is line 3",
    "main.ts:5:n +": "is not a JavaScript expression",
    "main.ts:5:n); (n": "is not a JavaScript expression",
  };
  for (const [spec, message] of Object.entries(wrong)) await expect(cart.print(spec), spec).rejects.toThrow(message);
  await expect(cart.print("main.ts:5:n", { to: 2 })).rejects.toThrow("give whole frames from 0 to 1");
  expect(await cart.print("./game/main.ts:5:n ? 'a:b' : 0")).toMatchObject([{ frame: 1, value: 0 }]);
});
