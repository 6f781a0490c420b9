import { BLEND_ALPHABLEND, BLEND_COLORADD, BLEND_COLORINV, BLEND_ZWRITE } from "../../sdk/protocol/constants.ts";
import { BATCH_VERTICES, type DrawState, type Primitive, type Source, VERTEX_WORDS } from "./backend.ts";

/** The part of the drawing state that scenes, cameras and texture options set. */
export interface Stage extends Pick<DrawState, "target" | "matrix" | "depthTest" | "nearest" | "repeat"> {
  readonly alwaysWritesDepth: boolean;
}

const COLOUR_BITS = BLEND_COLORADD | BLEND_ALPHABLEND | BLEND_COLORINV;

/** Gathers vertices until the drawing state changes or the buffer fills, then hands them on as one draw. */
export class Batcher {
  readonly floats = new Float32Array(BATCH_VERTICES * VERTEX_WORDS);
  /** The same memory as `floats`, for colours. */
  readonly ints = new Int32Array(this.floats.buffer);
  private length = 0;
  private stage: Stage | null = null;
  private primitive: Primitive = 4;
  private source: Source | null = null;
  private blend = 0;

  constructor(private readonly draw: (state: DrawState, vertices: Float32Array) => void) {}

  setStage(stage: Stage | null): void {
    this.flush();
    this.stage = stage;
  }

  /** Makes room for whole primitives, at most BATCH_VERTICES, and returns the index at which to write them. */
  reserve(primitive: Primitive, source: Source | null, blend: number, vertices: number): number {
    const words = vertices * VERTEX_WORDS;
    const sameState = source === this.source && blend === this.blend && primitive === this.primitive;
    if (!sameState || this.length + words > this.floats.length) {
      this.flush();
      this.primitive = primitive;
      this.source = source;
      this.blend = blend;
    }
    const at = this.length;
    this.length += words;
    return at;
  }

  /** Writes one vertex in reserved room, and returns the index of the next. */
  vertex(at: number, x: number, y: number, z: number, u: number, v: number, colour: number): number {
    const { floats } = this;
    floats[at] = x;
    floats[at + 1] = y;
    floats[at + 2] = z;
    floats[at + 3] = u;
    floats[at + 4] = v;
    this.ints[at + 5] = colour;
    return at + VERTEX_WORDS;
  }

  discard(): void {
    this.length = 0;
  }

  flush(): void {
    const { length } = this;
    this.length = 0;
    const state = length > 0 && this.stateFor(this.primitive, this.source, this.blend);
    if (state) this.draw(state, this.floats.subarray(0, length));
  }

  /** Null while there is no stage. */
  stateFor(primitive: Primitive, source: Source | null, blend: number): DrawState | null {
    const { stage } = this;
    const isLine = primitive === 2;
    return (
      stage && {
        target: stage.target,
        matrix: stage.matrix,
        depthTest: stage.depthTest,
        nearest: stage.nearest,
        repeat: stage.repeat,
        primitive,
        source: isLine ? null : source,
        blend: isLine ? BLEND_ALPHABLEND : blend & COLOUR_BITS,
        depthWrite: stage.alwaysWritesDepth || (blend & BLEND_ZWRITE) !== 0,
      }
    );
  }
}
