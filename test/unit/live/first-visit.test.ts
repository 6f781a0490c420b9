import { expect, onTestFinished, test } from "vitest";
import { decodeText, encodeText } from "../../../runner/base/text.ts";
import { compileCart } from "../../../runner/compile/bundle/compile.ts";
import { LiveProgram } from "../../../runner/console/live/live-program.ts";
import { cartFromFiles } from "../../../runner/formats/cart/cart.ts";
import { readCart } from "../../../runner/node/cart-source/read-cart.ts";
import { loadEsbuild } from "../../../runner/node/esbuild.ts";
import { createHeadlessMachine } from "../../../runner/node/headless.ts";
import { SMK_LEFT, SMK_RIGHT, SMK_SPACE } from "../../../sdk/protocol/keys.ts";
import { unpackValue } from "../../../sdk/protocol/values.ts";

test("each constant at the top of the platformer is patched in with the game kept, and shows", async () => {
  const cart = await readCart("carts/platformer");
  let main = decodeText(cart.files.get("main.ts"), "main.ts");
  const compile = async () =>
    compileCart(await loadEsbuild(), cartFromFiles(new Map(cart.files).set("main.ts", encodeText(main)), "live"));
  const live = new LiveProgram(await compile());
  const machine = await createHeadlessMachine(cart, { program: live.program, extraDevices: [live] });
  onTestFinished(() => machine.dispose());
  live.start(machine);

  const game = () => unpackValue(machine.readExports("game"));
  function hold(key, frames) {
    machine.step({ events: [{ type: "key", key, down: true }] });
    for (let frame = 2; frame < frames; frame++) machine.step();
    machine.step({ events: [{ type: "key", key, down: false }] });
  }
  /** Where the same few moves lead from here. */
  function outcome() {
    const before = machine.snapshot();
    hold(SMK_LEFT, 10);
    hold(SMK_SPACE, 15);
    hold(SMK_SPACE, 10);
    const result = { game: game(), sky: [...machine.screen().data.subarray(0, 3)] };
    machine.restore(before);
    return result;
  }

  hold(SMK_RIGHT, 40);
  const edits = { SPEED: 200, JUMP: 500, GRAVITY: 400, AIR_JUMPS: 1, ENEMY_SPEED: 60, SKY: 0xff202040 };
  for (const [name, value] of Object.entries(edits)) {
    const [state, unedited] = [game(), outcome()];
    main = main.replace(new RegExp(`const ${name} = \\w+`), `const ${name} = ${value}`);
    expect(live.update(machine, await compile())).toEqual({ outcome: "patched", changed: [name], usedAtStart: [] });
    expect(game()).toEqual(state);
    expect(outcome(), name).not.toEqual(unedited);
  }
});
