import { blankImage } from "../../formats/image/rgba-image.ts";
import type { Surface } from "../backend.ts";
import type { Pipeline } from "./pipeline.ts";
import { Readback, type SurfaceCopy } from "./readback.ts";

/** A surface's storage in one context. Its texture holds the bottom row first. */
export class GpuSurface {
  private readonly texture: WebGLTexture;
  private readonly textureFramebuffer: WebGLFramebuffer;
  /** The texture's own, unless the surface is multisampled. */
  private readonly drawFramebuffer: WebGLFramebuffer;
  private readonly renderbuffers: WebGLRenderbuffer[] = [];
  private needsResolving = false;
  private clearedDepth = 0;
  /** A copy that is still up to date. */
  private unchanged: SurfaceCopy | null = null;
  /** The last copy that was not waited for. */
  readback: Readback | null = null;

  constructor(
    private readonly pipeline: Pipeline,
    private readonly surface: Surface,
  ) {
    const { gl } = pipeline;
    const samples = surface.samples > 1 ? Math.min(surface.samples, gl.getParameter(gl.MAX_SAMPLES)) : 0;
    this.texture = pipeline.createTexture(surface.width, surface.height, 1);
    this.textureFramebuffer = gl.createFramebuffer();
    pipeline.bindFramebuffer(this.textureFramebuffer, surface);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, this.texture, 0);
    this.drawFramebuffer = samples > 0 ? gl.createFramebuffer() : this.textureFramebuffer;
    pipeline.bindFramebuffer(this.drawFramebuffer, surface);
    if (samples > 0) this.attach(gl.COLOR_ATTACHMENT0, gl.RGBA8, samples);
    this.attach(gl.DEPTH_ATTACHMENT, gl.DEPTH_COMPONENT24, samples);
  }

  bindToChange(): void {
    this.pipeline.bindFramebuffer(this.drawFramebuffer, this.surface);
    this.needsResolving = this.isMultisampled;
    this.unchanged = null;
  }

  clear(colour: number | null, depth: number | null): void {
    this.bindToChange();
    this.pipeline.clear(colour, depth);
    this.clearedDepth = depth ?? this.clearedDepth;
  }

  /** May bind another framebuffer. */
  resolvedTexture(): WebGLTexture {
    if (!this.needsResolving) return this.texture;
    const { gl } = this.pipeline;
    const { width, height } = this.surface;
    this.pipeline.bindFramebuffer(this.textureFramebuffer, this.surface);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, this.drawFramebuffer);
    gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.COLOR_BUFFER_BIT, gl.NEAREST);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, this.textureFramebuffer);
    this.needsResolving = false;
    return this.texture;
  }

  /**
   * Reads back only if the surface has changed since it was last copied or loaded. Given an `earlier` copy to fall
   * back on, it does not wait for the GPU.
   */
  copy(earlier?: SurfaceCopy): SurfaceCopy {
    if (this.unchanged) return this.unchanged;
    this.readback?.pixels();
    this.resolvedTexture();
    this.pipeline.bindFramebuffer(this.textureFramebuffer, this.surface);
    this.readback = earlier ? new Readback(this.pipeline.gl, this.surface, this.clearedDepth, earlier.pixels()) : null;
    this.unchanged = this.readback ?? this.readNow();
    return this.unchanged;
  }

  load(copy: SurfaceCopy): void {
    if (copy === this.unchanged) return;
    const { pipeline } = this;
    const pixels = copy.pixels();
    this.clear(0, copy.depth);
    if (pixels) {
      pipeline.upload(this.texture, pixels);
      if (this.isMultisampled) pipeline.copy(this.texture);
    }
    this.unchanged = copy;
  }

  /** As `load`, from a surface of the same size, without leaving the GPU. */
  loadFrom(other: GpuSurface): void {
    const texture = other.resolvedTexture();
    this.clear(0, other.clearedDepth);
    this.pipeline.copy(texture);
  }

  delete(): void {
    const { gl } = this.pipeline;
    this.readback?.abandon();
    gl.deleteFramebuffer(this.drawFramebuffer);
    gl.deleteFramebuffer(this.textureFramebuffer);
    gl.deleteTexture(this.texture);
    for (const renderbuffer of this.renderbuffers) gl.deleteRenderbuffer(renderbuffer);
  }

  private get isMultisampled(): boolean {
    return this.drawFramebuffer !== this.textureFramebuffer;
  }

  private readNow(): SurfaceCopy {
    const { gl } = this.pipeline;
    const image = blankImage(this.surface.width, this.surface.height);
    gl.readPixels(0, 0, image.width, image.height, gl.RGBA, gl.UNSIGNED_BYTE, image.data);
    return { byteLength: image.data.byteLength, depth: this.clearedDepth, pixels: () => image };
  }

  private attach(attachment: GLenum, format: GLenum, samples: number): void {
    const { gl } = this.pipeline;
    const renderbuffer = gl.createRenderbuffer();
    gl.bindRenderbuffer(gl.RENDERBUFFER, renderbuffer);
    gl.renderbufferStorageMultisample(gl.RENDERBUFFER, samples, format, this.surface.width, this.surface.height);
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, renderbuffer);
    this.renderbuffers.push(renderbuffer);
  }
}
