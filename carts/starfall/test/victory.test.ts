// victory.smreplay is key presses only. After changing the game, record another: play, and save the replay from the
// player's menu. In SMELT Console's repository, `npx tsx tools/starfall/record.ts` has a bot do that.
import { loadCart } from "smelt-console/test";
import { afterAll, beforeAll, expect, test } from "vitest";
import { FOLDER } from "./support.ts";

let cart;
const seen = { species: new Set(), bulletsByPattern: [] };

beforeAll(async () => {
  cart = await loadCart(FOLDER, { replay: new URL("victory.smreplay", import.meta.url) });
  while (["title", "playing"].includes(cart.read("state").scene) && cart.frame < 4 * 60 * 60) {
    cart.step(30);
    const { pattern, status } = cart.read("boss");
    for (const { species } of cart.read("enemies")) seen.species.add(species);
    if (status !== "attacking") continue;
    seen.bulletsByPattern[pattern] = Math.max(seen.bulletsByPattern[pattern] ?? 0, cart.call("bullets.count"));
  }
  cart.playReplay();
}, 300_000);
afterAll(() => cart?.dispose());

test("the replay wins the game in two to three minutes", () => {
  const { scene, clock, lives } = cart.read("state");
  expect(scene).toBe("victory");
  expect(lives).toBeGreaterThan(0);
  expect(clock / 60).toBeGreaterThan(120);
  expect(clock / 60).toBeLessThan(180);
  // Any edit, even to a comment, brings this one warning. One that matters puts the replay out of step, which throws.
  expect(cart.messages.filter(({ text }) => !text.startsWith("This replay was recorded with"))).toEqual([]);
});

test("it meets every enemy, and five patterns with up to thousands of bullets", () => {
  expect([...seen.species].sort()).toEqual(["carrier", "dart", "lancer", "moth", "wheel"]);
  expect(seen.bulletsByPattern).toHaveLength(5);
  expect(Math.min(...seen.bulletsByPattern)).toBeGreaterThan(500);
  expect(Math.max(...seen.bulletsByPattern)).toBeGreaterThan(2000);
});

test("pick-ups have brought the guns to full power", () => {
  expect(cart.read("state").power).toBe(10);
});

test("the winning score is saved", () => {
  const { score, isRecord } = cart.read("state");
  expect(isRecord).toBe(true);
  expect(cart.saves).toEqual({ best: score });
});

test("each part has its music, and the mix never clips", () => {
  const songs = cart.sounds.filter(({ loop }) => loop).map(({ name }) => name);
  expect(songs).toEqual(["music/title.song", "music/stage.song", "music/boss.song"]);
  const { left, right } = cart.audio();
  const peaks = [left, right].map((side) => side.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0));
  expect(Math.min(...peaks)).toBeGreaterThan(0.4);
  expect(Math.max(...peaks)).toBeLessThan(0.99);
});
