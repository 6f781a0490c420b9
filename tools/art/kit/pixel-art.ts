import { Canvas } from "./canvas.ts";

/** A copy with a line of one pixel round all that is painted. With `corners`, the line is square at corners. */
export function outlined(picture: Canvas, colour: number, corners = false): Canvas {
  const { width, height, data } = picture.image();
  const isPainted = (x: number, y: number): boolean => x >= 0 && x < width && data[(y * width + x) * 4 + 3] > 127;
  const steps = [-1, 0, 1].flatMap((x) => [-1, 0, 1].map((y) => [x, y])).filter(([x, y]) => corners || x * y === 0);
  const line = (x: number, y: number): number =>
    steps.some(([across, down]) => isPainted(Math.floor(x) + across, Math.floor(y) + down)) ? colour : 0;
  return new Canvas(width, height).wash(line).draw(picture);
}

/** One of the colours, for a `share` from 0 to 1. Where two meet, they are chequered. */
export function dithered(colours: readonly number[], share: number, x: number, y: number): number {
  const nudge = (Math.floor(x) + Math.floor(y)) % 2 ? 0.1 : -0.1;
  return colours[Math.min(Math.max(Math.floor(share * colours.length + nudge), 0), colours.length - 1)];
}

/** A copy in which each pixel has become `zoom` x `zoom` of them. */
export function zoomed(picture: Canvas, zoom: number): Canvas {
  const { width, height, data } = picture.image();
  return new Canvas(width * zoom, height * zoom).wash((x, y) => {
    const [red, green, blue, alpha] = data.subarray((Math.floor(y / zoom) * width + Math.floor(x / zoom)) * 4);
    return ((alpha << 24) | (red << 16) | (green << 8) | blue) >>> 0;
  });
}
