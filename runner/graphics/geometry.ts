import { expandSprites, SPRITE_WORDS, type Sprites } from "./sprites.ts";
import type { StaticMesh } from "./static-mesh.ts";
import { VERTEX_WORDS } from "./vertices.ts";

/** What a draw draws. Plain vertices are at most BATCH_VERTICES, and are valid during the draw only. */
export type Geometry = Float32Array | Sprites | StaticMesh;

/** They may last only until the next call. */
export function verticesOf(geometry: Geometry): Float32Array {
  if (geometry instanceof Float32Array) return geometry;
  return geometry.kind === "mesh" ? geometry.vertices : expandSprites(geometry);
}

export function vertexCountOf(geometry: Geometry): number {
  if (geometry instanceof Float32Array) return geometry.length / VERTEX_WORDS;
  return geometry.kind === "mesh" ? vertexCountOf(geometry.vertices) : (4 * geometry.floats.length) / SPRITE_WORDS;
}

export function meshIn(geometry: Geometry | undefined): StaticMesh | null {
  return geometry && "kind" in geometry && geometry.kind === "mesh" ? geometry : null;
}

export function spritesIn(geometry: Geometry): Sprites | null {
  return "kind" in geometry && geometry.kind === "sprites" ? geometry : null;
}

/** The same geometry, made to outlast the draw. */
export function keepGeometry(geometry: Geometry): Geometry {
  if (geometry instanceof Float32Array) return geometry.slice();
  if (geometry.kind === "mesh") return geometry;
  const ints = geometry.ints.slice();
  return { ...geometry, ints, floats: new Float32Array(ints.buffer) };
}

/** The memory that `keepGeometry` keeps for this draw alone. */
export function keptBytes(geometry: Geometry): number {
  if (geometry instanceof Float32Array) return geometry.byteLength;
  return geometry.kind === "mesh" ? 0 : geometry.floats.byteLength + geometry.shapes.byteLength;
}
