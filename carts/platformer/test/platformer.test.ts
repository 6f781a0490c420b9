import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { loadCart, SMK_ENTER, SMK_RIGHT, SMK_SPACE, SMPAD_A, SMPAD_RIGHT } from "smelt-console/test";
import { expect, onTestFinished, test } from "vitest";
import { runHome } from "./autopilot.ts";
import { sketchedLevel } from "./sketch.ts";

const FOLDER = join(import.meta.dirname, "..");
const LEVEL = readFileSync(join(FOLDER, "level.tmx"), "utf8");

/** The cart, with its own level or with a sketched one. */
async function start(sketch?) {
  const paths = readdirSync(FOLDER, { recursive: true }).filter((path) => statSync(join(FOLDER, path)).isFile());
  const files = Object.fromEntries(paths.map((path) => [path, readFileSync(join(FOLDER, path))]));
  const cart = await loadCart({ ...files, "level.tmx": sketch ? sketchedLevel(LEVEL, sketch) : LEVEL });
  onTestFinished(() => cart.dispose());
  return cart;
}

function jumpHeight(cart, framesHeld) {
  const floor = cart.read("game").fox.y;
  let highest = floor;
  cart.press(SMK_SPACE);
  for (let frame = 0; frame < 60; frame++) {
    if (frame === framesHeld) cart.release(SMK_SPACE);
    cart.step();
    highest = Math.min(highest, cart.read("game").fox.y);
  }
  return floor - highest;
}

test("the level can be finished, which saves the score, and Enter starts it again", async () => {
  const cart = await start();
  expect(runHome(cart)).toBe(true);
  const { score, coins, checkpoint } = cart.read("game");
  expect(coins).toBeGreaterThan(10);
  expect(checkpoint.x).toBeGreaterThan(1600);
  expect(cart.saves).toEqual({ best: score });
  expect(cart.warnings).toEqual([]);

  cart.tap(SMK_ENTER);
  cart.step();
  expect(cart.read("game")).toMatchObject({ isHome: false, score: 0 });
});

test("a held jump clears three tiles, and a tapped one does not clear two", async () => {
  const cart = await start();
  expect(jumpHeight(cart, 40)).toBeGreaterThan(48);
  expect(jumpHeight(cart, 2)).toBeLessThan(32);
});

test("a gamepad runs and jumps, and walls, coins and planks do their jobs", async () => {
  const cart = await start(`
    |      |
    |   ==#|
    |F o  #|
    |######|`);
  cart.pressPad(SMPAD_RIGHT);
  cart.step(60);
  expect(cart.read("game")).toMatchObject({ fox: { x: 75, y: 48 }, coins: 1, score: 10, coinsLeft: [] });
  cart.releasePad(SMPAD_RIGHT);
  cart.pressPad(SMPAD_A);
  cart.step(60);
  expect(cart.read("game").fox).toMatchObject({ y: 16, onGround: true });
  expect(cart.sounds.map(({ name }) => name)).toEqual(["sound/music.song", "sound/coin.ogg", "sound/jump.ogg"]);
});

test("landing on a snail squashes it", async () => {
  const cart = await start("|F|\n| |\n|s|\n|#|");
  cart.step(30);
  expect(cart.read("game")).toMatchObject({ enemies: [], score: 50, tumbles: 0 });
});

test.each([
  ["a snail", "|F L   s |\n|########|"],
  ["thorns", "|F L   ^ |\n|########|"],
  ["water", "|F L     |\n|####~~~~|"],
  ["a pit", "|F L     |\n|####    |"],
])("running into %s sends the fox back to the lantern", async (_, level) => {
  const cart = await start(level);
  cart.press(SMK_RIGHT);
  cart.stepUntil(() => cart.read("game").tumbles === 1);
  cart.release(SMK_RIGHT);
  cart.step(60);
  expect(cart.read("game").fox).toMatchObject({ x: 40, y: 16, tumbleLeft: 0 });
});

test("a plank that is painted under the falling fox holds it, and a coin that is placed there can be taken", async () => {
  const sketch = (row) => `|F  |\n|   |\n|   |\n|${row[0]}  |\n|${row[1]}  |\n|  #|`;
  const cart = await start(sketch("  "));
  cart.step(8);
  const falling = cart.read("game");
  expect(await cart.edit({ "level.tmx": sketchedLevel(LEVEL, sketch(" =")) })).toMatchObject({ outcome: "assets" });
  expect(cart.read("game")).toEqual(falling);
  cart.step(30);
  expect(cart.read("game")).toMatchObject({ fox: { y: 64, onGround: true }, tumbles: 0 });
  expect(await cart.edit({ "level.tmx": sketchedLevel(LEVEL, sketch("o=")) })).toMatchObject({ outcome: "assets" });
  cart.step();
  expect(cart.read("game")).toMatchObject({ fox: { y: 64 }, coins: 1 });
});

test("a level with no fox says so", async () => {
  await expect(start("|###|")).rejects.toThrow("level.tmx needs an object of the class fox");
});
