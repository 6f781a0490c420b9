import type { DrawState } from "../backend.ts";
import { COLOUR_WORD } from "../clipping.ts";
import { AREA_WORDS, areasOf } from "../edges/sample-areas.ts";
import { type Geometry, vertexCountOf } from "../geometry.ts";
import { BATCH_SPRITES, MAX_SHAPES, SHAPE_WORDS, SPRITE_WORDS, type Sprites } from "../sprites.ts";
import type { StaticMesh } from "../static-mesh.ts";
import { BATCH_VERTICES, type Primitive, VERTEX_WORDS } from "../vertices.ts";
import { Attribute, SPRITE_UNIT, SPRITES_PER_ROW } from "./shaders.ts";

const WORD = 4;
const QUAD_CORNERS: readonly number[] = [0, 1, 2, 2, 3, 0];
const ROW_WORDS = SPRITES_PER_ROW * SPRITE_WORDS;
const TEXEL_WORDS = 2;
/** Draws take these in turn, so that the driver need not wait for one to finish before it fills the next. */
const SPRITE_TEXTURES = 32;

/** In 32 bits, because the last 16-bit index means "restart". */
function quadIndices(): Uint32Array {
  const indices = new Uint32Array((BATCH_VERTICES / 4) * 6);
  for (let at = 0; at < indices.length; at++) indices[at] = Math.floor(at / 6) * 4 + QUAD_CORNERS[at % 6];
  return indices;
}

/** Each primitive's area, once for each of its vertices. */
function areasByVertex(areas: Float32Array, primitive: Primitive): Float32Array {
  const repeated = new Float32Array(areas.length * primitive);
  for (let at = 0, to = 0; at < areas.length; at += AREA_WORDS) {
    for (let corner = 0; corner < primitive; corner++) {
      for (let word = 0; word < AREA_WORDS; word++) repeated[to++] = areas[at + word];
    }
  }
  return repeated;
}

/** Brings geometry to the GPU of one context, and draws it with whatever state is set. */
export class GpuGeometry {
  private readonly indexBuffer: WebGLBuffer;
  private readonly streamBuffer: WebGLBuffer;
  private readonly shapeBuffer: WebGLBuffer;
  private readonly meshes = new Map<StaticMesh, WebGLBuffer>();
  private readonly streamAreaBuffer: WebGLBuffer;
  private readonly meshAreas = new Map<StaticMesh, WebGLBuffer>();
  private readonly spriteTextures: WebGLTexture[] = [];
  private spriteDraws = 0;
  private vertexBuffer: WebGLBuffer | null = null;
  private areaBuffer: WebGLBuffer | null = null;
  private shapes: Float32Array | null = null;

