import { ALIGN_CENTER, readFile, smBMFont, smEntity2D } from "smelt";
import { WHITE } from "../sprites.ts";
import { WIDTH } from "../system.ts";

const smallFont = loadFont("art/small-font.anm");
const largeFont = loadFont("art/large-font.anm");
const plain = new smEntity2D(0, 0, 0, 1, 1);

function loadFont(path: string): smBMFont {
  const font = new smBMFont();
  font.loadAnmFromMemory(readFile(path));
  return font;
}

function write(font: smBMFont, text: string, x: number, y: number, colour: number, align: number): void {
  font.setColor(colour);
  font.render(x, y, 0.5, align, text);
}

/** The fonts have capitals, digits and a little punctuation. `y` is the top of the text. */
export function small(text: string, x: number, y: number, colour: number = WHITE, align: number = ALIGN_CENTER): void {
  write(smallFont, text, x, y, colour, align);
}

export function large(text: string, x: number, y: number, colour: number = WHITE, align: number = ALIGN_CENTER): void {
  write(largeFont, text, x, y, colour, align);
}

export function scoreText(score: number): string {
  return String(score).padStart(7, "0");
}

export function panel(x: number, y: number, width: number, height: number, colour: number): void {
  plain.setColor(colour);
  plain.render(x, y, 0, width, height);
}

/** Tints a strip across the screen, for text to stand on. */
export function shade(top: number, height: number, colour: number, bottomColour: number = colour): void {
  for (const corner of [0, 1, 2, 3]) plain.setColor(corner < 2 ? colour : bottomColour, corner);
  plain.render(0, top, 0, WIDTH, height);
}
