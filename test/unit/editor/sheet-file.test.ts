import { expect, test } from "vitest";
import { withMembers } from "../../../editor/assets/pack/members.ts";
import { BODY, dragged } from "../../../editor/assets/sheet/rect-drag.ts";
import { frameAfter, withSprite } from "../../../editor/assets/sheet/sheet-edits.ts";
import { readSheet, writeSheet } from "../../../editor/assets/sheet/sheet-file.ts";
import { decodeText } from "../../../runner/base/text.ts";
import { packFiles, readPack, writePack } from "../../../runner/formats/archive/dtp.ts";
import { encodePng } from "../../../runner/formats/image/encode.ts";
import { blankImage } from "../../../runner/formats/image/rgba-image.ts";
import { readOriginal, testWithOriginals } from "../../support/inputs/original-files.ts";
import { evaluate, filesOf } from "../../support/machine.ts";

const IMAGE = encodePng(blankImage(8, 8));
const META = `# Ships
s, ship ,a.png,0,0,4,4
S,rock,a.png,4,0,4,4

// Spins
A,spin,LOOP
F,a.png,0,0,4,4,2
F,a.png,4,4,4,4,2
E
I,more.meta`.replaceAll("\n", "\r\n");
const FILES = filesOf({ "a.png": IMAGE, "content.meta": META, "more.meta": "# More\nS,star,a.png,0,4,2,2\n" });

/** The text of each file that an edit changes. */
function edited(files, edit) {
  const changed = writeSheet(files, "test.anm", edit(readSheet(files, "test.anm")));
  return Object.fromEntries([...changed].map(([path, bytes]) => [path, decodeText(bytes, path)]));
}

test("an edit touches only the lines of what it changes, in the file that has them", () => {
  expect(edited(FILES, (sheet) => sheet)).toEqual({});
  expect(edited(FILES, (sheet) => withSprite(sheet, sheet.sprites[1], { name: "stone" }))).toEqual({
    "content.meta": META.replace("rock", "stone"),
  });
  expect(edited(FILES, (sheet) => withSprite(sheet, sheet.sprites[2], { w: -2.5 }))).toEqual({
    "more.meta": "# More\nS,star,a.png,0,4,-2.5,2\n",
  });
  expect(edited(FILES, (sheet) => ({ ...sheet, animations: [] }))).toEqual({
    "content.meta": META.replace(/A,spin.*E\r\n/s, ""),
  });
  const added = { name: "new", image: "a.png", x: 1, y: 2, w: 3, h: 4 };
  expect(edited(FILES, (sheet) => ({ ...sheet, sprites: [...sheet.sprites, added] }))).toEqual({
    "content.meta": `${META}\r\nS,new,a.png,1,2,3,4\r\n`,
  });
});

test("the frames that show a sprite move with it", () => {
  const { "content.meta": text } = edited(FILES, (sheet) => withSprite(sheet, sheet.sprites[0], { x: 1 }));
  expect(text).toContain("S,ship,a.png,1,0,4,4\r\n");
  expect(text).toContain("A,spin,loop\r\nF,a.png,1,0,4,4,2\r\nF,a.png,4,4,4,4,2\r\nE\r\nI,more.meta");
});

test("deleting a sprite that is defined twice does not bring back the earlier one", () => {
  const files = filesOf({ "a.png": IMAGE, "content.meta": "S,a,a.png,0,0,1,1\nS,a,a.png,0,0,2,2\n" });
  expect(edited(files, (sheet) => ({ ...sheet, sprites: [] }))).toEqual({ "content.meta": "" });
});

test("editing one of two animations that share included frames leaves the other as it was", () => {
  const meta = "# Shared\nA,a,loop\nI,f.meta\nE\nA,b,bidi\nI,f.meta\nE\n";
  const files = filesOf({ "a.png": IMAGE, "content.meta": meta, "f.meta": "F,a.png,0,0,1,1,5\n" });
  const slower = ({ animations: [a, b] }) => ({
    sprites: [],
    animations: [{ ...a, frames: [{ ...a.frames[0], duration: 9 }] }, b],
  });
  expect(edited(files, slower)).toEqual({
    "content.meta": "# Shared\nA,a,loop\nF,a.png,0,0,1,1,9\nE\nA,b,bidi\nF,a.png,0,0,1,1,5\nE\n",
  });
});

test("a sheet that no cart could load is refused", () => {
  const tooLong = (sheet) => {
    const [spin] = sheet.animations;
    return { ...sheet, animations: [{ ...spin, frames: Array(257).fill(spin.frames[0]) }] };
  };
  expect(() => edited(FILES, tooLong)).toThrow("256 frames at most");
});

test("a dragged rectangle stays in the image, keeps a pixel, and keeps its mirroring", () => {
  const rect = { x: 6, y: 2, w: -4, h: 4 };
  const image = { width: 8, height: 8 };
  expect(dragged(rect, BODY, { x: 50, y: -50 }, image)).toEqual({ x: 8, y: 0, w: -4, h: 4 });
  expect(dragged(rect, { x: -1, y: 1 }, { x: -1, y: -50 }, image)).toEqual({ x: 6, y: 2, w: -5, h: 1 });
});

test.each(["once", "loop", "bidi"])("the preview of a %s animation shows the frames that a cart does", async (mode) => {
  const frames = [2, 0, 3, 1].map((steps, x) => `F,a.png,${x},0,1,1,${steps}\n`);
  const files = filesOf({ "a.png": IMAGE, "content.meta": `A,a,${mode}\n${frames.join("")}E` });
  const inCart = await evaluate(
    `const anm = new S.smAnmFile(); anm.loadAnmFromMemory(S.readFile("a.anm"));
    let x = 0;
    const played = new S.smAnimation2D(anm.getAnimationInfo("a"));
    played.setTextureRectv = (rect) => { x = rect.x; };
    return Array.from({ length: 30 }, () => (played.updateAnim(), x));`,
    { "a.anm": writePack(files, { gzip: false }) },
  );
  const [animation] = readSheet(files, "a.anm").animations;
  expect(inCart.map((_, step) => frameAfter(animation, step + 1))).toEqual(inCart);
});

testWithOriginals("the files of real sheets come back byte for byte from an edit and its reverse", () => {
  const game = readPack(readOriginal("blr3.dtp"), "blr3.dtp");
  for (const name of ["ss.anm", "menu.anm"]) {
    const move = (bytes, by) => {
      const files = packFiles(readPack(bytes, name));
      let sheet = readSheet(files, name);
      for (const sprite of sheet.sprites) sheet = withSprite(sheet, sprite, { x: sprite.x + by });
      return withMembers(bytes, name, writeSheet(files, name, sheet));
    };
    const moved = move(game.read(name), 1);
    const { entries } = readPack(game.read(name), name);
    expect(readPack(moved, name).entries).not.toEqual(entries);
    expect(readPack(move(moved, -1), name).entries).toEqual(entries);
  }
  const font = readOriginal("lcdfont.anm");
  expect(readPack(withMembers(font, "a", new Map()), "a").entries).toEqual(readPack(font, "a").entries);
});
