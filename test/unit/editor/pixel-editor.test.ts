import fc from "fast-check";
import { expect, test } from "vitest";
import { animationFrameAt, animationsOn, gridFrameAt, onionSkinOf } from "../../../editor/assets/image/frames.ts";
import { painting, selecting } from "../../../editor/assets/image/gestures.ts";
import { pixelsOf } from "../../../editor/assets/image/pixels.ts";
import { copyOf, cropped, erased, moved, pasted, reshaped, selected } from "../../../editor/assets/image/selection.ts";
import { resized } from "../../../editor/assets/image/transforms.ts";
import { writePack } from "../../../runner/formats/archive/dtp.ts";
import { encodePng } from "../../../runner/formats/image/encode.ts";
import { blankImage } from "../../../runner/formats/image/rgba-image.ts";
import { FUZZ } from "../../support/fuzz.ts";
import { filesOf } from "../../support/machine.ts";

const INKS = { ".": 0, "#": 0xff0000ff, o: 0x80ff0000, _: 0x00123456, a: 0xff000001, b: 0xff000002, c: 0xff000003 };
const at = (x, y) => ({ x, y });
const rect = (x, y, w, h) => ({ x, y, w, h });

/** Pictures are rows of INKS, with spaces between them. */
function imageOf(picture) {
  const rows = picture.split(" ");
  const image = blankImage(rows[0].length, rows.length);
  pixelsOf(image).set([...rows.join("")].map((ink) => INKS[ink]));
  return image;
}

function pictureOf({ image }) {
  const inks = [...pixelsOf(image)].map((pixel) => Object.keys(INKS).find((ink) => INKS[ink] === pixel) ?? "?");
  return inks
    .join("")
    .match(new RegExp(`.{${image.width}}`, "g"))
    .join(" ");
}

const artworkOf = (picture, selection) => selected({ image: imageOf(picture) }, selection);

function paintedWith(artwork, brush, ...path) {
  const [start, ...rest] = path.map(([x, y]) => at(x, y));
  const gesture = painting(artwork, { size: 1, colour: INKS.o, ...brush }, start);
  for (const point of rest) gesture.moveTo(point);
  return pictureOf(gesture.artwork);
}

const painted = (picture, shape, size, ...path) => paintedWith(artworkOf(picture), { shape, size }, ...path);

test("brushes paint what they should, and nothing wraps round an edge", () => {
  const blank = ".... .... .... ....";
  expect(painted(blank, "pencil", 1, [0, 0], [3, 3], [9, 3])).toBe("o... .o.. ..o. ...o");
  expect(painted(blank, "pencil", 3, [0, 1])).toBe("oo.. oo.. oo.. ....");
  expect(painted(blank, "line", 1, [0, 0], [3, 3], [3, 0])).toBe("oooo .... .... ....");
  expect(painted(blank, "rectangle", 1, [2, 2], [3, 3], [0, 0])).toBe("ooo. o.o. ooo. ....");
  expect(painted(blank, "block", 1, [2, 1], [7, 2])).toBe(".... ..oo ..oo ....");
  expect(painted("### ###", "eraser", 1, [1, 0], [1, 1])).toBe("#.# #.#");
  expect(painted(".#_. .##. _..# ###.", "fill", 1, [0, 0])).toBe("o#_. o##. ooo# ###.");
  expect(painted(".#. .#. ...", "fill", 1, [0, 0])).toBe("o#o o#o ooo");
  expect(painted(".. ..", "fill", 1, [2, 0])).toBe(".. ..");
});

test("a round brush has no corners", () => {
  const dab = (size) =>
    paintedWith(artworkOf("..... ..... ..... ..... ....."), { shape: "pencil", size, isRound: true }, [2, 2]);
  expect([1, 2, 3, 4, 5].map(dab)).toEqual([
    "..... ..... ..o.. ..... .....",
    "..... ..... ..oo. ..oo. .....",
    "..... ..o.. .ooo. ..o.. .....",
    "..... ..oo. .oooo .oooo ..oo.",
    ".ooo. ooooo ooooo ooooo .ooo.",
  ]);
});

test("mirrored drawing repeats every tool, and a selection holds paint in", () => {
  const blank = artworkOf("..... ..... ..... .....");
  const mirror = { area: rect(0, 0, 5, 4), across: true, down: false };
  expect(paintedWith(blank, { shape: "pencil", size: 2, mirror }, [0, 0])).toBe("oo.oo oo.oo ..... .....");
  expect(paintedWith(blank, { shape: "line", mirror: { ...mirror, down: true } }, [0, 0], [1, 1], [1, 0])).toBe(
    "oo.oo ..... ..... oo.oo",
  );
  expect(paintedWith(artworkOf(".#.#."), { shape: "fill", mirror }, [0, 0])).toBe("o#.#o");
  const held = artworkOf(".... .... ....", rect(1, 1, 2, 2));
  expect(paintedWith(held, { shape: "fill" }, [1, 1])).toBe(".... .oo. .oo.");
  expect(paintedWith(held, { shape: "pencil" }, [0, 1], [3, 1])).toBe(".... .oo. ....");
});

