import { bytesOf, connect } from "../bridge/host.ts";
import { checkVector, wrongArgument } from "../bridge/misuse.ts";
import { checkVertices, packVertices } from "../bridge/vertices.ts";
import type { smVertex } from "../core/types.ts";
import { smMatrix } from "../math/matrix.ts";
import { BLEND_ALPHABLEND, PRIM_QUADS, PRIM_TRIANGLES } from "../protocol/constants.ts";
import type { SMTEX } from "../protocol/handles.ts";
import { MESH_CALLS } from "../protocol/tables/crowd-calls.ts";

const host = connect(MESH_CALLS);
const QUAD_CORNERS: readonly number[] = [0, 1, 2, 2, 3, 0];

/** What a mesh is made of. */
export interface smMeshOptions {
  /** Its corners. They are copied. */
  vertices: readonly smVertex[];
  /** Indices into `vertices`, three to a triangle or four to a quad. By default, the vertices in their order. */
  indices?: ArrayLike<number>;
  /** `PRIM_TRIANGLES`, the default, or `PRIM_QUADS`. */
  primitive?: number;
  /** Its texture. The default, 0, is plain colour. */
  texture?: SMTEX;
  /** `BLEND_*` flags; `BLEND_ALPHABLEND` by default. */
  blend?: number;
}

function triangleIndices({ vertices, indices, primitive = PRIM_TRIANGLES }: smMeshOptions): Uint32Array {
  if (primitive !== PRIM_TRIANGLES && primitive !== PRIM_QUADS) {
    throw wrongArgument("smMesh", "primitive", "PRIM_TRIANGLES or PRIM_QUADS", primitive);
  }
  if (indices !== undefined) checkVector("smMesh", "indices", indices, 0);
  const corners = indices ? new Uint32Array(indices) : new Uint32Array(vertices.length).map((_, at) => at);
  if (corners.length % primitive !== 0) {
    throw new TypeError(`smMesh: ${corners.length} corners make no whole number of shapes with ${primitive} each`);
  }
  if (primitive === PRIM_TRIANGLES) return corners;
  return new Uint32Array((corners.length / 4) * 6).map(
    (_, at) => corners[Math.floor(at / 6) * 4 + QUAD_CORNERS[at % 6]],
  );
}

/** A shape that never changes, for 3D or 2D scenes. It goes to the GPU once, so drawing it costs the cart one call. */
export class smMesh {
  /** Its texture, or 0 for plain colour. */
  texture: SMTEX;
  /** Its `BLEND_*` flags. */
  blend: number;
  readonly #mesh: number;

  /** Hands the shape to the console, which keeps it until `free` or `smFinale`. */
  constructor(options: smMeshOptions) {
    checkVertices("smMesh", options?.vertices, 0);
    const { vertices, texture = 0, blend = BLEND_ALPHABLEND } = options;
    this.texture = texture;
    this.blend = blend;
    const indices = bytesOf(triangleIndices(options));
    this.#mesh = host.smMesh({ vertices: packVertices("smMesh", vertices, vertices.length), indices });
  }

  /** Draws the mesh, scaled about its origin and then moved by `x`, `y`, `z`. */
  render(x = 0, y = 0, z = 0, scale = 1): void {
    this.renderTransformed([scale, 0, 0, 0, 0, scale, 0, 0, 0, 0, scale, 0, x, y, z, 1]);
  }

  /** Draws the mesh through a matrix, or its 16 numbers in column-major order. The camera stays as it is. */
  renderTransformed(transform: smMatrix | ArrayLike<number>): void {
    const numbers = transform instanceof smMatrix ? transform.m : transform;
    checkVector("smMesh.renderTransformed", "transform", numbers, 16);
    const matrix = bytesOf(new Float32Array(numbers));
    host["smMesh.render"]({ mesh: this.#mesh, matrix, texture: this.texture, blend: this.blend });
  }

  /** Gives the mesh's memory back. It cannot be drawn afterwards. */
  free(): void {
    host["smMesh.free"]({ mesh: this.#mesh });
  }
}
