import { LIMITS } from "../../base/limits.ts";
import { type Blending, blendingOf, type DrawState } from "../backend.ts";
import { Z } from "../clipping.ts";
import type { FrameBuffer } from "./frame-buffer.ts";
import type { Gradients } from "./gradients.ts";
import { premultipliedOperationsOf, premultiplyRow } from "./premultiplied-rows.ts";
import { fillRow, type RowOperations, straightOperationsOf } from "./row-operations.ts";
import type { Sampler } from "./sampler.ts";

const fragments = new Int32Array(LIMITS.textureSide);
const colours = new Int32Array(LIMITS.textureSide);

/** Takes rows of pixels through one draw's stages: texture, vertex colour, depth test and blending. */
export class RowPainter {
  private readonly pixels: Int32Array;
  private readonly depths: Float32Array | null;
  private readonly operations: RowOperations;
  private readonly blending: Blending;
  private sample = 0;

  constructor(
    private readonly buffer: FrameBuffer,
    private readonly state: DrawState,
    private readonly sampler: Sampler | null,
    private readonly gradients: Gradients,
  ) {
    this.pixels = buffer.coloursToChange();
    this.depths = state.depthTest === "off" ? null : buffer.depthsToChange();
    this.operations = state.cleanEdges ? premultipliedOperationsOf(state.blend) : straightOperationsOf(state.blend);
    this.blending = blendingOf(state.blend);
  }

  /** Chooses which sample of each pixel to paint. */
  useSample(sample: number): void {
    this.sample = sample;
  }

  paint(x: number, y: number, count: number): void {
    const { gradients, sampler, operations } = this;
    const { width, height } = this.state.target;
    const at = (this.sample * height + y) * width + x;
    const { isEvenAcross } = gradients;
    const colour = gradients.colourOfRow(y);
    if (sampler) {
      sampler.sample(fragments, x, y, count);
      if (!isEvenAcross) {
        gradients.shade(colours, x, y, count);
        operations.tint(fragments, colours, 1, count);
      } else if (colour !== operations.neutralColour) {
        colours[0] = colour;
        operations.tint(fragments, colours, 0, count);
      }
    } else if (!isEvenAcross) {
      gradients.shade(fragments, x, y, count);
    } else if (this.depths) {
      fillRow(fragments, colour, 0, count);
    } else {
      operations.blendOneColour(this.pixels, at, at + count, colour, this.blending);
      return;
    }
    if (!sampler && this.state.cleanEdges) premultiplyRow(fragments, count);
    if (this.depths) this.testDepth(this.depths, at, x, y, count);
    operations.blend(this.pixels, at, fragments, count);
  }

  /** Discards the fragments that fail. */
  private testDepth(depths: Float32Array, at: number, x: number, y: number, count: number): void {
    const { gradients } = this;
    const { depthWrite, depthTest } = this.state;
    const { visibleBits } = this.operations;
    const wantsLess = depthTest === "less";
    const place = this.buffer.samplePlaces[this.sample];
    const first = gradients.at(Z, place[0], y + place[1]);
    const step = gradients.perX[Z];
    for (let k = 0; k < count; k++) {
      const depth = Math.fround(Math.max(0, first + step * (x + k)));
      if (depth < depths[at + k] !== wantsLess) fragments[k] = 0;
      else if (depthWrite && (fragments[k] & visibleBits) !== 0) depths[at + k] = depth;
    }
  }
}
