import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FUZZ } from "../../support/fuzz.ts";
import { kitCart, pngOf } from "../../support/kit.ts";
import { areaInWalls, distancesTo, gapBetween } from "./oracles.ts";

const shaped = (id, ...objects) => ({
  id,
  objectgroup: { type: "objectgroup", objects: objects.map((object) => ({ id: 1, x: 0, y: 0, ...object })) },
});
const points = (...pairs) => pairs.map(([x, y]) => ({ x, y }));
const tileLayer = (name, data) => ({ type: "tilelayer", name, width: 6, height: 2, visible: true, opacity: 1, data });
const MAP = {
  type: "map",
  orientation: "orthogonal",
  width: 6,
  height: 2,
  tilewidth: 16,
  tileheight: 16,
  tilesets: [
    {
      firstgid: 1,
      name: "tiles",
      image: "tiles.png",
      imagewidth: 64,
      imageheight: 16,
      tilewidth: 16,
      tileheight: 16,
      columns: 4,
      tilecount: 4,
      tiles: [
        shaped(1, { y: 10, width: 16, height: 6 }),
        shaped(2, { polygon: points([0, 16], [16, 0], [16, 16]) }),
        { id: 3, properties: [{ name: "oneWay", type: "bool", value: true }] },
      ],
    },
  ],
  layers: [
    tileLayer("ground", [0, 0, 0, 0, 0, 0, 1, 2, 3, 0x80000003, 4, 0]),
    {
      type: "objectgroup",
      name: "things",
      visible: true,
      opacity: 1,
      objects: [
        { id: 1, x: 0, y: 12, width: 16, height: 16, ellipse: true },
        { id: 2, x: 16, y: 20, polyline: points([0, 0], [32, 0]) },
        { id: 3, x: 48, y: 8, polygon: points([0, 0], [16, 0], [16, 16], [48, 16], [48, 20], [0, 20]) },
      ],
    },
  ],
};

const kit = kitCart({ "tiles.png": pngOf(...Array(16).fill("w".repeat(64))), "level.tmj": JSON.stringify(MAP) });

/** Whole numbers make exact touches and corner-to-corner hits common, and the rest are anywhere. */
const number = (min, max) =>
  fc.oneof(
    fc.noBias(fc.integer({ min, max })),
    fc.noBias(fc.integer({ min: min * 997, max: max * 997 })).map((value) => value / 997),
  );
const place = (min, max) => ({ x: number(min, max), y: number(min, max) });
const anyShape = (reach, size = 12) =>
  fc.oneof(
    fc.record(place(-reach, reach), { noNullPrototype: true }),
    fc.record({ ...place(-reach, reach), r: number(1, size) }, { noNullPrototype: true }),
    fc.record({ ...place(-reach, reach), w: number(1, 2 * size), h: number(1, 2 * size) }, { noNullPrototype: true }),
  );
const levelOf = (tiles, columns, rows) =>
  fc.array(fc.string({ unit: fc.noBias(fc.constantFrom(...tiles)), minLength: columns, maxLength: columns }), {
    minLength: rows,
    maxLength: rows,
  });
const moved = (shape, dx, dy, share) => ({ ...shape, x: shape.x + dx * share, y: shape.y + dy * share });
const shares = (end, count) => Array.from({ length: count + 1 }, (_, step) => (end * step) / count);
const check = (...parts) => fc.assert(fc.property(...parts), FUZZ);

describe("shapes", () => {
  test("overlaps and pushOut agree with the distance between two shapes", () => {
    check(anyShape(12), anyShape(12), (a, b) => {
      const [does, normal, after] = kit.run("return [overlaps(...args), pushOut(...args), args[0]]", a, b);
      const gap = gapBetween(a, b);
      expect([does, normal !== null]).toEqual([gap < -1e-6, gap < -1e-6]);
      expect(gapBetween(after, b)).toBeCloseTo(Math.max(gap, 0), 5);
      expect(Math.hypot(after.x - a.x, after.y - a.y)).toBeCloseTo(Math.max(-gap, 0), 5);
    });
  });

  test("a sweep or a ray stops where small steps first touch", () => {
    let hits = 0;
    check(anyShape(30), anyShape(6), fc.record(place(-15, 15)), (a, b, aim) => {
      const [dx, dy] = [1.5 * (aim.x - a.x), 1.5 * (aim.y - a.y)];
      const call =
        a.w || a.r ? "sweep(...args)" : "raycast(args[0], { x: args[0].x + args[1], y: args[0].y + args[2] }, args[3])";
      const hit = kit.run(`return ${call}`, a, dx, dy, b);
      if (gapBetween(a, b) < -1e-6) return void expect(hit.share).toBe(0);
      expect(
        Math.min(...shares(hit?.share ?? 1, 400).map((share) => gapBetween(moved(a, dx, dy, share), b))),
      ).toBeGreaterThan(-1e-5);
      if (!hit) return;
      hits++;
      const there = { ...a, x: hit.x, y: hit.y };
      expect(gapBetween(there, b)).toBeCloseTo(0, 5);
      expect(gapBetween(moved(there, hit.normal.x, hit.normal.y, 1), b)).toBeCloseTo(1, 4);
      expect(hit.normal.x * dx + hit.normal.y * dy).toBeLessThan(0);
    });
    expect(hits).toBeGreaterThan(FUZZ.numRuns / 10);
  });
});

