import fc from "fast-check";
import { expect, test } from "vitest";
import { SkippingDisplay } from "../../../runner/graphics/skipping-display.ts";
import { SoftwareBackend } from "../../../runner/graphics/software/software-backend.ts";
import { observe, step, surfaces } from "../../support/graphics/backend-steps.ts";
import { rectangle, stateOf } from "../../support/graphics/drawing.ts";

const [screen, target] = surfaces;

class CountingDisplay extends SoftwareBackend {
  draws = 0;
  draw(state, geometry) {
    this.draws++;
    super.draw(state, geometry);
  }
  present() {}
}

test("whatever it skips, it reads as the display behind it does", () => {
  const present = fc.constant((display) => display.present(screen));
  const clear = fc.constantFrom(...surfaces).map((on) => (display) => display.clear(on, 0xff102030, 0));
  const anyStep = fc.oneof({ weight: 20, arbitrary: step }, { weight: 4, arbitrary: clear }, present);
  const property = fc.property(fc.array(anyStep, { maxLength: 60, size: "max" }), (steps) => {
    const skipping = new SkippingDisplay(new CountingDisplay());
    skipping.endFrame();
    expect(observe(skipping, steps)).toEqual(observe(new CountingDisplay(), steps));
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
});

test.each([
  ["only the last frame of a game that clears", true, [4, 2, 2]],
  ["every frame of a game that leaves trails", false, [8, 8, 8]],
])("with four frames for each one shown, it draws %s", (_, clears, expected) => {
  const behind = new CountingDisplay();
  const display = new SkippingDisplay(behind);
  const drawsForEachShown = expected.map(() => {
    behind.draws = 0;
    for (let frame = 0; frame < 4; frame++) {
      display.clear(target, 0, 0);
      display.draw(stateOf(target), rectangle(0, 0, 4, 4));
      if (clears) display.clear(screen, 0, 0);
      display.draw(stateOf(screen, { source: target }), rectangle(frame, 0, 4, 4));
      display.endFrame();
    }
    display.present(screen);
    return behind.draws;
  });
  expect(drawsForEachShown).toEqual(expected);
});
