import {
  box,
  Canvas,
  circle,
  clamp01,
  clouds,
  ellipse,
  fade,
  linear,
  mixColours,
  outline,
  polygon,
  radial,
  ramp,
  rotate,
  type Shape,
  Sheet,
  seededRandom,
} from "../kit/index.ts";

function grey(level: number): number {
  return mixColours(0xff000000, 0xffffffff, level);
}

/** Courses of blocks, in greys for the cart to tint. */
export function stone(): Canvas {
  const [size, height, width] = [512, 512 / 6, 512 / 3];
  const random = seededRandom(2);
  const tones = Array.from({ length: 18 }, () => 0.88 + 0.12 * random());
  return new Canvas(size, size).wash((x, y) => {
    const course = Math.floor(y / height);
    const along = (x + ((course % 2) * width) / 2) % size;
    const inside = -box(0, 0, width, height, 7)(along % width, y % height);
    const grain = clouds(x / size, y / size, { cells: 8, octaves: 4 }) - 0.5;
    const joint = 0.62 + 0.38 * clamp01((inside + grain * 4) / 4);
    // Few levels keep the file small.
    return grey(Math.round((tones[course * 3 + Math.floor(along / width)] + grain * 0.14) * joint * 48) / 48);
  });
}

export function leaves(): Canvas {
  const size = 256;
  const picture = new Canvas(size, size).wash(grey(0.68));
  const random = seededRandom(4);
  for (let count = 0; count < 1500; count++) {
    const leaf = Canvas.centred(20).fill(
      rotate(ellipse(0, 0, 8, 4.5), random() * Math.PI),
      grey(0.7 + count / 6000 + random() * 0.08),
    );
    const [x, y] = [random(), random()].map((share) => Math.floor(share * size));
    for (const left of [x, x - size]) for (const top of [y, y - size]) picture.draw(leaf, left, top);
  }
  return picture;
}

/** All round from left to right, with the sunset in the middle, and from overhead down to the horizon. */
export function sky(): Canvas {
  const [width, height] = [1024, 384];
  const towardsSun = [0xffffd890, 0xffffa070, 0xffd8709c, 0xff8058a8, 0xff484090, 0xff303070, 0xff282860];
  const awayFromSun = [0xffe8a0b0, 0xffa878b8, 0xff6058a8, 0xff404090, 0xff303478, 0xff282c68, 0xff282860];
  return new Canvas(width, height).wash((x, y) => {
    const up = 1 - y / height;
    const sunward = (0.5 - 0.5 * Math.cos((x / width) * 2 * Math.PI)) ** 1.5;
    const clear = mixColours(ramp(awayFromSun, up ** 0.8), ramp(towardsSun, up ** 0.9), sunward);
    const cloud = (shift: number): number => clouds(x / width, (up + shift) * 2.6, { cells: 9, octaves: 5, seed: 11 });
    const thickness = clamp01((cloud(0) - 0.52) * 6) * clamp01(up * 14) * clamp01((0.5 - up) * 5);
    const underside = clamp01(0.5 + (cloud(0) - cloud(-0.008)) * 7);
    const lit = mixColours(0xfff0a0b8, 0xffffd0a0, sunward);
    return mixColours(clear, mixColours(0xff9868a8, lit, underside), thickness * 0.75);
  });
}

function falloff(colour: number, radius: number): (x: number, y: number) => number {
  return (x, y) => fade(colour, clamp01(1 - Math.hypot(x, y) / radius) ** 2.4);
}

export function sun(): Canvas {
  return Canvas.centred(256)
    .wash(falloff(0xffffb060, 126))
    .fill(circle(0, 0, 26), 0xfffff0c0, 3);
}

function flame(phase: number): Canvas {
  const tongue =
    (size: number): Shape =>
    (x, y) => {
      const up = clamp01((84 - y) / (78 * size));
      const lean = Math.sin(up * 5 - phase) * 6 * up;
      const girth = 40 * size * Math.sqrt(up) * (1 - up) ** 1.1;
      return up <= 0 || up >= 1 ? 9 : Math.abs(x - 32 - lean) - girth * 1.3;
    };
  return new Canvas(64, 96)
    .fill(tongue(1), linear([0, 84], [0, 6], 0xffff9030, 0xffff5830), 2)
    .fill(tongue(0.72), 0xffffd050, 3)
    .fill(tongue(0.42), 0xfffffce0, 3);
}

export function sprites(): Sheet {
  const paper: Shape = (x, y) =>
    polygon([
      [-9, -12],
      [9, -12],
      [6, 12],
      [-6, 12],
    ])(x, y) - 4;
  const beam = (x: number, y: number): number =>
    fade(0xff90d8ff, clamp01(1 - Math.abs(x) / 5) ** 2 * ((y + 128) / 256) ** 1.5 * 0.7);
  const flames = Array.from({ length: 8 }, (_, frame) => flame((frame * Math.PI) / 4));
  return new Sheet(512)
    .sprite("beam", Canvas.centred(12, 256).wash(beam))
    .sprite("halo", Canvas.centred(128).wash(falloff(0xffffffff, 62)))
    .sprite(
      "sky-lantern",
      Canvas.centred(64)
        .glow(paper, 0x90ff9040, 14)
        .fill(paper, radial([0, 11], 30, 0xfffffce0, 0xffffc058, 0xfff07038)),
    )
    .sprite("unlit", Canvas.centred(40).fill(paper, 0x70201838).fill(outline(paper, 2.5), 0xc0fff0d8, 1.5))
    .animation("flame", flames, 4);
}
