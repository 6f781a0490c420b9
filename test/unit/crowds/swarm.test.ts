import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { KERNEL_FILE, kernelSource } from "../../../tools/swarm-kernels.ts";
import { evaluate, opening, startCart } from "../../support/machine.ts";

/** Runs `body` with `swarm`, which has no edges unless the options say so, and `all(field)` as a plain array. */
function withSwarm(body, options = "{ edge: 'ignore' }") {
  return evaluate(`
    const swarm = new S.smSwarm(${options});
    const all = (field, filter) => [...swarm.read(field, filter)];
    const run = (steps, seconds) => { for (let step = 0; step < steps; step++) swarm.update(seconds); };
    const failure = (act) => { try { act(); } catch (error) { return error.message; } };
    ${body}`);
}

const near = (numbers, digits = 3) => numbers.map((number) => expect.closeTo(number, digits));

describe("spawning", () => {
  test("takes numbers, ranges and arrays, which repeat when short", async () => {
    const result = await withSwarm(`
      const counts = [swarm.spawn({}), swarm.spawn({ x: new Float32Array([1, 2, 3]), color: [0xff0000ff, 0xffc00001] })];
      counts.push(swarm.spawn({ x: [], y: [1] }), swarm.spawn({ count: 500, tag: { min: 1, max: 3 }, speed: { min: 5, max: 6 } }));
      return { counts, x: all("x", { tag: 0 }), color: all("color", { tag: 0 }), tags: [...new Set(all("tag"))].sort(), speeds: all("speed", { tag: 2 }) };`);
    expect(result).toMatchObject({ counts: [1, 3, 0, 500], x: [0, 1, 2, 3], tags: [0, 1, 2, 3] });
    expect(result.color).toEqual([0xffffffff, 0xff0000ff, 0xffc00001, 0xff0000ff]);
    expect([Math.min(...result.speeds), Math.max(...result.speeds)]).toEqual(near([5, 6], 1));
  });

  test("a value may come from a getter that calls the console itself", async () => {
    const result = await withSwarm(`
      const other = new S.smSwarm(); other.spawn({ count: 3 });
      swarm.spawn({ x: { min: 3, get max() { return other.count(); } } });
      return [all("x"), other.count()];`);
    expect(result).toEqual([[3], 3]);
  });

  test("a circle without end finds them wherever they are", async () => {
    expect(await withSwarm("swarm.spawn({ x: [-1e9, 1e9] }); return swarm.clearCircle(0, 0, Infinity).length;")).toBe(
      2,
    );
  });

  test("a filter or a query may have no bound", async () => {
    const body = `swarm.spawn({ count: 3 });
      return [swarm.count({ minAge: -Infinity, maxAge: Infinity }), swarm.hit(0, 0, 1, { limit: Infinity }).length];`;
    expect(await withSwarm(body)).toEqual([3, 3]);
  });

  test.each(["ignore", "wrap"])("a life ends in the frame that it says, with the edge at '%s'", async (edge) => {
    const body = `swarm.spawn({ life: [0.1, 0.5, 1, 1.01, 2, 3, 10] });
      const ends = [];
      for (let frame = 1; swarm.count() > 0; frame++) {
        const before = swarm.count();
        swarm.update(1 / 60);
        if (swarm.count() < before) ends.push(frame);
      }
      return ends;`;
    expect(await withSwarm(body, `{ edge: "${edge}" }`)).toEqual([6, 30, 60, 61, 120, 180, 600]);
  });

  test("a ring starts at its angle and offset, and a fan is centred on its aim", async () => {
    const [x, y, fan, single] = await withSwarm(`
      swarm.ring({ x: 10, y: 20, count: 4, angle: Math.PI / 2, offset: 5 });
      swarm.fan({ x: 1, y: 1, count: 3, spread: 1, aim: { x: -9, y: 11 }, tag: 1 });
      swarm.fan({ spread: 1, angle: -2, tag: 2 });
      return [all("x", { tag: 0 }), all("y", { tag: 0 }), all("angle", { tag: 1 }), all("angle", { tag: 2 })];`);
    expect([x, y]).toEqual([near([10, 5, 10, 15]), near([25, 20, 15, 20])]);
    expect([fan, single]).toEqual([
      near(
        [-0.5, 0, 0.5].map((angle) => angle + 0.75 * Math.PI),
        5,
      ),
      near([-2], 5),
    ]);
  });

  test("stops at the capacity, however many are asked for", async () => {
    const body = "return [swarm.spawn({ count: 7 }), swarm.ring({ count: 1e300 }), swarm.spawn({}), swarm.count()];";
    expect(await withSwarm(body, "{ capacity: 10 }")).toEqual([7, 3, 0, 10]);
  });

  test.each([
    ["swarm.spawn({ x: NaN })", /smSwarm.spawn: x must be a number .* not NaN/],
    ["swarm.spawn({ speed: [1, NaN] })", /speed\[1\] must be a number/],
    ["swarm.spawn({ kind: 1 })", /kind must be a number from 0 to 0, not 1/],
    ["swarm.spawn({ sped: 1 })", /no "sped" in the values. Use x, y/],
    ["swarm.spawn({ life: { min: 1 } })", /life.max must be/],
    ["swarm.fan({ count: 2 })", /spread must be/],
    ["swarm.read('mass')", /field must be one of x, y/],
    ["swarm.update(-1)", /seconds must be/],
    ["swarm.hitSwarm(swarm)", /a different swarm/],
    ["swarm.configure({ edge: 'stop' })", /edge must be one of "remove"/],
    ["swarm.configure({ texture: 99 })", /texture 99 was freed/],
  ])("%s is refused, and changes nothing", async (call, message) => {
    expect(await withSwarm(`return [failure(() => ${call}), swarm.count()];`)).toEqual([
      expect.stringMatching(message),
      0,
    ]);
  });
});

