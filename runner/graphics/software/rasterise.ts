import type { DrawState } from "../backend.ts";
import {
  ClipVolume,
  CORNER_SIZE,
  type Corner,
  integersOf,
  loadCorner,
  newCorner,
  RED,
  U,
  V,
  W,
  X,
  Y,
  Z,
} from "../clipping.ts";
import { AREA_WORDS, areasOf } from "../edges/sample-areas.ts";
import { type Geometry, meshIn, verticesOf } from "../geometry.ts";
import { drawLinesAsQuads } from "../lines.ts";
import { VERTEX_WORDS } from "../vertices.ts";
import type { FrameBuffer } from "./frame-buffer.ts";
import { Gradients } from "./gradients.ts";
import { RowPainter } from "./row-painter.ts";
import { Sampler } from "./sampler.ts";
import { scan } from "./scan.ts";
import { TexelWindow } from "./texel-window.ts";
import type { Level } from "./texture.ts";

/** Shapes are cut this many pixels from the target's centre, which keeps the arithmetic of `scan` exact. */
const GUARD_BAND = 32_768;
/** In pixels: how far a quad may be from a parallelogram, and how thin, and still be drawn in one piece. */
const SKEW = 1 / 1024;
const THINNEST = 1 / 16;

const gradients = new Gradients();
const quad = [newCorner(), newCorner(), newCorner(), newCorner()];
const firstHalf = [quad[0], quad[1], quad[2]];
const secondHalf = [quad[2], quad[3], quad[0]];

/** Whether one set of gradients serves both triangles of a quad on the screen, as it does for a sprite. */
function isOnePiece(corners: readonly Corner[]): boolean {
  const a = corners[0];
  const b = corners[1];
  const c = corners[2];
  const d = corners[3];
  if (a[W] !== b[W] || a[W] !== c[W] || a[W] !== d[W]) return false;
  if (a[Z] + c[Z] !== b[Z] + d[Z] || a[U] + c[U] !== b[U] + d[U] || a[V] + c[V] !== b[V] + d[V]) return false;
  for (let k = RED; k < CORNER_SIZE; k++) if (a[k] + c[k] !== b[k] + d[k]) return false;
  if (Math.abs(a[X] + c[X] - b[X] - d[X]) + Math.abs(a[Y] + c[Y] - b[Y] - d[Y]) > SKEW) return false;
  // Snapping must not be able to make it concave.
  const x1 = b[X] - a[X];
  const y1 = b[Y] - a[Y];
  const x2 = d[X] - a[X];
  const y2 = d[Y] - a[Y];
  return Math.abs(x1 * y2 - x2 * y1) > THINNEST * (Math.abs(x1) + Math.abs(y1) + Math.abs(x2) + Math.abs(y2));
}

/** One draw of triangles or quads. */
class Rasteriser {
  private readonly volume: ClipVolume;
  private readonly painter: RowPainter;
  private readonly window: TexelWindow | null;

  constructor(
    private readonly buffer: FrameBuffer,
    private readonly state: DrawState,
    levels: readonly Level[] | null,
  ) {
    this.volume = new ClipVolume((2 * GUARD_BAND) / state.target.width, (2 * GUARD_BAND) / state.target.height);
    const { source, sampleArea, nearest, repeat } = state;
    this.window = levels && source && sampleArea ? new TexelWindow(source, repeat, levels.length) : null;
    const sampler = levels && new Sampler(levels, nearest, repeat, gradients, this.window);
    this.painter = new RowPainter(buffer, state, sampler, gradients);
  }

  draw(geometry: Geometry): void {
    const vertices = verticesOf(geometry);
    const areas = this.window && areasOf(this.state, vertices, meshIn(geometry));
    const { primitive, matrix } = this.state;
    const ints = integersOf(vertices);
    for (let at = 0, area = 0; at < vertices.length; at += primitive * VERTEX_WORDS, area += AREA_WORDS) {
      if (areas) this.window?.moveTo(areas, area);
      let isInside = true;
      for (let k = 0; k < primitive; k++) {
        if (!loadCorner(quad[k], matrix, vertices, ints, at + k * VERTEX_WORDS)) quad[k][W] = Number.NaN;
        isInside &&= this.volume.contains(quad[k]);
      }
      if (isInside) this.drawWhole();
      else this.drawClipped();
    }
  }

  private drawWhole(): void {
    const { primitive } = this.state;
    for (let k = 0; k < primitive; k++) this.project(quad[k]);
    if (primitive === 4 && isOnePiece(quad)) {
      this.fill(quad);
      return;
    }
    this.fill(firstHalf);
    if (primitive === 4) this.fill(secondHalf);
  }

  private drawClipped(): void {
    for (const triangle of this.state.primitive === 4 ? [firstHalf, secondHalf] : [firstHalf]) {
      if (triangle.some((corner) => Number.isNaN(corner[W]))) continue;
      if (triangle.every((corner) => corner[Z] < -corner[W])) continue;
      const fan = this.volume.clip(triangle).map((corner) => this.project(corner.slice()));
      for (let k = 2; k < fan.length; k++) this.fill([fan[0], fan[k - 1], fan[k]]);
    }
  }

  /** From clip space to pixels and depth, in place. */
  private project(corner: Corner): Corner {
    const { width, height } = this.state.target;
    const inverseW = 1 / corner[W];
    // Rounding can leave a corner that was cut from huge coordinates anywhere.
    corner[X] = Math.max(-GUARD_BAND, Math.min(GUARD_BAND, (corner[X] * inverseW * width) / 2)) + width / 2;
    corner[Y] = height / 2 - Math.max(-GUARD_BAND, Math.min(GUARD_BAND, (corner[Y] * inverseW * height) / 2));
    corner[Z] = (corner[Z] * inverseW + 1) / 2;
    corner[W] = inverseW;
    return corner;
  }

  private fill(corners: readonly Corner[]): void {
    if (this.isLeftOrRightOfTarget(corners) || !gradients.fit(corners[0], corners[1], corners[2])) return;
    const { samplePlaces } = this.buffer;
    for (let sample = 0; sample < samplePlaces.length; sample++) {
      this.painter.useSample(sample);
      scan(corners, samplePlaces[sample], this.state.target, this.painter);
    }
  }

  /** Whether a shape is wholly left or right of the target. Above and below, `scan` finds no rows. */
  private isLeftOrRightOfTarget(corners: readonly Corner[]): boolean {
    const last = corners[corners.length - 1];
    return (
      Math.max(corners[0][X], corners[1][X], corners[2][X], last[X]) < 0 ||
      Math.min(corners[0][X], corners[1][X], corners[2][X], last[X]) > this.state.target.width
    );
  }
}

/** Draws into `buffer`, with `levels` as the pixels of the state's source. */
export function rasterise(
  buffer: FrameBuffer,
  state: DrawState,
  levels: readonly Level[] | null,
  geometry: Geometry,
): void {
  if (state.primitive === 2)
    drawLinesAsQuads(state, verticesOf(geometry), (asQuads, quads) => rasterise(buffer, asQuads, null, quads));
  else new Rasteriser(buffer, state, levels).draw(geometry);
}
