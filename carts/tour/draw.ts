// Small drawing helpers that the pages share.
import {
  ALIGN_LEFT,
  ALIGN_RIGHT,
  readFile,
  smAnimation2D,
  smAnmFile,
  smColorHSVA,
  smEntity2D,
  type smTexRect,
  smTTFont,
} from "smelt";
import "./screen.ts";

export interface Point {
  x: number;
  y: number;
}

export const COLOURS = {
  background: 0xff10121c,
  panel: 0xff181b2a,
  stage: 0xff1e2240,
  line: 0xff383e68,
  text: 0xffeceef8,
  muted: 0xff9aa2c4,
  orange: 0xffff9442,
  yellow: 0xffffd866,
  green: 0xff7ee0a0,
  blue: 0xff66c4ff,
  pink: 0xffff7eb0,
};

export const shapes = new smAnmFile();
shapes.loadAnmFromMemory(readFile("art/shapes.anm"));
export const sprites = new smAnmFile();
sprites.loadAnmFromMemory(readFile("art/sprites.anm"));

export const fonts = { small: new smTTFont(11), normal: new smTTFont(13), large: new smTTFont(22) };

export function centred(file: smAnmFile, name: string): smEntity2D {
  const { tex, rect } = file.getTextureInfo(name);
  const entity = new smEntity2D(tex, rect);
  entity.setCentre(rect.w / 2, rect.h / 2);
  return entity;
}

export function animated(name: string): smAnimation2D {
  const info = sprites.getAnimationInfo(name);
  const entity = new smAnimation2D(info);
  entity.setCentre(info.frames[0].rect.w / 2, info.frames[0].rect.h / 2);
  return entity;
}

const unitSquare = new smEntity2D(0, 0, 0, 1, 1);
const [smallDisc, largeDisc, bar] = ["dot", "disc", "bar"].map((name) => centred(shapes, name));

/** A bright colour, for a hue from 0 to 1. */
export function rainbow(hue: number): number {
  return new smColorHSVA(hue, 0.6, 1).getHWColor();
}

export function box({ x, y, w, h }: smTexRect, colour: number): void {
  unitSquare.setColor(colour);
  if (h > 0) unitSquare.render(x, y, 0, w, h);
}

export function disc({ x, y }: Point, radius: number, colour: number): void {
  const [picture, itsRadius] = radius < 14 ? [smallDisc, 8] : [largeDisc, 48];
  picture.setColor(colour);
  picture.render(x, y, 0, radius / itsRadius);
}

export function roundBox({ x, y, w, h }: smTexRect, colour: number, radius = 8): void {
  for (const across of [x + radius, x + w - radius]) {
    for (const down of [y + radius, y + h - radius]) disc({ x: across, y: down }, radius, colour);
  }
  box({ x: x + radius, y, w: w - 2 * radius, h }, colour);
  box({ x, y: y + radius, w, h: h - 2 * radius }, colour);
}

export function line(from: Point, to: Point, colour: number, width = 2): void {
  const [across, down] = [to.x - from.x, to.y - from.y];
  bar.setColor(colour);
  bar.render(from.x + across / 2, from.y + down / 2, Math.atan2(down, across), Math.hypot(across, down) / 4, width / 2);
}

/** Text with its top at `y`, however it is aligned. */
export function label(
  text: string,
  x: number,
  y: number,
  colour = COLOURS.muted,
  align: number = ALIGN_LEFT,
  font = fonts.normal,
): void {
  if (align === ALIGN_RIGHT) font.updateString("%s", text);
  font.printf(x, align === ALIGN_RIGHT ? y + font.getHeight() : y, colour, align, "%s", text);
}
