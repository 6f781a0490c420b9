import { LIMITS } from "../../formats/limits.ts";
import type { DrawState } from "../backend.ts";
import { Z } from "../clipping.ts";
import type { FrameBuffer } from "./frame-buffer.ts";
import type { Gradients } from "./gradients.ts";
import { type Blend, blendOf, neutralColourOf, replacesWhenOpaque, type Tint, tintOf } from "./row-operations.ts";
import { Sampler } from "./sampler.ts";
import type { Level } from "./texture.ts";

const fragments = new Int32Array(LIMITS.textureSide);
const colours = new Int32Array(LIMITS.textureSide);
/** Below this length, a loop is quicker than a call to `fill`. */
const SHORT_ROW = 32;

function fill(row: Int32Array, value: number, from: number, to: number): void {
  if (to - from >= SHORT_ROW) row.fill(value, from, to);
  else for (let at = from; at < to; at++) row[at] = value;
}

/** Takes rows of pixels through one draw's stages: texture, vertex colour, depth test and blending. */
export class RowPainter {
  private readonly pixels: Int32Array;
  private readonly depths: Float32Array | null;
  private readonly sampler: Sampler | null;
  private readonly tint: Tint;
  private readonly neutralColour: number;
  private readonly blend: Blend;
  private readonly canFill: boolean;
  private sample = 0;

  constructor(
    private readonly buffer: FrameBuffer,
    private readonly state: DrawState,
    levels: readonly Level[] | null,
    private readonly gradients: Gradients,
  ) {
    this.pixels = buffer.coloursToChange();
    this.depths = state.depthTest === "off" ? null : buffer.depthsToChange();
    this.sampler = levels && new Sampler(levels, state.nearest, state.repeat, gradients);
    this.tint = tintOf(state.blend);
    this.neutralColour = neutralColourOf(state.blend);
    this.blend = blendOf(state.blend);
    this.canFill = !this.sampler && !this.depths && replacesWhenOpaque(state.blend);
  }

  /** Chooses which sample of each pixel to paint. */
  useSample(sample: number): void {
    this.sample = sample;
  }

  paint(x: number, y: number, count: number): void {
    const { gradients, sampler } = this;
    const { isOneColour, colour } = gradients;
    const { width, height } = this.state.target;
    const at = (this.sample * height + y) * width + x;
    if (sampler) {
      sampler.sample(fragments, x, y, count);
      if (!isOneColour) {
        gradients.shade(colours, x, y, count);
        this.tint(fragments, colours, 1, count);
      } else if (colour !== this.neutralColour) {
        colours[0] = colour;
        this.tint(fragments, colours, 0, count);
      }
    } else if (!isOneColour) {
      gradients.shade(fragments, x, y, count);
    } else if (this.canFill && colour >>> 24 === 255) {
      fill(this.pixels, colour, at, at + count);
      return;
    } else {
      fill(fragments, colour, 0, count);
    }
    if (this.depths) this.testDepth(this.depths, at, x, y, count);
    this.blend(this.pixels, at, fragments, count);
  }

  /** Discards the fragments that fail. */
  private testDepth(depths: Float32Array, at: number, x: number, y: number, count: number): void {
    const { gradients } = this;
    const { depthWrite, depthTest } = this.state;
    const wantsLess = depthTest === "less";
    const place = this.buffer.samplePlaces[this.sample];
    const first = gradients.at(Z, place[0], y + place[1]);
    const step = gradients.perX[Z];
    for (let k = 0; k < count; k++) {
      const depth = Math.fround(Math.max(0, first + step * (x + k)));
      if (depth < depths[at + k] !== wantsLess) fragments[k] = 0;
      else if (depthWrite && fragments[k] >>> 24 !== 0) depths[at + k] = depth;
    }
  }
}
