import {
  box,
  Canvas,
  circle,
  clouds,
  dithered,
  ellipse,
  intersect,
  outlined,
  polygon,
  radial,
  type Sheet,
  stroke,
} from "../kit/index.ts";
import { INK, LEAVES, PALETTE, pixels, standing, WOOD } from "./palette.ts";

type Clump = readonly [x: number, y: number, radius: number];

const DARK_LEAF = 0xff24504c;

/** Round clumps of leaves, lit from the top left. Later ones are in front. */
function foliage(picture: Canvas, clumps: readonly Clump[]): Canvas {
  const ruffle = (x: number, y: number): number => clouds(x / 64, y / 64, { cells: 20, octaves: 1 }) - 0.5;
  for (const [centreX, centreY, radius] of clumps) {
    const shade = (x: number, y: number): number =>
      Math.hypot(x - centreX + radius * 0.35, y - centreY + radius * 0.6) / (radius * 1.7) + ruffle(x, y) * 0.35;
    picture.fill(
      (x, y) => circle(centreX, centreY, radius)(x, y) + ruffle(x, y) * 3,
      (x, y) => dithered(LEAVES, shade(x, y), x, y),
      0,
    );
  }
  return picture;
}

export function tree(): Canvas {
  const bark = (x: number, y: number): number => (y < 52 ? PALETTE.d : dithered(WOOD.slice(1), (x - 26) / 10, x, y));
  const picture = new Canvas(64, 76)
    .fill(
      polygon([
        [29, 36],
        [35, 36],
        [36, 70],
        [40, 76],
        [24, 76],
        [28, 70],
      ]),
      bark,
      0,
    )
    .fill(
      stroke(
        [
          [32, 56],
          [44, 44],
        ],
        3,
      ),
      PALETTE.d,
      0,
    );
  foliage(picture, [
    [32, 17, 14],
    [18, 26, 12],
    [46, 26, 12],
    [13, 38, 10],
    [51, 38, 10],
    [32, 35, 14],
  ]);
  for (const [x, y] of [
    [14, 36],
    [27, 18],
    [44, 27],
    [34, 39],
  ])
    picture.draw(pixels(".R. RPR rRr .r."), x, y);
  return outlined(picture, DARK_LEAF);
}

function coin(turn: number): Canvas {
  const halfWidth = Math.max(5 * Math.abs(Math.cos(turn)), 1.2);
  const face = new Canvas(12, 12)
    .fill(ellipse(6, 6, halfWidth, 5), PALETTE.y, 0)
    .fill(ellipse(5.6, 5.4, halfWidth - 0.6, 4.3), PALETTE.Y, 0);
  if (halfWidth > 3) face.draw(pixels("Wy Wy Wy Wy"), 5, 4);
  return outlined(face, 0xff9c5420);
}

const MUSHROOM = pixels(`
  ....RRRRRR....
  ..RRWWRRRRRR..
  .RRWWWWRRRWWR.
  RRRRWWRRRRWWRR
  WWRRRRRRRRRRRr
  WWRRRRRWWRRRrr
  .rrrrrrwwrrrr.
  .....wwww.....
  .....WWWw.....
  ....WWWWWw....`);
const SIGN = pixels(`
  BBBBBBBBBBB...
  BbbbbbbnbbBB..
  BbnnnnnnnbbBB.
  Bbbbbbbnbbbn..
  nnnnnnnnnnn...
  .....nn.......
  .....bn.......
  .....bn.......
  .....bn.......
  .....bn.......`);
const POST = pixels(`bbbbbbbbbb bnnnnnnnnn bnn....s.. ${"bn ".repeat(24)}bnn`);

function lantern(flame: string, glow: number): Canvas {
  const lamp = pixels(`..ddd.. .ddddd. ${flame} .ddddd.`);
  const post = standing(new Canvas(12, 28).draw(POST).draw(lamp, 4, 3));
  const halo = new Canvas(40, 36).fill(circle(24, 15, glow), radial([24, 15], glow || 1, 0xd0ffe080, 0x00ffe080), 0);
  return halo.draw(post, 15, 7);
}

/** A cottage under a mushroom's cap. */
export function home(): Canvas {
  const cap = intersect(ellipse(36, 34, 34, 30), box(0, 0, 72, 36));
  const wall = (x: number, y: number): number =>
    y < 40 ? 0xffc8a498 : dithered([PALETTE.W, PALETTE.w], x / 100, x, y);
  const picture = new Canvas(72, 66)
    .fill(box(50, 3, 8, 16), (x, y) => (y < 6 || x > 55 ? PALETTE.s : PALETTE.S), 0)
    .fill(ellipse(36, 56, 25, 40), wall, 0)
    .fill(
      cap,
      (x, y) => dithered([0xffff7868, PALETTE.R, PALETTE.R, PALETTE.r], Math.hypot(x - 24, y - 8) / 46, x, y),
      0,
    )
    .fill(box(3, 34, 66, 3, 1), PALETTE.r, 0);
  for (const [x, y, radius] of [
    [22, 16, 5],
    [42, 12, 4],
    [12, 28, 3],
    [36, 26, 5],
    [56, 25, 4],
  ]) {
    picture.fill(ellipse(x, y, radius + 1, radius), PALETTE.W, 0);
  }
  picture.fill(box(28, 44, 16, 40, 8), PALETTE.d, 0);
  picture.fill(box(29, 45, 14, 40, 7), (x) => (Math.floor(x) % 4 === 0 ? PALETTE.t : PALETTE.T), 0);
  const pane = pixels(".nnnnn. nYYnYYn nYYnYyn nnnnnnn nYYnyyn nYynyyn nnnnnnn");
  picture.draw(pixels("YY yy"), 39, 56).draw(pane, 16, 47).draw(pane, 49, 47);
  return outlined(
    foliage(picture, [
      [12, 65, 6],
      [60, 65, 6],
    ]),
    INK,
  );
}

export function addProps(sheet: Sheet): void {
  const turns = [0, 0, 1, 2, 3, 4, 5].map((step) => (step * Math.PI) / 6);
  const flames = [".dYYYd. .dYWYd. .dWWYd. .dyYyd.", ".dYWYd. .dYWWd. .dYWYd. .dyYyd."];
  sheet
    .animation("coin", turns.map(coin), 6)
    .animation("lantern-lit", [lantern(flames[0], 14), lantern(flames[1], 15)], 10)
    .sprite("lantern", lantern(".dsSsd. .dSssd. .dsssd. .dsssd.", 0))
    .sprite("mushroom", standing(MUSHROOM))
    .sprite("sign", standing(SIGN))
    .sprite("star", Canvas.pixelArt(["..#..", ".###.", "#####", ".###.", "..#.."], { "#": 0xffffffff }))
    .sprite("blob", new Canvas(4, 4).fill(circle(2, 2, 2), 0xffffffff, 0))
    .sprite(
      "bush",
      outlined(
        foliage(new Canvas(34, 17), [
          [17, 11, 8],
          [9, 15, 7],
          [25, 15, 7],
        ]),
        DARK_LEAF,
      ),
    )
    .sprite("tree", tree())
    .sprite("home", home());
}
