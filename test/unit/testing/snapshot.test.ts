import { createHash } from "node:crypto";
import fc from "fast-check";
import { SMK_A } from "smelt-console/test";
import { expect, test } from "vitest";
import { cartFromFiles, packCart } from "../../../runner/formats/cart/cart.ts";
import { RESTLESS_CART } from "../../support/carts/restless-cart.ts";
import { load, looping } from "../../support/carts/test-cart.ts";
import { FUZZ } from "../../support/fuzz.ts";
import { filesOf, prepareCart } from "../../support/machine.ts";

const moves = fc.array(
  fc.record({
    control: fc.constantFrom("press", "release", "tap"),
    key: fc.nat(7),
    frames: fc.nat(8),
    delta: fc.double({ min: 0.001, max: 0.05, noNaN: true }),
    looks: fc.boolean(),
  }),
  { minLength: 1, maxLength: 10 },
);

function play(cart, moves, mayLook) {
  for (const { control, key, frames, delta, looks } of moves) {
    cart[control](SMK_A + key);
    cart.moveMouse(key, frames);
    cart.step(frames, delta);
    if (looks && mayLook) observe(cart);
  }
}

function observe(cart) {
  const hash = (data) => createHash("sha1").update(data).digest("hex");
  const { exports, frame, time, messages, saves, sounds, stats } = cart;
  const { left, right } = cart.audio();
  const [pixels, replay] = [cart.screen().data, cart.saveReplay()].map(hash);
  return { exports, frame, time, messages, saves, sounds, stats, pixels, replay, audio: [left, right].map(hash) };
}

test("restoring a snapshot and running on equals never having stopped, in state, pixels and audio", async () => {
  const { program } = (await prepareCart(RESTLESS_CART)).machine.options;
  const pack = packCart(cartFromFiles(filesOf(RESTLESS_CART), "restless"), program);
  await fc.assert(
    fc.asyncProperty(fc.nat(), moves, moves, moves, async (seed, before, detour, after) => {
      const [steady, restored] = [await load(pack, { seed }), await load(pack, { seed })];
      play(steady, [...before, ...after], false);
      play(restored, before, true);
      const snapshot = restored.snapshot();
      for (let round = 0; round < 2; round++) {
        play(restored, detour, true);
        restored.restore(snapshot);
        play(restored, after, round === 0);
        expect(observe(restored)).toEqual(observe(steady));
      }
      for (const cart of [steady, restored]) cart.dispose();
    }),
    { ...FUZZ, numRuns: Math.ceil(FUZZ.numRuns / 8) },
  );
});

test("the cart of that property makes sound and pixels that depend on its seed", async () => {
  const carts = [await load(RESTLESS_CART, { seed: 1 }), await load(RESTLESS_CART, { seed: 2 })];
  for (const cart of carts) cart.step(60);
  const [first, second] = carts.map(observe);
  for (const part of ["exports", "pixels", "audio"]) expect(first[part]).not.toEqual(second[part]);
  expect(carts[0].warnings).toEqual([]);
});

test("a snapshot undoes an exception, and belongs to its cart", async () => {
  const source = looping("export let n = 0;", "if (++n === 3) throw new Error('three');");
  const [cart, other] = [await load(source), await load(source)];
  const snapshot = cart.snapshot();
  expect(() => cart.step(5)).toThrow("three");
  cart.restore(snapshot);
  cart.step(2);
  expect([cart.status, cart.exports.n]).toEqual(["running", 2]);
  expect(() => other.restore(snapshot)).toThrow("not a snapshot of this cart");
});
