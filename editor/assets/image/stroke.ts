import { cropImage, type RgbaImage } from "../../../runner/formats/image/rgba-image.ts";
import { contains, type Point, type Rect, spanning } from "../geometry.ts";
import { areaOf, around, type Colour, overlap, pixelsOf, seenAs } from "./pixels.ts";

/** Repeats what is drawn on the other side of an area's middle. */
export interface Mirror {
  readonly area: Rect;
  readonly across: boolean;
  readonly down: boolean;
}

export interface Brush {
  readonly shape: "pencil" | "eraser" | "fill" | "line" | "rectangle" | "block";
  readonly colour: Colour;
  /** The width of what is drawn, in pixels. */
  readonly size: number;
  readonly isRound?: boolean;
  readonly mirror?: Mirror;
  /** Nothing outside this is painted. */
  readonly within?: Rect;
}

/** A rectangle, and then its mirror images. */
export function reflections(rect: Rect, mirror: Mirror | undefined): Rect[] {
  if (!mirror) return [rect];
  const { area, across, down } = mirror;
  const xs = across ? [rect.x, 2 * area.x + area.w - rect.x - rect.w] : [rect.x];
  const ys = down ? [rect.y, 2 * area.y + area.h - rect.y - rect.h] : [rect.y];
  return ys.flatMap((y) => xs.map((x) => ({ ...rect, x, y })));
}

/** The pixels that a square brush of this size covers. */
export function footprint({ x, y }: Point, size: number): Rect {
  const before = Math.floor((size - 1) / 2);
  return { x: x - before, y: y - before, w: size, h: size };
}

/** The rows of a round brush, within its square. The radius is a little short, which makes a cross of size 3. */
function discRows(size: number): Rect[] {
  return Array.from({ length: size }, (_, y) => {
    const half = Math.sqrt((size / 2 - 0.1) ** 2 - (y + 0.5 - size / 2) ** 2);
    const x = Math.ceil(size / 2 - half - 0.5);
    return { x, y, w: size - 2 * x, h: 1 };
  });
}

/** One use of a brush, from the press to the release, on a copy of the image. It replaces pixels, and blends none. */
export class Stroke {
  readonly image: RgbaImage;
  private readonly pixels: Uint32Array;
  private readonly before: Uint32Array;
  private readonly colour: Colour;
  private readonly bounds: Rect;
  private readonly tip: readonly Rect[];
  private last: Point;

  constructor(
    original: RgbaImage,
    private readonly brush: Brush,
    private readonly start: Point,
  ) {
    const { shape, size, isRound, mirror, within = areaOf(original) } = brush;
    this.image = cropImage(original, 0, 0, original.width, original.height);
    [this.pixels, this.before, this.last] = [pixelsOf(this.image), pixelsOf(original), start];
    this.colour = shape === "eraser" ? 0 : seenAs(brush.colour);
    this.bounds = overlap(within, areaOf(original));
    this.tip = isRound ? discRows(size) : [{ x: 0, y: 0, w: size, h: size }];
    if (shape === "fill") for (const seed of reflections(footprint(start, 1), mirror)) this.flood(seed);
    else this.moveTo(start);
  }

  /** Returns the area that may have changed. */
  moveTo(point: Point): Rect {
    const { start, last } = this;
    const { shape, size, mirror } = this.brush;
    const isFreehand = shape === "pencil" || shape === "eraser";
    const { x, y, w, h } = isFreehand ? spanning(last, point) : spanning(start, last, point);
    const reach = around(...reflections({ x: x - size, y: y - size, w: w + 2 * size, h: h + 2 * size }, mirror));
    this.last = point;
    if (shape === "fill") return reach;
    if (!isFreehand) this.eachRow(reach, (from, to) => this.pixels.set(this.before.subarray(from, to), from));
    if (shape === "block") this.block(spanning(start, point));
    else if (shape === "rectangle") this.outline(spanning(start, point));
    else this.line(isFreehand ? last : start, point);
    return reach;
  }

  private eachRow(rect: Rect, use: (from: number, to: number) => void): void {
    const { width } = this.image;
    const { x, y, w, h } = overlap(rect, this.bounds);
    for (let row = y; row < y + h; row++) use(row * width + x, row * width + x + w);
  }

  private block(rect: Rect): void {
    for (const each of reflections(rect, this.brush.mirror)) {
      this.eachRow(each, (from, to) => this.pixels.fill(this.colour, from, to));
    }
  }

  private outline({ x, y, w, h }: Rect): void {
    const [across, down] = [Math.min(this.brush.size, w), Math.min(this.brush.size, h)];
    for (const top of [y, y + h - down]) this.block({ x, y: top, w, h: down });
    for (const left of [x, x + w - across]) this.block({ x: left, y, w: across, h });
  }

  private line(from: Point, to: Point): void {
    const steps = Math.max(Math.abs(to.x - from.x), Math.abs(to.y - from.y), 1);
    for (let step = 0; step <= steps; step++) {
      const along = (axis: "x" | "y"): number => Math.round(from[axis] + ((to[axis] - from[axis]) * step) / steps);
      const { x, y } = footprint({ x: along("x"), y: along("y") }, this.brush.size);
      for (const part of this.tip) this.block({ ...part, x: x + part.x, y: y + part.y });
    }
  }

  private flood(start: Point): void {
    const { pixels, colour, bounds } = this;
    const { width } = this.image;
    if (!contains(bounds, start)) return;
    const seeds = [start.y * width + start.x];
    const target = seenAs(pixels[seeds[0]]);
    if (target === colour) return;
    const [top, bottom] = [bounds.y * width, (bounds.y + bounds.h) * width];
    const isTarget = (index: number): boolean => index >= top && index < bottom && seenAs(pixels[index]) === target;
    for (let seed = seeds.pop(); seed !== undefined; seed = seeds.pop()) {
      if (!isTarget(seed)) continue;
      const left = seed - (seed % width) + bounds.x;
      let [from, to] = [seed, seed + 1];
      while (from > left && isTarget(from - 1)) from--;
      while (to < left + bounds.w && isTarget(to)) to++;
      pixels.fill(colour, from, to);
      for (const offset of [-width, width]) {
        for (let index = from + offset; index < to + offset; index++) {
          if (isTarget(index) && (index === from + offset || !isTarget(index - 1))) seeds.push(index);
        }
      }
    }
  }
}
