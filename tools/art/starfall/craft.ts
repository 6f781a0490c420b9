import {
  Canvas,
  circle,
  ellipse,
  grow,
  linear,
  mirror,
  mixColours,
  move,
  outline,
  polygon,
  radial,
  rotate,
  type Shape,
  type Sheet,
  star,
  subtract,
  union,
} from "../kit/index.ts";
import { pointsOf } from "./points.ts";

type Metal = readonly [light: number, dark: number];

const INK = 0xff0b0820;
const WHITE = 0xffffffff;
const PEARL: Metal = [0xffffffff, 0xff8f9cd0];
const TEAL: Metal = [0xff52f0d0, 0xff12708f];
const STEEL: Metal = [0xff9a94c8, 0xff37305e];
const CRIMSON: Metal = [0xffff6f7d, 0xff86173f];
const GOLD: Metal = [0xffffe9a6, 0xffb8692a];
const VIOLET: Metal = [0xffc59aff, 0xff4a2596];

/** The right half of a symmetrical outline, from the axis round to the axis. */
function hull(half: string): Shape {
  const right = pointsOf(half);
  return polygon([...right, ...right.map(([x, y]) => [-x, y] as const).reverse()]);
}

function pair(corners: string): Shape {
  return mirror(polygon(pointsOf(corners)));
}

function around(count: number, shape: Shape): Shape {
  return union(...Array.from({ length: count }, (_, index) => rotate(shape, (index * 2 * Math.PI) / count)));
}

/** A piece of armour: outlined, with a bevel lit from the top left. */
function plate(canvas: Canvas, shape: Shape, [light, dark]: Metal): void {
  canvas.fill(grow(shape, 1.2), INK).fill(shape, (x, y) => {
    const facing = shape(x - 0.5, y - 0.7) - shape(x, y);
    return mixColours(dark, light, 0.58 + facing * 0.5 - y / canvas.height / 2.5);
  });
}

function gem(canvas: Canvas, y: number, radius: number, colour: number): Canvas {
  return canvas
    .fill(circle(0, y, radius + 1.3), INK)
    .glow(circle(0, y, radius), colour & 0x90ffffff, radius * 1.4)
    .fill(circle(0, y, radius), radial([0, y], radius, WHITE, mixColours(colour, WHITE, 0.5), colour));
}

function build(width: number, height: number, ...plates: [Shape, Metal][]): Canvas {
  const canvas = Canvas.centred(width, height);
  for (const [shape, metal] of plates) plate(canvas, shape, metal);
  return canvas;
}

function ship(): Canvas {
  const canopy = ellipse(0, -6, 2.8, 7);
  return build(
    52,
    56,
    [pair("19,-9 22,4 22,20 18,14"), TEAL],
    [hull("0,-10 8,-3 20,9 20,15 8,12 0,14"), PEARL],
    [pair("6,-4 10,2 10,20 5,20"), TEAL],
    [hull("0,-26 4,-15 6,4 4,17 0,19"), PEARL],
  )
    .fill(grow(canopy, 0.8), INK)
    .fill(canopy, linear([0, -13], [0, 1], 0xffffe9a0, 0xffff7a2e));
}

function flame(length: number): Canvas {
  const jets = mirror(ellipse(7.5, -12, 2.6, length));
  return Canvas.centred(32, 32).glow(
    move(jets, 0, length - 4),
    linear([0, -14], [0, 16], WHITE, 0xc040e0ff, 0x002060ff),
    4,
  );
}

function dart(): Canvas {
  const body = build(40, 40, [pair("3,-4 17,-16 15,2 4,11"), CRIMSON], [hull("0,-13 6,-6 4,8 0,18"), STEEL]);
  return gem(body, -1, 3, 0xffffb030);
}

function moth(): Canvas {
  const body = build(
    60,
    48,
    [pair("4,2 19,6 16,21 6,12"), STEEL],
    [pair("3,-6 18,-20 28,-12 23,4 4,6"), VIOLET],
    [pair("13,-7 19,-14 23,-10 20,-1"), GOLD],
    [hull("0,-16 6,-8 6,8 0,20"), STEEL],
  );
  return gem(body, 0, 4, 0xffff45c0);
}

function lancer(): Canvas {
  const body = build(
    52,
    64,
    [pair("8,-20 22,-27 20,-4 8,6"), STEEL],
    [pair("9,-14 15,-8 13,14 8,29"), GOLD],
    [hull("0,-24 9,-16 8,2 0,14"), CRIMSON],
  );
  return gem(body, -7, 4, 0xff22c8ff);
}

function wheel(): Canvas {
  const body = build(
    72,
    72,
    [around(6, polygon(pointsOf("-7,-14 -4,-27 12,-32 5,-23 7,-14"))), GOLD],
    [circle(0, 0, 18), STEEL],
    [star(0, 0, 6, 17, 10), CRIMSON],
  );
  return gem(body, 0, 6, 0xffff8c24);
}

function carrier(): Canvas {
  const body = build(
    168,
    104,
    [pair("58,-30 70,-42 80,-16 74,26 64,44 60,10"), CRIMSON],
    [hull("0,-30 30,-34 66,-16 66,4 34,16 0,18"), STEEL],
    [pair("36,-22 60,-11 60,-3 36,-8"), GOLD],
    [pair("20,-44 32,-38 36,18 28,38 20,20"), CRIMSON],
    [hull("0,-42 14,-34 22,-6 16,26 0,48"), STEEL],
    [hull("0,20 7,24 0,40"), GOLD],
    [star(0, -4, 8, 20, 14), GOLD],
  );
  return gem(body, -4, 9, 0xffff3b52);
}

function bossBody(): Canvas {
  const crescent = subtract(circle(0, -12, 36), circle(0, -24, 32));
  const body = build(
    96,
    132,
    [pair("8,14 24,22 21,50 14,32"), VIOLET],
    [hull("0,4 13,20 0,63"), PEARL],
    [pair("7,-14 19,-44 18,-12"), VIOLET],
    [hull("0,-62 8,-26 0,-10"), PEARL],
    [crescent, GOLD],
    [star(0, 0, 8, 27, 19), PEARL],
    [outline(circle(0, 0, 15), 3), GOLD],
  );
  return gem(body, 0, 11, 0xffff45c0).fill(ellipse(0, 0, 2.2, 8), INK);
}

/** It points right, from its root. */
function feather(): Canvas {
  return build(
    96,
    24,
    [polygon(pointsOf("-44,0 -6,-9 46,-3 2,9")), PEARL],
    [polygon(pointsOf("-22,0 -3,-4 26,-2 0,4")), VIOLET],
  );
}

export function addCraft(sheet: Sheet): void {
  const drone = gem(build(20, 24, [hull("0,-10 7,2 0,9"), TEAL]), 1, 2, 0xff9affe0);
  const pictures = {
    boss: bossBody(),
    carrier: carrier(),
    wheel: wheel(),
    lancer: lancer(),
    ship: ship(),
    moth: moth(),
  };
  for (const [name, picture] of Object.entries({ ...pictures, dart: dart(), feather: feather(), drone })) {
    sheet.sprite(name, picture);
  }
  sheet.animation("flame", [9, 12, 10, 13].map(flame), 2);
}
