import fc from "fast-check";
import { expect, test } from "vitest";
import { differingShare, useChromiumBackend } from "../support/graphics/back-ends.ts";
import {
  anyOptions,
  anyVertices,
  between,
  pictureFrom,
  rectangle,
  stateOf,
  surfaceOf,
} from "../support/graphics/drawing.ts";

const chromium = useChromiumBackend();
const wave = (at) => 128 + 127 * Math.sin((at * Math.PI) / 8);
const picture = pictureFrom(16, 16, (x, y) => [wave(x), wave(y), wave(x + y), 128 + wave(y + 4) / 2]);

// SwiftShader snaps corners to 1/16 of a pixel and software to 1/256, so a few pixels along each edge may differ.
test.each([
  ["flat", 0, 0, anyVertices(between(-60, 260), between(0, 1), between(0, 1))],
  ["multisampled", 0, 4, anyVertices(between(-60, 260), between(0, 1), between(0, 1))],
  ["perspective", 70, 0, anyVertices(between(-4, 4), between(-8, 1), between(0, 1))],
])("random %s draws look the same on both back ends", async (_, fov, samples, vertices) => {
  const backend = chromium();
  const surface = surfaceOf(200, 150, samples);
  const shares = [];
  for (const [options, source, points] of fc.sample(
    fc.noBias(fc.tuple(anyOptions, fc.constantFrom(null, picture), vertices)),
    { seed: 6, numRuns: 24 },
  )) {
    backend.clear(surface, 0xff304050, options.depthTest === "less" ? 1 : 0);
    backend.draw(stateOf(surface, { ...options, source, fov }), points);
    shares.push(differingShare(await backend.readFromGpu(surface), backend.read(surface), 4));
  }
  expect(Math.max(...shares)).toBeLessThanOrEqual(0.005);
});

test.each([5, 7, 12])("both back ends mix the same two mipmap levels for 16 texels on %d pixels", async (size) => {
  const backend = chromium();
  const surface = surfaceOf(size, size);
  backend.draw(stateOf(surface, { source: { ...picture, mipmap: true } }), rectangle(0, 0, size, size));
  expect(differingShare(await backend.readFromGpu(surface), backend.read(surface), 4)).toBe(0);
});
