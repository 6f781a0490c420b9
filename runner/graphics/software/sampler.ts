import { LIMITS } from "../../base/limits.ts";
import { U, V, W } from "../clipping.ts";
import type { Gradients } from "./gradients.ts";
import { mix } from "./pixel.ts";
import type { TexelRange, TexelWindow } from "./texel-window.ts";
import { type Level, LINEAR_OFFSET, linearTexel, NEAREST_OFFSET, nearestTexel, placeOf, TEXEL } from "./texture.ts";

/** Stepped places keep this many more bits than a level's own. */
const FINE_BITS = 8;
const FINE = 1 << FINE_BITS;
const FINE_TEXEL = TEXEL * FINE;
const STEP_RANGE = 2 ** 30;
/** A run is stepped in pieces, so that the error of a rounded step stays under one part of a texel. */
const PIECE = 256;

const coarser = new Int32Array(LIMITS.textureSide);

/** Within 0.01, for 1 <= x < 2 ** 31. Math.log2 differs between JavaScript engines. */
function roughLog2(x: number): number {
  const whole = 31 - Math.clz32(x);
  const rest = x / (1 << whole) - 1;
  return whole + rest * (1.3466 - 0.3466 * rest);
}

/** A texture coordinate, kept between the centres of the first and last texels of a range. */
function within(coordinate: number, range: TexelRange, level: number, size: number): number {
  return Math.min(Math.max(coordinate, (range.first(level) + 0.5) / size), (range.last(level) + 0.5) / size);
}

/** Reads rows of texels for the triangle that `gradients` describes. */
export class Sampler {
  constructor(
    private readonly levels: readonly Level[],
    private readonly nearest: boolean,
    private readonly repeat: boolean,
    private readonly gradients: Gradients,
    private readonly window: TexelWindow | null,
  ) {}

  /** Writes the texels for `count` pixels of a row. */
  sample(out: Int32Array, x: number, y: number, count: number): void {
    if (this.gradients.hasPerspective) {
      this.sampleInPerspective(out, x, y, count);
      return;
    }
    const detail = this.detailAt(0, 0, 1);
    const level = detail >> 8;
    const weight = detail & 255;
    this.sampleLevel(level, out, x, y, count);
    if (weight === 0) return;
    this.sampleLevel(level + 1, coarser, x, y, count);
    for (let k = 0; k < count; k++) out[k] = mix(out[k], coarser[k], weight);
  }

  private sampleLevel(index: number, out: Int32Array, x: number, y: number, count: number): void {
    const { gradients, window } = this;
    const level = this.levels[index];
    const offset = (this.nearest ? NEAREST_OFFSET : LINEAR_OFFSET) * FINE;
    const scaleS = level.width * FINE_TEXEL;
    const scaleT = level.height * FINE_TEXEL;
    const perS = gradients.perX[U] * scaleS;
    const perT = gradients.perX[V] * scaleT;
    const s = gradients.at(U, x, y) * scaleS + offset;
    const t = gradients.at(V, x, y) * scaleT + offset;
    if (!(Math.abs(s) + Math.abs(t) + (Math.abs(perS) + Math.abs(perT)) * count < STEP_RANGE)) {
      for (let k = 0; k < count; k++)
        out[k] = this.texelAt(index, gradients.at(U, x + k, y), gradients.at(V, x + k, y));
      return;
    }
    const stepS = Math.floor(perS + 0.5) | 0;
    const stepT = Math.floor(perT + 0.5) | 0;
    for (let from = 0; from < count; from += PIECE) {
      const to = Math.min(count, from + PIECE);
      const startS = (s + perS * from) | 0;
      const startT = (t + perT * from) | 0;
      if (window) this.stepWithin(window, index, out, from, to, startS, startT, stepS, stepT);
      else this.step(level, out, from, to, startS, startT, stepS, stepT);
    }
  }

  /** Only the ends of a run can leave the window, or else all of it. The pixels between them need no test. */
  private stepWithin(
    { columns, rows }: TexelWindow,
    index: number,
    out: Int32Array,
    from: number,
    to: number,
    s: number,
    t: number,
    ds: number,
    dt: number,
  ): void {
    const { nearest, repeat } = this;
    const level = this.levels[index];
    const pastLast = nearest ? TEXEL - 1 : 0;
    const left = columns.first(index) * TEXEL;
    const right = columns.last(index) * TEXEL + pastLast;
    const top = rows.first(index) * TEXEL;
    const bottom = rows.last(index) * TEXEL + pastLast;
    let first = from;
    let end = to;
    for (let isAtStart = true; first < end; ) {
      const k = isAtStart ? first : end - 1;
      const across = (s + ds * (k - from)) >> FINE_BITS;
      const down = (t + dt * (k - from)) >> FINE_BITS;
      const keptAcross = Math.min(Math.max(across, left), right);
      const keptDown = Math.min(Math.max(down, top), bottom);
      if (keptAcross === across && keptDown === down) {
        if (!isAtStart) break;
        isAtStart = false;
        continue;
      }
      out[k] = nearest
        ? nearestTexel(level, keptAcross, keptDown, repeat)
        : linearTexel(level, keptAcross, keptDown, repeat);
      if (isAtStart) first++;
      else end--;
    }
    this.step(level, out, first, end, (s + ds * (first - from)) | 0, (t + dt * (first - from)) | 0, ds, dt);
  }