describe("motion", () => {
  test("acceleration stops at the speed limits", async () => {
    const speeds = await withSwarm(`
      swarm.spawn({ speed: 10, accel: [4, 100, -100, -100], maxSpeed: 50, minSpeed: [0, 0, 0, -20] });
      run(10, 0.1);
      return all("speed");`);
    expect(speeds).toEqual(near([14, 50, 0, -20]));
  });

  test("turning closes a circle, and keeps the speed over many steps", async () => {
    const [place, rotation, stride] = await withSwarm(`
      swarm.spawn({ speed: 100, turn: [2 * Math.PI, 20 * Math.PI], spin: 1 });
      run(100, 0.01);
      const closed = [[...all("x"), ...all("y")], all("rotation")];
      run(5000, 0.013);
      swarm.steer({ x: 0, y: 0, turn: 0 });
      run(1, 1);
      return [...closed, Math.hypot(all("x")[0], all("y")[0])];`);
    expect([place, rotation, [stride]]).toEqual([near([0, 0, 0, 0]), near([1, 1]), near([100])]);
  });

  test("homing turns the short way at its rate, and never past the target", async () => {
    const angles = await withSwarm(`
      swarm.spawn({ angle: [0, 3, 0, 0], homing: [1, 1, 50, 0] });
      swarm.setTarget(0, 100);
      run(5, 0.1);
      return all("angle");`);
    expect(angles).toEqual(near([0.5, 2.5, Math.PI / 2, 0]));
  });

  test("gravity bends a path and drag slows it", async () => {
    const [x, y, speed] = await withSwarm(`
      swarm.spawn({ speed: 30, gravityY: [40, 0], drag: [0, 1] });
      run(1000, 0.001);
      return [all("x")[0], all("y")[0], all("speed")];`);
    expect([x, y, ...speed]).toEqual(near([30, 20, 50, 30 / Math.E], 1));
  });

  test("the spent are removed, and the rest keep their order", async () => {
    const tags = await withSwarm(`
      swarm.spawn({ tag: Array.from({ length: 200 }, (_, n) => n), life: Array.from({ length: 200 }, (_, n) => n % 50 < 3 && n % 50 !== 1 ? 1 : 9) });
      swarm.spawn({ tag: 200, life: Infinity });
      run(1, 1);
      return all("tag");`);
    expect(tags).toEqual([...Array(200).keys()].filter((n) => n % 50 !== 0 && n % 50 !== 2).concat(200));
  });

  test.each([
    ["{}", [120, 80], [0, 0]],
    ["{ margin: 20 }", [80], [0]],
    ["{ edge: 'bounce' }", [8, 48, 0], [Math.PI, Math.PI, Math.PI]],
    ["{ edge: 'wrap', bounds: { x: 10, y: -5, w: 100, h: 10 } }", [20, 80, 60], [0, 0, 0]],
  ])("at the edge of %s", async (options, x, angle) => {
    const body = `swarm.spawn({ x: 60, speed: [60, 20, 100] }); run(1, 1); return [all("x"), all("angle").map(Math.abs)];`;
    expect(await withSwarm(body, options)).toEqual([near(x), near(angle)]);
  });

  test("the largest numbers never become NaN", async () => {
    const numbers = await withSwarm(
      `swarm.ring({ count: 5, speed: 1e9, accel: 1e9, turn: 1e9, spin: -1e9, gravityX: 1e9, homing: 1e9, offset: 1e9 });
      swarm.setTarget(1e9, -1e9);
      run(50, 3600);
      return ["x", "y", "speed", "angle", "rotation"].flatMap((field) => all(field));`,
      "{ edge: 'wrap' }",
    );
    expect(numbers.filter(Number.isFinite)).toHaveLength(25);
  });

  test("steer and write reach just the bullets picked", async () => {
    const result = await withSwarm(`
      swarm.spawn({ x: [1, 2, 3], tag: [1, 2, 1], age: [0, 0, 5] });
      const steered = swarm.steer({ aim: { x: 3, y: -10 }, speed: 9 }, { tag: 1, minAge: 1 });
      swarm.write("x", swarm.read("x", { maxAge: 1 }).map((x) => x * 10), { maxAge: 1 });
      return [steered, all("angle"), all("speed"), all("x"), swarm.clear({ tag: 1 }), all("tag"), swarm.clear(), swarm.count()];`);
    expect(result).toEqual([1, near([0, 0, -Math.PI / 2]), [0, 0, 9], [10, 20, 3], 2, [2], 1, 0]);
  });
});

