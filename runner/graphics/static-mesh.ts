import { VERTEX_WORDS } from "./vertices.ts";

/** A larger patch more often crosses the camera's plane, and its cost must then be found triangle by triangle. */
const PATCH_TRIANGLES = 16;
const TRIANGLE_WORDS = 3 * VERTEX_WORDS;
/** A vertex, and roughly its share of a patch. */
export const MESH_CORNER_BYTES = VERTEX_WORDS * 4 + 8;

/** Some consecutive triangles of a mesh, measured so that their cost can be estimated as a whole. */
export interface Patch {
  readonly vertices: Float32Array;
  /** A sphere round them all. */
  readonly centre: readonly number[];
  readonly radius: number;
  readonly area: number;
  /** Half the length of all their edges. */
  readonly edges: number;
}

/** Triangles that never change, so back ends keep them by identity, as they do pictures. */
export interface StaticMesh {
  readonly kind: "mesh";
  readonly vertices: Float32Array;
  readonly patches: readonly Patch[];
}

/** `Math.hypot` differs between engines. */
export function lengthOf(x: number, y: number, z: number): number {
  return Math.sqrt(x * x + y * y + z * z);
}

function measure(vertices: Float32Array): Patch {
  const least = [vertices[0], vertices[1], vertices[2]];
  const most = [...least];
  let [area, edges] = [0, 0];
  for (let at = 0; at < vertices.length; at += VERTEX_WORDS) {
    for (let axis = 0; axis < 3; axis++) {
      least[axis] = Math.min(least[axis], vertices[at + axis]);
      most[axis] = Math.max(most[axis], vertices[at + axis]);
    }
  }
  for (let at = 0; at < vertices.length; at += TRIANGLE_WORDS) {
    const side = (corner: number, axis: number): number =>
      vertices[at + corner * VERTEX_WORDS + axis] - vertices[at + axis];
    const [ax, ay, az, bx, by, bz] = [side(1, 0), side(1, 1), side(1, 2), side(2, 0), side(2, 1), side(2, 2)];
    area += lengthOf(ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx) / 2;
    edges += (lengthOf(ax, ay, az) + lengthOf(bx, by, bz) + lengthOf(bx - ax, by - ay, bz - az)) / 2;
  }
  const radius = lengthOf(most[0] - least[0], most[1] - least[1], most[2] - least[2]) / 2;
  return { vertices, centre: least.map((value, axis) => (value + most[axis]) / 2), radius, area, edges };
}

/** Takes over `vertices`, three to a triangle. */
export function staticMeshOf(vertices: Float32Array): StaticMesh {
  const step = PATCH_TRIANGLES * TRIANGLE_WORDS;
  const patches = Array.from({ length: Math.ceil(vertices.length / step) }, (_, nth) =>
    measure(vertices.subarray(nth * step, (nth + 1) * step)),
  );
  return { kind: "mesh", vertices, patches };
}
