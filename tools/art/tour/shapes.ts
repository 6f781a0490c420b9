import {
  box,
  Canvas,
  circle,
  clamp01,
  ellipse,
  fade,
  grow,
  linear,
  mirror,
  outline,
  polygon,
  radial,
  rotate,
  Sheet,
  star,
  stroke,
  subtract,
  union,
} from "../kit/index.ts";

const WHITE = 0xffffffff;

function card(): Canvas {
  const face = box(-72, -104, 144, 208, 14);
  return Canvas.centred(148, 212)
    .fill(face, linear([0, -104], [0, 104], WHITE, 0xffb8b8c8))
    .fill(outline(grow(face, -12), 3), 0x70202040)
    .fill(grow(star(0, 4, 5, 40, 18), 3), 0xc0202040)
    .fill(union(circle(-42, -74, 7), circle(42, 74, 7)), 0xc0202040);
}

function gamepad(): Canvas {
  const half = union(
    box(-10, -120, 200, 196, 60),
    box(-10, -120, 100, 196),
    rotate(ellipse(165, 10, 66, 130), -0.2, 165, 10),
  );
  return Canvas.centred(490, 290).fill(mirror(half), linear([0, -120], [0, 140], WHITE, 0xffd0d0d0));
}

/** White shapes for the cart to tint. */
export function shapeSheet(): Sheet {
  const spark = (x: number, y: number): number => fade(WHITE, clamp01(1.25 - Math.hypot(x, y) / 8) ** 2);
  const arrow = union(
    stroke(
      [
        [-15, 0],
        [14, 0],
      ],
      6,
    ),
    stroke(
      [
        [3, -11],
        [15, 0],
        [3, 11],
      ],
      6,
    ),
  );
  const lawn = Canvas.centred(256).fill(circle(0, 0, 126), radial([0, 0], 126, 0xff306848, 0xff58a850, 0xff74c048));
  return new Sheet(512)
    .sprite("gamepad", gamepad())
    .sprite("lawn", lawn.fill(outline(circle(0, 0, 100), 20), 0xffe0b880))
    .sprite("card", card())
    .sprite("disc", Canvas.centred(100).fill(circle(0, 0, 48), WHITE, 1.6))
    .sprite("dot", Canvas.centred(20).fill(circle(0, 0, 8), WHITE, 1.4))
    .sprite("bar", Canvas.centred(4).fill(box(-9, -1, 18, 2), WHITE))
    .sprite("arrow", Canvas.centred(40).fill(arrow, WHITE, 1.6))
    .sprite(
      "tip",
      Canvas.centred(24).fill(
        polygon([
          [-10, -7],
          [5, 0],
          [-10, 7],
        ]),
        WHITE,
      ),
    )
    .sprite("spark", Canvas.centred(20).wash(spark))
    .sprite(
      "star",
      Canvas.centred(64)
        .glow(circle(0, 0, 6), 0x90ffffff, 26)
        .fill(grow(star(0, 0, 5, 14, 6), 2), WHITE),
    )
    .sprite(
      "cursor",
      Canvas.centred(32)
        .fill(outline(circle(0, 0, 10), 6), 0x90101020)
        .fill(subtract(circle(0, 0, 11.2), circle(0, 0, 8.8)), WHITE),
    );
}
