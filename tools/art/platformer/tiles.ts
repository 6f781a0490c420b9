import { box, Canvas } from "../kit/index.ts";
import { INK, LEAVES, PALETTE, pixels, WOOD } from "./palette.ts";

const SIZE = 16;
const COLUMNS = 8;
const SOIL = { light: 0xffb87850, plain: 0xff9c6044, dark: 0xff804c40, shadow: 0xff643c3c };
const GRASS_DEPTHS = [5, 6, 7, 7, 6, 5, 5, 6, 6, 5, 4, 5, 6, 7, 6, 5];
const CLODS = `
  ................
  ..ll............
  .lddd......l....
  ...........d....
  ................
  .......ll.......
  ......llld......
  .......dd.......
  ................
  .............ll.
  .d..........lldd
  ................
  .....d..........
  .........l......
  .........d......
  ................`
  .trim()
  .split(/\s+/);

/** `edges` has a bit for each open side: left, right, top and bottom. */
export function ground(edges: number): Canvas {
  const [left, right, top, bottom] = [1, 2, 4, 8].map((bit) => (edges & bit ? 0 : SIZE));
  const shape = box(-left, -top, SIZE + left + right, SIZE + top + bottom, 4);
  const paint = (x: number, y: number): number => {
    const grass = top === 0 ? GRASS_DEPTHS[Math.floor(x)] : -SIZE;
    if (shape(x, y) > -1) return y < grass ? 0xff24504c : INK;
    if (y < grass) return LEAVES[y < 3 ? 0 : y < grass - 1 ? 1 : 2];
    if (y < grass + 2) return SOIL.shadow;
    if (shape(x, y) > -3) return SOIL.dark;
    return { l: SOIL.light, d: SOIL.dark }[CLODS[Math.floor(y)][Math.floor(x)]] ?? SOIL.plain;
  };
  return new Canvas(SIZE, SIZE).fill(shape, paint, 0);
}

function plank(edges: number): Canvas {
  const [left, right] = [1, 2].map((bit) => (edges & bit ? 0 : SIZE));
  const shape = box(-left, 0, SIZE + left + right, 7, 2);
  const paint = (x: number, y: number): number => (shape(x, y) > -1 ? INK : WOOD[x > 15 || y > 5 ? 2 : y < 3 ? 0 : 1]);
  return new Canvas(SIZE, SIZE).fill(shape, paint, 0).draw(pixels("n........n"), 3, 3);
}

function onFloor(rows: string): Canvas {
  const picture = pixels(rows);
  return new Canvas(SIZE, SIZE).draw(picture, Math.floor((SIZE - picture.width) / 2), SIZE - picture.height);
}

const WATER = 0xe83c9ce0;

function waves(frame: number): Canvas {
  return new Canvas(SIZE, SIZE).wash((x, y) => {
    const depth = y - 3 - 1.3 * Math.sin(((x + frame * 2) / SIZE) * 2 * Math.PI);
    if (depth < 0) return 0;
    return depth < 1.2 ? PALETTE.W : depth < 5 ? 0xe878d0f4 : WATER;
  });
}

const BURIED = [".SS. SSSs .sss", "..SSS. .SSSSs SSSSss .ssss.", "w...w wwwww w...w", ".dd... ...d.. ...ddd ..d..."];
const PLANTS = [
  "..G..... G.G...G. .GgG.Gg. .ggg.gg.",
  "......G..... .G...Gg....G .gG..gg...Gg",
  ".W. WYW .W. .g. Gg. .gG",
  ".P....... PYP...... .P.....Y. .g....YoY .gG....Y. Gg.....g.",
  ".V. VvV .V. VvV .g. .gG Gg.",
  "..SSS..... .SSSSs.... SSSSsss.Ss",
];
const THORNS = `
  ..W....W.....W..
  ..W...kWk....W..
  .kSk..kSk...kSk.
  .kSk.kSSsk..kSk.
  kSSskkSSsk.kSSsk
  kSSskSSSsskkSSsk
  kvVvvVVvvvVVvvvk
  vVvvkvvvVvvkvVvv`;

/** In the order that carts/platformer/level.tmx counts them. */
export function tileSheet(): Canvas {
  const count = (length: number): number[] => Array.from({ length }, (_, index) => index);
  const tiles = [
    ...count(16).map(ground),
    ...BURIED.map((rows, index) => ground(0).draw(pixels(rows), 2 + index * 2, 9 - index * 2)),
    ...count(4).map(plank),
    ...PLANTS.map(onFloor),
    onFloor(THORNS),
    new Canvas(SIZE, SIZE).wash(WATER),
    ...count(8).map(waves),
  ];
  const sheet = new Canvas(COLUMNS * SIZE, Math.ceil(tiles.length / COLUMNS) * SIZE);
  for (const [index, tile] of tiles.entries())
    sheet.draw(tile, (index % COLUMNS) * SIZE, Math.floor(index / COLUMNS) * SIZE);
  return sheet;
}
