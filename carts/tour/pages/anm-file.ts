import { ALIGN_CENTER, readFile, smAnmFile, smEntity2D } from "smelt";
import { box, COLOURS, fonts, label, type Point, roundBox } from "../draw.ts";
import type { Page } from "../page.ts";
import { HEIGHT, sm } from "../screen.ts";

const NAMES = ["tree", "home", "bush", "mushroom", "sign", "lantern"];
const SCALE = 0.6;
const LEFT = 24;

// show
const file = new smAnmFile();
file.loadAnmFromMemory(readFile("art/sprites.anm"));
// hide

const { tex: texture } = file.getTextureInfo("tree");
const [width, height] = [sm.smTextureGetWidth(texture), sm.smTextureGetHeight(texture)];
const sheet = new smEntity2D(texture, 0, 0, width, height);
const top = (HEIGHT - height * SCALE) / 2;

function distanceTo(point: Point, name: string): number {
  const { x, y, w, h } = file.getTextureInfo(name).rect;
  return Math.hypot(LEFT + (x + w / 2) * SCALE - point.x, top + (y + h / 2) * SCALE - point.y);
}

export const anmFile: Page = {
  title: "Anm files",
  summary: "One file holds a sheet, and the names of its sprites and animations.",
  hint: "Point at a sprite on the sheet.",
  file: "anm-file.ts",
  draw(hand): void {
    const [name] = NAMES.toSorted((a, b) => distanceTo(hand, a) - distanceTo(hand, b));
    // show
    const { tex, rect } = file.getTextureInfo(name);
    new smEntity2D(tex, rect).render(580 - rect.w / 2, 270 - rect.h);
    // hide

    roundBox({ x: LEFT - 8, y: top - 8, w: width * SCALE + 16, h: height * SCALE + 16 }, COLOURS.line);
    box({ x: LEFT + rect.x * SCALE, y: top + rect.y * SCALE, w: rect.w * SCALE, h: rect.h * SCALE }, COLOURS.blue);
    sheet.render(LEFT, top, 0, SCALE);
    label("Its line in content.meta", 580, 288, COLOURS.muted, ALIGN_CENTER, fonts.small);
    label(
      `S,${name},sheet.png,${rect.x},${rect.y},${rect.w},${rect.h}`,
      580,
      310,
      COLOURS.green,
      ALIGN_CENTER,
      fonts.small,
    );
  },
};
