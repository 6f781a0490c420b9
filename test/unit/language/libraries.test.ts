import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compileCart } from "../../../runner/compile/bundle/compile.ts";
import { cartFromFiles } from "../../../runner/formats/cart/cart.ts";
import { loadEsbuild } from "../../../runner/node/esbuild.ts";
import { packagePath } from "../../../runner/node/installation.ts";
import { filesOf, opening, startCart } from "../../support/machine.ts";

function readMore(path) {
  try {
    return path.startsWith("node_modules/") ? readFileSync(packagePath(path)) : undefined;
  } catch {
    return undefined;
  }
}

/** What a cart logs in 80 frames, with the project's own copies of npm packages. */
async function logOf(setUp, update) {
  const main = `${opening()} let frame = 0; ${setUp} sm.smUpdateFunc(() => { frame++; ${update} }); await sm.smMainLoop();`;
  const program = await compileCart(await loadEsbuild(), cartFromFiles(filesOf(main), "cart"), { readMore });
  const cart = await startCart(main, { program });
  cart.step(80);
  return cart.lines();
}

test("tween.js follows the console's clock", async () => {
  const log = await logOf(
    'import { Tween } from "@tweenjs/tween.js"; const door = { x: 0 }; const slide = new Tween(door).to({ x: 100 }, 1000).start();',
    "slide.update(); if (frame === 30 || frame === 70) console.log(door.x);",
  );
  expect(log).toEqual(["50", "100"]);
});

test("so do lodash's throttle and debounce", async () => {
  const log = await logOf(
    `import throttle from "lodash-es/throttle.js"; import debounce from "lodash-es/debounce.js";
    const calls = [throttle(() => console.log("throttled", frame), 410), debounce(() => console.log("debounced", frame), 110)];`,
    "if (frame <= 20) for (const call of calls) call();",
  );
  expect(log).toEqual(["throttled 1", "throttled 25", "debounced 26"]);
});
