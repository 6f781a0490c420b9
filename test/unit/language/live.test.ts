import { expect, onTestFinished, test } from "vitest";
import { compileCart } from "../../../runner/compile/bundle/compile.ts";
import { LiveEdits } from "../../../runner/console/live/live-edits.ts";
import { Timeline } from "../../../runner/console/timeline/timeline.ts";
import { cartFromFiles } from "../../../runner/formats/cart/cart.ts";
import { loadEsbuild } from "../../../runner/node/esbuild.ts";
import { createHeadlessMachine } from "../../../runner/node/headless.ts";
import { unpackValue } from "../../../sdk/protocol/values.ts";
import { filesOf, opening } from "../../support/machine.ts";

/** Plays ten frames. Each call of the result edits the cart, plays one more, and gives the outcome and `seen`. */
async function play(files) {
  const versionOf = async (changes) => {
    const cart = cartFromFiles(filesOf(Object.assign(files, changes)), "live");
    return { cart, program: await compileCart(await loadEsbuild(), cart) };
  };
  const first = await versionOf({});
  const edits = new LiveEdits(first);
  const machine = await createHeadlessMachine(first.cart, edits.machineOptions);
  onTestFinished(() => machine.dispose());
  edits.code.start(machine);
  const timeline = new Timeline(machine);
  for (let frame = 0; frame < 10; frame++) timeline.step();
  return async (changes) => {
    const compiled = await versionOf(changes);
    const { outcome } = edits.apply(timeline, { files: compiled.cart.files, compiled }, "later");
    timeline.step();
    return [outcome, unpackValue(machine.readExports("seen"))];
  };
}

const main = (top, update) =>
  `${opening()} ${top} export let seen; sm.smUpdateFunc(() => { ${update} }); await sm.smMainLoop();`;

test("an edited JSON file is patched in, and keeps what play has changed in it", async () => {
  const json = (speed, title = "a") => JSON.stringify({ title, speed, hero: { x: 0, speed } });
  const edit = await play({
    "main.ts": main(
      'import data, { speed, title } from "./d.json"; const hero = data.hero; sm.smWinTitle(title);',
      "seen = [speed, (hero.x += hero.speed)];",
    ),
    "d.json": json(1),
  });
  expect(await edit({ "d.json": json(5) })).toEqual(["patched", [5, 15]]);
  expect(await edit({ "d.json": json(7) })).toEqual(["patched", [7, 22]]);
  expect(await edit({ "d.json": json(7, "b") })).toEqual(["patched", [7, 29]]);
});

test("a timer's callback and a function with a check for early use are patched like any other", async () => {
  const hero = (gain) => `import { TILE } from "./main"; export const f = (now) => now && TILE * ${gain}; f(false);`;
  const top = (gain) =>
    `import { f } from "./hero"; export const TILE = 2; let n = 0; setInterval(() => { n += ${gain}; }, 16);`;
  const edit = await play({ "main.ts": main(top(1), "seen = [n, f(true)];"), "hero.ts": hero(1) });
  const changes = { "main.ts": main(top(100), "seen = [n, f(true)];"), "hero.ts": hero(3) };
  expect(await edit(changes)).toEqual(["patched", [110, 6]]);
});