describe("walls", () => {
  const level = levelOf("        #/\\", 7, 7);
  const box = fc.record({ ...place(0, 92), w: number(2, 20), h: number(2, 20) }, { noNullPrototype: true });
  const move = fc.tuple(fc.oneof(number(-4, 4), number(-90, 90)), fc.oneof(number(-4, 4), number(-90, 90)));

  test("an overlap is an area shared with the tiles, and a sweep stops where one would begin", () => {
    check(level, box, move, (rows, body, [dx, dy]) => {
      const [does, hit] = kit.run(
        "const walls = new Walls(args[0]); return [walls.overlaps(args[1]), walls.sweep(...args.slice(1))]",
        rows,
        body,
        dx,
        dy,
      );
      expect(does).toBe(areaInWalls(rows, body) > 1e-9);
      if (does) return;
      expect(
        Math.max(...shares(hit?.share ?? 1, 60).map((share) => areaInWalls(rows, moved(body, dx, dy, share)))),
      ).toBeLessThan(1e-4);
      if (hit)
        expect(areaInWalls(rows, moved(body, dx, dy, hit.share + 1e-4 / Math.hypot(dx, dy)))).toBeGreaterThan(1e-13);
    });
  });

  test("no run of moves or walks ends in a wall, or gains ground", () => {
    check(
      level,
      box,
      fc.array(move, { minLength: 20, maxLength: 20 }),
      fc.constantFrom("move", "walk"),
      (rows, body, moves, how) => {
        fc.pre(areaInWalls(rows, body) === 0);
        const steps = kit.run(
          `const [rows, body, moves] = args, walls = new Walls(rows);
        return moves.map((move) => ({ any: walls.${how}(body, ...move).any, ...body }))`,
          rows,
          body,
          moves,
        );
        for (const [at, step] of steps.entries()) {
          const [before, [dx, dy]] = [steps[at - 1] ?? body, moves[at]];
          expect(areaInWalls(rows, step)).toBeLessThan(1e-4);
          if (how === "move")
            expect(Math.hypot(step.x - before.x, step.y - before.y)).toBeLessThan(Math.hypot(dx, dy) + 1e-5);
          if (!step.any)
            expect([step.x - before.x, step.y - before.y]).toEqual([expect.closeTo(dx, 6), expect.closeTo(dy, 6)]);
        }
      },
    );
  });

  test("a circle moves as the square round it does", () => {
    check(level, fc.record({ ...place(-8, 120), r: number(1, 9) }), move, (rows, { x, y, r }, [dx, dy]) => {
      const bodies = [
        { x, y, r },
        { x: x - r, y: y - r, w: 2 * r, h: 2 * r },
      ];
      const code =
        "const walls = new Walls(args[0]); return args[1].map((body) => (walls.move(body, args[2], args[3]), body))";
      const [circle, square] = kit.run(code, rows, bodies, dx, dy);
      expect([circle.x - r, circle.y - r]).toEqual([expect.closeTo(square.x, 5), expect.closeTo(square.y, 5)]);
    });
  });

  test("a body slides along a wall and over its seams, and exactly up to a corner", () => {
    kit.run(
      `walls = new Walls([[0, 0, 0, 0], [0, 0, 0, 7], [1, 2, 3, 4]], { tileSize: 10, x: 100 }); body = { x: 104, y: 16, r: 4 }`,
    );
    expect(kit.get("Array.from({ length: 4 }, () => (walls.move(body, 3, 3), body.x))")).toEqual([107, 110, 113, 116]);
    expect(kit.get("[walls.move(body, 500, 9), body]")).toEqual([
      { any: true, left: false, right: true, ceiling: false, floor: true },
      { x: 126, y: 16, r: 4 },
    ]);
    expect(
      kit.get("(walls.set(3, 1, 0), walls.move(body, 500, 0), [body.x, walls.isBlocked(3, 1), walls.isBlocked(4, 1)])"),
    ).toEqual([136, false, true]);
  });

  test.each([0, 0.2, 5])("a walker keeps its pace and its footing over a hill, pulled down by %d", (pull) => {
    const steps =
      kit.run(`const walls = new Walls(["          ", "   /##\\\\   ", "  /####\\\\  ", "##########"]), body = { x: 4, y: 38, w: 8, h: 10 };
      return Array.from({ length: 50 }, () => ({ ...walls.walk(body, 2.75, ${pull}), ...body }))`);
    for (const [at, { x, y, floor, right }] of steps.entries()) {
      const height = Math.max(0, Math.min(x + 8 - 32, 32, 128 - x));
      expect([x, y, floor, right]).toEqual([
        expect.closeTo(4 + 2.75 * (at + 1), 5),
        expect.closeTo(38 - height, 5),
        true,
        false,
      ]);
    }
  });

  test("a walker stands on a slope that a mover slides down, and cannot climb a steep one", () => {
    kit.run(
      `walls = new Walls([" /"]); at = (how) => { const body = { x: 20, y: 0, w: 4, h: 4 }; walls[how](body, 0, 8); return [body.x, body.y]; }`,
    );
    expect(kit.get(`[at("walk"), at("move")]`).flat()).toEqual([20, 4, 18, 6].map((value) => expect.closeTo(value)));
    const steep = `const map = new S.smTileMap({ texture: 0, tileWidth: 8, tileHeight: 32, columns: 2, rows: 1, tiles: [0, 5 + S.SPRITE_FLIPX] });
      const body = { x: 0, y: 28, w: 4, h: 4 }, walls = new Walls(map, { slopes: { 5: [1, 0] } });
      const first = [walls.walk(body, 9, 1).right, { ...body }];
      map.set(1, 0, 0);
      return [...first, walls.walk(body, 3, 1).right, body.x]`;
    expect(kit.run(steep)).toEqual([true, { x: expect.closeTo(4), y: 28, w: 4, h: 4 }, false, expect.closeTo(7)]);
  });

  test("a one-way platform holds only what lands on it, and an open level has no floor", () => {
    kit.run(`walls = new Walls(["   ", " = ", "   "], { open: true }); body = { x: 0, y: 20, w: 8, h: 8 }`);
    const moves = "[[20, 0], [0, 16], [0, -34], [0, 30], [0, 3, true], [0, 99]]";
    expect(kit.get(`${moves}.map((move) => [walls.walk(body, ...move).floor, body.y])`)).toEqual([
      [false, 20],
      [false, 36],
      [false, 2],
      [true, 8],
      [false, 11],
      [false, 110],
    ]);
  });

  test("a map's tiles collide by their shapes, flips and properties, and its objects by their outlines", () => {
    kit.run(
      `map = loadMap("level.tmj"); groundOf = (walls) => [4, 20, 36, 52, 68, 84].map((x) => Math.round(walls.raycast({ x, y: 1 }, { x, y: 40 }).y))`,
    );
    expect(kit.get("groundOf((walls = new Walls(map)))")).toEqual([32, 26, 28, 20, 16, 32]);
    expect(kit.get(`groundOf(new Walls(map.layer("ground")))`)).toEqual([16, 26, 28, 20, 16, 32]);
    expect(kit.get(`groundOf(new Walls(map.layer("things")))`)).toEqual([13, 20, 20, 8, 24, 24]);
    expect(kit.get(`groundOf(new Walls([map.layer("things"), map.layer("ground")], { solid: [1, 2] }))`)).toEqual([
      16, 26, 32, 32, 16, 32,
    ]);
    expect(kit.get(`(map.layer("ground").set(5, 1, 2), groundOf(walls)[5])`)).toBe(26);
    const inside = `[[56, 16], [72, 16], [72, 26]].map(([x, y]) => new Walls(map.layer("things")).overlaps({ x, y }))`;
    expect(kit.get(inside)).toEqual([true, false, true]);
  });
});