  private step(
    level: Level,
    out: Int32Array,
    from: number,
    to: number,
    s: number,
    t: number,
    ds: number,
    dt: number,
  ): void {
    const isOnTexels = ((s | t) & (FINE_TEXEL - FINE)) === 0 && ((ds | dt) & (FINE_TEXEL - 1)) === 0;
    if (this.nearest || isOnTexels) this.stepNearest(level, out, from, to, s, t, ds, dt);
    else this.stepLinear(level, out, from, to, s, t, ds, dt);
  }

  private stepNearest(
    level: Level,
    out: Int32Array,
    from: number,
    to: number,
    s: number,
    t: number,
    ds: number,
    dt: number,
  ): void {
    const { repeat } = this;
    const { width, height, texels } = level;
    for (let k = from; k < to; k++, s = (s + ds) | 0, t = (t + dt) | 0) {
      const column = s >>> 16;
      const row = t >>> 16;
      out[k] =
        column < width && row < height
          ? texels[row * width + column]
          : nearestTexel(level, s >> FINE_BITS, t >> FINE_BITS, repeat);
    }
  }

  private stepLinear(
    level: Level,
    out: Int32Array,
    from: number,
    to: number,
    s: number,
    t: number,
    ds: number,
    dt: number,
  ): void {
    const { repeat } = this;
    const { width, height, texels } = level;
    for (let k = from; k < to; k++, s = (s + ds) | 0, t = (t + dt) | 0) {
      const column = s >>> 16;
      const row = t >>> 16;
      if (column >= width - 1 || row >= height - 1) {
        out[k] = linearTexel(level, s >> FINE_BITS, t >> FINE_BITS, repeat);
        continue;
      }
      const at = row * width + column;
      const a = texels[at];
      const b = texels[at + 1];
      const c = texels[at + width];
      const d = texels[at + width + 1];
      if (((a ^ b) | (a ^ c) | (a ^ d)) === 0) {
        out[k] = a;
        continue;
      }
      const across = (s >> FINE_BITS) & 255;
      out[k] = mix(mix(a, b, across), mix(c, d, across), (t >> FINE_BITS) & 255);
    }
  }

  private sampleInPerspective(out: Int32Array, x: number, y: number, count: number): void {
    const { gradients, levels } = this;
    const { perX } = gradients;
    const firstW = gradients.at(W, x, y);
    const firstU = gradients.at(U, x, y);
    const firstV = gradients.at(V, x, y);
    for (let k = 0; k < count; k++) {
      const w = 1 / (firstW + perX[W] * k);
      const u = (firstU + perX[U] * k) * w;
      const v = (firstV + perX[V] * k) * w;
      const detail = levels.length > 1 ? this.detailAt(u, v, w) : 0;
      const level = detail >> 8;
      const weight = detail & 255;
      const texel = this.texelAt(level, u, v);
      out[k] = weight > 0 ? mix(texel, this.texelAt(level + 1, u, v), weight) : texel;
    }
  }

  private texelAt(index: number, u: number, v: number): number {
    const { repeat, nearest, window } = this;
    const level = this.levels[index];
    const offset = nearest ? NEAREST_OFFSET : LINEAR_OFFSET;
    const s = placeOf(window ? within(u, window.columns, index, level.width) : u, level.width, repeat, offset);
    const t = placeOf(window ? within(v, window.rows, index, level.height) : v, level.height, repeat, offset);
    return nearest ? nearestTexel(level, s, t, repeat) : linearTexel(level, s, t, repeat);
  }

  /** The mipmap level, in 256ths, at which a texel is as large as a pixel. */
  private detailAt(u: number, v: number, w: number): number {
    const coarsest = this.window ? this.window.coarsestLevel : this.levels.length - 1;
    if (coarsest === 0) return 0;
    const { perX, perY } = this.gradients;
    const { width, height } = this.levels[0];
    const sPerX = (perX[U] - u * perX[W]) * width;
    const tPerX = (perX[V] - v * perX[W]) * height;
    const sPerY = (perY[U] - u * perY[W]) * width;
    const tPerY = (perY[V] - v * perY[W]) * height;
    const squared = Math.max(sPerX * sPerX + tPerX * tPerX, sPerY * sPerY + tPerY * tPerY) * w * w;
    const detail = squared > 1 ? (Math.min(coarsest, roughLog2(Math.min(squared, STEP_RANGE)) / 2) * 256) | 0 : 0;
    return this.nearest ? (detail + 128) & ~255 : detail;
  }
}
