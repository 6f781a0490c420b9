import { LIMITS } from "../../../base/limits.ts";
import { captureState, type Memento } from "../../../base/memento.ts";
import type { Backend, DepthTest, DrawState, SampleArea, Source, Stored, Surface } from "../../../graphics/backend.ts";
import { Batcher } from "../../../graphics/batcher.ts";
import { bulkCost, samplesOf } from "../../../graphics/deferred/fill-cost.ts";
import { geometryCost } from "../../../graphics/deferred/geometry-cost.ts";
import { type Geometry, vertexCountOf } from "../../../graphics/geometry.ts";
import { IDENTITY, type Matrix, multiply } from "../../../graphics/matrix.ts";
import { premultiply } from "../../../graphics/software/pixel.ts";
import type { Primitive } from "../../../graphics/vertices.ts";
import { FatalError } from "../../fault.ts";
import type { Log } from "../system/log.ts";
import { digestOf } from "./digest.ts";

export interface Scene {
  readonly target: Surface;
  /** The screen is shown opaque, whatever alpha it is cleared to. */
  readonly isScreen: boolean;
  readonly is3D: boolean;
  readonly depthTest: DepthTest;
  readonly projection: Matrix;
}

/** What one frame drew. */
export interface DrawStats {
  drawCalls: number;
  vertices: number;
  /** Sprites count as quads. */
  quads: number;
  triangles: number;
  lines: number;
  /** A sum over the vertices' places and colours, whatever their batching; 0 unless asked for. */
  digest: number;
}

/** In drawn pixels, for each pixel. All the targets that the budget can hold still fit in one frame. */
const NEW_SURFACE_COST = 4;
const COUNTERS = { 2: "lines", 3: "triangles", 4: "quads" } as const;

function noStats(): DrawStats {
  return { drawCalls: 0, vertices: 0, quads: 0, triangles: 0, lines: 0, digest: 0 };
}

/** The open scene, its camera and the texture options, and the way from the batcher to the back end. */
export class Painter {
  state = { repeat: false, nearest: false };
  stats: DrawStats = noStats();
  /** Anything that draws calls `canDraw` first, then reserves room here. */
  readonly batcher: Batcher;
  private scene: Scene | null = null;
  private view: Matrix = IDENTITY;
  private wantsDigest = false;
  /** In this frame so far. */
  pixelsCovered = 0;
  /** Hears of all that goes to the back end. */
  observer: Pick<Backend, "clear" | "draw"> | undefined;

  constructor(
    readonly backend: Backend,
    private readonly log: Log,
    readonly cleanEdges: boolean,
  ) {
    this.batcher = new Batcher(cleanEdges, (state, vertices) => this.draw(state, vertices));
  }

  get target(): Surface | undefined {
    return this.scene?.target;
  }

  /** From the cart's coordinates to clip space, while a scene is open. */
  get matrix(): Matrix | null {
    return this.scene && multiply(this.scene.projection, this.view);
  }

  canDraw(): boolean {
    if (!this.scene)
      this.log.warnOnce("Drawing outside smRenderBegin2D or smRenderBegin3D and smRenderEnd does nothing");
    return this.scene !== null;
  }

  begin(scene: Scene): boolean {
    if (this.scene) {
      this.log.warnOnce("A scene is already open. Call smRenderEnd before beginning another");
      return false;
    }
    this.scene = scene;
    this.setView(IDENTITY);
    return true;
  }

  end(): boolean {
    const wasOpen = this.scene !== null;
    this.scene = null;
    this.updateBatcher();
    return wasOpen;
  }

  setView(view: Matrix): void {
    this.view = view;
    this.updateBatcher();
  }

  multiplyView(matrix: ArrayLike<number>): void {
    this.setView(multiply(this.view, matrix));
  }

  setTextureOptions(repeat: boolean, nearest: boolean): void {
    if (repeat === this.state.repeat && nearest === this.state.nearest) return;
    this.state = { repeat, nearest };
    this.updateBatcher();
  }

