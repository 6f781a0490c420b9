import {
  box,
  Canvas,
  circle,
  ellipse,
  grow,
  mixColours,
  outline,
  polygon,
  radial,
  type Shape,
  type Sheet,
  star,
  stroke,
  union,
} from "../kit/index.ts";
import { pointsOf } from "./points.ts";

const INK = 0xff0a0618;
const WHITE = 0xffffffff;
/** Green is left out: it belongs to the pick-ups. */
const HUES = [0xffffd52e, 0xffff8c24, 0xffff3b52, 0xffff45c0, 0xffb055ff, 0xff5a74ff, 0xff22c8ff];

/** A white heart, a coloured rim and a dark edge show against anything. */
function bullet(width: number, height: number, shape: Shape, rim: number, hue: number): Canvas {
  return Canvas.centred(width, height)
    .fill(grow(shape, 1.1), INK & 0xc0ffffff)
    .fill(shape, hue)
    .fill(grow(shape, -rim), mixColours(hue, WHITE, 0.9), 1.6);
}

function bubble(hue: number): Canvas {
  return Canvas.centred(40)
    .glow(circle(0, 0, 14), hue & 0xa0ffffff, 6)
    .fill(circle(0, 0, 14), radial([0, 0], 14, WHITE, mixColours(hue, WHITE, 0.6), hue, mixColours(hue, INK, 0.5)))
    .fill(outline(circle(0, 0, 14), 1.8), mixColours(hue, WHITE, 0.7));
}

const LOOKS: Record<string, (hue: number) => Canvas> = {
  dot: (hue) => bullet(12, 12, circle(0, 0, 4.3), 2.2, hue),
  rice: (hue) => bullet(18, 10, ellipse(0, 0, 7.2, 3.5), 2, hue),
  orb: (hue) => bullet(20, 20, circle(0, 0, 7.8), 2.8, hue),
  needle: (hue) => bullet(28, 12, polygon(pointsOf("12,0 2,4 -12,0 2,-4")), 2, hue),
  star: (hue) => bullet(26, 26, grow(star(0, 0, 5, 10, 4.6), 0.8), 2.6, hue),
  bubble,
};

function pickUp(mark: Shape, colour: number): Canvas {
  const plate = box(-10, -10, 20, 20, 4);
  return Canvas.centred(36)
    .glow(plate, colour & 0xb0ffffff, 8)
    .fill(plate, 0xff06301e)
    .fill(outline(plate, 2), colour)
    .fill(mark, WHITE);
}

export function addBullets(sheet: Sheet): void {
  const chevrons = union(stroke(pointsOf("-5,0 0,-5 5,0"), 2.4), stroke(pointsOf("-5,6 0,1 5,6"), 2.4));
  const cross = union(box(-6, -2, 12, 4, 1), box(-2, -6, 4, 12, 1));
  sheet.sprite("power", pickUp(chevrons, 0xff4dff9a));
  sheet.sprite("life", pickUp(cross, 0xffc4ff4d));
  for (const [name, draw] of Object.entries(LOOKS)) {
    for (const [index, hue] of HUES.entries()) sheet.sprite(`${name}${index}`, draw(hue));
  }
}
