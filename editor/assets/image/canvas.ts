import type { RgbaImage } from "../../../runner/formats/image/rgba-image.ts";
import { el } from "../../../runner/web/dom.ts";
import { type Point, type Rect, upright } from "../geometry.ts";

// Canvases only show pixels. They premultiply alpha, so nothing that is saved is ever read back from one.

export function contextOf(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("The browser has no memory left for pictures");
  return context;
}

export function putImage(canvas: HTMLCanvasElement, { width, height, data }: RgbaImage, { x, y }: Point): void {
  contextOf(canvas).putImageData(new ImageData(new Uint8ClampedArray(data), width, height), x, y);
}

export function canvasOf(image: RgbaImage): HTMLCanvasElement {
  const canvas = el("canvas", { width: image.width, height: image.height });
  putImage(canvas, image, { x: 0, y: 0 });
  return canvas;
}

/** Draws a part of a picture with its top left at a point, mirrored as the part says. */
export function drawPart(
  target: HTMLCanvasElement,
  source: HTMLCanvasElement,
  part: Rect,
  at: Point,
  scale: number,
): void {
  const { x, y, w, h } = upright(part);
  const context = contextOf(target);
  const [across, down] = [Math.sign(part.w) * scale, Math.sign(part.h) * scale];
  context.imageSmoothingEnabled = scale < 1;
  context.setTransform(across, 0, 0, down, at.x + (across < 0 ? w * scale : 0), at.y + (down < 0 ? h * scale : 0));
  context.drawImage(source, x, y, w, h, 0, 0, w, h);
  context.resetTransform();
}
