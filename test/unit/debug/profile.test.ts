import { expect, test } from "vitest";
import { load, looping } from "../../support/carts/test-cart.ts";

const loop = (name, turns, directive = "") =>
  `function ${name}() { ${directive} let sum = 0; for (let i = 0; i < ${turns}; i++) sum = (sum + i * i) % 1009; return sum; }`;

/** Each function's own time, once the first frames have warmed the machine up. */
async function ownTimes(cart) {
  const { functions } = await cart.profile({ from: 5 });
  return Object.fromEntries(functions.map(({ name, selfMs }) => [name, selfMs]));
}

test("functions of known cost come in the right order and proportion", async () => {
  const line = "x = (x * 3 + 1) % 1009; ";
  const cart = await load(
    looping(
      `${loop("one", 5000)}\n${loop("three", 15000)}\n${loop("six", 30000)}
      function short(x) { ${line.repeat(10)} return x; }
      function long(x) { ${line.repeat(30)} return x; }`,
      "one(); three(); six(); for (let i = 0; i < 1500; i++) { const [n] = [i]; long(short(n)); }",
    ),
  );
  cart.step(40);
  const { one, three, six, short, long } = await ownTimes(cart);
  const within = (ratio, wanted) => expect(Math.abs(ratio / wanted - 1), `${ratio} for ${wanted}`).toBeLessThan(0.35);
  within(three / one, 3);
  within(six / three, 2);
  // These have no loop and make no call, so QuickJS never polls in them. Their caller runs built-ins between them.
  within(long / short, 3);
});

test("a built-in's time is its caller's, and a fast function shows at its fast cost", async () => {
  const cart = await load(
    looping(
      `${loop("plain", 100_000)}\n${loop("quick", 100_000, '"use fast";')}
      const numbers = Float64Array.from({ length: 30000 }, Math.random);
      function sorts() { return numbers.toSorted(); }
      function idles() { let n = 0; for (let i = 0; i < 200; i++) n++; return n; }`,
      "plain(); quick(); sorts(); idles();",
    ),
  );
  cart.step(10);
  const { plain, quick, sorts, idles = 0 } = await ownTimes(cart);
  expect(quick).toBeGreaterThan(0);
  expect(quick).toBeLessThan(plain / 3);
  expect(idles).toBeLessThan(sorts / 5);
  expect((await cart.profile({ to: 1 })).functions.find(({ name }) => name === "plain")).toMatchObject({
    file: "main.ts",
    line: 2,
  });
});