  constructor(private readonly gl: WebGL2RenderingContext) {
    this.indexBuffer = gl.createBuffer();
    this.streamBuffer = gl.createBuffer();
    this.shapeBuffer = gl.createBuffer();
    this.streamAreaBuffer = gl.createBuffer();
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, this.indexBuffer);
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, quadIndices(), gl.STATIC_DRAW);
    gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, this.shapeBuffer);
    this.useVertices(this.streamBuffer);
    for (const attribute of [Attribute.position, Attribute.place, Attribute.colour])
      gl.enableVertexAttribArray(attribute);
  }

  draw(state: DrawState, geometry: Geometry): void {
    const { gl } = this;
    this.useAreas(state.sampleArea ? this.uploadAreas(state, geometry) : null);
    if (geometry instanceof Float32Array) {
      this.useVertices(this.streamBuffer);
      // New storage each time, so that the driver need not wait for the last draw to finish with the old.
      gl.bufferData(gl.ARRAY_BUFFER, geometry, gl.STREAM_DRAW);
    } else if (geometry.kind === "mesh") this.useMesh(geometry);
    else this.useSprites(geometry);
    const count = vertexCountOf(geometry);
    if (state.primitive === 4) gl.drawElements(gl.TRIANGLES, (count / 4) * 6, gl.UNSIGNED_INT, 0);
    else gl.drawArrays(gl.TRIANGLES, 0, count);
  }

  release(mesh: StaticMesh): void {
    // Enabled attributes must have a buffer even when a shader reads none.
    this.useVertices(this.streamBuffer);
    this.gl.deleteBuffer(this.meshes.get(mesh) ?? null);
    this.meshes.delete(mesh);
    this.useAreas(null);
    this.gl.deleteBuffer(this.meshAreas.get(mesh) ?? null);
    this.meshAreas.delete(mesh);
  }

  releaseAll(): void {
    for (const mesh of this.meshes.keys()) this.release(mesh);
  }

  private useVertices(buffer: WebGLBuffer): void {
    if (buffer === this.vertexBuffer) return;
    const { gl } = this;
    const stride = VERTEX_WORDS * WORD;
    this.vertexBuffer = buffer;
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    gl.vertexAttribPointer(Attribute.position, 3, gl.FLOAT, false, stride, 0);
    gl.vertexAttribPointer(Attribute.place, 2, gl.FLOAT, false, stride, 3 * WORD);
    gl.vertexAttribPointer(Attribute.colour, 4, gl.UNSIGNED_BYTE, true, stride, COLOUR_WORD * WORD);
  }

  /** Returns their buffer; none for sprites, whose shader finds their areas among the shapes. */
  private uploadAreas(state: DrawState, geometry: Geometry): WebGLBuffer | null {
    const { gl } = this;
    const upload = (buffer: WebGLBuffer, areas: Float32Array, usage: GLenum): WebGLBuffer => {
      gl.bindBuffer(gl.COPY_WRITE_BUFFER, buffer);
      gl.bufferData(gl.COPY_WRITE_BUFFER, areasByVertex(areas, state.primitive), usage);
      return buffer;
    };
    if (geometry instanceof Float32Array)
      return upload(this.streamAreaBuffer, areasOf(state, geometry, null), gl.STREAM_DRAW);
    if (geometry.kind === "sprites") return null;
    const buffer =
      this.meshAreas.get(geometry) ??
      upload(gl.createBuffer(), areasOf(state, geometry.vertices, geometry), gl.STATIC_DRAW);
    this.meshAreas.set(geometry, buffer);
    return buffer;
  }

  private useAreas(buffer: WebGLBuffer | null): void {
    if (buffer === this.areaBuffer) return;
    const { gl } = this;
    this.areaBuffer = buffer;
    if (!buffer) {
      gl.disableVertexAttribArray(Attribute.area);
      return;
    }
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    gl.vertexAttribPointer(Attribute.area, AREA_WORDS, gl.FLOAT, false, 0, 0);
    gl.enableVertexAttribArray(Attribute.area);
    gl.bindBuffer(gl.ARRAY_BUFFER, this.vertexBuffer);
  }

  private useMesh(mesh: StaticMesh): void {
    const { gl } = this;
    const resident = this.meshes.get(mesh);
    const buffer = resident ?? gl.createBuffer();
    this.useVertices(buffer);
    if (resident) return;
    gl.bufferData(gl.ARRAY_BUFFER, mesh.vertices, gl.STATIC_DRAW);
    this.meshes.set(mesh, buffer);
  }

  /** The shader fetches each sprite from a texture. Instancing would also do, but is far slower on a software GPU. */
  private useSprites({ ints, shapes }: Sprites): void {
    const { gl } = this;
    if (shapes !== this.shapes) {
      gl.bufferData(gl.UNIFORM_BUFFER, MAX_SHAPES * SHAPE_WORDS * WORD, gl.DYNAMIC_DRAW);
      gl.bufferSubData(gl.UNIFORM_BUFFER, 0, shapes);
      this.shapes = shapes;
    }
    const words = new Uint32Array(ints.buffer, ints.byteOffset, ints.length);
    const rows = Math.floor(words.length / ROW_WORDS);
    const upload = (row: number, width: number, height: number): void => {
      if (width * height === 0) return;
      const texels = width / TEXEL_WORDS;
      gl.texSubImage2D(
        gl.TEXTURE_2D,
        0,
        0,
        row,
        texels,
        height,
        gl.RG_INTEGER,
        gl.UNSIGNED_INT,
        words,
        row * ROW_WORDS,
      );
    };
    gl.activeTexture(gl.TEXTURE0 + SPRITE_UNIT);
    this.bindNextSpriteTexture();
    upload(0, ROW_WORDS, rows);
    upload(rows, words.length % ROW_WORDS, 1);
    gl.activeTexture(gl.TEXTURE0);
  }

  private bindNextSpriteTexture(): void {
    const { gl, spriteTextures } = this;
    const turn = this.spriteDraws++ % SPRITE_TEXTURES;
    const isNew = turn === spriteTextures.length;
    if (isNew) spriteTextures.push(gl.createTexture());
    gl.bindTexture(gl.TEXTURE_2D, spriteTextures[turn]);
    if (!isNew) return;
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RG32UI, ROW_WORDS / TEXEL_WORDS, BATCH_SPRITES / SPRITES_PER_ROW);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
  }
}
