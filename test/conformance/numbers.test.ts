import { expect, test } from "vitest";
import { evaluate } from "../support/machine.ts";
import numbers from "./numbers.json";

function expectWithinMillionth(actual, expected) {
  expect(actual).toHaveLength(expected.length);
  for (const [index, value] of expected.entries()) expect(Math.abs(actual[index] - value)).toBeLessThanOrEqual(1e-6);
}

test("smRandomEngine gives the original's numbers exactly", async () => {
  const drawn = await evaluate(`
    return ${JSON.stringify(numbers.random.map(({ seed }) => seed))}.map((seed) => {
      const engine = new S.smRandomEngine();
      engine.setSeed(seed);
      return {
        seed,
        "nextInt(-5,1000)": Array.from({ length: 6 }, () => engine.nextInt(-5, 1000)),
        "then nextInt(9,2)": Array.from({ length: 6 }, () => engine.nextInt(9, 2)),
        "then nextDouble(-1,3)": Array.from({ length: 4 }, () => engine.nextDouble(-1, 3)),
      };
    });`);
  expect(drawn).toEqual(numbers.random);
});

test("smProgresserCurve follows the original's curves", async () => {
  const curves = numbers["progresserCurve init(10,50,2,curve), then update(0.25) x8"];
  const values = await evaluate(`
    return ${JSON.stringify(curves.map(({ curve }) => curve))}.flatMap((curve) => {
      const progresser = new S.smProgresserCurve();
      progresser.init(10, 50, 2, curve);
      progresser.launch();
      return Array.from({ length: 8 }, () => (progresser.update(0.25), progresser.getValue()));
    });`);
  expectWithinMillionth(
    values,
    curves.flatMap((curve) => curve.values),
  );
});

test("smColorHSVA splits colours as the original does", async () => {
  const components = await evaluate(`
    return ${JSON.stringify(numbers.hsva.map(({ color }) => color))}.flatMap((color) => {
      const { h, s, v, a } = new S.smColorHSVA(color);
      return [h, s, v, a];
    });`);
  expectWithinMillionth(
    components,
    numbers.hsva.flatMap(({ hsva }) => hsva),
  );
});

test("smMatrix and smvec2d turn as the original's do", async () => {
  const { cells, vector } = await evaluate(`
    const matrix = new S.smMatrix();
    matrix.loadIdentity();
    matrix.translate(1, 2, 3);
    matrix.rotate(0.7, 1, 2, -2);
    const vector = new S.smvec2d(3, 4);
    vector.rotate(0.5);
    return { cells: [...matrix.m], vector: [vector.x, vector.y] };`);
  expectWithinMillionth(cells, numbers["matrix identity, translate(1,2,3), rotate(0.7,1,2,-2)"]);
  expectWithinMillionth(vector, numbers["smvec2d(3,4) rotate(0.5)"]);
});
