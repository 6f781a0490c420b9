import type { ImageSize, RgbaImage } from "../../formats/image/rgba-image.ts";
import { type Blending, blendingOf, type DepthTest, type DrawState, type Surface } from "../backend.ts";
import { type Geometry, spritesIn } from "../geometry.ts";
import { GpuGeometry } from "./gpu-geometry.ts";
import { Program } from "./program.ts";
import { COPY_VARIANT, variantOf } from "./shaders.ts";

/** What the fragment's colour and the pixel's are multiplied by, then their alphas. */
type Factors = readonly [Factor, Factor, Factor, Factor];
type Factor = "ZERO" | "ONE" | "SRC_ALPHA" | "ONE_MINUS_SRC_ALPHA" | "DST_COLOR" | "ONE_MINUS_DST_COLOR";

/** The fragment is premultiplied for this in either mode. */
const MULTIPLY: Factors = ["DST_COLOR", "ONE_MINUS_SRC_ALPHA", "ZERO", "ONE"];

const STRAIGHT: Readonly<Record<Blending, Factors>> = {
  over: ["SRC_ALPHA", "ONE_MINUS_SRC_ALPHA", "SRC_ALPHA", "ONE_MINUS_SRC_ALPHA"],
  add: ["SRC_ALPHA", "ONE", "SRC_ALPHA", "ONE"],
  invert: ["ONE_MINUS_DST_COLOR", "ZERO", "ONE_MINUS_DST_COLOR", "ZERO"],
  multiply: MULTIPLY,
};

const PREMULTIPLIED: Readonly<Record<Blending, Factors>> = {
  over: ["ONE", "ONE_MINUS_SRC_ALPHA", "ONE", "ONE_MINUS_SRC_ALPHA"],
  add: ["ONE", "ONE", "ZERO", "ONE"],
  invert: ["ONE_MINUS_DST_COLOR", "ZERO", "ONE", "ZERO"],
  multiply: MULTIPLY,
};

/** What WebGL2 promises. A context that has just been lost answers null. */
const LEAST_MAX_SIDE = 2048;

const pipelines = new WeakMap<WebGL2RenderingContext, Pipeline>();

/** The drawing state of one context, from its creation or restoration on. It skips calls that would change nothing. */
export class Pipeline {
  private readonly programs = new Map<number, Program>();
  private readonly samplers = new Map<number, WebGLSampler>();
  readonly geometry: GpuGeometry;
  private readonly maxSide: number;
  private program: Program | null = null;
  private framebuffer: WebGLFramebuffer | null = null;
  private texture: WebGLTexture | null = null;
  private sampler: WebGLSampler | null = null;
  private factors: Factors | null = null;
  private depthTest: DepthTest = "off";
  private depthWrite = true;

  /** It outlives each cart, because linking shaders again would hold up the next one's first frame. */
  static of(gl: WebGL2RenderingContext): Pipeline {
    const known = pipelines.get(gl);
    if (known) return known;
    const pipeline = new Pipeline(gl);
    pipelines.set(gl, pipeline);
    gl.canvas.addEventListener("webglcontextlost", () => pipelines.delete(gl), { once: true });
    return pipeline;
  }

  private constructor(readonly gl: WebGL2RenderingContext) {
    this.geometry = new GpuGeometry(gl);
    const limits = [gl.MAX_TEXTURE_SIZE, gl.MAX_RENDERBUFFER_SIZE].map((name) => gl.getParameter(name));
    this.maxSide = Math.max(Math.min(...limits), LEAST_MAX_SIDE);
    gl.disable(gl.DITHER);
  }

  /** The size at which this GPU can hold an image. Many phones' GPUs stop at 4096 pixels, where a cart may use 8192. */
  fit({ width, height }: ImageSize): ImageSize {
    return { width: Math.min(width, this.maxSide), height: Math.min(height, this.maxSide) };
  }

  /** Null is the canvas, whose size can change between calls. */
  bindFramebuffer(framebuffer: WebGLFramebuffer | null, { width, height }: Pick<Surface, "width" | "height">): void {
    if (framebuffer && framebuffer === this.framebuffer) return;
    this.framebuffer = framebuffer;
    this.gl.bindFramebuffer(this.gl.FRAMEBUFFER, framebuffer);
    this.gl.viewport(0, 0, width, height);
  }

  private bindTexture(texture: WebGLTexture): void {
    if (texture !== this.texture) this.gl.bindTexture(this.gl.TEXTURE_2D, texture);
    this.texture = texture;
  }

