import { writeBlock } from "./idct.ts";
import type { Component, JpegHeader } from "./segments.ts";

/** One component of an image while it is decoded. */
export class Plane {
  /** How many of the image's pixels each sample covers. */
  readonly scaleX: number;
  readonly scaleY: number;
  /** Of the samples that lie in the image. */
  readonly width: number;
  readonly height: number;
  /** In blocks, with those that only fill up a unit. */
  readonly columns: number;
  readonly rows: number;
  readonly samples: Uint8ClampedArray;
  /** Of every block in a progressive image, else of the one being read. */
  readonly coefficients: Int16Array;
  /** Those in force at its first scan. */
  quantisers: Int32Array | undefined;
  /** A mark for each coefficient whose last bit has been read. */
  readonly finished = new Uint8Array(64);

  constructor(
    readonly component: Component,
    private readonly header: JpegHeader,
  ) {
    const { components, width, height, isProgressive } = header;
    const [unitAcross, unitDown] = [components.map(({ across }) => across), components.map(({ down }) => down)].map(
      (counts) => Math.max(...counts),
    );
    [this.scaleX, this.scaleY] = [unitAcross / component.across, unitDown / component.down];
    [this.width, this.height] = [Math.ceil(width / this.scaleX), Math.ceil(height / this.scaleY)];
    this.columns = Math.ceil(width / (8 * unitAcross)) * component.across;
    this.rows = Math.ceil(height / (8 * unitDown)) * component.down;
    this.samples = new Uint8ClampedArray(this.columns * this.rows * 64);
    this.coefficients = new Int16Array(isProgressive ? this.samples.length : 64);
  }

  /** Where a block's coefficients start. */
  blockAt(column: number, row: number): number {
    return this.header.isProgressive ? (row * this.columns + column) * 64 : 0;
  }

  /** Turns a block's coefficients into samples. */
  finishBlock(column: number, row: number): void {
    const { coefficients, quantisers, samples, columns } = this;
    if (!quantisers) throw new RangeError("a component has no scan, or no table");
    writeBlock(
      coefficients,
      this.blockAt(column, row),
      quantisers,
      samples,
      row * columns * 64 + column * 8,
      columns * 8,
    );
  }

  /** One row at the image's full size. As in libjpeg, samples of half the size are blended, and others repeated. */
  fullRow(y: number, row: Uint8Array): void {
    const { samples, scaleX, scaleY, width } = this;
    const stride = this.columns * 8;
    const nearRow = Math.floor(y / scaleY);
    const near = nearRow * stride;
    const blendsX = scaleX === 2 && scaleY <= 2 && width > 2;
    const blendsY = scaleY === 2 && (blendsX || scaleX === 1);
    const far = blendsY ? Math.min(Math.max(nearRow + (y & 1 ? 1 : -1), 0), this.height - 1) * stride : near;
    if (!blendsX) {
      const bias = 1 + (y & 1);
      for (let x = 0; x < row.length; x++) {
        const at = (x / scaleX) | 0;
        row[x] = (3 * samples[near + at] + samples[far + at] + bias) >> 2;
      }
      return;
    }
    const [leftBias, rightBias] = blendsY ? [8, 7] : [4, 8];
    let current = 3 * samples[near] + samples[far];
    for (let [x, previous] = [0, current]; x < width; x++) {
      const next = x + 1 < width ? 3 * samples[near + x + 1] + samples[far + x + 1] : current;
      row[x * 2] = (3 * current + previous + leftBias) >> 4;
      row[x * 2 + 1] = (3 * current + next + rightBias) >> 4;
      previous = current;
      current = next;
    }
  }
}
