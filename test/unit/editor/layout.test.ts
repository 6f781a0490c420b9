import fc from "fast-check";
import { expect, test } from "vitest";
import { planLayout } from "../../../editor/layout/plan.ts";
import { scalingFor } from "../../../runner/player/view/scaling.ts";
import { FUZZ } from "../../support/fuzz.ts";

const size = (width, height) => ({ width, height });
const plan = (arrangement, game, more = {}) =>
  planLayout({ arrangement, game, window: size(1280, 720), density: 1, panelHeight: 0, ...more });
const ARRANGEMENTS = ["code", "play", "debug", "tool"];

test.each([
  [640, 360, [1, 2, 1, 1 / 2]],
  [320, 180, [2, 3, 2, 1]],
  [640, 480, [1, 1, 1, 1 / 2]],
  [128, 128, [3, 4, 3, 2]],
  [540, 720, [1 / 2, 1, 1 / 2, 1 / 2]],
  [1280, 720, [1 / 2, 1, 1 / 2, 1 / 4]],
])("a %i x %i game has whole scales in a 1280 x 720 window", (width, height, scales) => {
  expect(ARRANGEMENTS.map((each) => plan(each, size(width, height)).scale)).toEqual(scales);
});

test("scales are whole in the display's own pixels", () => {
  expect(plan("code", size(640, 360), { density: 1.25 })).toMatchObject({ scale: 1, columnWidth: 512 });
  expect(plan("code", size(640, 360), { density: 2 })).toMatchObject({ scale: 2, columnWidth: 640 });
});

test("a panel that needs room shrinks the picture, and leaves the code where it is", () => {
  expect(plan("code", size(640, 480), { panelHeight: 220 })).toMatchObject({ scale: 0.5, columnWidth: 640 });
  expect(plan("code", size(640, 480), { panelHeight: 220, chosenScale: 1 }).scale).toBe(1);
});

test("the user's scale snaps to a whole one that is near, and stays within the window", () => {
  const chosen = (chosenScale) => plan("code", size(640, 360), { chosenScale }).scale;
  expect([0.52, 0.75, 0.97, 1.08, Number.POSITIVE_INFINITY].map(chosen)).toEqual([0.5, 0.75, 1, 1, 920 / 640]);
});

test("any game fits any window, and the player comes to the planned scale", () => {
  const between = (min, max) => fc.integer({ min, max });
  const situations = fc.record({
    arrangement: fc.constantFrom(...ARRANGEMENTS),
    window: fc.record({ width: between(720, 4000), height: between(450, 2200) }),
    game: fc.record({ width: between(1, 4096), height: between(1, 4096) }),
    density: fc.constantFrom(1, 1.25, 1.5, 2, 3),
    panelHeight: fc.constantFrom(0, 220, 300),
    chosenScale: fc.option(fc.double({ min: 0.01, max: 50, noNaN: true }), { nil: undefined }),
  });
  const check = (situation) => {
    const { window, game, density } = situation;
    const { scale, screen, columnWidth } = planLayout(situation);
    expect(screen.width).toBeLessThanOrEqual(Math.min(columnWidth, window.width) + 0.01);
    expect(screen.height).toBeLessThanOrEqual(window.height + 0.01);
    expect(scalingFor(game, size(screen.width * density, screen.height * density)).scale).toBeCloseTo(scale, 4);
  };
  fc.assert(fc.property(situations, check), FUZZ);
});
