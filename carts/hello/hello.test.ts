import { loadCart, SMK_RIGHT } from "smelt-console/test";
import { expect, test } from "vitest";

test("the greeting moves right while the arrow is held", async () => {
  const cart = await loadCart(import.meta.dirname);
  cart.press(SMK_RIGHT);
  cart.step(60);
  expect(cart.exports.state.x).toBeCloseTo(560);
  cart.dispose();
});
