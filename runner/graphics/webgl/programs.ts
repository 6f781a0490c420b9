import { ConsoleError } from "../../formats/errors.ts";

export const Attribute = { position: 0, place: 1, colour: 2 } as const;

const DRAW_VERTEX = `
layout(location = ${Attribute.position}) in vec3 position;
layout(location = ${Attribute.place}) in vec2 place;
layout(location = ${Attribute.colour}) in vec4 bgra;
uniform mat4 matrix;
uniform bool bottomUp;
out vec2 uv;
out vec4 colour;
void main() {
  gl_Position = matrix * vec4(position, 1.0);
  uv = vec2(place.x, bottomUp ? 1.0 - place.y : place.y);
  colour = bgra.bgra;
}`;

function drawFragment(body: string): string {
  return `
uniform sampler2D image;
in vec2 uv;
in vec4 colour;
out vec4 fragment;
void main() {
  ${body}
  if (fragment.a < 0.999 / 255.0) discard;
}`;
}

/** One triangle over the whole target. */
const COPY_VERTEX = `
void main() {
  gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0);
}`;

const COPY_FRAGMENT = `
uniform sampler2D image;
out vec4 fragment;
void main() {
  fragment = texelFetch(image, ivec2(gl_FragCoord.xy), 0);
}`;

const SHADERS = {
  plain: [DRAW_VERTEX, drawFragment("fragment = colour;")],
  multiply: [DRAW_VERTEX, drawFragment("fragment = texture(image, uv) * colour;")],
  add: [
    DRAW_VERTEX,
    drawFragment(`vec4 texel = texture(image, uv);
  fragment = vec4(min(texel.rgb + colour.rgb, 1.0), texel.a * colour.a);`),
  ],
  copy: [COPY_VERTEX, COPY_FRAGMENT],
} as const;

export type ProgramName = keyof typeof SHADERS;

/** A linked pair of shaders that remembers its uniforms, to set them only when they change. */
export class Program {
  readonly handle: WebGLProgram;
  private readonly matrixLocation: WebGLUniformLocation | null;
  private readonly bottomUpLocation: WebGLUniformLocation | null;
  private matrix: Float32Array | null = null;
  private bottomUp = false;

  constructor(
    private readonly gl: WebGL2RenderingContext,
    name: ProgramName,
  ) {
    const [vertex, fragment] = SHADERS[name];
    this.handle = gl.createProgram();
    this.attach(gl.VERTEX_SHADER, vertex);
    this.attach(gl.FRAGMENT_SHADER, fragment);
    gl.linkProgram(this.handle);
    if (!gl.getProgramParameter(this.handle, gl.LINK_STATUS) && !gl.isContextLost()) {
      throw new ConsoleError(`The graphics driver refused a shader: ${gl.getProgramInfoLog(this.handle)}`);
    }
    this.matrixLocation = gl.getUniformLocation(this.handle, "matrix");
    this.bottomUpLocation = gl.getUniformLocation(this.handle, "bottomUp");
  }

  /** `bottomUp` is for a surface's texture, whose first row is its lowest. The program must be in use. */
  setUniforms(matrix: Float32Array, bottomUp: boolean): void {
    if (matrix !== this.matrix) this.gl.uniformMatrix4fv(this.matrixLocation, false, matrix);
    if (bottomUp !== this.bottomUp) this.gl.uniform1i(this.bottomUpLocation, Number(bottomUp));
    this.matrix = matrix;
    this.bottomUp = bottomUp;
  }

  private attach(type: GLenum, source: string): void {
    const { gl } = this;
    const shader = gl.createShader(type);
    if (!shader) return;
    gl.shaderSource(shader, `#version 300 es\nprecision highp float;\nprecision highp sampler2D;${source}`);
    gl.compileShader(shader);
    gl.attachShader(this.handle, shader);
    gl.deleteShader(shader);
  }
}