describe("queries", () => {
  const KINDS = "{ edge: 'ignore', kinds: [{ x: 0, y: 0, w: 4, h: 4 }, { x: 0, y: 0, w: 4, h: 4, radius: 10 }] }";

  test("hit counts the kind's radius and the present scale", async () => {
    const [before, after, none] = await withSwarm(
      `swarm.spawn({ x: [2.9, 3.1, 10.9, 5], y: 7, kind: [0, 0, 1, 0], tag: [5, 6, 7, 8], endScale: [1, 1, 1, 5], life: 2 });
      const before = [...swarm.hit(0, 7, 1)];
      run(1, 1);
      return [before, [...swarm.hit(0, 7, 1).tag], swarm.hit(NaN, 7, 1).length];`,
      KINDS,
    );
    expect(before.map((hit) => hit.tag)).toEqual([5, 7]);
    expect(before[1]).toEqual({ index: 2, x: Math.fround(10.9), y: 7, kind: 1, tag: 7, color: 0xffffffff });
    expect([after, none]).toEqual([[5, 7, 8], 0]);
  });

  test("graze finds a bullet once, and hits can be removed", async () => {
    const result = await withSwarm(`
      swarm.spawn({ x: [0, 10, 20, 30, 40] });
      const grazes = [swarm.graze(0, 0, 10).length, swarm.graze(0, 0, 10).length];
      const first = [...swarm.hit(0, 0, 99, { remove: true, limit: 1 }).x];
      grazes.push(swarm.graze(0, 0, 20).length);
      return [grazes, first, [...swarm.clearCircle(25, 0, 5).x], all("x")];`);
    expect(result).toEqual([[2, 0, 1], [0], [20, 30], [10, 40]]);
  });

  test.each([false, true])("hitSwarm agrees with testing every pair (removeOther: %s)", async (removeOther) => {
    const { pairs, own, other, counts } = await withSwarm(
      `const other = new S.smSwarm(${KINDS});
      const spread = { x: { min: -300, max: 300 }, y: { min: 0, max: 400 }, kind: { min: 0, max: 1 }, scale: { min: 0.2, max: 1.5 } };
      swarm.spawn({ ...spread, count: 400 });
      other.spawn({ ...spread, count: 300 });
      const circles = (of) => ["x", "y", "kind", "scale"].map((field) => of.read(field));
      const before = { own: circles(swarm), other: circles(other) };
      const found = swarm.hitSwarm(other, { remove: true, removeOther: ${removeOther}, reach: 1 });
      return { ...before, pairs: [...found.own].map((hit, n) => [hit.index, found.other.index[n]]), counts: [swarm.count(), other.count()] };`,
      KINDS,
    );
    const radius = ([, , kind, scale], n) => (kind[n] ? 10 : 2) * scale[n];
    const touch = (a, b) =>
      Math.hypot(own[0][a] - other[0][b], own[1][a] - other[1][b]) <= radius(own, a) + radius(other, b) + 1;
    const expected = [];
    for (let a = 0; a < 400; a++) {
      const b = other[0].findIndex(
        (_, n) => touch(a, n) && !(removeOther && expected.some(([, taken]) => taken === n)),
      );
      if (b >= 0) expected.push([a, b]);
    }
    expect(expected.length).toBeGreaterThan(50);
    expect(pairs).toEqual(expected);
    expect(counts).toEqual([400 - pairs.length, removeOther ? 300 - pairs.length : 300]);
  });

  test("grazeSwarm finds a bullet once", async () => {
    const body = `const other = new S.smSwarm(); other.spawn({}); swarm.spawn({ x: [1, 8, 50] });
      return [0, 5, 5].map((reach) => swarm.grazeSwarm(other, { reach }).length);`;
    expect(await withSwarm(body)).toEqual([1, 1, 0]);
  });
});

