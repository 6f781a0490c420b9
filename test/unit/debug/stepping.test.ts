import { expect, test } from "vitest";
import { looping } from "../../support/carts/test-cart.ts";
import { debugCart } from "../../support/debug.ts";

const CALLS = looping(
  `let total = 0;
  function double(n) {
    const twice = 2 * n;
    return twice;
  }
  function add(list) {
    const bonus = 100;
    list.forEach((item) => {
      total += double(item);
    });
    return bonus;
  }`,
  `const list = [1, 2];
  add(list);
  total++;`,
);

test("steps go over, into and out of calls, and back the same way", async () => {
  const cart = await debugCart(CALLS);
  cart.play(3);
  expect(await cart.hit("const list")).toBe("const list = [1, 2];");
  const into = await cart.steps(11, "into");
  const [callback, inner] = ["total += double(item);", ["const twice = 2 * n;", "return twice;"]];
  expect(into).toEqual([
    "add(list);",
    "const bonus = 100;",
    "list.forEach((item) => {",
    callback,
    ...inner,
    callback,
    ...inner,
    "return bonus;",
    "total++;",
  ]);
  expect(await cart.steps(6, "into", "backwards")).toEqual(into.slice(4, 10).reverse());
  expect(cart.stop.stack.map(({ name }) => name)).toEqual(["double", "(callback in add)", "add", "(callback)"]);
  expect(await cart.values(["n", "twice", "total"])).toEqual(["1", "(no value yet)", "14"]);
  // The callback never uses these, so they are found in the call that made it.
  expect(await cart.values(["item", "bonus", "list"], 1)).toEqual(["1", "100", "[ 1, 2 ]"]);
  expect(await cart.step("out")).toBe(callback);
  expect(await cart.steps(2, "out", "backwards")).toEqual(["list.forEach((item) => {", "add(list);"]);
  expect(await cart.steps(2, "over", "backwards")).toEqual(["const list = [1, 2];", "total++;"]);
  expect([cart.stop.frame, cart.machine.frame]).toEqual([2, 2]);
  await cart.steps(4, "over");
  // The play has been made a frame longer for this.
  expect([cart.stop.frame, cart.timeline.length, await cart.value("total")]).toEqual([4, 4, "21"]);
});

test("breakpoints stop the play and are found after the fact, with conditions that leave no trace", async () => {
  const cart = await debugCart(
    looping(
      "let n = 0;\nconst odd = [];",
      `n++;\nif (n === 7) debugger;\nfor (const k of [1, 2]) {\nif (k === 1) continue;\nodd.push(n + S.readSave("more", 0));\n}\nconsole.log("n is", n);`,
    ),
    { breakpoints: ["const odd"] },
  );
  expect(cart.debug.takeHit()).toMatchObject({ frame: 0 });
  cart.debug.setBreakpoints([{ ...cart.lineOf("odd.push"), condition: "(S.writeSave('more', 9), n++ === 3)" }]);
  for (let frame = 1; frame <= 3; frame++) {
    cart.play();
    expect(cart.debug.takeHit()?.frame).toBe(frame === 3 ? 3 : undefined);
  }
  cart.debug.setBreakpoints([{ ...cart.lineOf("odd.push"), condition: "odd.pop() > 50" }]);
  cart.play(20);
  expect(await cart.go({ kind: "moment", ...cart.debug.takeHit() })).toBe("if (n === 7) debugger;");
  expect(await cart.value("odd.join()")).toBe('"1,2,3,4,5,6"');
  await cart.hit("n++", "backwards", "n === 1");
  expect(cart.stop.frame).toBe(2);
  await cart.hit("odd.push", "forwards", "n % 5 === 0");
  expect(cart.stop.frame).toBe(5);
  expect(await cart.steps(2, "over", "backwards")).toEqual(["if (k === 1) continue;", "if (k === 1) continue;"]);
  expect(await cart.go({ kind: "log", frame: 3, text: "n is 3" })).toBe('console.log("n is", n);');
  expect(cart.log.map(({ frame }) => frame)).toEqual([1, 2, 3, 4, 5, 6, 7]);
});

