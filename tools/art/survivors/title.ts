import {
  box,
  Canvas,
  circle,
  clouds,
  dithered,
  fade,
  linear,
  outlined,
  PIXEL_GLYPHS,
  polygon,
  type Shape,
  seededRandom,
  stroke,
  union,
  zoomed,
} from "../kit/index.ts";
import { INK } from "./palette.ts";

const SKY = [0xff0e0b22, 0xff161233, 0xff201a48, 0xff2e235c, 0xff432c6c, 0xff613878, 0xff87497c];
const MOON = [0xffb8b0c8, 0xffdcd4d8, 0xfff4eee0];

function chapel(): Shape {
  const tower = (x: number, width: number, top: number): Shape =>
    union(
      box(x, top, width, 80),
      polygon([
        [x - 1.5, top],
        [x + width / 2, top - width * 1.9],
        [x + width + 1.5, top],
      ]),
    );
  const nave = union(
    box(236, 104, 50, 40),
    polygon([
      [232, 105],
      [242, 92],
      [280, 92],
      [290, 105],
    ]),
  );
  return union(
    tower(252, 15, 82),
    tower(228, 8, 102),
    tower(284, 9, 98),
    nave,
    box(259, 45, 1, 10),
    box(257, 48, 5, 1),
  );
}

/** At half the screen's size. */
export function titlePicture(): Canvas {
  const random = seededRandom(4);
  const moon = circle(256, 82, 33);
  const canvas = new Canvas(320, 180).wash((x, y) =>
    dithered(SKY, y / 190 + 0.4 * Math.max(0, 1 - moon(x, y) / 80) ** 2, x, y),
  );
  const dot = (colour: number): Canvas => new Canvas(1, 1).wash(colour);
  for (let star = 0; star < 110; star++)
    canvas.draw(dot(fade(0xffe0d8ff, random() ** 2)), Math.floor(random() * 320), Math.floor(random() * 115));
  canvas.fill(moon, (x, y) => dithered(MOON, 1.5 * clouds(x / 90, y / 90, { cells: 7, seed: 2 }) - 0.05, x, y), 0);
  canvas.wash((x, y) => {
    const cloud = clouds(x / 320, y / 50, { cells: 3, seed: 5 }) - Math.abs(y - 95) / 260;
    return cloud > 0.56 ? 0xd0342860 : cloud > 0.52 ? 0x90705090 : 0;
  });
  const hill = (height: (x: number) => number, colour: number, markers: number, size: number): void => {
    canvas.fill((x, y) => height(x) - y, colour, 0);
    for (let marker = 0; marker < markers; marker++) {
      const x = Math.floor(((marker + random() * 0.7) * 320) / markers);
      const shape = random() < 0.5 ? union(box(4, 0, 2, 12), box(1, 3, 8, 2)) : box(1, 3, 8, 14, 4);
      const stone = new Canvas(10 * size, 12 * size).fill((u, v) => shape(u / size, v / size), colour, 0);
      if (Math.abs(x - 50) > 22) canvas.draw(stone, x, Math.round(height(x + 5 * size)) - 10 * size);
    }
  };
  const mist = (level: number): Canvas =>
    canvas.wash((x, y) =>
      fade(
        0x708868b0,
        Math.round(4 * Math.max(0, 1 - Math.abs(y - level) / 16) * clouds(x / 320, y / 40, { seed: level })) / 4,
      ),
    );
  hill((x) => 128 - 9 * Math.sin(x / 37 + 1) - 3 * Math.sin(x / 11), 0xff2a2152, 0, 1);
  canvas.fill(chapel(), 0xff1c163c, 0);
  canvas.fill(
    union(box(258, 87, 3, 8, 1.5), ...[241, 248, 270, 277].map((x) => box(x, 109, 3, 8, 1.5))),
    0xff70f0c8,
    0,
  );
  mist(134);
  hill((x) => 141 - 15 * Math.exp(-(((x - 260) / 55) ** 2)) + 2 * Math.sin(x / 17), 0xff1c163c, 26, 0.5);
  mist(154);
  const ground = (x: number): number => 164 - 23 * Math.exp(-(((x - 50) / 44) ** 2));
  for (let pair = 0; pair < 34; pair++) {
    const x = 104 + Math.floor(random() * 210);
    const [eye, y] = [dot(random() < 0.7 ? 0xffff4050 : 0xffffd060), 143 + Math.floor(random() * 15)];
    canvas.draw(eye, x, y).draw(eye, x + 2, y);
  }
  hill(ground, 0xff0d0a1e, 11, 1);
  // biome-ignore format: a table
  const tree = union(
    stroke([[12, 160], [15, 120], [10, 92]], 8), stroke([[11, 96], [22, 74], [44, 66]], 4), stroke([[10, 94], [3, 70], [8, 48]], 4), stroke([[15, 116], [30, 101], [46, 98]], 2.5),
    stroke([[22, 74], [24, 58], [33, 50]], 2), stroke([[44, 66], [58, 70], [66, 64]], 1.6), stroke([[32, 101], [38, 89]], 1.4), stroke([[38, 68], [46, 78]], 1.4),
  );
  return canvas.draw(new Canvas(70, 170).fill(tree, 0xff0d0a1e, 0));
}

/** The pixel font's capitals, drawn large with heavy stems. */
export function logo(): Canvas {
  const [across, down] = [2.5, 4];
  const dabs: Shape[] = [];
  let pen = 8;
  for (const letter of "LAMPLIGHTER") {
    const rows = PIXEL_GLYPHS.get(letter) ?? [];
    const isInk = (x: number, y: number): boolean => rows[y]?.[x] === "1";
    for (const [y, row] of rows.entries()) {
      for (let x = 0; x < row.length; x++) {
        const joined = [
          [0, 0],
          [1, 0],
          [0, 1],
          [1, 1],
          [-1, 1],
        ].filter(([u, v]) => isInk(x, y) && isInk(x + u, y + v) && !(u && v && (isInk(x + u, y) || isInk(x, y + v))));
        for (const [u, v] of joined) {
          const dab = stroke(
            [
              [(pen + x * across) * 0.7, 12 + y * down],
              [(pen + (x + u) * across) * 0.7, 12 + (y + v) * down],
            ],
            2.9,
          );
          dabs.push((atX, atY) => dab(atX * 0.7, atY));
        }
      }
    }
    pen += (rows[0].length - 1) * across + 7;
  }
  const width = 2 * Math.ceil((pen + 1) / 2);
  const word = union(...dabs);
  const gold = linear([0, 10], [0, 38], 0xfffffbe0, 0xffffe070, 0xffffa838, 0xffe05030);
  const letters = new Canvas(width, 52).fill((x, y) => word(x, y - 2), 0xff701c38, 0).fill(word, gold, 0);
  const rule = union(
    box(10, 45, width / 2 - 17, 1),
    box(width / 2 + 7, 45, width / 2 - 17, 1),
    polygon([
      [width / 2 - 4, 45.5],
      [width / 2, 42],
      [width / 2 + 4, 45.5],
      [width / 2, 49],
    ]),
  );
  return zoomed(
    new Canvas(width, 52).glow(word, 0x90ff6030, 10).draw(outlined(letters.fill(rule, 0xffe8b440, 0), INK, true)),
    2,
  );
}
