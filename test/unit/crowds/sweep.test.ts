import fc from "fast-check";
import { expect, test } from "vitest";
import { FUZZ } from "../../support/fuzz.ts";
import { between } from "../../support/graphics/drawing.ts";
import { caseFiles } from "../../support/inputs/case-files.ts";
import { evaluate, opening, startCart } from "../../support/machine.ts";

/** Bullets have a radius of 2, and the field is 100 x 100. */
const HELPERS = `const sweep = true;
  const swarmOf = (values, edge = "ignore") => {
    const swarm = new S.smSwarm({ edge, margin: 0, bounds: { x: 0, y: 0, w: 100, h: 100 } });
    swarm.spawn(values);
    return swarm;
  };
  const moved = (values, edge) => { const swarm = swarmOf(values, edge); swarm.update(1); return swarm; };
  const tags = (hits) => [...hits.tag];`;
const run = (body) => evaluate(`${HELPERS} ${body}`);

test("fast bullets pass through a small circle, unless the query sweeps", async () => {
  const source = Buffer.from(caseFiles("code/bullet-tunnel")["main.ts"]).toString();
  expect((await startCart(source)).lines()).toEqual(["10 of 20 hit"]);
  expect((await startCart(source.replace("remove: true", "remove: true, sweep: true"))).lines()).toEqual([
    "20 of 20 hit",
  ]);
});

test.each([
  [
    "a hit is where it first touched",
    "return [...moved({ speed: 90, tag: 7 }).hit(50, 0, 3, { sweep })]",
    [{ index: 0, x: 45, y: 0, kind: 0, tag: 7, color: 0xffffffff }],
  ],
  [
    "a graze counts once",
    "const s = moved({ speed: 90 }); return [1, 2].map(() => s.graze(50, 0, 3, { sweep }).length)",
    [1, 0],
  ],
  [
    "a bomb clears what flew through it",
    "const s = moved({ speed: 90 }); return [s.clearCircle(50, 0, 3, { sweep }).length, s.count()]",
    [1, 0],
  ],
  [
    "filters and limits apply",
    "return tags(moved({ speed: 90, tag: [1, 2, 2] }).hit(50, 0, 3, { sweep, tag: 2, limit: 1 }))",
    [2],
  ],
  [
    "a new bullet has no path",
    "const s = moved({ speed: 90, tag: [1, 2] }); s.clear({ tag: 1 }); s.spawn({ x: 90, speed: 90, tag: 3 }); return tags(s.hit(50, 0, 3, { sweep }))",
    [2],
  ],
  [
    "steering keeps the path",
    "const s = moved({ speed: 90 }); s.steer({ angle: 2, speed: 0 }); return s.hit(50, 0, 3, { sweep }).length",
    1,
  ],
  [
    "a bullet that is put somewhere has no path",
    "const s = moved({ speed: 90 }); s.steer({ x: 95 }); return s.hit(50, 0, 3, { sweep }).length",
    0,
  ],
  [
    "a path lasts for one update",
    "const s = moved({ speed: 90 }); s.hit(0, 50, 1, { sweep }); s.update(0.1); return s.hit(50, 0, 3, { sweep }).length",
    0,
  ],
  [
    "a moving circle finds still bullets",
    "return tags(swarmOf({ x: [20, 50], y: [0, 9], tag: [1, 2] }).hit(90, 0, 1, { sweep, fromX: 0, fromY: 0 }))",
    [1],
  ],
  [
    "paths that cross at different times do not touch",
    "const s = moved({ y: 50, speed: 100 }); return [50, 10].map((x) => s.hit(x, 100, 1, { sweep, fromY: 0 }).length)",
    [1, 0],
  ],
  [
    "a bullet that wraps does not cross the field",
    `const s = moved({ x: 90, speed: 20 }, "wrap"); return [50, 96, 4].map((x) => s.hit(x, 0, 1, { sweep }).length)`,
    [0, 1, 1],
  ],
  [
    "a bullet that starts on an edge has not wrapped",
    `const s = swarmOf({ speed: 77.7 }, "wrap"); s.update(1 / 60); return s.hit(100, 0, 1, { sweep }).length`,
    0,
  ],
  [
    "a bullet hits on its way out, or at the end of its life",
    `const s = moved({ speed: [500, 90, 90], life: [9, 1, 9], tag: [1, 2, 3] }, "remove");
    const hits = s.hit(50, 0, 3, { sweep, remove: true }); return [tags(hits), [...hits.index], s.hit(50, 0, 3, { sweep }).length]`,
    [[1, 2, 3], [-1, -1, 0], 0],
  ],
  [
    "but not after another update, or a clear",
    `return [(s) => s.update(1), (s) => s.clear()].map((act) => { const s = moved({ speed: 500 }, "remove"); act(s); return s.hit(50, 0, 3, { sweep }).length; })`,
    [0, 0],
  ],
  [
    "a bullet stops at the first target on its way",
    `const targets = swarmOf({ x: [70, 30, 50], tag: [1, 2, 3] });
    const pairs = moved({ count: 2, speed: 90 }).hitSwarm(targets, { sweep, removeOther: true }); return [tags(pairs.other), [...pairs.own.x], targets.count()]`,
    [[2, 3], [26, 46], 1],
  ],
  [
    "swarms that swap places meet",
    `const [a, b] = [moved({ speed: 500 }, "remove"), moved({ x: 100, y: 6, speed: -500 }, "remove")];
    return [a.hitSwarm(b, { sweep }), a.grazeSwarm(b, { sweep, reach: 3 }), a.grazeSwarm(b, { sweep, reach: 3 })].map((pairs) => pairs.length)`,
    [0, 1, 0],
  ],
])("%s", async (_, body, expected) => {
  expect(await run(body)).toEqual(expected);
});

