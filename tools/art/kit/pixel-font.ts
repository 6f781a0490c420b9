import { Canvas } from "./canvas.ts";
import type { Paint } from "./paint.ts";
import { outlined } from "./pixel-art.ts";
import { Sheet } from "./sheet.ts";

// Each glyph is its rows from the top. A row is one base-32 digit, whose highest bit is the leftmost of five pixels.
// Capitals take seven rows, and tails two more.
const GLYPHS = `
  Aehhvhhh Buhhuhhu Cehggghe Duhhhhhu Evgguggv Fvgguggg Gehgnhhf Hhhhvhhh Is88888s J7222iic Khikokih Lggggggv
  Mhrllhhh Nhppljjh Oehhhhhe Puhhuggg Qehhhlid Ruhhukih Sehge1he Tv444444 Uhhhhhhe Vhhhhaa4 Whhhllrh Xhha4ahh
  Yhha4444 Zv1248gv a00c2eie bggsiiis c00eggge d22eiiie e00ciuge f68s8888 g00eiiie2c hggsiiii ig0ggggg j80888888g
  kggikoki lgggggg8 m00qllll n00siiii o00ciiic p00siiisgg q00eiiie22 r00moggg s00egc2s t88s8886 u00iiiie v00hhaa4
  w00hllla x00ha4ah y00iiiie2c z00u248u 0ehhhhhe 14c4444e 2eh168gv 3eh161he 426aiv22 5vgu11he 6egguhhe 7v124888
  8ehhehhe 9ehhf11e !ggggg0g ?eh12404 .000000g ,0000088g :00g000g ;008008g 'gg "kk -000u +044v44 =00u0u /11248gg
  (48ggg84 )g84448g %pq248bj *04lel4 _0000000v <248g842 >g84248g #aavavaa &cik8lid ←048v84 →042v24 ↑4el4444 ↓4444le4
`;
const ROWS = 9;
const SPACE_WIDTH = 3;

function glyphRows(digits: string): string[] {
  const rows = [...digits.padEnd(ROWS, "0")].map((digit) => Number.parseInt(digit, 32).toString(2).padStart(5, "0"));
  const width = Math.max(...rows.map((row) => row.lastIndexOf("1"))) + 1;
  return rows.map((row) => row.slice(0, width));
}

/** Each character's rows, in which a 1 is ink. */
export const PIXEL_GLYPHS: ReadonlyMap<string, readonly string[]> = new Map(
  GLYPHS.trim()
    .split(/\s+/)
    .map((entry) => [entry[0], glyphRows(entry.slice(1))]),
);

/** The .anm of an smBMFont, 11 pixels high with its outline: letters, digits, common marks and four arrows. */
export function pixelFont(paint: Paint, outlineColour: number): Uint8Array {
  const sheet = new Sheet(128).glyph(" ", new Canvas(SPACE_WIDTH, 1));
  for (const [character, rows] of PIXEL_GLYPHS) {
    const isInk = (x: number, y: number): number => (rows[Math.floor(y) - 1]?.[Math.floor(x) - 1] === "1" ? -1 : 1);
    const picture = new Canvas(rows[0].length + 2, ROWS + 2).fill(isInk, paint, 0);
    // Neighbours share a column of outline.
    sheet.glyph(character, outlined(picture, outlineColour, true), 0, -1);
  }
  return sheet.anm();
}
