// Things that shine. Most are white, for the game to tint.
import {
  Canvas,
  circle,
  clamp01,
  clouds,
  ellipse,
  fade,
  linear,
  outline,
  radial,
  ramp,
  rotate,
  type Sheet,
  star,
  union,
} from "../kit/index.ts";

const WHITE = 0xffffffff;
const CLEAR = 0x00ffffff;

function sigil(): Canvas {
  const triangles = [0, 1, 2, 3].map((turn) => rotate(outline(star(0, 0, 3, 78, 39), 1), (turn * Math.PI) / 6));
  const beads = Array.from({ length: 12 }, (_, turn) => rotate(star(0, -85, 4, 5.5, 1.6), (turn * Math.PI) / 6));
  const lines = union(outline(circle(0, 0, 92), 1.6), outline(circle(0, 0, 78), 1.2), ...triangles, ...beads);
  return Canvas.centred(192).fill(lines, WHITE);
}

function focusRing(): Canvas {
  const ring = outline(circle(0, 0, 26), 1.5);
  return Canvas.centred(60).fill(ring, (x, y) => fade(WHITE, 4 * Math.cos(4 * Math.atan2(y, x)) + 2));
}

function shot(width: number, length: number): Canvas {
  const paint = linear([0, -length], [0, length], WHITE, 0xc060ffc8, 0x0020c0a0);
  return Canvas.centred(width * 2 + 6, length * 2 + 14).glow(ellipse(0, 0, width, length), paint, 3);
}

export function addLights(sheet: Sheet): void {
  const hitBox = Canvas.centred(16)
    .fill(circle(0, 0, 6.6), 0xff06140f)
    .fill(circle(0, 0, 5.2), 0xff2dff8f);
  const ring = Canvas.centred(128).fill(circle(0, 0, 62), (x, y) => fade(WHITE, (Math.hypot(x, y) / 61) ** 9), 2);
  sheet
    .sprite("sigil", sigil())
    .sprite("ring", ring)
    .sprite("glow", Canvas.centred(64).glow(circle(0, 0, 1), WHITE, 31))
    .sprite("focus", focusRing())
    .sprite("streak", Canvas.centred(64, 6).fill(ellipse(0, 0, 31, 1.6), linear([-32, 0], [32, 0], CLEAR, WHITE)))
    .sprite("bolt", shot(2, 13))
    .sprite("lance", shot(2, 24))
    .sprite("spark", Canvas.centred(24).glow(star(0, 0, 4, 9, 2), WHITE, 3))
    .sprite("hit box", hitBox.fill(circle(0, 0, 3.2), WHITE));
}

export function nebula(): Canvas {
  const size = 256;
  return new Canvas(size, size).wash((x, y) => {
    const [u, v] = [x / size, y / size];
    const drift = clouds(u, v, { cells: 3, seed: 9 }) * 0.25;
    const band = Math.exp(-(((v - 0.9 + u * 0.75) / 0.3) ** 2));
    const gas = clouds(u + drift, v - drift, { cells: 5, octaves: 5, seed: 2 });
    return ramp(
      [0xff04030f, 0xff0b0a2a, 0xff1b1450, 0xff46206e, 0xff8a3488],
      gas * (0.3 + band * 0.8) + v * 0.1 - 0.06,
    );
  });
}

/** The dying star: a black disc in its corona. */
export function eclipse(): Canvas {
  const [size, radius] = [256, 62];
  const corona = (x: number, y: number): number => {
    const rays = clouds(Math.atan2(y, x) / (2 * Math.PI), 0, { cells: 14, octaves: 3, seed: 4 });
    const heat = clamp01(1 - (Math.hypot(x, y) - radius) / (32 + rays * 36)) ** 2.6;
    return fade(ramp([0xff8030d0, 0xffff4f9a, 0xffffa860, 0xfffff4d8], heat), heat * 1.5);
  };
  return Canvas.centred(size)
    .wash(corona)
    .fill(circle(0, 0, radius), radial([0, 0], radius, 0xff05030f, 0xff05030f, 0xff080418, 0xff1c0a30), 1.5);
}