test("a start for the circle needs a sweep", async () => {
  await expect(run("swarmOf({}).hit(0, 0, 1, { fromX: 3 })")).rejects.toThrow("Add sweep: true");
});

test("paths are part of a snapshot", async () => {
  const cart = await startCart(`${opening()} ${HELPERS}
    const swarm = moved({ speed: [90, 500], tag: [1, 2] }, "remove");
    export const hits = () => tags(swarm.hit(50, 0, 3, { sweep, remove: true }));
    export const update = () => swarm.update(0);`);
  const saved = cart.machine.snapshot();
  cart.call("update");
  expect(cart.call("hits")).toEqual([]);
  cart.machine.restore(saved);
  expect(cart.call("hits")).toEqual([2, 1]);
});

test("a sweep finds what many small steps do", async () => {
  const STEPS = 1000;
  // Two bullets close by at most 0.2 in a step, so the steps must agree wherever a radius of 0.25 makes no difference.
  const cart = await startCart(`${opening()} ${HELPERS}
    export function compare(edge, own, other, circle) {
      const valuesOf = (rows) => ({ x: rows.map((r) => r[0]), y: rows.map((r) => r[1]), angle: rows.map((r) => r[2]), speed: rows.map((r) => r[3]), tag: rows.map((_, n) => n) });
      const [a, b] = [own, other].map((rows) => moved(valuesOf(rows), edge));
      const [x0, y0, x1, y1] = circle;
      const swept = [tags(a.hit(x1, y1, 6, { sweep, fromX: x0, fromY: y0 })), tags(a.hitSwarm(b, { sweep, reach: 3 }).own)];
      a.free(); b.free();
      return swept;
    }`);
  const place = between(0, 100);
  const bullets = fc.array(fc.tuple(place, place, between(0, 7), between(-95, 95)), { minLength: 1, maxLength: 8 });
  const KEEP_IN = {
    ignore: (along) => along,
    wrap: (along) => (along + 100) % 100,
    bounce: (along) => 100 - Math.abs(100 - Math.abs(along)),
  };
  let hits = 0;
  const property = fc.property(
    fc.constantFrom("ignore", "wrap", "bounce"),
    bullets,
    bullets,
    fc.tuple(place, place, place, place),
    (edge, own, other, circle) => {
      const pathOf =
        ([x, y, angle, speed]) =>
        (t) => [KEEP_IN[edge](x + Math.cos(angle) * speed * t), KEEP_IN[edge](y + Math.sin(angle) * speed * t)];
      const circlePath = (t) => [circle[0] + (circle[2] - circle[0]) * t, circle[1] + (circle[3] - circle[1]) * t];
      const gapOf = (a, b) => {
        let least = Number.POSITIVE_INFINITY;
        for (let step = 0; step <= STEPS; step++) {
          const [p, q] = [a(step / STEPS), b(step / STEPS)];
          least = Math.min(least, Math.hypot(p[0] - q[0], p[1] - q[1]));
        }
        return least;
      };
      const [byCircle, bySwarm] = cart.call("compare", edge, own, other, circle);
      for (const [tag, path] of own.map(pathOf).entries()) {
        const gaps = [gapOf(path, circlePath) - 8, Math.min(...other.map((row) => gapOf(path, pathOf(row)))) - 7];
        for (const [nth, found] of [byCircle, bySwarm].entries()) {
          if (Math.abs(gaps[nth]) > 0.25) expect(found.includes(tag)).toBe(gaps[nth] < 0);
        }
      }
      hits += Math.min(byCircle.length, bySwarm.length);
    },
  );
  fc.assert(property, FUZZ);
  expect(hits).toBeGreaterThan(FUZZ.numRuns / 5);
});
