import { loadCart, loadMatch, SMK_F, SMK_LEFT, SMK_RIGHT, SMK_X, SMK_Z } from "smelt-console/test";
import { expect, onTestFinished, test } from "vitest";

const CART = new URL("..", import.meta.url);
const timeLimits = { frameMs: 30_000, startMs: 60_000 };

test("two at one keyboard play to three wins", async () => {
  const cart = await loadCart(CART, { timeLimits });
  onTestFinished(() => cart.dispose());
  for (const key of [SMK_Z, SMK_F, SMK_X, SMK_Z]) {
    cart.tap(key);
    cart.step(2);
  }
  expect(cart.exports.state).toMatchObject({ stage: "countdown", penguins: [{ seat: 0 }, { seat: 1 }] });
  // Red walks into the sea in every round.
  cart.press(SMK_LEFT);
  cart.step(800);
  expect(cart.exports.state).toMatchObject({ stage: "champion", players: [{ wins: 0 }, { wins: 3 }, {}, {}] });
  const heard = cart.sounds.map(({ name }) => name);
  expect(heard).toEqual(expect.arrayContaining(["sounds/splash.ogg", "sounds/point.ogg", "music/champion.song"]));
  expect(cart.warnings).toEqual([]);
});

test("online, a friend's keys steer the second penguin, and both see the same game", async () => {
  const match = await loadMatch(CART, { peers: 2, delay: 50, jitter: 30, timeLimits });
  onTestFinished(() => match.dispose());
  const [host, friend] = match.peers;
  friend.tap(SMK_Z);
  match.step(110);
  const [red, gold] = host.exports.state.penguins;
  friend.press(SMK_RIGHT);
  match.step(20);
  match.settle();
  const { state } = host.exports;
  expect([state.stage, state.penguins[0].x, state.penguins[1].x > gold.x + 5]).toEqual(["round", red.x, true]);
  expect(friend.exports.state).toEqual(state);
});
