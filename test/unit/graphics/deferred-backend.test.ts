import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DeferredBackend } from "../../../runner/graphics/deferred/deferred-backend.ts";
import { SoftwareBackend } from "../../../runner/graphics/software/software-backend.ts";
import { hex, observe, pictures, step, surfaces } from "../../support/graphics/backend-steps.ts";
import { pictureFrom, rectangle, stateOf } from "../../support/graphics/drawing.ts";
import { opening, startCart } from "../../support/machine.ts";

const [screen, target] = surfaces;
const SMALL = { cost: 2000, bytes: 20_000, peakBytes: 40_000 };

test.each([
  ["its usual allowance", undefined],
  ["an allowance that keeps running out", { cost: 300, bytes: 3000, peakBytes: 6000 }],
])("with %s, it reads as the software back end does", (_, allowance) => {
  const property = fc.property(fc.array(step, { maxLength: 60, size: "max" }), (steps) => {
    expect(observe(new DeferredBackend(allowance), steps)).toEqual(observe(new SoftwareBackend(), steps));
  });
  fc.assert(property, { seed: 4, numRuns: 200 });
});

test("it reads the same with draws that are large enough to have their memory reused", () => {
  class Padding extends DeferredBackend {
    draw(state, vertices) {
      // The rest are primitives of no size.
      const padded = new Float32Array(7200);
      padded.set(vertices);
      super.draw(state, padded);
    }
  }
  const property = fc.property(fc.array(step, { maxLength: 60, size: "max" }), (steps) => {
    expect(observe(new Padding(), steps)).toEqual(observe(new SoftwareBackend(), steps));
  });
  fc.assert(property, { seed: 5, numRuns: 100 });
});

describe("work that cannot be seen", () => {
  /** A picture that counts how often the rasteriser looks at it. */
  function watchedPicture() {
    const watched = { ...pictures[0], looks: 0 };
    return Object.defineProperty(watched, "revision", { get: () => watched.looks++ * 0 });
  }

  test.each([
    ["colour and depth are cleared", 0, true],
    ["colour is cleared and depth is never written", null, false],
  ])("is dropped when %s, though every frame is saved", (_, depth, depthWrite) => {
    const backend = new DeferredBackend(SMALL);
    const picture = watchedPicture();
    for (let frame = 0; frame < 500; frame++) {
      backend.clear(target, 0, depth);
      backend.draw(
        stateOf(target, { source: picture, depthTest: "greater-or-equal", depthWrite }),
        rectangle(0, 0, 9, 9),
      );
      backend.clear(screen, 0xff000000, depth);
      backend.draw(stateOf(screen, { source: target }), rectangle(0, 0, 9, 9));
      backend.endFrame();
      backend.save(screen);
    }
    expect(picture.looks).toBe(0);
    backend.read(screen);
    expect(picture.looks).toBe(1);
  });

  test("is dropped even when one frame is beyond the allowance", () => {
    const backend = new DeferredBackend({ ...SMALL, cost: 10 });
    const picture = watchedPicture();
    for (let frame = 0; frame < 10; frame++) {
      backend.clear(screen, 0, 0);
      backend.draw(stateOf(screen, { source: picture }), rectangle(0, 0, 12, 10));
      backend.endFrame();
    }
    expect(picture.looks).toBe(0);
  });
});

describe("work that piles up", () => {
  function feedbackFrame(backend, frame) {
    backend.draw(stateOf(screen), rectangle(frame % 11, frame % 7, 2, 2, { colour: 0x80000000 + frame * 997 }));
    backend.draw(stateOf(target, { source: screen }), rectangle(0.3, 0, 9, 12, { colour: 0x80ffffff }));
    backend.draw(stateOf(screen, { source: target }), rectangle(0, 0.2, 12, 10, { colour: 0x20ffffff }));
    backend.endFrame?.();
  }

  test("stays within the allowance", () => {
    const backend = new DeferredBackend(SMALL);
    for (let frame = 0; frame < 500; frame++) {
      feedbackFrame(backend, frame);
      expect(backend.backlog.cost).toBeLessThanOrEqual(SMALL.cost);
      expect(backend.backlog.bytes).toBeLessThanOrEqual(SMALL.bytes);
    }
  });

  test("gives the right pixels after thousands of frames of feedback between two surfaces", () => {
    const [deferred, software] = [new DeferredBackend(), new SoftwareBackend()].map((backend) => {
      for (let frame = 0; frame < 5000; frame++) feedbackFrame(backend, frame);
      return hex(backend.read(screen));
    });
    expect(deferred).toBe(software);
  });

  test("counts the pictures that only it keeps alive, even within one frame", () => {
    const backend = new DeferredBackend(SMALL);
    for (let count = 0; count < 20; count++) {
      const picture = pictureFrom(64, 64, () => [count, 0, 0, 255]);
      backend.draw(stateOf(screen, { source: picture }), rectangle(0, 0, 1, 1));
      backend.release(picture);
    }
    expect(backend.backlog.bytes).toBeGreaterThan(64 * 64 * 4);
    expect(backend.backlog.bytes).toBeLessThanOrEqual(SMALL.peakBytes + 64 * 64 * 4);
    expect(backend.read(screen).data[0]).toBe(19);
  });
});

test.each([DeferredBackend, SoftwareBackend])("saves of unchanged content hold the same objects (%#)", (Backend) => {
  const backend = new Backend();
  backend.clear(screen, 0xff102030, 0);
  const [first] = backend.save(screen).holds;
  expect(first.byteLength).toBeGreaterThanOrEqual(12 * 10 * 4);
  expect(backend.save(screen).holds[0]).toBe(first);
  backend.draw(stateOf(screen), rectangle(0, 0, 1, 1));
  expect(backend.save(screen).holds[0]).not.toBe(first);
});

test("a headless cart's trails stay undrawn, unless the cart might read them within a frame", async () => {
  const backlogOf = async (extra) => {
    const cart = await startCart(`${opening(1000, 1000)} ${extra}
      const sheet = new S.smEntity2D(0, 0, 0, 1000, 1000);
      sm.smUpdateFunc(() => { sm.smRenderBegin2D(); sheet.render(0, 0); sm.smRenderEnd(); });
      await sm.smMainLoop();`);
    cart.step(100);
    return cart.machine.options.backend.backlog.cost;
  };
  expect(await backlogOf("")).toBeGreaterThanOrEqual(100e6);
  expect(await backlogOf("export const look = () => sm.smPixelCopy(0, 0, 1, 1);")).toBeLessThan(34e6);
});
