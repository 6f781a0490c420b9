import { Canvas, grow, linear, move, type Point, type Shape, Sheet, star, stroke, union } from "../kit/index.ts";

const ROWS = 6;
/** Each word is one stroke, and each pair of digits in it a point on a grid of 4 x 6. */
// biome-ignore format: a table
const STROKES: Record<string, string> = {
  A: "060110304146 0444", B: "06003041423303 3344453606", C: "4130100105163645", D: "00304145360600",
  E: "40000646 0333", F: "400006 0333", G: "41301001051636454323", H: "0006 4046 0343", I: "0020 1016 0626",
  J: "4045361605", K: "0006 402346 0323", L: "000646", M: "0600234046", N: "06004640", O: "100105163645413010",
  P: "06003041423303", Q: "100105163645413010 2446", R: "06003041423303 2346", S: "413010010213334445361605",
  T: "0040 2026", U: "000516364540", V: "002640", W: "0006234640", X: "0046 4006", Y: "002340 2326", Z: "00400646",
  0: "100105163645413010", 1: "112026 1636", 2: "01103041420646", 3: "01103041423323 334445361605", 4: "200444 3236",
  5: "400002324345361605", 6: "301001051636454433 3303", 7: "004016", 8: "13020110304142331304051636454433",
  9: "16364541301001021343", ".": "06", ",": "1507", ":": "02 05", "!": "0004 06", "-": "0333", "+": "0343 2125",
  "/": "0630", ">": "013305",
};

function strokesOf(character: string): Point[][] {
  const words = STROKES[character].split(" ");
  return words.map((word) => (word.match(/../g) ?? []).map(([x, y]): Point => [Number(x), Number(y)]));
}

function widthOf(character: string): number {
  // A narrow 1 would make a running score jitter.
  return /\d/.test(character) ? 4 : Math.max(...strokesOf(character).flatMap((line) => line.map(([x]) => x)));
}

function letter(character: string, unitX: number, unitY: number, weight: number): Shape {
  const lines = strokesOf(character).map((line) => line.map(([x, y]): Point => [x * unitX, y * unitY]));
  return union(...lines.map((line) => stroke(line, weight)));
}

/** White capitals with a dark edge, which stay legible over bullets. `unit` is the pixels to a step of the grid. */
export function font(unit: number, weight: number): Uint8Array {
  const margin = Math.ceil(weight / 2) + 2;
  const height = (ROWS + 1) * unit + 2 * margin;
  const sheet = new Sheet().glyph(" ", new Canvas(unit * 4, height));
  for (const character of Object.keys(STROKES)) {
    const shape = letter(character, unit, unit, weight);
    const picture = new Canvas(widthOf(character) * unit + 2 * margin, height, [margin, margin]);
    sheet.glyph(character, picture.fill(grow(shape, 1.2), 0xb0080618).fill(shape, 0xffffffff), 0, unit / 2 - 2);
  }
  return sheet.anm();
}

export function logo(): Canvas {
  const upright = union(...[..."STARFALL"].map((name, at) => move(letter(name, 9, 10, 8), at * 53 - 203, -30)));
  const word: Shape = (x, y) => upright(x + y * 0.22, y);
  const trail = stroke(
    [
      [-214, 50],
      [196, 50],
    ],
    2,
  );
  const spark = star(200, 50, 4, 15, 2.5);
  return Canvas.centred(496, 140)
    .glow(word, 0xa0ff3d9a, 26)
    .fill(move(grow(word, 2.5), 0, 2), 0xff1a0b38)
    .fill(word, linear([0, -34], [0, 34], 0xffffffff, 0xffffffff, 0xffffe29a, 0xffff8a70, 0xffff4fa8))
    .fill(trail, linear([-214, 0], [196, 0], 0x0048d8ff, 0xff48d8ff, 0xffffffff))
    .glow(spark, 0xc048d8ff, 9)
    .fill(spark, 0xffffffff);
}
