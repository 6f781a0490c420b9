import fc from "fast-check";
import { expect, test } from "vitest";
import { fillCost } from "../../../runner/graphics/deferred/fill-cost.ts";
import { add, mix, multiply, over, scale } from "../../../runner/graphics/software/pixel.ts";
import { SoftwareBackend } from "../../../runner/graphics/software/software-backend.ts";
import { BLEND_ALPHAADD } from "../../../sdk/protocol/constants.ts";
import {
  anyColour,
  anyOptions,
  anyVertices,
  between,
  pictureFrom,
  rectangle,
  stateOf,
  surfaceOf,
  verticesOf,
} from "../../support/graphics/drawing.ts";

const screen = surfaceOf(32, 24);
const ONE = 0xff010101;

function render(state, vertices) {
  const backend = new SoftwareBackend();
  backend.draw(state, vertices);
  return backend.read(state.target).data;
}

/** How many times each pixel is drawn. */
function coverage(changes, vertices) {
  const ints = new Int32Array(vertices.buffer).map((word, at) => (at % 6 === 5 ? ONE : word));
  const data = render(stateOf(screen, { ...changes, blend: BLEND_ALPHAADD }), new Float32Array(ints.buffer));
  return [...data.filter((_, at) => at % 4 === 0)];
}

test("packed arithmetic rounds as channel-by-channel arithmetic does", () => {
  const channels = (pixel) => [0, 8, 16, 24].map((shift) => (pixel >>> shift) & 255);
  const property = fc.property(fc.noBias(anyColour), fc.noBias(anyColour), fc.nat(255), (a, b, weight) => {
    const each = (formula) => channels(a).map((value, k) => Math.round(formula(value, channels(b)[k])));
    const alpha = a >>> 24;
    expect(channels(mix(a, b, weight))).toEqual(each((x, y) => x + ((y - x) * weight) / 256));
    expect(channels(scale(a, weight))).toEqual(each((x) => (x * weight) / 255));
    expect(channels(multiply(a, b))).toEqual(each((x, y) => (x * y) / 255));
    expect(channels(add(a, b))).toEqual(each((x, y) => Math.min(255, x + y)));
    expect(channels(over(a, b))).toEqual(each((x, y) => (x * alpha + y * (255 - alpha)) / 255));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test.each([4, 1000, 1e6])("a fan that reaches %d pixels past the edges covers every pixel once", (reach) => {
  const place = (size) =>
    fc.oneof(
      between(0, size),
      fc.nat(size * 2).map((halves) => halves / 2),
    );
  const property = fc.property(place(32), place(24), (x, y) => {
    const rim = [
      [-reach, -reach],
      [32 + reach, -reach],
      [32 + reach, 24 + reach],
      [-reach, 24 + reach],
    ].map(([x, y]) => ({ x, y }));
    const fan = rim.flatMap((corner, k) => [{ x, y }, corner, rim[(k + 1) % 4]]);
    expect(new Set(coverage({ primitive: 3 }, verticesOf(fan)))).toEqual(new Set([1]));
  });
  fc.assert(property, { seed: 2, numRuns: 100 });
});

test("a turned sprite covers the same pixels as its two triangles", () => {
  const property = fc.property(between(0, 32), between(0, 24), between(0, 7), between(0, 20), (x, y, angle, width) => {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const corners = [
      [0, 0],
      [width, 0],
      [width, 9],
      [0, 9],
    ].map(([s, t]) => ({ x: x + s * cos - t * sin, y: y + s * sin + t * cos }));
    const triangles = verticesOf([0, 1, 2, 2, 3, 0].map((k) => corners[k]));
    expect(coverage({}, verticesOf(corners))).toEqual(coverage({ primitive: 3 }, triangles));
  });
  fc.assert(property, { seed: 3, numRuns: 200 });
});

test("NaN and huge numbers leave the next primitive alone", () => {
  const wild = fc.oneof(
    between(-40, 40),
    fc.float(),
    fc.constantFrom(Number.NaN, Number.POSITIVE_INFINITY, -3e38, 2 ** 31),
  );
  const source = pictureFrom(5, 3, (x) => [x * 50, 0, 0, 255], true);
  const property = fc.property(
    anyOptions,
    fc.constantFrom(0, 60),
    anyVertices(wild, fc.oneof(between(-1, 1), wild), wild),
    (options, fov, vertices) => {
      const backend = new SoftwareBackend();
      const state = stateOf(screen, { ...options, source, fov });
      expect(fillCost(state, vertices)).toBeLessThan(32 * 24 * 12 * 8);
      backend.draw(state, vertices);
      backend.draw(stateOf(screen), rectangle(0, 0, 32, 24));
      expect(new Set(backend.read(screen).data)).toEqual(new Set([255]));
    },
  );
  fc.assert(property, { seed: 4, numRuns: 1000 });
});

test.each([
  ["flat", 0, anyVertices(between(-30, 60))],
  ["perspective", 90, anyVertices(between(-4, 4), between(-6, 1))],
])("the fill cost of a %s draw is at least the pixels that it covers", (_, fov, vertices) => {
  const property = fc.property(fc.constantFrom(2, 3, 4), vertices, (primitive, all) => {
    const one = all.slice(0, primitive * 6);
    const covered = coverage({ primitive, fov }, one).reduce((sum, count) => sum + count);
    expect(fillCost(stateOf(screen, { primitive, fov }), one)).toBeGreaterThanOrEqual(covered);
  });
  fc.assert(property, { seed: 5, numRuns: 500 });
});

test("the fill cost is near the truth for sprites, backdrops, beams and what is out of view", () => {
  const state = stateOf(surfaceOf(800, 600));
  const beam = verticesOf([
    { x: 0, y: 0 },
    { x: 8, y: 0 },
    { x: 800, y: 600 },
    { x: 792, y: 600 },
  ]);
  expect(fillCost(state, rectangle(5, 5, 24, 24))).toBeLessThan(24 * 24 * 1.1);
  expect(fillCost(state, rectangle(-1e6, -1e6, 2e6, 2e6))).toBeLessThan(800 * 600 * 1.1);
  expect(fillCost(state, beam)).toBeLessThan(8 * 600 * 1.5);
  expect(fillCost(state, rectangle(900, 0, 500, 500))).toBe(0);
});

test("a floor that passes the eye costs nothing where it lies off to the side", () => {
  const state = stateOf(surfaceOf(800, 600), { primitive: 3, fov: 60 });
  const floorAt = (x) =>
    verticesOf(
      [
        [x, 1],
        [x + 1, 1],
        [x, -1],
      ].map(([x, z]) => ({ x, y: -0.2, z })),
    );
  expect(fillCost(state, floorAt(10))).toBe(0);
  expect(fillCost(state, floorAt(0))).toBeGreaterThan(0);
});
