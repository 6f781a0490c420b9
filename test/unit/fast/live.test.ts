import { expect, onTestFinished, test } from "vitest";
import { compileCart } from "../../../runner/compile/bundle/compile.ts";
import { LiveProgram } from "../../../runner/console/live/live-program.ts";
import { cartFromFiles } from "../../../runner/formats/cart/cart.ts";
import { loadEsbuild } from "../../../runner/node/esbuild.ts";
import { createHeadlessMachine } from "../../../runner/node/headless.ts";
import { unpackValue } from "../../../sdk/protocol/values.ts";
import { game, replaced } from "../../support/live.ts";
import { filesOf } from "../../support/machine.ts";

const SOURCES = {
  "main.ts": game(
    `import { Body, top } from "./quick"; import { plain } from "./plain";
    function makeAdder(step) { "use fast"; return function adder(x) { return x + step * 3; }; }
    const [body, adder] = [new Body(), makeAdder(1)];`,
    "out.n = 0; for (let i = 0; i < 10; i++) out.n += top(1) + body.move(1) + adder(0) + plain();",
  ),
  "quick.ts":
    '"use fast";\nexport function top(x) { return x * 100; }\nexport class Body { move(x) { return x * 20; } }',
  "plain.ts": "export function plain() { return 0; }",
};

async function versionOf(sources) {
  const cart = cartFromFiles(filesOf(sources), "a");
  return { cart, program: await compileCart(await loadEsbuild(), cart) };
}

async function start() {
  let sources = SOURCES;
  const first = await versionOf(sources);
  const live = new LiveProgram(first);
  const options = { program: live.program, extraDevices: [live], isLive: true, fast: "eager" };
  const machine = await createHeadlessMachine(first.cart, options);
  onTestFinished(() => machine.dispose());
  live.start(machine);
  return {
    machine,
    /** Gives the sum of one frame. */
    play() {
      for (let frame = 0; frame < 8; frame++) machine.step();
      expect(machine.fastCode.stats.errors).toEqual([]);
      return unpackValue(machine.readExports()).out.n;
    },
    async edit(...replacements) {
      sources = replaced(sources, replacements);
      return live.update(machine, await versionOf(sources));
    },
    compiledIn: (wanted) =>
      machine.fastCode
        .report()
        .flatMap(({ name, script, state }) => (state === "compiled" && script === wanted ? name : [])),
  };
}

test("functions, methods and closures are fast before and after a patch, and a rewind undoes it", async () => {
  const { machine, play, edit, compiledIn } = await start();
  expect(play()).toBe(1230);
  expect(compiledIn("cart.js")).toHaveLength(3);
  const before = machine.snapshot();
  await edit("x * 100", "x * 200", "x * 20;", "x * 30;", "step * 3", "step * 4");
  expect(play()).toBe(2340);
  expect(compiledIn("<input>")).toHaveLength(3);
  machine.restore(before);
  expect(play()).toBe(1230);
});

test("a directive that is put atop a file takes effect without a replay", async () => {
  const { play, edit, compiledIn } = await start();
  play();
  expect(compiledIn("cart.js")).not.toContain("plain");
  expect((await edit("export function plain", '"use fast";\nexport function plain')).newReasons).toEqual([]);
  expect(play()).toBe(1230);
  expect(compiledIn("cart.js")).toContain("plain");
});