test("moved pixels pass over others and off the edge, and lose nothing until they are put down", () => {
  const start = artworkOf("a_.b# c...#", rect(0, 0, 2, 2));
  const over = moved(start, at(3, 0));
  expect(pictureOf(over)).toBe("...a# ...c#");
  expect(pictureOf(moved(moved(over, at(9, 9)), at(-3, -1)))).toBe(".a.b# .c..#");
  expect(pictureOf(moved(selected(over, over.selection), at(-2, 0)))).toBe(".a#.. .c#..");
  expect(pictureOf(erased(over))).toBe("...b# ....#");
  expect(pictureOf(start)).toBe("a_.b# c...#");
});

test("a drag marks pixels, and one from inside moves or copies them", () => {
  const marking = selecting(artworkOf("ab.. ...."), at(1, 0), false);
  marking.moveTo(at(-5, -5));
  expect(marking.artwork.selection).toEqual(rect(0, 0, 2, 1));
  for (const [leavesCopy, picture] of [
    [false, ".... ..ab"],
    [true, "ab.. ..ab"],
  ]) {
    const drag = selecting(marking.artwork, at(0, 0), leavesCopy);
    for (const pixel of [at(1, 1), at(2, 1)]) drag.moveTo(pixel);
    expect(pictureOf(drag.artwork)).toBe(picture);
  }
});

test("flips and turns take the selection, or else the whole image", () => {
  const transforms = ["flip across", "flip down", "turn right", "turn left"];
  expect(transforms.map((each) => pictureOf(reshaped(artworkOf("abc #o."), each)))).toEqual([
    "cba .o#",
    "#o. abc",
    "#a ob .c",
    "c. bo a#",
  ]);
  expect(pictureOf(reshaped(artworkOf("### abc ###", rect(0, 1, 3, 1)), "turn right"))).toBe("#a# .b. #c#");
});

test("four turns of any selection give the image back", () => {
  const side = fc.integer({ min: 1, max: 5 });
  const rects = fc.record({ x: fc.nat(4), y: fc.nat(3), w: side, h: side });
  const check = (selection, turn) => {
    const start = artworkOf("abc#o o#cba .a.b. c##ab", selection);
    const end = [1, 2, 3, 4].reduce((artwork) => reshaped(artwork, turn), start);
    expect([pictureOf(end), end.selection]).toEqual([pictureOf(start), start.selection]);
  };
  fc.assert(fc.property(rects, fc.constantFrom("turn left", "turn right"), check), FUZZ);
});

test("a paste stays within the image where it can, and a crop keeps one that is larger", () => {
  const piece = copyOf(artworkOf(".abc", rect(1, 0, 3, 1)));
  expect(pictureOf(pasted(artworkOf("#### ####"), piece, at(3, 1)))).toBe("#### #abc");
  expect(pictureOf(cropped(pasted(artworkOf("## ##"), piece, at(0, 0))))).toBe("abc");
});

test("a canvas grows and shrinks about its anchor", () => {
  const canvas = (width, height, x, y) => pictureOf({ image: resized(imageOf("ab c#"), { width, height }, at(x, y)) });
  expect([canvas(3, 3, 0, 0), canvas(4, 3, 0.5, 1), canvas(1, 2, 1, 0)]).toEqual([
    "ab. c#. ...",
    ".... .ab. .c#.",
    "b #",
  ]);
});

test("the onion skin shows a frame's neighbours, from a grid or from the sheet's animations", () => {
  const image = imageOf("#...#...# .#..#..#.");
  const frame = gridFrameAt(image, { width: 3, height: 2 }, at(4, 1));
  expect(frame).toMatchObject({ label: "2/3", previous: rect(0, 0, 3, 2), next: rect(6, 0, 3, 2) });
  const tints = [...pixelsOf(onionSkinOf(image, frame))].map((pixel) =>
    !pixel ? "." : (pixel >>> 16) & 0x40 ? "B" : "R",
  );
  expect(tints.join("")).toBe("R.B...");

  const meta = "A,walk,loop\nF,a.png,6,0,3,2,1\nF,a.png,0,0,3,2,1\nF,a.png,3,0,3,2,1\nE\n";
  const pack = (files) => writePack(filesOf(files), { gzip: false });
  const files = filesOf({ "all.dtp": pack({ "s.anm": pack({ "a.png": encodePng(image), "content.meta": meta }) }) });
  expect(animationFrameAt(animationsOn(files, ["all.dtp", "s.anm", "a.png"]), at(7, 0))).toEqual({
    label: "walk 1/3",
    rect: rect(6, 0, 3, 2),
    previous: rect(3, 0, 3, 2),
    next: rect(0, 0, 3, 2),
  });
});
