import { expect, test } from "vitest";
import { Pacer } from "../../../runner/player/worker/pacer.ts";

/** The steps of each refresh after the first, on a display whose times are up to 2 ms out. */
function stepsAt(hertz, seconds, fps = 60) {
  const pacer = new Pacer();
  const times = Array.from({ length: hertz * seconds + 1 }, (_, at) => (at * 1000) / hertz + 2 * Math.sin(at * at));
  return times.map((time) => pacer.advance(time, fps).steps).slice(1);
}

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

test.each([30, 50, 60, 75, 120, 144])("a minute on a %i Hz display is a minute of the game", (hertz) => {
  for (const fps of [25, 60, 240]) expect(Math.abs(sum(stepsAt(hertz, 60, fps)) - 60 * fps)).toBeLessThanOrEqual(1);
});

test("60 on 60 is one step a refresh, and on 30 two", () => {
  expect(new Set(stepsAt(60, 60))).toEqual(new Set([1]));
  expect(new Set(stepsAt(30, 60))).toEqual(new Set([2]));
});

test("a display that is a little slow costs single extra steps, with no stutter around them", () => {
  const uneven = stepsAt(59.94, 100).filter((steps) => steps !== 1);
  expect(uneven).toEqual([2, 2, 2, 2, 2, 2]);
});

test("a hitch is made up within bounds, and an absence or a pause not at all", () => {
  const pacer = new Pacer();
  expect([0, 50, 250, 60_000].map((time) => pacer.advance(time, 60).steps)).toEqual([1, 3, 6, 1]);
  pacer.reset();
  expect(pacer.advance(60_100, 60).steps).toBe(1);
});

test("measured deltas are whole microseconds, up to 0.2 s", () => {
  const pacer = new Pacer();
  expect([0, 1000 / 144, 5000].map((time) => pacer.advance(time, 0))).toEqual(
    [0.016667, 0.006944, 0.2].map((delta) => ({ steps: 1, delta })),
  );
});
