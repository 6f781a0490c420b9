import { loadCart, SMK_DOWN, SMK_ESCAPE, SMK_RIGHT, SMK_UP, SMK_Z, SMPAD_A } from "smelt-console/test";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { autoplay, probedFiles } from "./support.ts";

let cart;
let title;
const glance = () => cart.call("glance");
const heard = () => cart.sounds.map(({ name }) => name.replace(/^.*\/|\.\w+$/g, ""));

function tap(...keys) {
  for (const key of keys) {
    cart.tap(key);
    cart.step(2);
  }
}

beforeAll(async () => {
  cart = await loadCart(await probedFiles(), {
    seed: 1,
    saves: { best: 3 },
    timeLimits: { frameMs: 30_000, startMs: 60_000 },
  });
  cart.step();
  title = cart.snapshot();
});
beforeEach(() => cart.restore(title));
afterAll(() => cart.dispose());

test("a player who keeps moving kills, gathers gems and gains levels", () => {
  cart.pressPad(SMPAD_A);
  cart.step(2);
  autoplay(cart, 18 * 60);
  expect(glance()).toMatchObject({
    hp: expect.toSatisfy((hp) => hp > 50),
    level: expect.toSatisfy((level) => level > 1),
  });
  expect(heard()).toEqual(expect.arrayContaining(["title", "night", "shoot", "hit", "gem", "level", "choose"]));
  expect(cart.warnings).toEqual([]);
});

test("the map's walls stop the hero, and its lamps heal once", () => {
  tap(SMK_Z);
  cart.call("change", { hero: { x: 768, y: 350, hp: 40 } });
  cart.press(SMK_UP);
  cart.step(40);
  expect(glance()).toMatchObject({ lamps: 1, hp: expect.closeTo(70.3, 0) });
  cart.call("change", { hero: { y: 30 } });
  cart.step(30);
  expect(glance().y).toBe(16 + 4);
});

test("a level stops the game until a card is clicked, and a pause until it is left", () => {
  tap(SMK_Z);
  cart.call("change", { hero: { xp: 5 } });
  cart.step(40);
  const { time } = glance();
  cart.click(466, 200);
  cart.step(2);
  expect([time, glance().level, Object.values(cart.read("state").extras.ranks)]).toEqual([
    expect.closeTo(2 / 60),
    2,
    [1],
  ]);
  tap(SMK_ESCAPE, SMK_DOWN, SMK_RIGHT);
  expect(glance().isPlaying).toBe(false);
  tap(SMK_ESCAPE);
  expect(glance().isPlaying).toBe(true);
});

test.each(["Wisps", "Bell", "Storm", "Halo"])("%s kills with no help from the embers", (weapon) => {
  tap(SMK_Z);
  cart.call("change", { hero: { bolts: 0 }, ranks: { [weapon]: 3 } });
  cart.call("surround", "bat", 46);
  cart.step(30);
  expect(glance().kills).toBeGreaterThan(0);
});

test("a death saves the best score, and the next night starts afresh", () => {
  tap(SMK_Z);
  cart.call("change", { hero: { hp: 5, bolts: 0 }, world: { kills: 7 }, ranks: { Oil: 1 } });
  cart.call("surround", "ogre", 14);
  cart.step(120);
  expect([cart.saves.best, heard().at(-1)]).toEqual([7, "defeat"]);
  tap(SMK_Z, SMK_Z);
  expect([glance(), cart.read("state").extras.ranks]).toEqual([
    expect.objectContaining({ hp: 100, kills: 0, bolts: 2, isPlaying: true }),
    {},
  ]);
});

test("the Reaper comes at four minutes, and dawn wins the game", () => {
  tap(SMK_Z);
  cart.call("change", { world: { time: 240 }, night: { flood: 10 } });
  cart.step(2);
  expect(heard()).toContain("reaper");
  cart.call("change", { world: { time: 300 } });
  cart.step(250);
  expect([heard().at(-1), glance().isPlaying]).toEqual(["victory", false]);
});

test("the flood's 5,000 close in, keep apart and stay out of the walls", () => {
  tap(SMK_DOWN, SMK_Z);
  cart.step(60);
  const before = cart.call("crowd");
  cart.step(120);
  const { inWalls, usualGap, usualWay } = cart.call("crowd");
  expect([inWalls, glance().enemies > 4980]).toEqual([0, true]);
  expect(usualGap).toBeGreaterThan(4);
  expect(usualWay).toBeLessThan(before.usualWay - 40);
});
