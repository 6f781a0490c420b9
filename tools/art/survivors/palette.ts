import { Canvas, dithered, ellipse, outlined, type Paint, type Shape } from "../kit/index.ts";

export const INK = 0xff140f24;
export const SHADOW = 0x60080618;
export const STONE = [0xff3c3c58, 0xff5c5f7e, 0xff8286a2, 0xffa9adc2, 0xffd0d2de];
export const GRASS = [0xff24483f, 0xff2e5a47, 0xff396b4d, 0xff487e54, 0xff63975f];
export const FLAME = [0xffc8382c, 0xfff07828, 0xffffc040, 0xfffff4b8];
export const BRASS = [0xff7a4a24, 0xffb87c2c, 0xffe8b440, 0xfffff0a0];
export const WOOD = [0xff3a2630, 0xff5c3c38, 0xff845a44, 0xffa87c54];

/** Paints a shape as if it were rounded over `depth` pixels and lit from the top left. The colours go from dark to light. */
export function rounded(shape: Shape, colours: readonly number[], depth = 3): Paint {
  return (x, y) => {
    const facing = (shape(x - 0.6, y - 0.9) - shape(x + 0.6, y + 0.9)) / 2.2;
    return dithered(colours, 0.55 + 0.5 * facing * Math.max(0, 1 + shape(x, y) / (depth + 1)), x, y);
  };
}

export type Part = readonly [shape: Shape, colours: number | readonly number[], depth?: number];

/** Hard-edged parts, one over another, with a dark line round them all. */
export function modelled(canvas: Canvas, ...parts: Part[]): Canvas {
  for (const [shape, colours, depth] of parts) {
    canvas.fill(shape, typeof colours === "number" ? colours : rounded(shape, colours, depth), 0);
  }
  return outlined(canvas, INK);
}

/** The picture standing on its shadow, whose middle is `rise` above the bottom. */
export function grounded(picture: Canvas, radius: number, rise = 2.5): Canvas {
  const { width, height } = picture;
  return new Canvas(width, height).fill(ellipse(width / 2, height - rise, radius, rise), SHADOW, 0).draw(picture);
}
