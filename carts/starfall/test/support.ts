import { loadCart, SMK_ENTER } from "smelt-console/test";
import { onTestFinished } from "vitest";

export const FOLDER = new URL("..", import.meta.url);

export async function openGame(options = {}) {
  const cart = await loadCart(FOLDER, options);
  onTestFinished(() => cart.dispose());
  return cart;
}

/** Starts a run, and waits until the ship can be steered. */
export function takeOff(cart) {
  cart.tap(SMK_ENTER);
  cart.stepUntil(() => cart.read("ship").status === "flying");
}

export function timesPlayed(cart, name) {
  return cart.sounds.filter((sound) => sound.name.includes(`/${name}.`)).length;
}
