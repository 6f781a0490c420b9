import {
  box,
  Canvas,
  circle,
  ellipse,
  intersect,
  linear,
  outline,
  polygon,
  radial,
  rotate,
  type Shape,
  type Sheet,
  star,
  stroke,
  subtract,
  union,
} from "../kit/index.ts";
import { BRASS, FLAME, grounded, INK, modelled, type Part, STONE, WOOD } from "./palette.ts";

const ICE = [0xff2060c0, 0xff30a8f0, 0xff80e8ff, 0xffffffff];
const BLOOD = [0xff901c40, 0xffe02848, 0xffff6878, 0xffffd0d0];
const WISP = [0xff109090, 0xff30e0b8, 0xffa0ffe0, 0xffffffff];
const IRON = STONE.slice(0, 3);

function heart(x: number, y: number, size: number): Shape {
  const tip = polygon([
    [x - size * 1.8, y],
    [x + size * 1.8, y],
    [x, y + size * 2],
  ]);
  return union(circle(x - size * 0.85, y - size * 0.4, size), circle(x + size * 0.85, y - size * 0.4, size), tip);
}

/** Each colour lies inside the one before. */
function flame(x: number, y: number, size: number, colours: readonly number[], lean = 0): Part[] {
  return colours.map((colour, at) => {
    const r = size * (1 - at / (colours.length + 0.3));
    return [
      union(
        circle(x, y, r),
        polygon([
          [x - r * 0.9, y - r * 0.4],
          [x + lean * r, y - r * 2.3],
          [x + r * 0.9, y - r * 0.4],
        ]),
      ),
      colour,
    ];
  });
}

function lamp(flicker?: number): Canvas {
  const picture = modelled(
    new Canvas(20, 40, [10, 0]),
    [union(box(-5, 34, 10, 4, 1), box(-3, 31, 6, 4)), STONE, 2],
    [union(box(-1, 15, 2, 17), box(-2, 20, 4, 2)), IRON, 1],
    [
      polygon([
        [-6, 6],
        [6, 6],
        [4, 16],
        [-4, 16],
      ]),
      BRASS,
      1,
    ],
    [
      polygon([
        [-4.6, 7],
        [4.6, 7],
        [3, 15],
        [-3, 15],
      ]),
      flicker === undefined ? 0xff283058 : FLAME[1],
    ],
    ...(flicker === undefined ? [[box(-3, 8, 1, 3), 0xff90b0f0] as const] : flame(0, 12, 3, FLAME.slice(2), flicker)),
    [
      union(
        polygon([
          [-7.5, 7],
          [0, 2],
          [7.5, 7],
        ]),
        box(-1, 1, 2, 2),
      ),
      BRASS,
      2,
    ],
  );
  return grounded(picture, 8);
}

/** By the upgrade's label. */
const ICONS: Record<string, Part[]> = {
  Fork: [...flame(-6, 4, 3.6, FLAME, -0.7), ...flame(6, 4, 3.6, FLAME, 0.7), ...flame(0, 1, 4.6, FLAME)],
  Haste: [
    [
      union(
        polygon([
          [-6, -8],
          [6, -8],
          [5, -4],
          [1, 0],
          [5, 4],
          [6, 8],
          [-6, 8],
          [-5, 4],
          [-1, 0],
          [-5, -4],
        ]),
      ),
      ICE.slice(1),
      2,
    ],
    [
      union(
        polygon([
          [-4, -4],
          [4, -4],
          [0, 0],
        ]),
        polygon([
          [-5, 8],
          [0, 3],
          [5, 8],
        ]),
        box(-0.6, 0, 1, 5),
      ),
      FLAME[2],
    ],
    [union(box(-8, -10, 16, 3, 1), box(-8, 7, 16, 3, 1)), WOOD, 1],
  ],
  Boots: [
    [union(box(-4, -8, 8, 15, 1), box(-4, 1, 14, 7, 3)), WOOD.slice(1), 3],
    [union(box(-5, -9, 10, 4, 1), box(-4, 7, 14, 2)), BRASS, 1],
    [
      polygon([
        [-2, 2],
        [-9, 0],
        [-7, -1],
        [-11, -4],
        [-8, -4],
        [-11, -9],
        [-3, -4],
      ]),
      [0xffb0c8f0, 0xffffffff],
      1,
    ],
  ],
  Lodestone: [
    [subtract(box(-9, -20, 18, 29, 9), union(box(-3, -20, 6, 23, 3), box(-12, -30, 24, 21))), BLOOD, 2],
    [union(box(-9, -9, 6, 5), box(3, -9, 6, 5)), STONE.slice(2), 1],
  ],
  Feast: [
    [
      union(
        stroke(
          [
            [0, 0],
            [7, 7],
          ],
          3,
        ),
        circle(9, 6, 2),
        circle(6, 9, 2),
      ),
      [0xffb0a8a8, 0xfff0ead8],
      1,
    ],
    [rotate(ellipse(-3, -3, 8.5, 6.5), 0.8, -3, -3), [0xff782c28, 0xffb85830, 0xffe08c48, 0xffffd090], 4],
  ],
  Wisps: [[outline(circle(0, 1, 8), 1.2), WISP[0]], ...flame(-6, 6, 4, WISP, -0.4), ...flame(5, -1, 4.4, WISP, 0.4)],
  Bell: [
    [union(circle(0, 8, 2.5), outline(circle(0, -8, 2), 1.6)), WOOD, 1],
    [
      union(
        box(-6, -7, 12, 13, 5.5),
        polygon([
          [-6, 0],
          [6, 0],
          [9.5, 7],
          [-9.5, 7],
        ]),
      ),
      BRASS,
      4,
    ],
    [box(-7, 3, 14, 1), BRASS[0]],
  ],
  Storm: [
    [union(circle(-5, -4, 4.5), circle(1, -6, 4.8), circle(6, -3, 4), box(-6, -4, 12, 5)), STONE, 3],
    [
      polygon([
        [0, -3],
        [5, -3],
        [2, 2],
        [6, 2],
        [-3, 11],
        [-1, 5],
        [-4, 5],
      ]),
      FLAME.slice(2),
      1,
    ],
  ],
  Halo: [
    [outline(circle(0, 0, 8.5), 3), BRASS, 1],
    [star(0, 0, 4, 7, 2), FLAME.slice(2), 2],
  ],
  Oil: [
    [union(circle(0, 3, 7.5), box(-2.5, -8, 5, 7)), ICE.slice(1), 2],
    [intersect(circle(0, 3, 6.3), box(-9, 0, 18, 12)), FLAME, 5],
    [box(-3.5, -10, 7, 3, 1), WOOD, 1],
  ],
};

