import { clamp, contains, type Point, type Rect, type Size, upright } from "../geometry.ts";

/** Which edges a drag holds: -1 for the left or top, 1 for the right or bottom, and 0 for neither. */
export type Grip = Point;

export const BODY: Grip = { x: 0, y: 0 };

/** The edges within `reach` of a point. A small rectangle keeps its middle for being moved. */
export function gripAt(rect: Rect, point: Point, reach: number): Grip | undefined {
  const { x, y, w, h } = upright(rect);
  if (!contains({ x: x - reach, y: y - reach, w: w + 2 * reach, h: h + 2 * reach }, point)) return undefined;
  const side = (offset: number, length: number): number => {
    const inner = Math.min(reach, length / 4);
    return offset < inner ? -1 : Number(offset > length - inner);
  };
  return { x: side(point.x - x, w), y: side(point.y - y, h) };
}

export function cursorOf({ x, y }: Grip): string {
  return x === 0 && y === 0 ? "move" : `${["n", "", "s"][y + 1]}${["w", "", "e"][x + 1]}-resize`;
}

/** A rectangle after a drag. It keeps its mirroring and at least a pixel, and goes no further out of the image. */
export function dragged(rect: Rect, grip: Grip, by: Point, image: Size): Rect {
  const isMove = grip.x === 0 && grip.y === 0;
  const along = (start: number, length: number, side: number, shift: number, limit: number): [number, number] => {
    let [low, high] = [Math.min(start, start + length), Math.max(start, start + length)];
    const [least, most] = [Math.min(0, low), Math.max(limit, high)];
    if (isMove) return [start + clamp(shift, least - low, most - high), length];
    if (side < 0) low = clamp(low + shift, least, high - 1);
    if (side > 0) high = clamp(high + shift, low + 1, most);
    return length < 0 ? [high, low - high] : [low, high - low];
  };
  const [x, w] = along(rect.x, rect.w, grip.x, by.x, image.width);
  const [y, h] = along(rect.y, rect.h, grip.y, by.y, image.height);
  return { x, y, w, h };
}
