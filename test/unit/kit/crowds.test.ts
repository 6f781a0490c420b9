import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FUZZ } from "../../support/fuzz.ts";
import { kitCart, pngOf } from "../../support/kit.ts";

const kit = kitCart({ "flag.png": pngOf("rg", "bw"), "strip.png": pngOf("rrggbb", "rrggbb") });
const runs = { ...FUZZ, numRuns: Math.ceil(FUZZ.numRuns / 5) };
const plain = (fields) => fc.record(fields, { noNullPrototype: true });
const eighths = (min, max) => fc.integer({ min: min * 8, max: max * 8 }).map((count) => count / 8);

describe("sprites", () => {
  test("draws what sprite draws for each item, over several textures and in either order", () => {
    const item = plain({
      x: fc.integer({ min: 0, max: 12 }),
      y: fc.integer({ min: 0, max: 12 }),
      name: fc.constantFrom("flag", "cycle", "last", ""),
      time: eighths(-1, 1),
      color: fc.constantFrom(-1, 0xffff0000, 0x80ffffff),
      scale: fc.constantFrom(0, 1, 2),
      angle: fc.constantFrom(0, Math.PI / 2),
      flipX: fc.boolean(),
      flipY: fc.boolean(),
    });
    kit.run(`loadSprites("strip.png", { w: 2, sprites: { cycle: [0, 1, 2], last: 2 } })`);
    const property = fc.property(fc.array(item, { maxLength: 80, size: "max" }), fc.boolean(), (items, byY) => {
      kit.run("[globalThis.items, globalThis.byY] = args", items, byY);
      const oneByOne = kit.draw(`for (const each of byY ? items.toSorted((a, b) => a.y - b.y) : items)
        if (each.name) sprite(each.name, each.x, each.y, { ...each, anchorY: 1 })`);
      const together = kit.draw("sprites(items, (each, look) => Object.assign(look, each), { byY, anchorY: 1 })");
      expect(Buffer.compare(together.data, oneByOne.data)).toBe(0);
    });
    fc.assert(property, runs);
  });

  test("leaves out the items that are not within a box, and does not dress them", () => {
    kit.draw(`globalThis.dressed = [];
      const items = [[1, 1], [3, 1], [5, 1], [7, 1], [3, 0], [3, 9]].map(([x, y]) => ({ x, y }));
      const dress = ({ x }, look) => (dressed.push(x), (look.name = "flag"));
      sprites(items, dress, { within: { x: 3, y: 1, w: 2, h: 4 } })`);
    expect(kit.run("return dressed")).toEqual([3, 5]);
    expect(kit.rows(0, 0, 8, 1)).toEqual(["  rgrg  "]);
    expect(() => kit.run("sprites([], () => {}, { within: { x: 0, y: 0 } })")).toThrow(/within.*a box/);
  });

  test("starts each look afresh, and takes more pictures than one batch can tell apart", () => {
    kit.run(`const names = Array.from({ length: 300 }, (_, at) => ["cell " + at, at % 3]);
      loadSprites("strip.png", { w: 2, sprites: Object.fromEntries(names) })`);
    kit.draw(`sprites(Array.from({ length: 300 }, (_, at) => ({ x: 1 + (at % 6), y: 1, at })), ({ at }, look) => {
      look.name = "cell " + at;
      if (at === 0) look.scale = 0;
    })`);
    expect(kit.rows(0, 0, 6, 1)).toEqual(["rgbrgb"]);
  });
});

test("sortedByY is a stable sort, however the items are spread", () => {
  const uneven = fc.oneof(eighths(-3, 3), fc.double({ noNaN: true }), fc.constant(7));
  const lists = fc.oneof(...[eighths(-50, 50), uneven].map((y) => fc.array(y, { maxLength: 400, size: "max" })));
  const property = fc.property(lists, (ys) => {
    const items = "args[0].map((y, at) => ({ y: Number(y), at }))";
    const order = kit.run(`return sortedByY(${items}).map(({ at }) => at)`, ys.map(String));
    expect(order).toEqual([...ys.keys()].sort((a, b) => (ys[a] < ys[b] ? -1 : Number(ys[a] > ys[b]))));
  });
  fc.assert(property, runs);
});

describe("a crowd", () => {
  const row = fc.string({ unit: fc.constantFrom(" ", " ", " ", "#"), minLength: 6, maxLength: 6 });
  const level = fc.array(row, { minLength: 6, maxLength: 6 });
  const place = { x: eighths(-4, 100), y: eighths(-4, 100) };
  const step = { dx: eighths(-20, 20), dy: eighths(-20, 20) };
  const body = fc.oneof(
    plain({ ...place, ...step, r: eighths(1, 12) }),
    plain({ ...place, ...step, w: eighths(1, 9), h: eighths(1, 9) }),
  );

  test.each([
    ["walls.moveAll(all, all.flatMap(({ dx, dy }) => [dx, dy]))", "walls.move(each, each.dx, each.dy)"],
    ["flow.chaseAll(all, ({ dx }) => Math.abs(dx))", "flow.chase(each, Math.abs(each.dx))"],
  ])("after %s is where it would be after %s for each", (together, oneByOne) => {
    const property = fc.property(level, fc.array(body, { maxLength: 30, size: "max" }), (rows, bodies) => {
      const after = (code) =>
        kit.run(
          `const walls = new Walls(args[0]), flow = new FlowField(walls), all = args[1];
          flow.aim({ x: 40, y: 40 }); ${code}; return all`,
          rows,
          bodies,
        );
      expect(after(together)).toEqual(after(`for (const each of all) ${oneByOne}`));
    });
    fc.assert(property, runs);
  });

  test("that chases with a grid gathers round its target, and does not collapse on it", () => {
    const ways = kit.run(`const walls = new Walls(Array(20).fill(" ".repeat(20))), target = { x: 160, y: 160 };
      const flow = new FlowField(walls), grid = new SpatialGrid(10);
      const all = Array.from({ length: 150 }, (_, at) => ({ ...pointAt(target, at, 90 + (at % 50)), r: 5 }));
      flow.aim(target);
      for (let frame = 0; frame < 120; frame++) flow.chaseAll(all, () => 1, grid);
      return all.map((each) => distance(each, target))`);
    // Packed without overlap, they would reach 64 pixels from it.
    expect([Math.min(...ways) < 10, Math.max(...ways) > 48, Math.max(...ways) < 75]).toEqual([true, true, true]);
  });
});

test.each([
  [`sprites([{ x: 0, y: 0 }], (each, look) => { look.name = "flga"; })`, /sprites: there is no sprite "flga"/],
  [`sprites([{ x: "1", y: 0 }], (each, look) => { look.name = "flag"; })`, /sprites: x must be a number/],
  [`new Walls([" "]).moveAll([{ x: 0, y: 0, r: 1 }], [1])`, /steps must be 2 numbers/],
  [`new Walls([" "]).moveAll([{ x: 8, y: 8, r: 1 }], [NaN, 0])`, /dx must be a finite number/],
  [`new FlowField(new Walls([" "])).chaseAll([], () => 1)`, /call flow\.aim\(target\) first/],
])("%s says how to put it right", (code, message) => {
  expect(() => kit.run(code)).toThrow(message);
});
