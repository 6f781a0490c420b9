import { blankImage, flipImage, type RgbaImage } from "../../formats/image/rgba-image.ts";
import type { Display, DrawState, SavedSurface, Source, Stored, Surface } from "../backend.ts";
import { type Geometry, verticesOf } from "../geometry.ts";
import { drawLinesAsQuads } from "../lines.ts";
import { stretchImage } from "../resize.ts";
import { GpuPictures } from "./gpu-pictures.ts";
import { GpuSurface } from "./gpu-surface.ts";
import { Pipeline } from "./pipeline.ts";
import { BLANK, type SurfaceCopy } from "./readback.ts";

type Canvas = OffscreenCanvas | HTMLCanvasElement;

const ATTRIBUTES: WebGLContextAttributes = {
  alpha: false,
  antialias: false,
  depth: false,
  powerPreference: "high-performance",
};

export function webGlContextOf(canvas: Canvas): WebGL2RenderingContext | null {
  const gl = canvas.getContext("webgl2", ATTRIBUTES);
  return gl && "texStorage2D" in gl ? gl : null;
}

/** Everything that goes when a context is lost. */
class Gpu {
  readonly pipeline: Pipeline;
  readonly pictures: GpuPictures;
  readonly surfaces = new Map<Surface, GpuSurface>();

  constructor(gl: WebGL2RenderingContext) {
    this.pipeline = Pipeline.of(gl);
    this.pictures = new GpuPictures(this.pipeline);
  }
}

/** Draws with WebGL2. While the context is lost it draws nothing; then surfaces come back as they were last read. */
export class WebGlBackend implements Display {
  readonly name: string = "WebGL2";
  private gpu: Gpu | null;
  /** What each surface's storage starts from whenever it has to be made. */
  private readonly copies = new Map<Surface, SurfaceCopy>();
  private readonly listening = new AbortController();
  private shown: Surface | null = null;
  private enlargement = 1;

  /** Null if the canvas cannot give a WebGL2 context. */
  static create(canvas: Canvas): WebGlBackend | null {
    const gl = webGlContextOf(canvas);
    return gl && new WebGlBackend(gl);
  }

  constructor(private readonly gl: WebGL2RenderingContext) {
    const { signal } = this.listening;
    this.gpu = gl.isContextLost() ? null : new Gpu(gl);
    gl.canvas.addEventListener("webglcontextlost", (event) => this.onLost(event), { signal });
    gl.canvas.addEventListener("webglcontextrestored", () => this.onRestored(), { signal });
  }

  clear(target: Surface, colour: number | null, depth: number | null): void {
    if (this.gpu) this.storageOf(this.gpu, target).clear(colour, depth);
  }

  draw(state: DrawState, geometry: Geometry): void {
    const { gpu } = this;
    if (!gpu) return;
    if (state.primitive === 2) {
      drawLinesAsQuads(state, verticesOf(geometry), (asQuads, quads) => this.draw(asQuads, quads));
      return;
    }
    const texture = state.source && this.textureOf(gpu, state.source, state.cleanEdges);
    this.storageOf(gpu, state.target).bindToChange();
    gpu.pipeline.draw(state, texture, geometry);
  }

  endFrame(): void {
    this.gpu?.pictures.endFrame();
    for (const storage of this.gpu?.surfaces.values() ?? []) storage.readback?.poll();
  }

  setEnlargement(factor: number): void {
    this.enlargement = factor;
  }

  present(screen: Surface): void {
    const { gpu } = this;
    const { canvas } = this.gl;
    this.shown = screen;
    if (!gpu) return;
    const enlarged = { width: screen.width * this.enlargement, height: screen.height * this.enlargement };
    const { width, height } = gpu.pipeline.fit(enlarged);
    if (canvas.width !== width) canvas.width = width;
    if (canvas.height !== height) canvas.height = height;
    const texture = this.storageOf(gpu, screen).resolvedTexture();
    gpu.pipeline.bindFramebuffer(null, { width, height });
    gpu.pipeline.copy(texture);
  }

  read(surface: Surface): RgbaImage {
    const pixels = this.copyOf(surface).pixels();
    const { width, height } = surface;
    return pixels ? stretchImage(flipImage(pixels), width, height) : blankImage(width, height);
  }

  save(surface: Surface): SavedSurface {
    const copy = this.copyOf(surface, this.copies.get(surface));
    return {
      holds: [copy],
      restore: (): void => {
        this.copies.set(surface, copy);
        this.gpu?.surfaces.get(surface)?.load(copy);
      },
    };
  }

  release(stored: Stored): void {
    if (stored.kind === "picture") this.gpu?.pictures.release(stored);
    else if (stored.kind === "mesh") this.gpu?.pipeline.geometry.release(stored);
    else this.releaseSurface(stored);
  }

  /** Frees the pictures, meshes and surfaces. A canvas has one context for life, which another back end may take over. */
  dispose(): void {
    for (const storage of this.gpu?.surfaces.values() ?? []) storage.delete();
    this.gpu?.pictures.releaseAll();
    this.gpu?.pipeline.geometry.releaseAll();
    this.gpu = null;
    this.copies.clear();
    this.listening.abort();
  }

  protected copySurface(from: Surface, to: Surface): void {
    if (this.gpu) this.storageOf(this.gpu, to).loadFrom(this.storageOf(this.gpu, from));
  }

  private releaseSurface(surface: Surface): void {
    const storage = this.gpu?.surfaces.get(surface);
    // A save may still want these.
    storage?.readback?.pixels();
    storage?.delete();
    this.gpu?.surfaces.delete(surface);
    this.copies.delete(surface);
    if (surface === this.shown) this.shown = null;
  }

  private onLost(event: Event): void {
    // Without this the browser never restores the context.
    event.preventDefault();
    for (const storage of this.gpu?.surfaces.values() ?? []) storage.readback?.abandon();
    this.gpu = null;
  }

  private onRestored(): void {
    this.gpu = new Gpu(this.gl);
    if (this.shown) this.present(this.shown);
  }

  private textureOf(gpu: Gpu, source: Source, premultiplied: boolean): WebGLTexture {
    return source.kind === "picture"
      ? gpu.pictures.textureOf(source, premultiplied)
      : this.storageOf(gpu, source).resolvedTexture();
  }

  private storageOf(gpu: Gpu, surface: Surface): GpuSurface {
    const known = gpu.surfaces.get(surface);
    if (known) return known;
    const storage = new GpuSurface(gpu.pipeline, { ...surface, ...gpu.pipeline.fit(surface) });
    storage.load(this.copies.get(surface) ?? BLANK);
    gpu.surfaces.set(surface, storage);
    return storage;
  }

  private copyOf(surface: Surface, earlier?: SurfaceCopy): SurfaceCopy {
    const copy = this.gpu?.surfaces.get(surface)?.copy(earlier);
    // A context is lost some time before the event says so, and reads as zeros meanwhile.
    if (copy && !this.gl.isContextLost()) this.copies.set(surface, copy);
    return this.copies.get(surface) ?? BLANK;
  }
}
