import { encodePng } from "../../../runner/formats/image/encode.ts";
import { blankImage, type RgbaImage } from "../../../runner/formats/image/rgba-image.ts";
import { clamp01, type Paint } from "./paint.ts";
import type { Point, Shape } from "./shapes.ts";

/** A picture to paint on. It starts transparent, and each call paints over the earlier ones. */
export class Canvas {
  /** Premultiplied red, green, blue and alpha, from 0 to 1. */
  private readonly pixels: Float32Array;

  /** Shapes and paints are measured from `origin`. */
  constructor(
    readonly width: number,
    readonly height: number,
    private readonly origin: Point = [0, 0],
  ) {
    this.pixels = new Float32Array(width * height * 4);
  }

  /** A canvas whose middle is (0, 0). */
  static centred(width: number, height: number = width): Canvas {
    return new Canvas(width, height, [width / 2, height / 2]);
  }

  /** One pixel, or `zoom` x `zoom` of them, for each character. Those that the palette lacks are transparent. */
  static pixelArt(rows: readonly string[], palette: Readonly<Record<string, number>>, zoom = 1): Canvas {
    const canvas = new Canvas(Math.max(...rows.map((row) => row.length)) * zoom, rows.length * zoom);
    return canvas.wash((x, y) => palette[rows[Math.floor(y / zoom)][Math.floor(x / zoom)]] ?? 0);
  }

  /** Paints every pixel. */
  wash(paint: Paint): this {
    return this.cover(paint, () => 1);
  }

  /** The edge fades over `softness` pixels: 1 is anti-aliased, and 0 is hard. */
  fill(shape: Shape, paint: Paint, softness = 1): this {
    return this.cover(paint, (x, y) => clamp01(0.5 - shape(x, y) / (softness || Number.EPSILON)));
  }

  /** Fills the shape, and a halo that dies away `reach` pixels outside it. */
  glow(shape: Shape, paint: Paint, reach: number): this {
    return this.cover(paint, (x, y) => clamp01(1 - shape(x, y) / reach) ** 2.5);
  }

  /** Paints another canvas with its top left at a whole pixel, counted from this one's top left. */
  draw(other: Canvas, left = 0, top = 0): this {
    for (let y = Math.max(0, -top); y < Math.min(other.height, this.height - top); y++) {
      for (let x = Math.max(0, -left); x < Math.min(other.width, this.width - left); x++) {
        const from = (y * other.width + x) * 4;
        this.over((top + y) * this.width + left + x, other.pixels.subarray(from, from + 4));
      }
    }
    return this;
  }

  image(): RgbaImage {
    const image = blankImage(this.width, this.height);
    for (let pixel = 0; pixel < this.width * this.height; pixel++) {
      const from = this.colourSource(pixel) * 4;
      const alpha = this.pixels[from + 3];
      if (alpha === 0) continue;
      for (let part = 0; part < 3; part++)
        image.data[pixel * 4 + part] = Math.round((this.pixels[from + part] / alpha) * 255);
      image.data[pixel * 4 + 3] = Math.round(this.pixels[pixel * 4 + 3] * 255);
    }
    return image;
  }

  png(): Uint8Array {
    return encodePng(this.image());
  }

  /** A transparent pixel takes a neighbour's colour, or filtering would give edges a dark fringe. */
  private colourSource(pixel: number): number {
    const candidates = [pixel, pixel - 1, pixel + 1, pixel - this.width, pixel + this.width];
    return candidates.find((candidate) => this.pixels[candidate * 4 + 3] > 0) ?? pixel;
  }

  private cover(paint: Paint, coverage: (x: number, y: number) => number): this {
    for (let pixel = 0; pixel < this.width * this.height; pixel++) {
      const x = (pixel % this.width) + 0.5 - this.origin[0];
      const y = Math.floor(pixel / this.width) + 0.5 - this.origin[1];
      const share = coverage(x, y);
      if (share <= 0) continue;
      const colour = typeof paint === "number" ? paint : paint(x, y);
      const alpha = (share * (colour >>> 24)) / 255;
      this.over(pixel, [...[16, 8, 0].map((shift) => (((colour >>> shift) & 255) / 255) * alpha), alpha]);
    }
    return this;
  }

  private over(pixel: number, colour: ArrayLike<number>): void {
    for (let part = 0, at = pixel * 4; part < 4; part++, at++) {
      this.pixels[at] = colour[part] + this.pixels[at] * (1 - colour[3]);
    }
  }
}
