import {
  box,
  Canvas,
  circle,
  clouds,
  dithered,
  ellipse,
  type Point,
  polygon,
  seededRandom,
  stroke,
  union,
} from "../kit/index.ts";
import { GRASS, grounded, INK, modelled, type Part, SHADOW, STONE, WOOD } from "./palette.ts";

export const TILE = 16;
export const SHEET_COLUMNS = 16;

/** The first index of each run of tiles. A run of 16 has a tile for each mix of four corners or sides. */
export const TILES = {
  grass: 0,
  litter: 8,
  moss: 16,
  path: 32,
  wall: 48,
  grave: 64,
  shade: 70,
  yew: 80,
  deadTree: 83,
} as const;
export const [GRASSES, LITTERS, GRAVES] = [8, 8, 6];

const tile = (): Canvas => new Canvas(TILE, TILE);

function grass(seed: number): Canvas {
  const random = seededRandom(seed);
  const canvas = tile().wash(() => GRASS[random() < 0.05 ? 1 : 2]);
  for (let tuft = seed % 4; tuft > 0; tuft--) {
    const blades = Canvas.pixelArt(["l..l.", ".l.l.l", ".gggg.", ".dddd."].slice(tuft % 2), {
      l: GRASS[4],
      g: GRASS[3],
      d: GRASS[1],
    });
    canvas.draw(blades, Math.floor(random() * 10), Math.floor(random() * 12));
  }
  return canvas;
}

// biome-ignore format: a table
const LITTER = [
  ".p...... pyp..p.. .p..pyp. .g...p.. .g...g..", ".w...... wyw..... .w...w.. .g..wyw. .....w..", ".rrr.... rwrrr... .dsd.rr. ..s.rrwr ..s..s..",
  "w...w... .www.... w...w...", ".www. wwwww wkwkw .www. .s.s.", ".ss..... sSss..s. dddd.sSs .....ddd", ".cc..... cCcc.... .s...cC. .s...s..", "o...r... oo..rr.. ..o...o. .rr..oo.",
];
// biome-ignore format: a table
const LITTER_INKS = {
  p: 0xffc080f0, y: 0xffffe070, g: GRASS[4], w: 0xffe8e4d8, r: 0xffc84848, d: GRASS[0], s: STONE[2], S: STONE[4], k: INK, c: 0xff40c8d0, C: 0xffc0ffff, o: 0xffd88838,
};

