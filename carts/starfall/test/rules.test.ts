import {
  loadCart,
  SMK_DOWN,
  SMK_ENTER,
  SMK_ESCAPE,
  SMK_LBUTTON,
  SMK_RIGHT,
  SMK_SHIFT,
  SMK_UP,
  SMK_X,
  SMK_Z,
  SMPAD_A,
  SMPAD_B,
  SMPAD_LEFT,
  SMPAD_START,
  SMPAD_X,
} from "smelt-console/test";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { FOLDER, takeOff, timesPlayed } from "./support.ts";

// Every test starts from one snapshot: a ship that has just lost its shield, with no enemy near.
let cart;
let start;
beforeAll(async () => {
  cart = await loadCart(FOLDER);
  takeOff(cart);
  cart.stepUntil(() => cart.read("ship").shield === 0);
  start = cart.snapshot();
});
beforeEach(() => cart.restore(start));
afterAll(() => cart?.dispose());

const ship = () => cart.read("ship");
const state = () => cart.read("state");

function placeBullet(right, down = 0) {
  cart.call("bullets.spawn", { x: ship().x + right, y: ship().y + down });
}

function travel(frames) {
  const before = ship();
  cart.step(frames);
  return Math.hypot(ship().x - before.x, ship().y - before.y);
}

describe("steering", () => {
  test("a diagonal is no faster than a straight line, and focus is under half as fast", () => {
    cart.press(SMK_RIGHT);
    const straight = travel(10);
    cart.press(SMK_UP);
    expect(travel(10)).toBeCloseTo(straight);
    cart.press(SMK_SHIFT);
    const focused = travel(10);
    expect(focused).toBeGreaterThan(0);
    expect(focused).toBeLessThan(straight / 2);
  });

  test("the ship stays on the screen", () => {
    cart.press(SMK_RIGHT, SMK_DOWN);
    cart.step(90);
    expect(ship()).toMatchObject({ x: 526, y: 706 });
  });

  test("a pad steers, focuses with fire on one button, bombs and pauses", () => {
    const { x } = ship();
    cart.pressPad(SMPAD_LEFT);
    cart.pressPad(SMPAD_X);
    cart.step(30);
    expect(ship().x).toBeCloseTo(x - 65);
    expect(timesPlayed(cart, "shot")).toBe(6);
    cart.pressPad(SMPAD_B);
    cart.pressPad(SMPAD_START);
    cart.step();
    expect(state()).toMatchObject({ bombs: 1, scene: "paused" });
    cart.pressPad(SMPAD_A);
    cart.step();
    expect(state().scene).toBe("playing");
  });

  test("a drag moves the ship as far as the finger, wherever that lands", () => {
    const { x, y } = ship();
    cart.moveMouse(50, 700);
    cart.press(SMK_LBUTTON);
    cart.step();
    cart.moveMouse(60, 695);
    cart.step(5);
    expect([ship().x - x, ship().y - y]).toEqual([expect.closeTo(10), expect.closeTo(-5)]);
  });
});

describe("bullets", () => {
  test("one that touches a wing is a graze, and counts once", () => {
    placeBullet(12);
    cart.step(20);
    expect(state()).toMatchObject({ graze: 1, score: 50, lives: 4 });
  });

  test("200 grazes earn a bomb", () => {
    cart.call("bullets.spawn", { x: ship().x + 12, y: ship().y, count: 199 });
    cart.step();
    expect(state().bombs).toBe(2);
    placeBullet(12);
    cart.step();
    expect(state().bombs).toBe(3);
  });

  test("the hit box shows on top of a bullet", () => {
    cart.press(SMK_SHIFT);
    cart.step(20);
    cart.call("bullets.spawn", { x: ship().x + 14, y: ship().y, scale: 4 });
    cart.step();
    const [red, green] = [16, 8].map((shift) => (cart.pixel(ship().x + 4, ship().y) >> shift) & 255);
    expect(green).toBeGreaterThan(red + 30);
  });

  test("one on the hit box costs a ship, and the next ship is shielded", () => {
    placeBullet(0);
    cart.step(2);
    cart.stepUntil(() => ship().status === "flying");
    expect(state().lives).toBe(3);
    placeBullet(0);
    cart.step(30);
    expect(state().lives).toBe(3);
  });
});

describe("bombs", () => {
  test("a bomb turns the screen's bullets into points", () => {
    cart.call("bullets.ring", { x: 270, y: 300, count: 500, offset: 250 });
    cart.tap(SMK_X);
    cart.step(150);
    expect(cart.call("bullets.count")).toBe(0);
    expect(state().bombs).toBe(1);
    expect(state().score).toBeGreaterThanOrEqual(500 * 5);
  });

  test.each([
    [8, 4],
    [16, 3],
  ])("a bomb %i frames after a hit leaves %i ships", (frames, lives) => {
    placeBullet(0);
    cart.step(frames);
    cart.tap(SMK_X);
    cart.step(30);
    expect(state().lives).toBe(lives);
  });

  test("they run out", () => {
    for (let attempt = 0; attempt < 3; attempt++) {
      cart.tap(SMK_X);
      cart.step(100);
    }
    expect(state().bombs).toBe(0);
    expect(timesPlayed(cart, "bomb")).toBe(2);
  });
});

describe("the pause", () => {
  test("stops the game and its sound until it is lifted", () => {
    cart.call("bullets.spawn", { x: 10, y: 100, speed: 100 });
    cart.tap(SMK_ESCAPE);
    cart.step(2);
    const [{ clock }, places, time] = [state(), cart.call("bullets.read", "x"), cart.time];
    cart.step(30);
    expect([state().clock, cart.call("bullets.read", "x")]).toEqual([clock, places]);
    expect(cart.audio(time, cart.time).left.every((sample) => sample === 0)).toBe(true);
    cart.tap(SMK_ESCAPE);
    cart.step(2);
    expect(state().clock).toBe(clock + 1);
  });

  test("comes on when the window loses focus, and saves the score", () => {
    placeBullet(12);
    cart.step();
    cart.focus(false);
    cart.step();
    expect(state().scene).toBe("paused");
    expect(cart.saves).toEqual({ best: 50 });
  });

  test("can quit to the title", () => {
    for (const key of [SMK_ENTER, SMK_DOWN, SMK_Z]) {
      cart.tap(key);
      cart.step(2);
    }
    expect(state().scene).toBe("title");
  });
});
