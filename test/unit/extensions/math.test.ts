import { test } from "vitest";
import { expectExpressions } from "./expressions.ts";

const { PI } = Math;
const xy = (x, y) => ({ x, y });
const xyz = (x, y, z) => ({ x, y, z });
const xyzw = (x, y, z, w) => ({ x, y, z, w });

test("smMath", () =>
  expectExpressions("const { deg2rad, rad2deg, clamprad, clampdeg } = S.smMath;", [
    ["[deg2rad(90), rad2deg(Math.PI)]", [PI / 2, 180]],
    ["[-1, 1, 7].map(clamprad)", [2 * PI - 1, 1, 7 - 2 * PI]],
    ["[-90, 0, 360, 725, -360].map(clampdeg)", [270, 0, 360, 5, 0]],
    ["clampdeg(1e300) <= 360", true],
  ]));

test("smvec2d", () =>
  expectExpressions("const V = S.smvec2d, a = new V(3, 4), b = new V(1, -2), zero = new V();", [
    ["[zero, new V(a), a.l()]", [xy(0, 0), xy(3, 4), 5]],
    ["[a.add(b), a.sub(b), a.scale(2), a.mul(2), a.div(2)]", [xy(4, 2), xy(2, 6), xy(6, 8), xy(6, 8), xy(1.5, 2)]],
    ["[a.dot(b), a.cross(b), a.mul(b)]", [-5, -10, -10]],
    ["[a.angle(new V(-4, 3)), a.angle(a.scale(-3)), a.angle(zero)]", [PI / 2, PI, 0]],
    ["[a.getNormalized(), a.getRotate(Math.PI / 2)]", [xy(0.6, 0.8), xy(4, -3)]],
    ["(b.swap(), zero.normalize(), [b, zero, zero.getNormalized()])", [xy(-2, 1), xy(0, 0), xy(0, 0)]],
    ["[a.clone(), (a.normalize(), a)]", [xy(3, 4), xy(0.6, 0.8)]],
  ]));

test("smvec3d", () =>
  expectExpressions("const V = S.smvec3d, a = new V(2, 3, 6), b = new V(1, 0, -1), zero = new V();", [
    ["[zero, new V(a), new V(new S.smvec2d(1, 2)), a.l()]", [xyz(0, 0, 0), xyz(2, 3, 6), xyz(1, 2, 0), 7]],
    ["[a.add(b), a.sub(b), a.dot(b)]", [xyz(3, 3, 5), xyz(1, 3, 7), -4]],
    ["[a.scale(2), a.mul(2), a.div(2)]", [xyz(4, 6, 12), xyz(4, 6, 12), xyz(1, 1.5, 3)]],
    ["[a.cross(b), a.mul(b), b.angle(new V(5, 0, 0))]", [xyz(-3, 8, -3), xyz(-3, 8, -3), PI / 4]],
    ["[a.getNormalized(), (zero.normalize(), zero)]", [xyz(2 / 7, 3 / 7, 6 / 7), xyz(0, 0, 0)]],
    ["[a.clone(), (a.normalize(), a)]", [xyz(2, 3, 6), xyz(2 / 7, 3 / 7, 6 / 7)]],
  ]));

test("smvec4d", () =>
  expectExpressions("const V = S.smvec4d, a = new V(1, 2, 2, 4), b = new V(1, 0, 0, 1), c = new S.smvec3d(1, 2, 3);", [
    [
      "[new V(), new V(a), new V(c), new V(c, 1)]",
      [xyzw(0, 0, 0, 0), xyzw(1, 2, 2, 4), xyzw(1, 2, 3, 0), xyzw(1, 2, 3, 1)],
    ],
    ["[a.l(), a.add(b), a.sub(b), a.dot(b), a.angle(b)]", [5, xyzw(2, 2, 2, 5), xyzw(0, 2, 2, 3), 5, PI / 4]],
    ["[a.scale(2), a.mul(2), a.div(2)]", [xyzw(2, 4, 4, 8), xyzw(2, 4, 4, 8), xyzw(0.5, 1, 1, 2)]],
    ["[a.cross(b), a.mul(b), a.getNormalized()]", [xyzw(0, 2, -2, 0), xyzw(0, 2, -2, 0), xyzw(0.2, 0.4, 0.4, 0.8)]],
    ["[a.clone(), (a.normalize(), a)]", [xyzw(1, 2, 2, 4), xyzw(0.2, 0.4, 0.4, 0.8)]],
  ]));

test("smMatrix", () =>
  expectExpressions(
    `const { smMatrix, smvec3d, smvec4d } = S;
    const move = new smMatrix(), turn = new smMatrix(), view = new smMatrix(), point = new smvec4d(1, 0, 0, 1);
    move.loadIdentity(); move.translate(1, 2, 3);
    turn.loadIdentity(); turn.rotate(Math.PI / 2, 0, 0, 5); turn.rotate(1, 0, 0, 0);`,
    [
      ["[...view.m]", Array(16).fill(0)],
      ["[0, 1, 2, 3].flatMap((column) => [...move[column]])", [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 1, 2, 3, 1]],
      ["[move.mul(point), move.mul(new smvec3d(1, 0, 0))]", [xyzw(2, 2, 3, 1), xyz(1, 0, 0)]],
      ["[move.mul(turn).mul(point), turn.mul(move).mul(point)]", [xyzw(1, 3, 3, 1), xyzw(-2, 2, 3, 1)]],
      ["(view.lookat([5, 1, 0], [0, 1, 0], [0, 2, 0]), view.mul(new smvec4d(0, 2, -3, 1)))", xyzw(3, 1, -5, 1)],
      ["(view.lookat(new smvec3d(0, 0, 4), new smvec3d(), new smvec3d(0, 1, 0)), view.mul(point))", xyzw(1, 0, -4, 1)],
      ["(view[2][1] = 9, view.m[9])", 9],
      [
        "[view.clone(), new smMatrix(view), new smMatrix(view.m), (view.clear(), view)].map(({ m }) => m[9])",
        [9, 9, 9, 0],
      ],
      ["move.mul(2)", /must be an smMatrix, smvec3d or smvec4d/],
      ["view.lookat([1], [0, 0, 0], [0, 1, 0])", /eye must be an array of 3/],
    ],
  ));

