import { cropImage, type RgbaImage } from "../../../runner/formats/image/rgba-image.ts";
import { contains, type Point, type Rect, spanning } from "../geometry.ts";

/** A pixel as it lies in memory, read as one number: 0xAABBGGRR. */
export type Colour = number;

export interface Brush {
  readonly shape: "pencil" | "eraser" | "fill" | "line" | "rectangle" | "block";
  readonly colour: Colour;
  /** The width of what is drawn, in pixels. */
  readonly size: number;
}

export function pixelsOf({ data }: RgbaImage): Uint32Array {
  return new Uint32Array(data.buffer, data.byteOffset, data.length / 4);
}

/** Clear pixels look alike, whatever colour they hide. */
export function seenAs(colour: Colour): Colour {
  return colour >>> 24 === 0 ? 0 : colour;
}

/** One use of a brush, from the press to the release, on a copy of the image. It replaces pixels, and blends none. */
export class Stroke {
  readonly image: RgbaImage;
  private readonly pixels: Uint32Array;
  private readonly before: Uint32Array;
  private readonly colour: Colour;
  private last: Point;

  constructor(
    original: RgbaImage,
    private readonly brush: Brush,
    private readonly start: Point,
  ) {
    this.image = cropImage(original, 0, 0, original.width, original.height);
    [this.pixels, this.before, this.last] = [pixelsOf(this.image), pixelsOf(original), start];
    this.colour = brush.shape === "eraser" ? 0 : seenAs(brush.colour);
    if (brush.shape === "fill") this.flood();
    else this.moveTo(start);
  }

  get hasChanged(): boolean {
    return this.pixels.some((pixel, index) => seenAs(pixel) !== seenAs(this.before[index]));
  }

  /** Returns the area that may have changed. */
  moveTo(point: Point): Rect {
    const { start, last } = this;
    const { shape, size } = this.brush;
    const isFreehand = shape === "pencil" || shape === "eraser";
    const { x, y, w, h } = isFreehand ? spanning(last, point) : spanning(start, last, point);
    const reach = { x: x - size, y: y - size, w: w + 2 * size, h: h + 2 * size };
    this.last = point;
    if (shape === "fill") return reach;
    if (!isFreehand) this.eachRow(reach, (from, to) => this.pixels.set(this.before.subarray(from, to), from));
    if (shape === "block") this.block(spanning(start, point));
    else if (shape === "rectangle") this.outline(spanning(start, point));
    else this.line(isFreehand ? last : start, point);
    return reach;
  }

  private eachRow({ x, y, w, h }: Rect, use: (from: number, to: number) => void): void {
    const { width, height } = this.image;
    const [left, right] = [Math.max(x, 0), Math.min(x + w, width)];
    if (left >= right) return;
    for (let row = Math.max(y, 0); row < Math.min(y + h, height); row++) use(row * width + left, row * width + right);
  }

  private block(rect: Rect): void {
    this.eachRow(rect, (from, to) => this.pixels.fill(this.colour, from, to));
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
      this.block(footprint({ x: along("x"), y: along("y") }, this.brush.size));
    }
  }

  private flood(): void {
    const { pixels, start, colour } = this;
    const { width, height } = this.image;
    if (!contains({ x: 0, y: 0, w: width, h: height }, start)) return;
    const seeds = [start.y * width + start.x];
    const target = seenAs(pixels[seeds[0]]);
    if (target === colour) return;
    const isTarget = (index: number): boolean =>
      index >= 0 && index < pixels.length && seenAs(pixels[index]) === target;
    for (let seed = seeds.pop(); seed !== undefined; seed = seeds.pop()) {
      if (!isTarget(seed)) continue;
      let [from, to] = [seed, seed + 1];
      while (from % width !== 0 && isTarget(from - 1)) from--;
      while (to % width !== 0 && isTarget(to)) to++;
      pixels.fill(colour, from, to);
      for (const offset of [-width, width]) {
        for (let index = from + offset; index < to + offset; index++) {
          if (isTarget(index) && (index === from + offset || !isTarget(index - 1))) seeds.push(index);
        }
      }
    }
  }
}

/** The pixels that a brush of this size covers. */
export function footprint({ x, y }: Point, size: number): Rect {
  const before = Math.floor((size - 1) / 2);
  return { x: x - before, y: y - before, w: size, h: size };
}
