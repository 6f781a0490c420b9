// What the views draw over a map or a tileset. The colours suit any art, and both themes.

import { FileError } from "../../../../runner/base/errors.ts";
import type { RgbaImage } from "../../../../runner/formats/image/rgba-image.ts";
import type { Picture } from "../../../../runner/formats/map/pictures.ts";
import { el } from "../../../../runner/web/dom.ts";
import type { Point, Rect } from "../../geometry.ts";
import { canvasOf, contextOf } from "../../image/canvas.ts";
import type { MapDocument } from "../document/map-document.ts";

export const INK = {
  chosen: "#ff9440",
  object: "#35c4f0",
  cursor: "#ffffff",
  erasing: "#ff5f6d",
  solid: "#ff4d5e",
  oneWay: "#ffd23d",
  grid: "#80808038",
  paper: "#80808020",
  shadow: "#000000a0",
};

const THUMBNAIL = 24;
const canvases = new WeakMap<RgbaImage, HTMLCanvasElement>();

export function cssColour(colour: number): string {
  return `#${(((colour << 8) | (colour >>> 24)) >>> 0).toString(16).padStart(8, "0")}`;
}

export function drawPicture(context: CanvasRenderingContext2D, { images }: MapDocument, from: Picture, to: Rect): void {
  const image = images[from.image];
  const canvas = canvases.get(image) ?? canvasOf(image);
  canvases.set(image, canvas);
  context.drawImage(canvas, from.x, from.y, from.w, from.h, to.x, to.y, to.w, to.h);
}

export function pictureOf({ map }: MapDocument, tile: number): Picture | undefined {
  const picture = map.tilesets.find(tile)?.picture;
  return picture instanceof FileError ? undefined : picture;
}

/** In the middle of a box, and as large as fits. Pixel art is enlarged only by whole steps. */
export function drawFitted(
  context: CanvasRenderingContext2D,
  document: MapDocument,
  picture: Picture,
  box: Rect,
): void {
  const most = Math.min(box.w / picture.w, box.h / picture.h);
  const scale = most < 2 ? most : Math.floor(most);
  const [w, h] = [picture.w * scale, picture.h * scale];
  context.imageSmoothingEnabled = scale * context.getTransform().a < 1;
  drawPicture(context, document, picture, { x: box.x + (box.w - w) / 2, y: box.y + (box.h - h) / 2, w, h });
}

export function thumbnail(document: MapDocument, tile: number, canvas = el("canvas")): HTMLCanvasElement {
  const side = THUMBNAIL * 2;
  const picture = pictureOf(document, tile);
  Object.assign(canvas, { width: side, height: side, className: "thumbnail" });
  if (picture) drawFitted(contextOf(canvas), document, picture, { x: 0, y: 0, w: side, h: side });
  return canvas;
}

export function trace(context: CanvasPath, points: readonly Point[], isClosed = true): void {
  for (const [index, { x, y }] of points.entries()) {
    if (index === 0) context.moveTo(x, y);
    else context.lineTo(x, y);
  }
  if (isClosed) context.closePath();
}

/** Draws lines and labels that are the same size at any zoom. */
export class Pen {
  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly zoom: number,
  ) {
    context.lineJoin = "round";
  }

  /** With a dark edge, so that it shows on any picture. `fill` is the opacity inside. */
  outline(points: readonly Point[], colour: string, fill = 0, isClosed = true): void {
    const { context } = this;
    context.beginPath();
    trace(context, points, isClosed);
    if (fill > 0 && isClosed) this.fill(colour, fill);
    this.stroke(INK.shadow, 3);
    this.stroke(colour, 1.5);
  }

  stroke(colour: string, width: number): void {
    Object.assign(this.context, { strokeStyle: colour, lineWidth: width / this.zoom });
    this.context.stroke();
  }

  fill(colour: string, opacity = 1): void {
    Object.assign(this.context, { fillStyle: colour, globalAlpha: opacity });
    this.context.fill();
    this.context.globalAlpha = 1;
  }

  dot({ x, y }: Point, colour: string, radius = 4): void {
    this.context.beginPath();
    this.context.arc(x, y, radius / this.zoom, 0, 2 * Math.PI);
    this.stroke(INK.shadow, 2.5);
    this.fill(colour);
  }

  /** Above a point. */
  label(text: string, { x, y }: Point, colour: string): void {
    const { context, zoom } = this;
    context.save();
    context.transform(1 / zoom, 0, 0, 1 / zoom, x, y);
    Object.assign(context, { font: '600 10px "IBM Plex Sans", sans-serif', textAlign: "center" });
    const width = context.measureText(text).width + 8;
    context.beginPath();
    context.roundRect(-width / 2, -20, width, 14, 3);
    this.fill(colour, 0.92);
    context.fillStyle = "#10131a";
    context.fillText(text, 0, -9.5);
    context.restore();
  }
}