  /** A new texture, left bound. */
  createTexture(width: number, height: number, levels: number): WebGLTexture {
    const { gl } = this;
    const texture = gl.createTexture();
    this.bindTexture(texture);
    gl.texStorage2D(gl.TEXTURE_2D, levels, gl.RGBA8, width, height);
    return texture;
  }

  /** Leaves the texture bound. */
  upload(texture: WebGLTexture, { width, height, data }: RgbaImage): void {
    const { gl } = this;
    this.bindTexture(texture);
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, data);
  }

  clear(colour: number | null, depth: number | null): void {
    const { gl } = this;
    if (colour !== null) {
      const [red, green, blue, alpha] = [16, 8, 0, 24].map((shift) => ((colour >>> shift) & 255) / 255);
      gl.clearColor(red, green, blue, alpha);
    }
    if (depth !== null) {
      this.setDepth(this.depthTest, true);
      gl.clearDepth(depth);
    }
    gl.clear((colour === null ? 0 : gl.COLOR_BUFFER_BIT) | (depth === null ? 0 : gl.DEPTH_BUFFER_BIT));
  }

  /** Draws triangles or quads on the bound framebuffer. */
  draw(state: DrawState, texture: WebGLTexture | null, geometry: Geometry): void {
    const { source } = state;
    const sprites = spritesIn(geometry);
    const program = this.use(variantOf(state, sprites !== null));
    program.setUniforms(state, sprites?.z ?? 0);
    if (texture) {
      this.bindTexture(texture);
      this.setSampler(state.nearest, state.repeat, source?.kind === "picture" && source.mipmap);
    }
    this.setBlending((state.cleanEdges ? PREMULTIPLIED : STRAIGHT)[blendingOf(state.blend)]);
    this.setDepth(state.depthTest, state.depthWrite);
    this.geometry.draw(state, geometry);
  }

  /** Replaces the bound framebuffer's colours with a texture's, whose pixels are repeated to fill it. */
  copy(texture: WebGLTexture): void {
    this.use(COPY_VARIANT);
    this.bindTexture(texture);
    this.setSampler(true, false, false);
    this.setBlending(null);
    this.setDepth("off", this.depthWrite);
    this.gl.drawArrays(this.gl.TRIANGLES, 0, 3);
  }

  private use(variant: number): Program {
    const program = this.programs.get(variant) ?? new Program(this.gl, variant);
    if (program === this.program) return program;
    this.programs.set(variant, program);
    this.gl.useProgram(program.handle);
    this.program = program;
    return program;
  }

  private setSampler(nearest: boolean, repeat: boolean, mipmap: boolean): void {
    const key = Number(nearest) + 2 * Number(repeat) + 4 * Number(mipmap);
    const sampler = this.samplers.get(key) ?? this.createSampler(nearest, repeat, mipmap);
    if (sampler === this.sampler) return;
    this.samplers.set(key, sampler);
    this.gl.bindSampler(0, sampler);
    this.sampler = sampler;
  }

  private createSampler(nearest: boolean, repeat: boolean, mipmap: boolean): WebGLSampler {
    const { gl } = this;
    const sampler = gl.createSampler();
    const filter = nearest ? gl.NEAREST : gl.LINEAR;
    const mipmapFilter = nearest ? gl.NEAREST_MIPMAP_NEAREST : gl.LINEAR_MIPMAP_LINEAR;
    gl.samplerParameteri(sampler, gl.TEXTURE_MAG_FILTER, filter);
    gl.samplerParameteri(sampler, gl.TEXTURE_MIN_FILTER, mipmap ? mipmapFilter : filter);
    for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) {
      gl.samplerParameteri(sampler, axis, repeat ? gl.REPEAT : gl.CLAMP_TO_EDGE);
    }
    return sampler;
  }

  /** Null turns blending off. */
  private setBlending(factors: Factors | null): void {
    const { gl } = this;
    if (factors === this.factors) return;
    if (!this.factors) gl.enable(gl.BLEND);
    if (factors) gl.blendFuncSeparate(gl[factors[0]], gl[factors[1]], gl[factors[2]], gl[factors[3]]);
    else gl.disable(gl.BLEND);
    this.factors = factors;
  }

  private setDepth(test: DepthTest, write: boolean): void {
    const { gl } = this;
    if (write !== this.depthWrite) gl.depthMask(write);
    this.depthWrite = write;
    if (test === this.depthTest) return;
    if (this.depthTest === "off") gl.enable(gl.DEPTH_TEST);
    if (test === "off") gl.disable(gl.DEPTH_TEST);
    else gl.depthFunc(test === "less" ? gl.LESS : gl.GEQUAL);
    this.depthTest = test;
  }
}