describe("paths", () => {
  const cell = fc.tuple(fc.nat(8), fc.nat(7));
  const middle = ([column, row]) => ({ x: column * 16 + 8, y: row * 16 + 8 });
  const cleared = (rows, ...cells) =>
    rows.map((line, row) =>
      [...line].map((tile, column) => (cells.some(([u, v]) => u === column && v === row) ? " " : tile)).join(""),
    );
  const SET_UP = `const [rows, from, to, diagonal] = args, walls = new Walls(rows);
    const options = { diagonal, cost: (column, row) => (rows[row][column] === "~" ? 3 : 1) };`;

  test("A* and a flow field find the lengths that relaxing every step does", () => {
    check(levelOf("     ##~", 9, 8), cell, cell, fc.boolean(), (level, start, goal, diagonal) => {
      const rows = cleared(level, start, goal);
      const lengths = distancesTo(rows, goal, diagonal);
      const [path, field] = kit.run(
        `${SET_UP} const flow = new FlowField(walls, options);
        flow.aim(from); flow.aim(to); findPath(walls, to, from);
        return [findPath(walls, from, to, options), rows.map((line, y) => [...line].map((tile, x) => tile === "#" ? Infinity : flow.distance({ x: x * 16, y: y * 16 }) / 16))]`,
        rows,
        middle(start),
        middle(goal),
        diagonal,
      );
      expect(field.flat().map((length) => length.toFixed(6))).toEqual(
        lengths.flat().map((length) => length.toFixed(6)),
      );
      const wanted = lengths[start[1]][start[0]];
      if (wanted === Number.POSITIVE_INFINITY) return void expect(path).toBeNull();
      expect(path.at(-1)).toEqual(middle(goal));
      const length = path.reduce((sum, to, at) => {
        const from = path[at - 1] ?? middle(start);
        const swept = {
          x: Math.min(from.x, to.x) - 8,
          y: Math.min(from.y, to.y) - 8,
          w: Math.abs(to.x - from.x) + 16,
          h: Math.abs(to.y - from.y) + 16,
        };
        expect([areaInWalls(rows, swept), Math.max(swept.w, swept.h) <= 32]).toEqual([0, true]);
        return sum + (Math.hypot(to.x - from.x, to.y - from.y) / 16) * (rows[to.y >> 4][to.x >> 4] === "~" ? 3 : 1);
      }, 0);
      expect(length).toBeCloseTo(wanted, 6);
    });
  });

  test("a body that chases gets there whenever there is a way, by no long detour", () => {
    const property = fc.property(
      levelOf("   #", 9, 8),
      cell,
      cell,
      fc.boolean(),
      number(1, 7),
      (level, start, goal, diagonal, r) => {
        const rows = cleared(level, start, goal);
        const length = distancesTo(rows, goal, diagonal)[start[1]][start[0]] * 16;
        fc.pre(length < Number.POSITIVE_INFINITY);
        const end = kit.run(
          `${SET_UP} const flow = new FlowField(walls, options); flow.aim(to);
        for (let gone = 0; gone < ${1.5 * length + 16}; gone += 3) flow.chase(from, 3);
        return [distance(from, to), flow.direction({ x: to.x - 3, y: to.y - 4 })]`,
          rows,
          { ...middle(start), r },
          middle(goal),
          diagonal,
        );
        expect(end).toEqual([expect.closeTo(0), { x: 0.6, y: 0.8 }]);
      },
    );
    fc.assert(property, { ...FUZZ, numRuns: FUZZ.numRuns / 2 });
  });

  test("a field ends at its range, and is refreshed when a door opens", () => {
    kit.run(
      `walls = new Walls(["  #      "]); flow = new FlowField(walls, { range: 64 }); flow.aim({ x: 8, y: 8 }); at = (x) => flow.distance({ x, y: 8 })`,
    );
    expect(kit.get("[at(56), findPath(walls, { x: 8, y: 8 }, { x: 40, y: 8 })]")).toEqual([
      Number.POSITIVE_INFINITY,
      null,
    ]);
    expect(kit.get(`(walls.set(2, 0, " "), flow.refresh(), [at(56), at(120)])`)).toEqual([
      48,
      Number.POSITIVE_INFINITY,
    ]);
  });
});