  clear(colour: number | null, clearsDepth: boolean): void {
    if (!this.scene) return;
    this.batcher.flush();
    this.chargePixels(bulkCost(this.scene.target));
    const stored = colour !== null && this.cleanEdges && !this.scene.isScreen ? premultiply(colour) >>> 0 : colour;
    const depth = clearsDepth ? Number(this.scene.is3D) : null;
    this.observer?.clear(this.scene.target, stored, depth);
    this.backend.clear(this.scene.target, stored, depth);
  }

  /** The state for a `draw` that bypasses the batcher, whose waiting vertices go first. `model` places the geometry. */
  stateFor(
    primitive: Primitive,
    source: Source | null,
    blend: number,
    model: ArrayLike<number>,
    area: SampleArea = this.batcher.spriteArea,
  ): DrawState | null {
    const { batcher, matrix } = this;
    batcher.flush();
    const state = batcher.stateFor(primitive, source, blend, area);
    return state && matrix && { ...state, matrix: new Float32Array(multiply(matrix, model)) };
  }

  draw(state: DrawState, geometry: Geometry): void {
    if (state.source === state.target) {
      this.log.warnOnce("A target's texture cannot be drawn on that same target. Draw through a second target");
      return;
    }
    this.count(state, geometry);
    const cost = geometryCost(state, geometry);
    this.chargePixels(cost);
    this.observer?.draw(state, geometry);
    this.backend.draw(state, geometry, cost);
  }

  /** Making a surface costs the GPU far more than the cart, so it counts towards the limit on pixels. */
  countNewSurface(surface: Surface): void {
    this.chargePixels(surface.width * surface.height * samplesOf(surface) * NEW_SURFACE_COST);
  }

  /** Drops a picture, surface or mesh from the back end, once the draws that use it have gone out. */
  release(stored: Stored): void {
    this.batcher.flush();
    this.backend.release(stored);
  }

  resetStats(wantsDigest: boolean): void {
    this.stats = noStats();
    this.wantsDigest = wantsDigest;
    this.pixelsCovered = 0;
  }

  capture(): Memento {
    const options = captureState(this);
    const stats = { ...this.stats };
    return {
      holds: [],
      restore: (): void => {
        options.restore();
        this.stats = { ...stats };
      },
    };
  }

  /** Drops what a failed frame left half done. */
  abandonScene(): void {
    this.batcher.discard();
    this.end();
  }

  private updateBatcher(): void {
    const { scene } = this;
    this.batcher.setScene(
      scene && {
        repeat: this.state.repeat,
        nearest: this.state.nearest,
        target: scene.target,
        depthTest: scene.depthTest,
        alwaysWritesDepth: scene.is3D,
        matrix: new Float32Array(multiply(scene.projection, this.view)),
      },
    );
  }

  /** Refuses work before it starts, as no watchdog can stop a GPU. */
  private chargePixels(pixels: number): void {
    this.pixelsCovered += pixels;
    if (this.pixelsCovered <= LIMITS.pixelsPerFrame) return;
    throw new FatalError("limit", `The cart draws too much: one frame may cover ${LIMITS.pixelsPerFrame} pixels`);
  }

  private count(state: DrawState, geometry: Geometry): void {
    const { stats } = this;
    const count = vertexCountOf(geometry);
    stats.drawCalls++;
    stats.vertices += count;
    stats[COUNTERS[state.primitive]] += count / state.primitive;
    if (stats.vertices > LIMITS.verticesPerFrame || stats.drawCalls > LIMITS.drawCallsPerFrame) {
      const limits = `${LIMITS.verticesPerFrame} vertices and ${LIMITS.drawCallsPerFrame} draw calls`;
      throw new FatalError("limit", `The cart draws too much: the limits for one frame are ${limits}`);
    }
    if (this.wantsDigest) stats.digest = (stats.digest + digestOf(state, geometry)) >>> 0;
  }
}
