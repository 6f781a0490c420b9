import { SMK_ESCAPE, SMK_X, SMK_Z } from "smelt-console/test";
import { expect, test } from "vitest";
import { openGame, takeOff, timesPlayed } from "./support.ts";

/** Drops a bullet on the ship until none is left. Each grazes it first, which scores. */
function loseEveryShip(cart) {
  for (let tries = 0; cart.read("state").scene === "playing" && tries < 100; tries++) {
    const { x, y } = cart.read("ship");
    cart.call("bullets.spawn", { x, y, life: 0.4 });
    cart.step(20);
  }
}

test("losing the last ship ends the game, and its score is the best when the game is next opened", async () => {
  const cart = await openGame();
  takeOff(cart);
  loseEveryShip(cart);
  const { score } = cart.read("state");
  expect(score).toBeGreaterThan(0);
  expect(cart.read("state")).toMatchObject({ scene: "gameOver", lives: 0, best: score, isRecord: true });
  expect(timesPlayed(cart, "defeat")).toBe(1);

  // A player who is still pressing fire gets time to read the screen.
  cart.tap(SMK_Z);
  cart.step(100);
  expect(cart.read("state").scene).toBe("gameOver");
  cart.tap(SMK_Z);
  cart.step(2);
  expect(cart.read("state").scene).toBe("title");
  takeOff(cart);
  expect(cart.read("state")).toMatchObject({ score: 0, lives: 4, best: score, isRecord: false });
  expect([cart.read("enemies"), cart.call("bullets.count")]).toEqual([[], 0]);

  const reopened = await openGame({ saves: cart.saves });
  expect(reopened.read("state").best).toBe(score);
});

test("a lower score leaves the best alone", async () => {
  const cart = await openGame({ saves: { best: 900_000 } });
  takeOff(cart);
  cart.call("bullets.spawn", { x: 270, y: 300 });
  cart.tap(SMK_X);
  cart.step(150);
  cart.tap(SMK_ESCAPE);
  cart.step();
  expect(cart.read("state")).toMatchObject({ scene: "paused", score: 5, isRecord: false });
  expect(cart.saves).toEqual({ best: 900_000 });
});

test("a saved best that is not a score counts as none", async () => {
  const cart = await openGame({ saves: { best: "plenty" } });
  expect(cart.read("state").best).toBe(0);
});
