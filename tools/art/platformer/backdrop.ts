import { Canvas, circle, clouds, dithered, type Shape, seededRandom, union } from "../kit/index.ts";

/** Every layer repeats at this width. */
const WIDTH = 384;

function repeating(shape: Shape): Shape {
  return (x, y) => Math.min(shape(x - WIDTH, y), shape(x, y), shape(x + WIDTH, y));
}

function wave(x: number, count: number, phase = 0): number {
  return Math.sin((x / WIDTH) * 2 * Math.PI * count + phase);
}

export function cloudLayer(): Canvas {
  const picture = new Canvas(WIDTH, 72);
  for (const [x, base, size] of [
    [56, 40, 1.1],
    [168, 66, 0.7],
    [250, 26, 0.9],
    [338, 56, 0.55],
  ]) {
    const lumps = [
      [-26, 2, 8],
      [-14, 6, 12],
      [2, 10, 14],
      [18, 5, 11],
      [30, 1, 7],
    ];
    const heap = union(
      ...lumps.map(([across, up, radius]) => circle(x + across * size, base - up * size, radius * size)),
    );
    const paint = (u: number, v: number): number => (heap(u + 2, v + 4) > 0 || v > base - 3 ? 0xffd8ecfc : 0xffffffff);
    picture.fill((u, v) => Math.max(heap(u, v), v - base), paint, 0);
  }
  return picture;
}

export function mountainLayer(): Canvas {
  const picture = new Canvas(WIDTH, 96);
  const crag = (along: number, seed: number): number => clouds(along / WIDTH, 0, { cells: 32, octaves: 2, seed }) - 0.5;
  for (const [peakX, peakY] of [
    [128, 26],
    [330, 30],
    [60, 6],
    [214, 14],
    [280, 40],
  ]) {
    const across = (x: number): number => ((x - peakX + WIDTH * 1.5) % WIDTH) - WIDTH / 2;
    const paint = (x: number, y: number): number => {
      const isLit = across(x) < crag(y * 2, peakX) * 14 + (y - peakY) * 0.15;
      if (y < 30 + crag(x * 3, 5) * 16) return isLit ? 0xfffcfcff : 0xffd0dcf8;
      const shades = isLit ? [0xffacc0e8, 0xffb8cce8, 0xffc8dce8] : [0xff94a8dc, 0xffa4bce0, 0xffbcd4e4];
      return dithered(shades, (y - 20) / 70, x, y);
    };
    picture.fill((x, y) => peakY + Math.abs(across(x)) * 0.85 + crag(x, peakX) * 7 - y, paint, 0);
  }
  return picture;
}

export function hillLayer(): Canvas {
  const picture = new Canvas(WIDTH, 72);
  const ranges = [
    { top: (x: number) => 18 + 9 * wave(x, 2, 1) + 4 * wave(x, 5), shades: [0xffbce4c0, 0xffa0d4bc] },
    { top: (x: number) => 30 + 9 * wave(x, 3, 4) + 3 * wave(x, 4), shades: [0xffa8dca4, 0xff88c8a8] },
  ];
  for (const { top, shades } of ranges) {
    picture.fill(
      (x, y) => top(x) - y,
      (x, y) => dithered(shades, (y - top(x)) / 12, x, y),
      0,
    );
  }
  return picture;
}

export function forestLayer(): Canvas {
  const picture = new Canvas(WIDTH, 96);
  const random = seededRandom(3);
  const rows = [
    { top: 6, base: 52, lit: 0xff74bca0, dark: 0xff64ac9c },
    { top: 24, base: 68, lit: 0xff58a490, dark: 0xff489088 },
  ];
  for (const { top, base, lit, dark } of rows) {
    for (let trunk = 0; trunk < WIDTH; trunk += 9 + Math.floor(random() * 22)) {
      const tip = top + random() * 20;
      const fir: Shape = (x, y) => (y < tip ? 1 : Math.abs(x - trunk) - (y - tip) * 0.24 - ((y - tip) % 7) * 0.45);
      const isLit = (x: number): boolean => (x - trunk + WIDTH) % WIDTH > WIDTH / 2;
      picture.fill(repeating(fir), (x) => (isLit(x) ? lit : dark), 0);
    }
    picture.fill((x, y) => base - 5 * Math.abs(wave(x, 12, base)) - y, dark, 0);
  }
  return picture;
}
