import { box, Canvas, circle, ellipse, outlined, polygon, type Sheet, stroke, subtract, union } from "../kit/index.ts";
import { grounded, INK, modelled, STONE, WOOD } from "./palette.ts";

type Palette = Record<string, number>;

const rowsOf = (picture: string): string[] => picture.trim().split(/\s+/);

/** A frame for each pair of legs. The body dips where the legs have a row less. */
function walking(body: string, legs: readonly string[], palette: Palette, width: number, height: number): Canvas[] {
  return legs.map((pair) => {
    const figure = Canvas.pixelArt([...rowsOf(body), ...rowsOf(pair)], palette);
    const placed = new Canvas(width, height).draw(figure, (width - figure.width) >> 1, height - figure.height - 2);
    return grounded(outlined(placed, INK), width * 0.33);
  });
}

const HERO = `
  .......HHh......
  ......HHhhh.....
  ......Hhhhh.....
  .....yyyyYyy....
  ..HHHHHhhhhhhh..
  .....dddddd.....
  .....sSSeSe.....
  .....sSSSSS.....
  ..WWWWWWWWw..b..
  .WWwCCCccwccSb..
  .W.CCCCccc..bbb.
  ...CCCCccc..yYy.
  ...CbbbYbb..YLY.
  ..CCCCcccc..yYy.
  ..CCCccccc..bbb.`;
const HERO_LEGS = [
  "....bb..bb ....bb..bb ....BBB.BBB",
  "...bb....bb ..BBB....BBB",
  ".....bbbb .....bbB. .....BBB.",
  "...bb....bb ...BB...BBB",
];
// biome-ignore format: a table
const HERO_INKS: Palette = {
  H: 0xff6c8cf0, h: 0xff4458c0, y: 0xfff0a030, Y: 0xffffe070, L: 0xffffffff, d: 0xff8a5448, s: 0xffe0a078, S: 0xffffd0a8, e: INK,
  W: 0xfffff8e8, w: 0xffd0c8c8, C: 0xfff04848, c: 0xffb82c44, b: 0xff5c3c38, B: 0xff946440,
};

const SKELETON = `
  ...wWWWW...
  ..wWWWWWW..
  ..wWkkWkk..
  ..wWkrWkr.m
  ...wWWkWW.m
  ....WkWkW.m
  ..wwwWWww.M
  ..w.kWWkwWb
  ..W.wWWw...
  ....kwwk...`;
const SKELETON_LEGS = [
  "....W..W ....w..w ....WW.WW",
  "...W....W ...WW...WW",
  ".....WW .....ww .....WWW",
  "...w....W ..WW....WW",
];
const SKELETON_INKS: Palette = {
  W: 0xfff0ead8,
  w: 0xffb0a8a8,
  k: 0xff302440,
  r: 0xffff5040,
  m: 0xffa0b4d0,
  M: 0xff6878a0,
  b: 0xffb87c2c,
};

const GHOUL = `
  ....hhhh....
  ...hGGGGG...
  ...gGGyGyG..
  ..ggGGGGGG..
  ..TTgGkwkw..
  .TTTTggGG...
  .TTttGGGGGGg
  .TTtttggg..G
  .TtGttt.....
  ..tt.tt.....`;
const GHOUL_LEGS = ["..bb.bb ..gg.gg ..GGGGGG", ".bb...bb .GGG..GGG", "...bbb ...ggg ...GGGG", ".bb...bb GGG...GGG"];
const GHOUL_INKS: Palette = {
  G: 0xffa0d868,
  g: 0xff5c9c50,
  h: 0xff404858,
  y: 0xfffff060,
  k: 0xff401828,
  w: 0xffffffff,
  T: 0xff9868a8,
  t: 0xff684480,
  b: 0xff484060,
};

const WRAITH = `
  ....WWWW....
  ...WWWWWW...
  ..wWWkkkkW..
  ..wWkrkkrW..
  ..wWkkkkkW..
  .wwWWkkkWW..
  .wwWWWWWWWWW
  .wwwWWWWw..W
  .bwwwWWWw...
  .bbwwwwww...`;
const WRAITH_TAILS = [
  "bbb.bww.w b...bb..b ...b .",
  ".bbbbw.ww .b..b..b. b .",
  "bb.bbwww. ...bb.b.. .....b .",
  "bbbb.ww.w ..b..b..b ..b .",
];
const WRAITH_INKS: Palette = { W: 0xffd0f8ff, w: 0xff80c8e8, b: 0xff5080c8, k: 0xff182048, r: 0xff60ffe0 };

const BAT = [
  "P....p..p....P PP...pppp...PP PpP..rppr..PpP .PpPPppppPPpP. ..PpppwwpppP.. ....p.pp.p.... .",
  ".....p..p..... .....pppp..... .PPPPrpprPPPP. PppppppppppppP Pp.pp.ww.pp.pP P.....pp.....P .",
  ". .....p..p..... .....pppp..... ...PPrpprPP... ..PppppppppP.. ..Ppp.ww.ppP.. ..Pp..pp..pP.. ...P......P...",
];
const BAT_INKS: Palette = { P: 0xffc888f0, p: 0xff8450b8, r: 0xffffe060, w: 0xffffffff };