/** How far inside a patch a pixel is, from the corners that the patch covers. Its ragged edge repeats with each tile. */
function depthIn(corners: number, x: number, y: number): number {
  const [u, v] = [x / TILE, y / TILE];
  const weights = [(1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v];
  const share = weights.reduce((sum, weight, corner) => sum + ((corners >> corner) & 1) * weight, 0);
  return share - 0.5 + (clouds(u, v, { cells: 4, octaves: 1, seed: 3 }) - 0.5) * 0.45;
}

function moss(corners: number): Canvas {
  const random = seededRandom(corners);
  return tile().wash((x, y) => {
    const speck = random();
    return depthIn(corners, x, y) > (speck - 0.5) * 0.3 ? GRASS[speck < 0.05 ? 0 : speck > 0.97 ? 2 : 1] : 0;
  });
}

// biome-ignore format: a table
const COBBLES: readonly Point[] = [[2, 2], [8, 3], [13, 1], [4, 8], [11, 7.5], [15.5, 8], [1, 13], [7, 13], [12.5, 12.5]];

function path(corners: number): Canvas {
  const stones = COBBLES.flatMap(([x, y], at) =>
    [-TILE, 0, TILE].flatMap((u) => [-TILE, 0, TILE].map((v) => ({ x: x + u, y: y + v, at }))),
  );
  return tile().wash((x, y) => {
    const depth = depthIn(corners, x, y);
    if (depth < 0) return depth > -0.08 ? GRASS[0] : 0;
    const [first, second] = stones
      .map((stone) => ({ ...stone, away: Math.hypot(x - stone.x, y - stone.y) }))
      .sort((a, b) => a.away - b.away);
    if (depth < 0.12 || second.away - first.away < 0.9) return 0xff4c4650;
    return y - first.y < -1.2 ? 0xff847e88 : [0xff6c6674, 0xff746c74, 0xff646070][first.at % 3];
  });
}

/** `sides` has a bit for a wall above, to the right, below and to the left. */
function wall(sides: number): Canvas {
  const [hasUp, hasRight, hasDown, hasLeft] = [1, 2, 4, 8].map((side) => (sides & side) !== 0);
  const lip = hasDown ? TILE : 7;
  return tile().wash((across, down) => {
    const [x, y] = [Math.floor(across), Math.floor(down)];
    if ((x === 0 && !hasLeft) || (x === 15 && !hasRight) || (y === 0 && !hasUp) || (y === 15 && !hasDown)) return INK;
    const isMossy = clouds(x / TILE, y / TILE, { cells: 2, octaves: 3, seed: sides }) > 0.66;
    if (y >= lip) {
      const isJoint = (y - lip) % 4 === 3 || (x + (y - lip < 4 ? 0 : 4)) % 8 === 3;
      return isJoint ? 0xff2a2840 : isMossy ? GRASS[0] : STONE[(y - lip) % 4 === 0 ? 1 : 0];
    }
    if ((y === 1 && !hasUp) || (x === 1 && !hasLeft) || (y === lip - 1 && !hasDown)) return STONE[3];
    return isMossy ? GRASS[3] : STONE[x % 8 === 7 || y % 8 === 7 || (x === 14 && !hasRight) ? 1 : 2];
  });
}

function graves(): Canvas[] {
  const foot: Part = [box(2, 12, 12, 2), STONE.slice(0, 3), 1];
  const words = union(box(5, 6, 6, 1), box(5, 8, 4, 1));
  const cross = union(box(6, 1, 4, 12), box(3, 4, 10, 3));
  const shapes: Part[][] = [
    [[box(3, 2, 10, 14, 4.5), STONE, 2], [words, STONE[1]], foot],
    [[cross, STONE, 1], foot],
    [
      [
        polygon([
          [3, 13],
          [3, 5],
          [8, 1],
          [13, 5],
          [13, 13],
        ]),
        STONE,
        2,
      ],
      [union(box(7, 5, 2, 6), box(5, 7, 6, 1)), STONE[0]],
      foot,
    ],
    [
      [
        polygon([
          [3, 13],
          [4, 4],
          [8, 3],
          [9, 7],
          [13, 8],
          [13, 13],
        ]),
        STONE,
        2,
      ],
      [ellipse(5, 12, 3, 2.5), GRASS[3]],
    ],
    [[union(box(4, 3, 8, 10), box(3, 1, 10, 3)), STONE, 2], [union(box(6, 5, 1, 7), box(9, 5, 1, 7)), STONE[1]], foot],
    [
      [
        union(
          stroke(
            [
              [7, 13],
              [9, 2],
            ],
            2.4,
          ),
          stroke(
            [
              [4, 5],
              [13, 6],
            ],
            2.4,
          ),
        ),
        WOOD,
        1,
      ],
      [ellipse(8, 13, 5, 1.6), WOOD[0]],
    ],
  ];
  return shapes.map((parts) => grounded(modelled(tile(), ...parts), 8));
}

/** Three tiles each way, with the trunk in the middle of the bottom row. */
function yew(): Canvas {
  const leaves = [0xff16303c, 0xff1e4848, 0xff2c6858, 0xff4c9068];
  const canvas = new Canvas(48, 48).fill(
    union(box(21, 30, 6, 15), ellipse(24, 44, 6, 2)),
    (x, y) => dithered(WOOD, (28 - x) / 9, x, y),
    0,
  );
  // biome-ignore format: a table
  const clumps = [[12, 26, 8], [36, 26, 8], [24, 27, 9], [16, 17, 8], [32, 17, 8], [24, 19, 7], [24, 10, 8]];
  const parts = clumps.map(
    ([atX, atY, r]): Part => [
      (x, y) => circle(atX, atY, r)(x, y) + 4 * (clouds(x / 48, y / 48, { cells: 14, octaves: 1 }) - 0.5),
      leaves,
      7,
    ],
  );
  return grounded(modelled(canvas, ...parts), 15, 4);
}

function deadTree(): Canvas {
  // biome-ignore format: a table
  const limbs: [width: number, ...points: Point[]][] = [
    [6, [24, 42], [23, 33], [25, 26]], [3, [19, 44], [24, 41], [30, 44]], [3.5, [25, 27], [17, 20], [15, 11]], [3.5, [25, 27], [30, 18], [29, 9]],
    [2, [17, 20], [9, 18], [5, 12]], [2, [29, 21], [38, 18], [42, 11]], [1.6, [15, 12], [19, 5]], [1.6, [29, 10], [33, 3]], [1.6, [30, 16], [24, 11]], [1.6, [38, 18], [43, 21]],
  ];
  const wood = union(...limbs.map(([width, ...points]) => stroke(points, width)));
  return grounded(modelled(new Canvas(48, 48), [wood, WOOD, 2], [ellipse(24, 35, 1.2, 2), INK]), 10, 3);
}

export function tileSheet(): Canvas {
  const sheet = new Canvas(SHEET_COLUMNS * TILE, 8 * TILE);
  const put = (first: number, pictures: readonly Canvas[]): void => {
    for (const [at, picture] of pictures.entries()) {
      sheet.draw(picture, ((first + at) % SHEET_COLUMNS) * TILE, Math.floor((first + at) / SHEET_COLUMNS) * TILE);
    }
  };
  const run = (count: number, make: (at: number) => Canvas): Canvas[] =>
    Array.from({ length: count }, (_, at) => make(at));
  put(TILES.grass, run(GRASSES, grass));
  put(
    TILES.litter,
    run(LITTERS, (at) => tile().draw(Canvas.pixelArt(LITTER[at].split(" "), LITTER_INKS), 2 + (at % 5), 3 + (at % 7))),
  );
  put(TILES.moss, run(16, moss));
  put(TILES.path, run(16, path));
  put(TILES.wall, run(16, wall));
  put(TILES.grave, graves());
  put(TILES.shade, [tile().fill(box(0, 0, TILE, 4), SHADOW, 0)]);
  put(TILES.yew, [yew()]);
  put(TILES.deadTree, [deadTree()]);
  return sheet;
}