test("paths", () =>
  expectExpressions(
    `const start = new S.smvec2d(0, 0), all = new S.smPathCollection();
    const line = new S.smPathSegment(start, new S.smvec2d(30, 40));
    const arc = new S.smPathCircular({ x: 10, y: 20 }, Math.PI, 0, 150 / Math.PI);
    start.x = 99;`,
    [
      ["[line.getPointOnPath(0.5), line.getPathLength(), line instanceof S.smPathBase]", [xy(15, 20), 50, true]],
      ["[arc.getPointOnPath(0.5), arc.getPathLength()]", [xy(10, 20 + 150 / PI), 150]],
      ["all.getPointOnCollection(0)", /no paths/],
      ["[new S.smPathSegment({ x: 0, y: 0 }, { x: 0, y: 0 }), line, arc].map((path) => all.pushPath(path))", [0, 1, 2]],
      ["[all.getPath(2) === arc, all.getPath(3)]", [true, null]],
      [
        "[0, 0.125, 0.625, 1, 7].map((ratio) => all.getPointOnCollection(ratio))",
        [xy(0, 0), xy(15, 20), xy(10, 20 + 150 / PI), xy(10 + 150 / PI, 20), xy(10 + 150 / PI, 20)],
      ],
      ["all.pushPath(start)", /must be a path/],
    ],
  ));

test("progressers", () =>
  expectExpressions(
    `const line = new S.smProgresserLinear(), curve = new S.smProgresserCurve(0, 10, 5, 63);
    const read = (p) => [p.getValue(), p.getDelta(), p.getPercentage(), p.getElapsed(), p.isDone()];`,
    [
      ["(line.init(50, 10, 4), read(line))", [50, 0, 0, 0, false]],
      ["(line.update(1), read(line))", [40, -10, 0.25, 1, false]],
      ["(line.update(9), read(line))", [10, -40, 1, 4, true]],
      ["(line.launch(), line.update(-1), read(line))", [50, 0, 0, 0, false]],
      ["read(new S.smProgresserLinear(1, 2, 0))", [2, 1, 1, 0, true]],
      ["(curve.update(2), read(curve))", [8, 8, 0.4, 2, false]],
      ["curve.update()", /delta must be a number/],
    ],
  ));

test("smRandomEngine", () =>
  expectExpressions("const engine = new S.smRandomEngine(1);", [
    ["[engine.nextInt(1000, -5), engine.clone().nextInt(-5, 1000), engine.nextInt(-5, 1000)]", [606, 701, 701]],
    ["engine.clone().nextDouble(3, -1) === engine.nextDouble(-1, 3)", true],
    ["engine.nextInt(7, 7)", 7],
  ]));

test.each([
  ["smColorRGBA", "rgba"],
  ["smColorHSVA", "hsva"],
])("%s does arithmetic, and keeps any colour", (name, keys) => {
  const colour = (...values) => Object.fromEntries(values.map((value, index) => [keys[index], value]));
  return expectExpressions(
    `const C = S.${name}, a = new C(0.2, 0.4, 0.6, 0.8), b = new C(0.5, 1, 0);
    const engine = new S.smRandomEngine(5), held = new C();
    const colours = Array.from({ length: 20000 }, () => engine.nextInt(0, 0xffffffff));`,
    [
      [
        "[new C(), new C(b), b.clone(), b.clone() === b]",
        [colour(0, 0, 0, 0), colour(0.5, 1, 0, 1), colour(0.5, 1, 0, 1), false],
      ],
      [
        "[a.add(b), a.sub(b), a.mul(b)]",
        [colour(0.7, 1.4, 0.6, 1.8), colour(-0.3, -0.6, 0.6, -0.2), colour(0.1, 0.4, 0, 0.8)],
      ],
      ["[a.scale(2), a.mul(2), a.div(0.5)]", Array(3).fill(colour(0.4, 0.8, 1.2, 1.6))],
      ["(Object.assign(held, new C(0.5, -1, 2, 3)).clamp(), { ...held })", colour(0.5, 0, 1, 1)],
      ["colours.filter((col) => (held.setHWColor(col | 0), held.getHWColor() !== col))", []],
      [`new C("red")`, /col must be a number/],
    ],
  );
});

test("colours clamp on the way out, and hue wraps", () =>
  expectExpressions("const { smColorRGBA, smColorHSVA } = S, hue = new smColorHSVA(-0.25, 1, 1);", [
    [
      "[new smColorRGBA(0x33ff6600), new smColorRGBA(2, -1, 0.2, 1).getHWColor()]",
      [{ r: 1, g: 0.4, b: 0, a: 0.2 }, 0xffff0033],
    ],
    [
      "[0, 1 / 3, 1, 5 / 3, -1 / 6].map((h) => new smColorHSVA(h, 1, 1).getHWColor())",
      [0xffff0000, 0xff00ff00, 0xffff0000, 0xff0000ff, 0xffff00ff],
    ],
    ["[new smColorHSVA(0xffff0033).h, (hue.clamp(), hue.h)]", [1 - 0.2 / 6, 0.75]],
  ]));