describe("the spatial grid", () => {
  const runs = { ...FUZZ, numRuns: FUZZ.numRuns / 2 };
  const middleOf = ({ x, y, w = 0, h = 0 }) => ({ x: x + w / 2, y: y + h / 2 });
  const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

  test("its queries find what a look at every item does", () => {
    const items = fc.array(fc.oneof(anyShape(60), anyShape(900)), { size: "medium" });
    const property = fc.property(
      items,
      anyShape(60, 50),
      number(0, 200),
      fc.constantFrom(3, 16, 100),
      (all, shape, radius, size) => {
        const [overlapping, near, nearest, anywhere] = kit.run(
          `const [all, shape, radius, size] = args, grid = new SpatialGrid(size);
        grid.fill([shape]); grid.fill(all);
        const indices = (found) => found.map((item) => all.indexOf(item)).sort((a, b) => a - b);
        return [indices(grid.overlapping(shape)), indices(grid.near(shape, radius)), grid.nearest(shape, radius), grid.nearest(shape)]`,
          all,
          shape,
          radius,
          size,
        );
        const touching = (other) => [...all.keys()].filter((at) => gapBetween(all[at], other) < -1e-6);
        expect([overlapping, near]).toEqual([touching(shape), touching({ x: shape.x, y: shape.y, r: radius })]);
        const least = Math.min(...all.map((item) => apart(middleOf(item), shape)));
        if (all.length > 0) expect(apart(middleOf(anywhere), shape)).toBeCloseTo(least);
        if (least < radius - 1e-9) expect(apart(middleOf(nearest), shape)).toBeCloseTo(least);
        if (least > radius + 1e-9) expect(nearest).toBeUndefined();
      },
    );
    fc.assert(property, runs);
  });

  test("it separates as a sum over every pair does", () => {
    const circle = fc.record(
      { ...place(-40, 40), r: fc.oneof(fc.constant(5), number(1, 20)) },
      { noNullPrototype: true },
    );
    const crowd = fc.uniqueArray(circle, { selector: ({ x, y }) => `${x} ${y}`, maxLength: 30, size: "max" });
    const property = fc.property(crowd, fc.constantFrom(3, 16), (level, size) => {
      // Those that are dead level get a nudge too, which the next test needs.
      const all = level.map((each, at) => moved(each, at, at, 1e-6));
      const after = kit.run(
        "const grid = new SpatialGrid(args[1]); grid.fill(args[0]); grid.separate(null, 0.4); return args[0]",
        all,
        size,
      );
      for (const [at, own] of all.entries()) {
        const push = { x: 0, y: 0 };
        for (const other of all.filter((each) => each !== own && gapBetween(own, each) < 0)) {
          const share =
            (-gapBetween(own, other) * 0.4 * other.r ** 2) / (own.r ** 2 + other.r ** 2) / apart(own, other);
          Object.assign(push, moved(push, own.x - other.x, own.y - other.y, share));
        }
        expect(
          apart(after[at], moved(own, push.x, push.y, Math.min(1, own.r / Math.hypot(push.x, push.y)))),
        ).toBeLessThan(1e-9);
      }
    });
    fc.assert(property, runs);
  });

  test("a heap on one spot spreads out, and stays in its room", () => {
    const rows = ["#####", "#   #", "#   #", "#   #", "#####"];
    const crowd = kit.run(
      `const walls = new Walls(args[0]), grid = new SpatialGrid(), crowd = Array.from({ length: 16 }, () => ({ x: 21, y: 21, r: 4 }));
      for (let frame = 0; frame < 400; frame++) { grid.fill(crowd); grid.separate(walls); }
      return crowd`,
      rows,
    );
    expect(Math.min(...crowd.flatMap((a, at) => crowd.slice(at + 1).map((b) => apart(a, b))))).toBeGreaterThan(7.9);
    expect(Math.max(...crowd.map(({ x, y }) => areaInWalls(rows, { x: x - 4, y: y - 4, w: 8, h: 8 })))).toBeLessThan(
      1e-4,
    );
  });
});

test.each([
  ["overlaps({ x: 0, y: 0, width: 1, height: 1 }, { x: 0, y: 0 })", /\{ x, y, w, h \}, not \{ x, y, width, height \}/],
  [`new Walls(["#"]).move({ x: 0, y: 0 }, NaN, 0)`, /walls\.move: dx must be a finite number, not NaN/],
  [`new Walls("#")`, /a map, its layers, an smTileMap or an array of rows/],
  [`new Walls(["#"], { slopes: { a: [0, 16] } })`, /two heights from 0 to 1/],
  [`new Walls(loadMap("level.tmj"), { solid: [] , oneWay: [] }).set(0, 0, 1)`, /change the tile there/],
  ["findPath([[0]], { x: 0, y: 0 }, { x: 0, y: 0 })", /as in new Walls\(level\)/],
  [`new FlowField(new Walls([" "])).chase({ x: 0, y: 0 }, 1)`, /call flow\.aim\(target\) first/],
  [
    "const grid = new SpatialGrid(); grid.fill([{ x: 0, y: 0 }, { x: 1, y: 0 }]); grid.separate()",
    /give each item a radius/,
  ],
])("%s says how to put it right", (code, message) => {
  expect(() => kit.run(code)).toThrow(message);
});
