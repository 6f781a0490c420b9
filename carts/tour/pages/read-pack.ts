import { ALIGN_RIGHT, smDtpFileR, smEntity2D, sprintf } from "smelt";
import { COLOURS, fonts, label, roundBox } from "../draw.ts";
import type { Page } from "../page.ts";
import { sm } from "../screen.ts";

const ROW = 52;
const TOP = 56;

// show
const pack = new smDtpFileR();
pack.openDtp("art/postcards.dtp");
const paths: string[] = [];
for (let path = pack.getFirstFile(); path; path = pack.getNextFile(path)) paths.push(path);
// hide

const picture = new smEntity2D(0, 0, 0, 0, 0);
let shown = { path: "", texture: sm.smTextureCreate(1, 1) };

function show(path: string): void {
  // show
  const bytes = pack.getFilePtr(path);
  if (!bytes) return;
  const texture = sm.smTextureLoadFromMemory(bytes);
  // hide
  const [w, h] = [sm.smTextureGetWidth(texture), sm.smTextureGetHeight(texture)];
  picture.setTexture(texture);
  picture.setTextureRect4f(0, 0, w, h);
  picture.setCentre(w / 2, h / 2);
  sm.smTextureFree(shown.texture);
  shown = { path, texture };
}

export const readPack: Page = {
  title: "Reading packs",
  summary: "A .dtp holds many files, each with a checksum.",
  hint: "Point at a file to load it from the pack.",
  file: "read-pack.ts",
  draw(hand): void {
    const chosen = paths[Math.min(Math.max(Math.floor((hand.y - TOP) / ROW), 0), paths.length - 1)];
    if (chosen !== shown.path) show(chosen);

    label("postcards.dtp", 24, 20, COLOURS.blue);
    paths.forEach((path, index) => {
      const y = TOP + index * ROW;
      roundBox({ x: 24, y, w: 330, h: ROW - 6 }, path === chosen ? COLOURS.line : COLOURS.panel);
      label(path, 38, y + 11, COLOURS.text);
      const facts = sprintf("%d bytes · %08x", pack.getFileSize(path), pack.getFileCRC(path));
      label(facts, 340, y + 13, COLOURS.muted, ALIGN_RIGHT, fonts.small);
    });
    picture.render(544, 184, -0.04);
  },
};
