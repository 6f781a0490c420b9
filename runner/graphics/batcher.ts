import {
  BLEND_ALPHABLEND,
  BLEND_COLORADD,
  BLEND_COLORINV,
  BLEND_MULTIPLY,
  BLEND_ZWRITE,
} from "../../sdk/protocol/constants.ts";
import type { DrawState, SampleArea, Source } from "./backend.ts";
import { BATCH_VERTICES, type Primitive, VERTEX_WORDS } from "./vertices.ts";

/** The part of the drawing state that scenes, cameras and texture options set. */
export interface SceneState extends Pick<DrawState, "target" | "matrix" | "depthTest" | "nearest" | "repeat"> {
  readonly alwaysWritesDepth: boolean;
}

const COLOUR_BITS = BLEND_COLORADD | BLEND_ALPHABLEND | BLEND_COLORINV | BLEND_MULTIPLY;

/** Gathers vertices until the drawing state changes or the buffer fills, then hands them on as one draw. */
export class Batcher {
  readonly floats = new Float32Array(BATCH_VERTICES * VERTEX_WORDS);
  /** The same memory as `floats`, for colours. */
  readonly ints = new Int32Array(this.floats.buffer);
  private length = 0;
  private scene: SceneState | null = null;
  private primitive: Primitive = 4;
  private source: Source | null = null;
  private blend = 0;
  private sampleArea: SampleArea = null;
  /** What a quad that is a whole sprite may sample. This is the default. */
  readonly spriteArea: SampleArea;
  /** What primitives may sample that can be pieces of a larger shape, as those of grids and vertex arrays are. */
  readonly pieceArea: SampleArea;

  constructor(
    private readonly cleanEdges: boolean,
    private readonly draw: (state: DrawState, vertices: Float32Array) => void,
  ) {
    this.spriteArea = cleanEdges ? "own" : null;
    this.pieceArea = cleanEdges ? "connected" : null;
  }

  setScene(scene: SceneState | null): void {
    this.flush();
    this.scene = scene;
  }

  /** Makes room for whole primitives, at most BATCH_VERTICES, and returns the index at which to write them. */
  reserve(
    primitive: Primitive,
    source: Source | null,
    blend: number,
    vertices: number,
    area = this.spriteArea,
  ): number {
    const words = vertices * VERTEX_WORDS;
    const sameState = source === this.source && blend === this.blend && primitive === this.primitive;
    if (!sameState || (area !== this.sampleArea && source !== null) || this.length + words > this.floats.length) {
      this.flush();
      this.primitive = primitive;
      this.source = source;
      this.blend = blend;
      this.sampleArea = area;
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
    const state = length > 0 && this.stateFor(this.primitive, this.source, this.blend, this.sampleArea);
    if (state) this.draw(state, this.floats.subarray(0, length));
  }

  /** Null while there is no scene. */
  stateFor(primitive: Primitive, source: Source | null, blend: number, area: SampleArea): DrawState | null {
    const { scene } = this;
    const isLine = primitive === 2;
    return (
      scene && {
        target: scene.target,
        matrix: scene.matrix,
        depthTest: scene.depthTest,
        nearest: scene.nearest,
        repeat: scene.repeat,
        sampleArea: source && !isLine ? area : null,
        cleanEdges: this.cleanEdges,
        primitive,
        source: isLine ? null : source,
        blend: isLine ? BLEND_ALPHABLEND : blend & COLOUR_BITS,
        depthWrite: scene.alwaysWritesDepth || (blend & BLEND_ZWRITE) !== 0,
      }
    );
  }
}
