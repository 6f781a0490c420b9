import { SPRITE_FLIPX, SPRITE_FLIPY } from "../../../sdk/protocol/constants.ts";
import { ConsoleError } from "../../base/errors.ts";
import { MAX_SHAPES, SHAPE_MASK } from "../sprites.ts";

export const Attribute = { position: 0, place: 1, colour: 2 } as const;

/** The texture unit that holds sprites, three texels to each. */
export const SPRITE_UNIT = 1;
export const SPRITES_PER_ROW = 256;

const EMIT = `
uniform mat4 matrix;
uniform bool bottomUp;
out vec2 uv;
out vec4 colour;
void emit(vec3 position, vec2 place, vec4 bgra) {
  gl_Position = matrix * vec4(position, 1.0);
  uv = vec2(place.x, bottomUp ? 1.0 - place.y : place.y);
  colour = bgra.bgra;
}`;

const DRAW_VERTEX = `${EMIT}
layout(location = ${Attribute.position}) in vec3 position;
layout(location = ${Attribute.place}) in vec2 place;
layout(location = ${Attribute.colour}) in vec4 bgra;
void main() {
  emit(position, place, bgra);
}`;

/** Does what `unfoldSprites` does. */
const SPRITE_VERTEX = `${EMIT}
uniform highp usampler2D sprites;
uniform float depth;
layout(std140) uniform Shapes { vec4 shapes[${2 * MAX_SHAPES}]; };
void main() {
  int sprite = gl_VertexID >> 2;
  ivec2 at = ivec2((sprite & ${SPRITES_PER_ROW - 1}) * 3, sprite / ${SPRITES_PER_ROW});
  vec2 centre = uintBitsToFloat(texelFetch(sprites, at, 0).xy);
  vec2 turn = uintBitsToFloat(texelFetch(sprites, at + ivec2(1, 0), 0).xy);
  uvec2 look = texelFetch(sprites, at + ivec2(2, 0), 0).xy;
  int shape = int(look.y & ${SHAPE_MASK}u) * 2;
  vec4 edges = shapes[shape];
  vec4 places = shapes[shape + 1];
  bvec2 isFar = bvec2((gl_VertexID + 1) & 2, gl_VertexID & 2);
  vec2 corner = mix(edges.xy, edges.zw, isFar);
  corner = mix(corner, -corner, bvec2(look.y & ${SPRITE_FLIPX}u, look.y & ${SPRITE_FLIPY}u));
  vec2 position = centre + corner.y * vec2(-turn.y, turn.x) + corner.x * turn;
  emit(vec3(position, depth), mix(places.xy, places.zw, isFar), vec4((uvec4(look.x) >> uvec4(0, 8, 16, 24)) & 255u) / 255.0);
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

const FRAGMENTS = {
  plain: drawFragment("fragment = colour;"),
  multiply: drawFragment("fragment = texture(image, uv) * colour;"),
  add: drawFragment(`vec4 texel = texture(image, uv);
  fragment = vec4(min(texel.rgb + colour.rgb, 1.0), texel.a * colour.a);`),
};

export type Colouring = keyof typeof FRAGMENTS;

const SHADERS = {
  plain: [DRAW_VERTEX, FRAGMENTS.plain],
  multiply: [DRAW_VERTEX, FRAGMENTS.multiply],
  add: [DRAW_VERTEX, FRAGMENTS.add],
  plainSprites: [SPRITE_VERTEX, FRAGMENTS.plain],
  multiplySprites: [SPRITE_VERTEX, FRAGMENTS.multiply],
  addSprites: [SPRITE_VERTEX, FRAGMENTS.add],
  copy: [COPY_VERTEX, COPY_FRAGMENT],
} as const;

export type ProgramName = keyof typeof SHADERS;

/** A linked pair of shaders that remembers its uniforms, to set them only when they change. */
export class Program {
  readonly handle: WebGLProgram;
  private readonly matrixLocation: WebGLUniformLocation | null;
  private readonly bottomUpLocation: WebGLUniformLocation | null;
  private readonly depthLocation: WebGLUniformLocation | null;
  private matrix: Float32Array | null = null;
  private bottomUp = false;
  private depth = 0;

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
    this.depthLocation = gl.getUniformLocation(this.handle, "depth");
    gl.useProgram(this.handle);
    gl.uniform1i(gl.getUniformLocation(this.handle, "sprites"), SPRITE_UNIT);
  }

  /** `bottomUp` is for a surface's texture, whose first row is its lowest; `depth` is for sprites. The program must be in use. */
  setUniforms(matrix: Float32Array, bottomUp: boolean, depth: number): void {
    if (matrix !== this.matrix) this.gl.uniformMatrix4fv(this.matrixLocation, false, matrix);
    if (bottomUp !== this.bottomUp) this.gl.uniform1i(this.bottomUpLocation, Number(bottomUp));
    if (depth !== this.depth) this.gl.uniform1f(this.depthLocation, depth);
    this.depth = depth;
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
