import { ALIGN_CENTER, smMath, smMatrix, smvec2d, smvec3d, sprintf } from "smelt";
import { COLOURS, centred, disc, label, line, shapes } from "../draw.ts";
import type { Page } from "../page.ts";

const ORIGIN = new smvec2d(200, 180);
const CUBE = new smvec2d(560, 170);
const corners = Array.from(
  { length: 8 },
  (_, bits) => new smvec3d(bits & 1 ? 1 : -1, bits & 2 ? 1 : -1, bits & 4 ? 1 : -1),
);
const head = centred(shapes, "tip");

function arrow(vector: smvec2d, colour: number, name: string): void {
  const [tip, beyond] = [ORIGIN.add(vector), ORIGIN.add(vector).add(vector.getNormalized().scale(22))];
  line(ORIGIN, tip, colour, 3);
  head.setColor(colour);
  head.render(tip.x, tip.y, Math.atan2(vector.y, vector.x));
  label(name, beyond.x, beyond.y - 12, colour, ALIGN_CENTER);
}

function drawCube(turned: smvec3d[]): void {
  const points = turned.map(({ x, y, z }) => CUBE.add(new smvec2d(x, y).scale(340 / (5 - z))));
  points.forEach((point, index) => {
    for (const bit of [1, 2, 4]) if (index & bit) line(point, points[index - bit], COLOURS.blue);
  });
  for (const [index, point] of points.entries()) disc(point, 6 + 1.5 * turned[index].z, COLOURS.text);
}

export const maths: Page = {
  title: "Maths",
  summary: "Vectors in two, three and four dimensions, and matrices.",
  hint: "Point to aim the orange vector and turn the cube.",
  file: "maths.ts",
  draw(hand, time): void {
    for (let at = -160; at <= 160; at += 40) {
      const colour = at === 0 ? COLOURS.line : 0xff2a2e52;
      line(ORIGIN.add(new smvec2d(at, -160)), ORIGIN.add(new smvec2d(at, 160)), colour);
      line(ORIGIN.add(new smvec2d(-160, at)), ORIGIN.add(new smvec2d(160, at)), colour);
    }
    // show
    const a = new smvec2d(hand).sub(ORIGIN).getNormalized().scale(90);
    const b = new smvec2d(70, 0).getRotate(1 + time / 3);
    const sum = a.add(b);
    const degrees = smMath.rad2deg(a.angle(b));

    const matrix = new smMatrix();
    matrix.loadIdentity();
    matrix.rotate(hand.x / 120, 0.4, 1, hand.y / 300);
    drawCube(corners.map((corner) => matrix.mul(corner)));
    // hide

    for (const part of [a, b]) line(ORIGIN.add(part), ORIGIN.add(sum), COLOURS.line);
    arrow(sum, COLOURS.green, "a + b");
    arrow(b, COLOURS.pink, "b");
    arrow(a, COLOURS.orange, "a");
    label(sprintf("a and b are %.0f° apart", degrees), CUBE.x, 318, COLOURS.text, ALIGN_CENTER);
  },
};
