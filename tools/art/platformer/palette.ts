import { Canvas, outlined } from "../kit/index.ts";

export const INK = 0xff3a2438;
export const LEAVES: readonly number[] = [0xffb4e05a, 0xff74c048, 0xff4a9c48, 0xff2f7450];
export const WOOD: readonly number[] = [0xffe8b070, 0xffc08450, 0xff8c5a3c];

/** The letters that the pictures are written in. A capital is the lighter shade. */
export const PALETTE: Readonly<Record<string, number>> = {
  k: INK,
  W: 0xfffffaf0,
  w: 0xffe8d0c0,
  O: 0xffff8c32,
  o: 0xffd85c28,
  d: 0xff6c3838,
  P: 0xffffa8b0,
  p: 0xffe86890,
  T: 0xff38c8c0,
  t: 0xff208898,
  Y: 0xffffe060,
  y: 0xfff0a828,
  R: 0xfff04850,
  r: 0xffb02c48,
  V: 0xffb880e8,
  v: 0xff7850b8,
  C: 0xffd8f4ff,
  L: LEAVES[0],
  G: LEAVES[1],
  g: LEAVES[2],
  B: WOOD[0],
  b: WOOD[1],
  n: WOOD[2],
  S: 0xffc8c0c8,
  s: 0xff90849c,
};

/** A picture from rows of those letters, with white space between the rows. */
export function pixels(rows: string): Canvas {
  return Canvas.pixelArt(rows.trim().split(/\s+/), PALETTE);
}

/** The picture with an outline on every side but the one that it stands on. */
export function standing(picture: Canvas): Canvas {
  return outlined(new Canvas(picture.width + 2, picture.height + 1).draw(picture, 1, 1), INK);
}
