import { expect, onTestFinished, test } from "vitest";
import { loadCart } from "../../../runner/node/testing/index.ts";
import { SMK_LEFT, SMK_RIGHT, SMK_SPACE } from "../../../sdk/protocol/keys.ts";

async function platformer() {
  const cart = await loadCart("carts/platformer");
  onTestFinished(() => cart.dispose());
  function hold(key, frames) {
    cart.press(key);
    cart.step(frames - 1);
    cart.release(key);
    cart.step();
  }
  hold(SMK_RIGHT, 40);
  return { cart, hold };
}

test("each constant at the top of the platformer is patched in with the game kept, and shows", async () => {
  const { cart, hold } = await platformer();
  /** Where the same few moves lead from here. */
  function outcome() {
    const before = cart.snapshot();
    hold(SMK_LEFT, 10);
    hold(SMK_SPACE, 15);
    hold(SMK_SPACE, 10);
    const result = { game: cart.read("game"), sky: cart.pixel(0, 0) };
    cart.restore(before);
    return result;
  }

  const edits = { SPEED: 200, JUMP: 500, GRAVITY: 400, AIR_JUMPS: 1, ENEMY_SPEED: 60, SKY: 0xff202040 };
  for (const [name, value] of Object.entries(edits)) {
    const [state, unedited] = [cart.read("game"), outcome()];
    const report = await cart.edit({
      "main.ts": (text) => text.replace(new RegExp(`const ${name} = \\w+`), `const ${name} = ${value}`),
    });
    expect(report).toEqual({ outcome: "patched", detail: `Patched ${name}, with the state kept.`, problems: [] });
    expect(cart.read("game")).toEqual(state);
    expect(outcome(), name).not.toEqual(unedited);
  }
});