describe("in the machine", () => {
  const cartWith = (top, each = "swarm.update();") =>
    startCart(`${opening()} ${top}
      sm.smUpdateFunc(() => { ${each} sm.smRenderBegin2D(); sm.smClrscr(0xff000000); swarm.render(2, 0); sm.smRenderEnd(); });
      await sm.smMainLoop();`);

  test("draws kinds along their heading, in their colour and scale at that age", async () => {
    const cart = await cartWith(
      `const swarm = new S.smSwarm({ kinds: [{ x: 0, y: 0, w: 2, h: 10, centreY: 10, facing: "up" }, { x: 0, y: 0, w: 2, h: 2 }] });
      swarm.spawn({ x: 10, y: 10, color: 0xffff0000 });
      swarm.spawn({ x: 40, y: 30, kind: 1, color: 0xff0000ff, endColor: 0xff00ff00, endScale: 9, life: 2 });`,
      "swarm.update(1);",
    );
    cart.step();
    expect([cart.pixel(21, 10), cart.pixel(10, 10), cart.pixel(12, 5)]).toEqual([
      [255, 0, 0],
      [0, 0, 0],
      [0, 0, 0],
    ]);
    expect([cart.pixel(46, 34), cart.pixel(47, 34)]).toEqual([
      [0, 127, 127],
      [0, 0, 0],
    ]);
    expect(cart.machine.drawStats).toMatchObject({ quads: 2, drawCalls: 1 });
  });

  test("a snapshot brings back bullets, chance and freed swarms, and copies only what is in use", async () => {
    const cart = await cartWith(
      `const swarm = new S.smSwarm(); swarm.spawn({ count: 100000 }); swarm.clear();
      export const read = () => [swarm.read("x"), swarm.read("angle"), swarm.graze(30, 20, 9).length];
      export const free = () => swarm.free();`,
      "swarm.ring({ x: 30, y: 20, count: 9, speed: { min: 9, max: 900 }, turn: 1 }); swarm.update();",
    );
    cart.step(5);
    const saved = cart.machine.snapshot();
    const bytes = ({ holds }) => holds.reduce((sum, held) => sum + held.byteLength, 0);
    const runOn = () => [cart.step(40), cart.call("read"), cart.machine.screen()];
    const first = runOn();
    cart.call("free");
    expect(bytes(saved) - bytes(cart.machine.snapshot())).toBeLessThan(100_000);
    cart.machine.restore(saved);
    expect(runOn()).toEqual(first);
  });

  test("counts in the budget until it is freed, or smFinale is called", async () => {
    const cart = await startCart(`${opening()}
      let swarms = [];
      export const fill = () => (swarms = Array.from({ length: 6 }, () => new S.smSwarm())).map((swarm) => swarm.spawn({ count: 1e12 }));
      export const free = () => swarms[0].free();
      export const finale = () => sm.smFinale();
      export const count = () => swarms[1].count();`);
    const { budget } = cart.machine.devices;
    const spawned = cart.call("fill");
    expect([spawned[0], spawned[5]]).toEqual([2_000_000, 0]);
    expect(cart.lines("warning")).toEqual([
      expect.stringMatching(/More bullets in a swarm: this would pass the limit/),
    ]);
    const full = budget.usedBytes;
    cart.call("free");
    expect(budget.usedBytes).toBeLessThan(full - 100_000_000);
    cart.call("finale");
    expect(budget.usedBytes).toBe(0);
    expect(() => cart.call("count")).toThrow(/swarm \d+ was freed/);
  });
});

test("the assembled kernels are those of tools/swarm-kernels.ts", async () => {
  expect(readFileSync(KERNEL_FILE, "utf8")).toBe(await kernelSource());
});

test("a count that fills no whole chunk moves, turns and expires every bullet alike", async () => {
  const found = await evaluate(`const swarm = new S.smSwarm({ edge: "ignore" });
    swarm.spawn({ count: 5003, speed: 10, turn: [0, 2, -40], life: [9, 9, 9, 9, 0.1], tag: Array.from({ length: 5003 }, (_, at) => at) });
    swarm.update(0.5);
    return ["tag", "x", "y"].map((field) => [...swarm.read(field)]);`);
  const [tags, xs, ys] = found;
  expect(tags).toEqual([...Array(5003).keys()].filter((at) => at % 5 !== 4));
  const errors = tags.map((tag, at) => {
    const angle = [0, 1, -20][tag % 3];
    return Math.hypot(xs[at] - 5 * Math.cos(angle), ys[at] - 5 * Math.sin(angle));
  });
  expect(Math.max(...errors)).toBeLessThan(1e-4);
});
