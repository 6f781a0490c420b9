import {
  box,
  Canvas,
  circle,
  clamp01,
  clouds,
  ellipse,
  fade,
  grow,
  intersect,
  linear,
  mixColours,
  move,
  type Point,
  polygon,
  ramp,
  type Shape,
  seededRandom,
  star,
  stroke,
  union,
} from "../kit/index.ts";

export const NAVY = 0xff12294a;
const [WIDTH, HEIGHT] = [32, 28];

/** A little larger than the screen, so that it can sway. */
export function sea(): Canvas {
  const [width, height] = [656, 368];
  const picture = new Canvas(width, height).wash((x, y) => {
    const swell = clouds(x / width, (y / height) * 1.4, { cells: 6, octaves: 2, seed: 5 }) - 0.5;
    const depth = Math.hypot((x - 328) / 400, (y - 200) / 250) + swell * 0.35;
    // Flat bands suit the flat figures, and keep the file small.
    return ramp([0xff2f9fcb, 0xff2488bd, 0xff1a6ba6, 0xff14508a, 0xff103c70], Math.round(clamp01(depth) * 9) / 9);
  });
  const random = seededRandom(8);
  for (let count = 0; count < 110; count++) {
    const length = 8 + random() * 12;
    const crest = Array.from(
      { length: 9 },
      (_, at): Point => [(at / 4 - 1) * length, Math.abs(Math.sin((at * Math.PI) / 4)) * 2.2],
    );
    const wave = Canvas.centred(46, 10).fill(stroke(crest, 1.6), fade(0xffbfeaff, 0.14 + random() * 0.2));
    picture.draw(wave, Math.floor(random() * width) - 23, Math.floor(random() * height));
  }
  for (const [x, y, size] of [
    [38, 78, 1],
    [72, 98, 0.45],
    [612, 318, 1.1],
    [574, 338, 0.5],
    [622, 96, 0.6],
    [40, 306, 0.55],
  ])
    picture.draw(iceberg(size), x - 45, y - 45);
  return picture;
}

function iceberg(size: number): Canvas {
  const shape = (...points: Point[]): Shape => grow(polygon(points.map(([x, y]) => [x * size, y * size])), 1);
  return Canvas.centred(90)
    .fill(ellipse(0, 10 * size, 36 * size, 11 * size), 0x5070d8f0)
    .fill(shape([-27, 9], [-17, -12], [-9, -8], [2, -30], [15, -9], [21, -11], [28, 9], [3, 14]), 0xff9fd2ee)
    .fill(shape([-27, 9], [-17, -12], [-9, -8], [2, -30], [5, -6], [-2, 2], [3, 14]), 0xfff0faff);
}

const CRACKS: readonly (readonly Point[])[] = [
  [
    [7, 5],
    [13, 10],
    [17, 9],
    [21, 14],
  ],
  [
    [13, 10],
    [11, 16],
  ],
  [
    [21, 14],
    [29, 16],
  ],
  [
    [17, 9],
    [22, 2],
  ],
  [
    [11, 16],
    [3, 18],
  ],
  [
    [21, 14],
    [18, 21],
  ],
  [
    [7, 5],
    [2, 4],
  ],
];

function slab(top: readonly [number, number], side: number, cracks: number, sink = 0): Canvas {
  const face = box(0.6, 0.6 + sink, WIDTH - 1.2, 22, 4.5);
  const picture = new Canvas(WIDTH, HEIGHT)
    .fill(box(0.6, 3, WIDTH - 1.2, HEIGHT - 3.2, 4.5), side)
    .fill(face, mixColours(top[0], 0xffffffff, 0.6))
    .fill(intersect(face, move(face, 0.8, 1.2)), linear([0, 0], [14, 24], ...top));
  for (const points of CRACKS.slice(0, cracks))
    picture.fill(
      intersect(face, move(stroke(points, 1 + cracks / 10 + sink / 4), 0, sink)),
      sink ? 0xff1f6fa8 : 0xff5a9fd0,
    );
  return picture;
}

/** Three whole slabs, two that are cracked, and one that is about to sink. */
export function slabs(): Canvas {
  const [white, side] = [[0xfff4fbff, 0xffd8eefb] as const, 0xff8ec8ea];
  const all = [
    slab(white, side, 0),
    slab([0xffecf8ff, 0xffd0eafa], side, 0).fill(
      union(
        stroke(
          [
            [7, 14],
            [13, 7],
          ],
          1.6,
        ),
        stroke(
          [
            [12, 15],
            [15, 11.5],
          ],
          1.6,
        ),
      ),
      0xffffffff,
    ),
    slab([0xfff8fdff, 0xffdff2fd], side, 0).fill(
      union(circle(21, 14, 1.2), circle(24, 10, 0.9), circle(10, 8, 0.9)),
      0xffc2e0f4,
    ),
    slab([0xffe4f4fe, 0xffc8e6f8], side, 2),
    slab([0xffcfeafb, 0xffb0daf4], 0xff7cbce4, 5),
    slab([0xff92cff0, 0xff6fb9e6], 0x604fa8dc, 7, 3),
  ];
  return all.reduce((sheet, picture, at) => sheet.draw(picture, at * WIDTH), new Canvas(all.length * WIDTH, HEIGHT));
}

const ARC = Array.from(
  { length: 13 },
  (_, at): Point => [15 + 15 * Math.cos(0.85 + at * 0.382), 17 + 17 * Math.sin(0.85 + at * 0.382)],
);
/** Each letter's width, and its strokes. */
const LETTERS: Readonly<Record<string, readonly [number, ...(readonly Point[])[]]>> = {
  T: [
    26,
    [
      [0, 0],
      [26, 0],
    ],
    [
      [13, 0],
      [13, 34],
    ],
  ],
  H: [
    23,
    [
      [0, 0],
      [0, 34],
    ],
    [
      [23, 0],
      [23, 34],
    ],
    [
      [0, 17],
      [23, 17],
    ],
  ],
  I: [
    0,
    [
      [0, 0],
      [0, 34],
    ],
  ],
  N: [
    24,
    [
      [0, 34],
      [0, 0],
      [24, 34],
      [24, 0],
    ],
  ],
  C: [25, ARC],
  E: [
    20,
    [
      [20, 0],
      [0, 0],
      [0, 34],
      [20, 34],
    ],
    [
      [0, 17],
      [16, 17],
    ],
  ],
  " ": [0],
};

export function logo(): Canvas {
  let left = 18;
  const strokes = [..."THIN ICE"].flatMap((letter, at) => {
    const [width, ...lines] = LETTERS[letter];
    const placed = lines.map((line) => move(stroke(line, 12), left, 18 + (at % 2) * 3));
    left += width + 17;
    return placed;
  });
  const letters = union(...strokes);
  const snow: Shape = (x, y) => y - 24 - Math.sin(x / 3.3) * 2 - Math.sin(x / 7.1) * 2;
  return new Canvas(left + 2, 78)
    .fill(grow(move(letters, 0, 4), 5), NAVY)
    .fill(grow(letters, 5), NAVY)
    .fill(move(letters, 0, 3), 0xff2f7fc4)
    .fill(letters, linear([0, 20], [0, 60], 0xffbfeeff, 0xff5cc0f4))
    .fill(intersect(letters, snow), 0xffffffff)
    .fill(star(left - 16, 12, 4, 10, 2.4), 0xffffffff);
}