function bat(picture: string): Canvas {
  return grounded(outlined(new Canvas(16, 16).draw(Canvas.pixelArt(rowsOf(picture), BAT_INKS), 1, 1), INK), 3, 1.5);
}

function ogre(step: number): Canvas {
  const skin = [0xff782c3c, 0xffb04848, 0xffd87058, 0xfff0a070];
  const [swing, bob] = [[0, 2, 0, -2][step], step % 2];
  const picture = modelled(
    new Canvas(32, 32, [16, -bob]),
    [union(box(-6 + swing, 23, 5, 7 + bob, 1), box(1 - swing, 23, 5, 7 + bob, 1)), skin, 1],
    [
      stroke(
        [
          [11, 20],
          [12 + swing / 2, 7],
        ],
        3,
      ),
      WOOD,
      1,
    ],
    [ellipse(12 + swing / 2, 7, 3, 4.5), WOOD, 2],
    [ellipse(-1, 17, 9, 8), skin, 5],
    [box(-8, 21, 14, 5, 2), WOOD, 1],
    [
      union(
        stroke(
          [
            [-9, 14],
            [-11 - swing / 2, 21],
          ],
          5,
        ),
        stroke(
          [
            [7, 15],
            [10, 19],
          ],
          4,
        ),
      ),
      skin,
      2,
    ],
    [
      union(
        polygon([
          [-4, 8],
          [-7, 3],
          [-1, 6],
        ]),
        polygon([
          [3, 6],
          [8, 3],
          [6, 8],
        ]),
      ),
      0xfff0ead8,
    ],
    [ellipse(1, 10.5, 5, 4.5), skin, 2],
    [box(-2, 12, 7, 2), 0xff401828],
    [union(box(-1, 9, 2, 1), box(3, 9, 2, 1)), 0xfffff060],
    [union(box(-2, 11, 1, 2), box(4, 11, 1, 2)), 0xffffffff],
  );
  return grounded(picture, 11);
}

function reaper(step: number): Canvas {
  const cloth = [0xff301838, 0xff582048, 0xff882850, 0xffc03858];
  const wave = (at: number): number => 2 * Math.sin((step * Math.PI) / 2 + at);
  const hem = [0, 1, 2, 3, 4, 5, 6].map((at) => [11 - at * 4.4, (at % 2 ? 41 : 47) + wave(at)] as const);
  const picture = modelled(
    new Canvas(56, 56, [26, 1 + Math.round(wave(0) / 2)]),
    [polygon([[-8, 18], [8, 18], ...hem]), cloth, 7],
    [
      union(
        circle(0, 15, 8.5),
        polygon([
          [-7, 11],
          [-9, 2],
          [2, 7],
        ]),
      ),
      cloth,
      3,
    ],
    [ellipse(2, 16, 5.5, 6), INK],
    [union(ellipse(2.5, 15.5, 4.2, 3.8), box(0, 18, 5, 3)), STONE.slice(2).concat(0xffffffff), 1],
    [union(box(-1, 14, 3, 3), box(3, 14, 3, 3), box(1, 19, 1, 2), box(3, 19, 1, 2)), INK],
    [union(box(0, 15, 1, 1), box(4, 15, 1, 1)), 0xffff3050],
    [
      stroke(
        [
          [10, 47],
          [15, 4],
        ],
        2,
      ),
      WOOD,
      1,
    ],
    [
      subtract(subtract(ellipse(14, 15, 14.5, 13), ellipse(12, 19, 15, 12)), box(-9, -9, 21, 60)),
      [0xff80a0d0, 0xffc8e0f8, 0xffffffff],
      2,
    ],
    [
      stroke(
        [
          [2, 25],
          [9, 29],
        ],
        6,
      ),
      cloth,
      2,
    ],
    [circle(12, 29, 2), 0xfff0ead8],
  );
  return grounded(picture, 12, 3);
}

export function addCreatures(sheet: Sheet): void {
  const flaps = [0, 1, 2, 1].map((at) => BAT[at]);
  const fliers = flaps.map((picture) => Canvas.pixelArt(rowsOf(picture), { P: INK, p: INK, w: INK, r: 0xffff5040 }));
  sheet
    .animation("hero", walking(HERO, HERO_LEGS, HERO_INKS, 18, 22), 7)
    .animation("skeleton", walking(SKELETON, SKELETON_LEGS, SKELETON_INKS, 14, 16), 9)
    .animation("ghoul", walking(GHOUL, GHOUL_LEGS, GHOUL_INKS, 14, 16), 12)
    .animation("wraith", walking(WRAITH, WRAITH_TAILS, WRAITH_INKS, 14, 18), 8)
    .animation("bat", flaps.map(bat), 5)
    .animation("flier", fliers, 6)
    .animation("ogre", [0, 1, 2, 3].map(ogre), 12)
    .animation("reaper", [0, 1, 2, 3].map(reaper), 9);
}
