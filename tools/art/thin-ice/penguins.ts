import {
  box,
  Canvas,
  circle,
  ellipse,
  fade,
  grow,
  intersect,
  linear,
  mixColours,
  move,
  outline,
  PIXEL_GLYPHS,
  polygon,
  rotate,
  type Shape,
  Sheet,
  star,
  stroke,
  union,
} from "../kit/index.ts";
import { NAVY } from "./scenery.ts";

const TEAMS = { Red: 0xffff5a4e, Gold: 0xffffc020, Green: 0xff35cf6e, Violet: 0xffb070ff };
const [WHITE, ORANGE] = [0xffffffff, 0xffff9a2e];
const FEATHERS = linear([-8, -16], [8, 14], 0xff3d5080, 0xff1c2848);

function darker(colour: number): number {
  return mixColours(colour, NAVY, 0.25);
}

function hat(picture: Canvas, colour: number, y: number): Canvas {
  return picture
    .fill(intersect(ellipse(0, y + 2, 9, 8), box(-12, y - 9, 24, 10)), colour)
    .fill(box(-9.5, y - 1.2, 19, 3.8, 1.8), darker(colour))
    .fill(circle(-1, y - 7, 3.1), darker(colour))
    .fill(circle(-1, y - 7, 2.3), WHITE);
}

function face(picture: Canvas, y: number): Canvas {
  return picture
    .fill(union(circle(-1.4, y, 4), circle(5, y, 3.8)), WHITE)
    .fill(union(ellipse(-0.6, y - 0.4, 1.3, 1.8), ellipse(5.6, y - 0.4, 1.3, 1.8)), NAVY)
    .fill(
      grow(
        polygon([
          [1, y + 2],
          [8.5, y + 3.2],
          [2, y + 4.8],
        ]),
        0.6,
      ),
      ORANGE,
    );
}

function standing(colour: number, isFront: boolean): Canvas {
  const flippers = union(rotate(ellipse(-12, 6, 3.2, 7.5), 0.4, -12, 6), rotate(ellipse(12, 6, 3.2, 7.5), -0.4, 12, 6));
  const picture = Canvas.centred(36, 48)
    .fill(ellipse(0, 18, 13, 4.5), 0x38184878)
    .fill(union(ellipse(-5, 18, 4.6, 2.4), ellipse(6, 18, 4.6, 2.4)), ORANGE)
    .fill(union(flippers, ellipse(0, 6, 11.5, 12), circle(0, -6, 9.5)), FEATHERS);
  if (isFront) face(picture.fill(ellipse(2, 8, 7.8, 8.8), linear([0, 2], [0, 17], WHITE, 0xffd6e8f8)), -5.5);
  else
    picture.fill(
      polygon([
        [-6, 14],
        [1, 14],
        [-4, 20],
      ]),
      0xff1c2848,
    );
  picture
    .fill(
      stroke(
        [
          [-6, 2],
          [-8.5, 9],
        ],
        4,
      ),
      darker(colour),
    )
    .fill(
      stroke(
        [
          [-9, 0],
          [-4, 1.8],
          [4, 1.8],
          [9, 0],
        ],
        3.8,
      ),
      colour,
    );
  return hat(picture, colour, -12.5);
}

/** On its belly, heading right, seen from above. */
function sliding(colour: number): Canvas {
  const both =
    (shape: Shape): Shape =>
    (x, y) =>
      shape(x, Math.abs(y));
  return Canvas.centred(52, 34)
    .fill(both(ellipse(-18, 4, 4.5, 2.5)), ORANGE)
    .fill(
      polygon([
        [18, -3],
        [25, 0],
        [18, 3],
      ]),
      ORANGE,
    )
    .fill(ellipse(-3, 0, 14.5, 11), 0xffe8f4fc)
    .fill(
      union(ellipse(-3, 0, 15, 9.4), circle(11, 0, 8.4), both(rotate(ellipse(-4, 11, 8, 3), -0.6, -4, 11))),
      FEATHERS,
    )
    .fill(both(circle(15.5, 4.6, 2.6)), WHITE)
    .fill(both(circle(16.3, 4.6, 1.2)), NAVY)
    .fill(
      union(
        stroke(
          [
            [3.5, -8],
            [2, 0],
            [3.5, 8],
          ],
          3.8,
        ),
        stroke(
          [
            [2, 0],
            [-5, 3],
            [-11, 1],
          ],
          3.6,
        ),
      ),
      darker(colour),
    )
    .fill(circle(9, 0, 5.6), colour)
    .fill(circle(8, 0, 2.3), WHITE);
}

function head(picture: Canvas, colour: number): Canvas {
  return hat(face(picture.fill(circle(0, 2, 9.5), FEATHERS), 2.5), colour, -4.5);
}

function swimming(colour: number): Canvas {
  return head(Canvas.centred(40, 32), colour)
    .fill(intersect(ellipse(0, 10, 14, 5), box(-20, 8, 40, 9)), 0xe02488bd)
    .fill(intersect(outline(ellipse(0, 8, 14, 4.5), 1.6), box(-20, 6, 40, 9)), 0xd0ffffff);
}

