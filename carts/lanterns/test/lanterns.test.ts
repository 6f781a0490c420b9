import * as S from "smelt-console/test";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";

let cart: S.TestCart;
let start: S.CartSnapshot;
beforeAll(async () => {
  cart = await S.loadCart(new URL("..", import.meta.url));
  cart.step();
  start = cart.snapshot();
});
beforeEach(() => cart.restore(start));
afterAll(() => cart.dispose());

const walker = () => cart.read("state").walker;

/** Turns with the mouse to face a place. */
function face(x, z) {
  const from = walker();
  const yaw = (Math.atan2(from.x - x, from.z - z) * 180) / Math.PI;
  cart.moveMouseBy(Math.round((from.yaw - yaw) / 0.18), 0);
}

function walkTo(x, z) {
  cart.press(S.SMK_W);
  for (let tries = 0; Math.hypot(walker().x - x, walker().z - z) > 0.4; tries++) {
    expect(tries, `the way to ${x}, ${z} is blocked`).toBeLessThan(100);
    face(x, z);
    cart.step(4);
  }
  cart.release(S.SMK_W);
}

test("all seven lanterns can be reached on foot, and the last begins the festival", () => {
  const route = `1.2,15  0,9  -5,9  -6,2  -16,2  -1.3,2  -1,-7  0,-12.3  0,-9.5  -7,-13  -7,-5.5  6.5,-4  7,2
    17.7,2  17.7,-3.3  17,-1.7  15.5,-1.5`;
  for (const place of route.split(/\s+/)) walkTo(...place.split(",").map(Number));
  const { lanterns, festival } = cart.read("state");
  expect(lanterns.map(({ isLit }) => isLit)).toEqual(Array(7).fill(true));
  expect(festival.hasBegun).toBe(true);
  expect(walker().y).toBe(4.5);
  expect(cart.sounds.filter(({ name }) => name === "sound/chime.ogg")).toHaveLength(7);
  expect(cart.warnings).toEqual([]);
});

test("the mouse looks round, but never past straight up", () => {
  const before = walker();
  cart.moveMouseBy(100, -5000);
  cart.step(5);
  expect(walker().yaw).toBeCloseTo(before.yaw - 18);
  expect(walker().pitch).toBe(85);
});

test("the gate's post stops the walker, who can jump and lands again", () => {
  walkTo(-2.25, 13);
  face(-2.25, 0);
  cart.press(S.SMK_W);
  cart.step(60);
  expect(walker().z).toBeCloseTo(11.3, 0);
  cart.tap(S.SMK_SPACE);
  cart.step(20);
  expect(walker().y).toBeGreaterThan(0.9);
  cart.step(40);
  expect(walker()).toMatchObject({ y: 0, onGround: true });
});

test("on a gamepad the left stick walks sideways and the right stick turns", () => {
  const before = walker();
  cart.moveAxis(S.SMAXIS_LEFTX, -1);
  cart.step(15);
  expect(walker().x).toBeLessThan(before.x - 0.5);
  expect(walker().yaw).toBe(before.yaw);
  cart.moveAxis(S.SMAXIS_RIGHTX, 1);
  cart.step(30);
  expect(walker().yaw).toBeCloseTo(before.yaw - 65);
});

test("a lit lantern bakes its light into the floor", () => {
  /** How much more red than blue the floor has. */
  function warmthUnderfoot() {
    walkTo(0, 14.5);
    cart.step(20);
    face(0, 0);
    cart.moveMouseBy(0, 500);
    cart.step();
    const pixels = Array.from({ length: 20 }, (_, step) => cart.pixel(300 + 10 * step, 150 + 9 * step));
    return pixels.reduce((sum, pixel) => sum + ((pixel >> 16) & 255) - (pixel & 255), 0) / pixels.length;
  }
  const unlit = warmthUnderfoot();
  walkTo(1.2, 15);
  expect(warmthUnderfoot()).toBeGreaterThan(unlit + 10);
});