test("a step over an await or a yield stays with its call, however many frames that takes", async () => {
  const cart = await debugCart(
    looping(
      `const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
      async function walk(name, ms) {
        await sleep(100);
        let steps = name.length;
        await sleep(ms);
        steps++;
      }
      walk("slow", 900); walk("quick", 300);
      function* script() {
        const first = 1;
        yield first;
        console.log("second");
      }
      const running = script();`,
      "if (sm.smGetTime() > 50) running.next();",
    ),
  );
  cart.play(30);
  await cart.hit("await sleep(ms)", "backwards", "ms === 900");
  expect([await cart.step("over"), cart.stop.frame, await cart.value("name")]).toEqual(["steps++;", 60, '"slow"']);
  expect([await cart.step("over", "backwards"), cart.stop.frame, await cart.value("name")]).toEqual([
    "await sleep(ms);",
    6,
    '"slow"',
  ]);
  await cart.hit("yield first");
  expect([await cart.step("over"), await cart.step("over", "backwards")]).toEqual([
    'console.log("second");',
    "yield first;",
  ]);
  await cart.hit("const sleep");
  expect([await cart.step("over"), cart.stop.frame]).toEqual(['walk("slow", 900); walk("quick", 300);', 0]);
});

test("a fault opens at its statement, with the variables as they were, and can be stepped back from", async () => {
  const cart = await debugCart(
    looping(
      `function risky(things, at) {
        try {
          const thing = things[at];
          return thing.size;
        } finally {
          things.length = 0;
        }
      }
      let n = 0;`,
      "risky([{ size: 1 }, { size: 2 }], n++);",
    ),
  );
  cart.play(5);
  expect(await cart.go({ kind: "fault" })).toBe("return thing.size;");
  expect(await cart.values(["thing", "at", "things.length"])).toEqual(["undefined", "2", "2"]);
  expect(await cart.steps(3, "over", "backwards")).toEqual([
    "const thing = things[at];",
    ...Array(2).fill("risky([{ size: 1 }, { size: 2 }], n++);"),
  ]);
  expect(cart.machine.status).toBe("running");
  await cart.step("over");
  expect(cart.machine.fault).toMatchObject({ frame: 3 });
});

test.for([
  ["an endless loop", "let i = 0;\nwhile (i !== 7) {\ni += 2;\n}", /while|i \+= 2/],
  ["an endless recursion", "const dig = (depth) => {\nreturn 1 + dig(depth + 1);\n};\ndig(0);", /return 1 \+ dig/],
])("%s opens in the debugger", async ([, code, line]) => {
  const cart = await debugCart(looping("", code), { timeLimits: { frameMs: 300 } });
  cart.play();
  expect(await cart.go({ kind: "fault" })).toMatch(line);
  expect(await cart.step("into", "backwards")).toMatch(line);
});

test("play that was live-edited is debugged with the code that it ran, at today's lines", async () => {
  const cart = await debugCart(
    looping(
      `export const state = { n: 0 }; sm.smSetFPS(2);
      function makeAdder(step) {
        return () => {
          state.n += step;
        };
      }
      const add = makeAdder(1);
      function tick() {
        state.n += 10;
      }`,
      "add();\ntick();",
    ),
  );
  cart.play(2);
  expect(
    await cart.edit(
      "function tick() {\n        state.n += 10;",
      "const BIG = 1000;\nfunction tick() {\nstate.n += BIG;",
    ),
  ).toBe("patched");
  cart.play(2);
  expect(await cart.edit("state.n += step;", "state.n += 2 * step;")).toBe("patched");
  // The timeline reaches back 30 s, and the debugger all the way.
  cart.play(100);
  expect(await cart.hit("2 * step")).toBe("state.n += 2 * step;");
  expect(await cart.values(["step", "BIG"])).toEqual(["1", "1000"]);
  await cart.hit("state.n += BIG", "backwards", "state.n < 2000");
  expect([cart.stop.frame, await cart.value("state.n"), cart.stop.stack[0].oldText]).toEqual([4, "1024", undefined]);
  await cart.hit("state.n += BIG", "backwards", "state.n < 20");
  expect([cart.stop.frame, cart.stop.stack[0].oldText]).toEqual([2, "state.n += 10;"]);
  await cart.hit("2 * step", "forwards", "state.n > 2000");
  expect([cart.stop.frame, await cart.value("state.n")]).toEqual([5, "2024"]);
});
