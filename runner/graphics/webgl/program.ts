import { ConsoleError } from "../../base/errors.ts";
import type { DrawState, Source } from "../backend.ts";
import { unstretchedSizeOf } from "../edges/sample-areas.ts";
import { SPRITE_UNIT, shadersOf } from "./shaders.ts";

type Location = WebGLUniformLocation | null;

/** A linked pair of shaders that remembers its uniforms, to set them only when they change. */
export class Program {
  readonly handle: WebGLProgram;
  private readonly locations: Readonly<
    Record<"matrix" | "bottomUp" | "depth" | "sizes" | "nearest" | "repeat", Location>
  >;
  private matrix: Float32Array | null = null;
  private bottomUp = false;
  private depth = 0;
  private sizes: readonly number[] = [];
  private nearest = false;
  private repeat = false;

  constructor(
    private readonly gl: WebGL2RenderingContext,
    variant: number,
  ) {
    const { vertex, fragment } = shadersOf(variant);
    this.handle = gl.createProgram();
    this.attach(gl.VERTEX_SHADER, vertex);
    this.attach(gl.FRAGMENT_SHADER, fragment);
    gl.linkProgram(this.handle);
    if (!gl.getProgramParameter(this.handle, gl.LINK_STATUS) && !gl.isContextLost()) {
      throw new ConsoleError(`The graphics driver refused a shader: ${gl.getProgramInfoLog(this.handle)}`);
    }
    const find = (name: string): Location => gl.getUniformLocation(this.handle, name);
    this.locations = {
      matrix: find("matrix"),
      bottomUp: find("bottomUp"),
      depth: find("depth"),
      sizes: find("sizes"),
      nearest: find("nearest"),
      repeat: find("repeat"),
    };
    gl.useProgram(this.handle);
    gl.uniform1i(find("sprites"), SPRITE_UNIT);
  }

  /** `depth` is for sprites. The program must be in use. */
  setUniforms(state: DrawState, depth: number): void {
    const { gl, locations } = this;
    const { matrix, source } = state;
    // The first row of a surface's texture is its lowest.
    const bottomUp = source?.kind === "surface";
    if (matrix !== this.matrix) gl.uniformMatrix4fv(locations.matrix, false, matrix);
    if (bottomUp !== this.bottomUp) gl.uniform1i(locations.bottomUp, Number(bottomUp));
    if (depth !== this.depth) gl.uniform1f(locations.depth, depth);
    this.depth = depth;
    this.matrix = matrix;
    this.bottomUp = bottomUp;
    if (source && state.sampleArea) this.setSampling(source, state);
  }

  private setSampling(source: Source, { nearest, repeat }: DrawState): void {
    const { gl, locations } = this;
    const { width, height } = unstretchedSizeOf(source);
    const sizes = [source.width, source.height, width, height];
    if (sizes.some((size, at) => size !== this.sizes[at])) gl.uniform4fv(locations.sizes, sizes);
    if (nearest !== this.nearest) gl.uniform1i(locations.nearest, Number(nearest));
    if (repeat !== this.repeat) gl.uniform1i(locations.repeat, Number(repeat));
    this.sizes = sizes;
    this.nearest = nearest;
    this.repeat = repeat;
  }

  private attach(type: GLenum, source: string): void {
    const { gl } = this;
    const shader = gl.createShader(type);
    if (!shader) return;
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(this.handle, shader);
    gl.deleteShader(shader);
  }
}