function score(colour: number, wins: number): Canvas {
  const picture = Canvas.centred(104, 36)
    .fill(box(-51, -15, 102, 30, 15), fade(NAVY, 0.85))
    .fill(circle(-36, 0, 15), mixColours(colour, WHITE, 0.65));
  for (let at = 0; at < 3; at++)
    picture.fill(grow(star(-7 + at * 20, 0.5, 5, 7.5, 3.6), 0.8), at < wins ? colour : 0x30ffffff);
  return picture.draw(head(Canvas.centred(32), colour), 0, 2);
}

function tag(colour: number, number: number): Canvas {
  const bubble = union(
    circle(0, -2, 10),
    polygon([
      [-6, 5],
      [6, 5],
      [0, 13],
    ]),
  );
  const rows = PIXEL_GLYPHS.get(`${number}`) ?? [];
  const digit: Shape = (x, y) =>
    rows[Math.floor((y + 9) / 2)]?.[Math.floor(x / 2 + rows[0].length / 2)] === "1" ? -1 : 1;
  return Canvas.centred(28, 32).fill(grow(bubble, 2), NAVY).fill(bubble, colour).fill(digit, NAVY, 0);
}

function fish(): Canvas {
  const body = union(
    ellipse(2, 0, 10, 5.8),
    polygon([
      [-6, 0],
      [-13, -6],
      [-11.5, 0],
      [-13, 6],
    ]),
    polygon([
      [-2, -4],
      [0, -9],
      [6, -4],
    ]),
  );
  return Canvas.centred(32, 24)
    .fill(grow(body, 1.3), 0xff9c3420)
    .fill(body, linear([0, -6], [0, 6], 0xffff7040, 0xffffc890))
    .fill(circle(7, -1, 2.2), WHITE)
    .fill(circle(7.5, -1, 1.1), NAVY);
}

/** `paint` gets how far the effect has got, from 0 to 1. The last frame is empty. */
function effect(
  width: number,
  height: number,
  count: number,
  paint: (picture: Canvas, share: number) => void,
): Canvas[] {
  return Array.from({ length: count + 1 }, (_, frame) => {
    const picture = Canvas.centred(width, height);
    if (frame < count) paint(picture, (frame + 0.5) / count);
    return picture;
  });
}

function around(count: number, place: (x: number, y: number, at: number) => Shape): Shape {
  return union(
    ...Array.from({ length: count }, (_, at) =>
      place(Math.cos((at / count) * 2 * Math.PI + 0.4), Math.sin((at / count) * 2 * Math.PI + 0.4), at),
    ),
  );
}

function ripple(picture: Canvas, share: number, radius: number): void {
  picture.fill(
    outline(ellipse(0, 0, radius * (0.4 + 0.6 * share), radius * (0.25 + 0.35 * share)), 2.4),
    fade(WHITE, 0.8 * (1 - share)),
  );
}

function splash(picture: Canvas, share: number): void {
  ripple(picture, share, 32);
  const rise = 4 * share * (1 - share);
  const drops = around(11, (x, y, at) =>
    circle(x * 26 * share, y * 10 * share - rise * (16 + (at % 3) * 9), 4.6 - 3 * share),
  );
  const spout = ellipse(0, -rise * 14, 9 - 6 * share, 2 + rise * 16);
  picture.fill(grow(union(drops, spout), 1), 0xff62c4f0).fill(union(drops, spout), WHITE);
}

function sink(picture: Canvas, share: number): void {
  ripple(picture, share, 24);
  const shards = around(4, (x, y, at) =>
    move(rotate(box(-5, -4, 10, 8, 2), at + share), x * (7 + 6 * share), y * (5 + 4 * share) + 3),
  );
  picture.fill(grow(shards, -3 * share), fade(0xff92cff0, 1 - share));
}

function bump(picture: Canvas, share: number): void {
  const stars = around(5, (x, y) =>
    star(x * (8 + 17 * share), y * (8 + 17 * share), 5, 7 - 4 * share, 3.4 - 2 * share),
  );
  const all = share < 0.4 ? union(stars, star(0, 0, 8, 15, 7)) : stars;
  picture.fill(grow(all, 1), 0xffe87818).fill(all, 0xffffe860);
}

function puff(picture: Canvas, share: number): void {
  const cloud = around(6, (x, y, at) =>
    circle(x * 15 * share, y * 8 * share - 4 * share, (6 + (at % 2) * 2) * (1 - share * 0.8)),
  );
  picture.fill(grow(cloud, 1), 0xff9fd2ee).fill(cloud, WHITE);
}

export function sprites(): Sheet {
  const sheet = new Sheet(512)
    .sprite("fish", fish())
    .sprite("panel", new Canvas(30, 30).fill(box(0, 0, 30, 30, 9), fade(NAVY, 0.9)));
  for (const [seat, [name, colour]] of Object.entries(TEAMS).entries()) {
    sheet.sprite(`${name} front`, standing(colour, true)).sprite(`${name} back`, standing(colour, false));
    sheet
      .sprite(`${name} slide`, sliding(colour))
      .sprite(`${name} swim`, swimming(colour))
      .sprite(`${name} tag`, tag(colour, seat + 1));
    for (const wins of [0, 1, 2, 3]) sheet.sprite(`${name} score ${wins}`, score(colour, wins));
  }
  return sheet
    .animation("splash", effect(72, 96, 9, splash), 4, "once")
    .animation("sink", effect(54, 36, 8, sink), 4, "once")
    .animation("bump", effect(60, 60, 6, bump), 3, "once")
    .animation("puff", effect(44, 36, 6, puff), 3, "once");
}