function panel(edge: readonly number[], inside: number): Canvas {
  const studs = (x: number, y: number): number => box(6, 6, 2, 2)(Math.abs(x), Math.abs(y));
  return modelled(
    Canvas.centred(24),
    [box(-11, -11, 22, 22, 3), edge, 2],
    [box(-9, -9, 18, 18, 2), INK],
    [box(-8, -8, 16, 16, 1), inside],
    [studs, edge[1]],
  );
}

function halo(): Canvas {
  const runes = Array.from({ length: 12 }, (_, at) => rotate(star(0, -41, 4, 4, 1.2), (at * Math.PI) / 6));
  return Canvas.centred(100)
    .fill(circle(0, 0, 48), radial([0, 0], 48, 0x00ffffff, 0x10ffffff, 0x60ffffff))
    .fill(union(outline(circle(0, 0, 47), 1.5), ...runes), 0xffffffff);
}

export function addItems(sheet: Sheet): void {
  const gem = polygon([
    [0, -4.4],
    [3.4, 0],
    [0, 4.4],
    [-3.4, 0],
  ]);
  const leans = [0, 0.5, 0, -0.5];
  const bolt = Canvas.centred(24, 12)
    .glow(circle(5, 0, 2), 0xc0ff7020, 5)
    .fill(
      polygon([
        [-11, 0],
        [5, -2.6],
        [5, 2.6],
      ]),
      linear([-11, 0], [5, 0], 0x40ff3020, FLAME[1], FLAME[2]),
    )
    .fill(circle(5, 0, 2.6), FLAME[3]);
  const gauge = modelled(
    Canvas.centred(112, 16),
    [subtract(box(-42, -6, 96, 11, 2), box(-38, -4, 90, 7)), BRASS, 1],
    [heart(-47, -1, 3.6), BLOOD, 3],
  );
  sheet
    .sprite("gem", modelled(Canvas.centred(8, 10), [gem, ICE, 3]))
    .sprite("heart", modelled(Canvas.centred(14), [heart(0, -1, 2.9), BLOOD, 3]))
    .sprite("bolt", bolt)
    .animation(
      "wisp",
      leans.map((lean) => modelled(Canvas.centred(12, 18), ...flame(0, 3, 4.2, WISP, lean))),
      6,
    )
    .sprite(
      "pointer",
      modelled(Canvas.centred(12), [
        polygon([
          [-4, -4.5],
          [5, 0],
          [-4, 4.5],
          [-1.5, 0],
        ]),
        FLAME[2],
      ]),
    )
    .sprite("lamp", lamp())
    .animation("lit-lamp", leans.map(lamp), 7)
    .sprite("panel", panel(STONE.slice(0, 4), 0xff1c1834))
    .sprite("lit-panel", panel(BRASS, 0xff34244c));
  for (const [label, parts] of Object.entries(ICONS)) sheet.sprite(label, modelled(Canvas.centred(24), ...parts));
  sheet.sprite("gauge", gauge).sprite("halo", halo());
}
