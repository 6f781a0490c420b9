// The rectangle of its texture that each primitive may sample, so that a sheet's other sprites never bleed in.
import type { DrawState, Source } from "../backend.ts";
import { integersOf } from "../clipping.ts";
import type { StaticMesh } from "../static-mesh.ts";
import { type Primitive, VERTEX_WORDS } from "../vertices.ts";

/** An area is its least u and v, then its greatest. */
export const AREA_WORDS = 4;
/** An area grows to whole texels, unless it reaches less than this far into one, which is only rounding. */
export const TEXEL_SLACK = 1 / 256;

const U_WORD = 3;
const V_WORD = 4;
/** An edge that takes more tries to place counts as unshared, so that no choice of vertices makes the search slow. */
const MAX_PROBES = 32;

/** The size in which a source's rectangles are measured. */
export function unstretchedSizeOf(source: Source): Pick<Source, "width" | "height"> {
  return (source.kind === "picture" && source.stretchedFrom) || source;
}

/** The box round each primitive's texture coordinates. */
function ownAreas(vertices: Float32Array, primitive: Primitive): Float32Array {
  const stride = primitive * VERTEX_WORDS;
  const areas = new Float32Array((vertices.length / stride) * AREA_WORDS);
  for (let at = 0, to = 0; at < vertices.length; at += stride, to += AREA_WORDS) {
    for (let axis = 0; axis < 2; axis++) {
      let least = vertices[at + U_WORD + axis];
      let most = least;
      for (let word = at + VERTEX_WORDS + U_WORD + axis; word < at + stride; word += VERTEX_WORDS) {
        if (vertices[word] < least) least = vertices[word];
        if (vertices[word] > most) most = vertices[word];
      }
      areas[to + axis] = least;
      areas[to + axis + 2] = most;
    }
  }
  return areas;
}

/** Edge n runs from vertex n to this one. */
function endOfEdge(edge: number, primitive: Primitive): number {
  return (edge + 1) % primitive === 0 ? edge + 1 - primitive : edge + 1;
}

function hashOfVertex(ints: Int32Array, vertex: number): number {
  let hash = 0;
  for (let word = vertex * VERTEX_WORDS; word <= vertex * VERTEX_WORDS + V_WORD; word++) {
    // The sign of a zero must not count.
    hash = Math.imul(hash ^ (ints[word] << 1 === 0 ? 0 : ints[word]), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

function isSameVertex(vertices: Float32Array, a: number, b: number): boolean {
  for (let word = 0; word <= V_WORD; word++) {
    if (vertices[a * VERTEX_WORDS + word] !== vertices[b * VERTEX_WORDS + word]) return false;
  }
  return true;
}

/** Calls `found` with each edge whose ends have the places and texture coordinates of an earlier one's. */
function findSharedEdges(
  vertices: Float32Array,
  primitive: Primitive,
  found: (edge: number, earlier: number) => void,
): void {
  const ints = integersOf(vertices);
  const count = vertices.length / VERTEX_WORDS;
  const shift = Math.clz32(2 * count);
  const table = new Int32Array(2 ** (32 - shift)).fill(-1);
  for (let edge = 0; edge < count; edge++) {
    const end = endOfEdge(edge, primitive);
    const hash = Math.imul(hashOfVertex(ints, edge) + hashOfVertex(ints, end), 0x85ebca6b) >>> shift;
    for (let probe = 0; probe < MAX_PROBES; probe++) {
      const slot = (hash + probe) & (table.length - 1);
      const earlier = table[slot];
      if (earlier < 0) {
        table[slot] = edge;
        break;
      }
      const earlierEnd = endOfEdge(earlier, primitive);
      const isShared =
        (isSameVertex(vertices, edge, earlierEnd) && isSameVertex(vertices, end, earlier)) ||
        (isSameVertex(vertices, edge, earlier) && isSameVertex(vertices, end, earlierEnd));
      if (!isShared) continue;
      found(edge, earlier);
      break;
    }
  }
}

function rootOf(parents: Int32Array, member: number): number {
  let at = member;
  while (parents[at] !== at) {
    parents[at] = parents[parents[at]];
    at = parents[at];
  }
  return at;
}

/** Gives each primitive the box round its whole group. `parents` links each to an earlier one of its group. */
function groupAreas(own: Float32Array, parents: Int32Array): Float32Array {
  const areas = own.slice();
  for (let member = 0; member < parents.length; member++) {
    const root = rootOf(parents, member) * AREA_WORDS;
    for (let axis = 0, at = member * AREA_WORDS; axis < 2; axis++) {
      areas[root + axis] = Math.min(areas[root + axis], own[at + axis]);
      areas[root + axis + 2] = Math.max(areas[root + axis + 2], own[at + axis + 2]);
    }
  }
  for (let member = 0; member < parents.length; member++) {
    const root = rootOf(parents, member) * AREA_WORDS;
    for (let side = 0; side < AREA_WORDS; side++) areas[member * AREA_WORDS + side] = areas[root + side];
  }
  return areas;
}

/** Primitives that share edges are one picture, which must be filtered across those edges or they would show. */
function connectedAreas(vertices: Float32Array, primitive: Primitive): Float32Array {
  const own = ownAreas(vertices, primitive);
  const parents = new Int32Array(own.length / AREA_WORDS).map((_, member) => member);
  const isShared = new Uint8Array(vertices.length / VERTEX_WORDS);
  findSharedEdges(vertices, primitive, (edge, earlier) => {
    const a = rootOf(parents, Math.floor(edge / primitive));
    const b = rootOf(parents, Math.floor(earlier / primitive));
    parents[Math.max(a, b)] = Math.min(a, b);
    isShared[edge] = isShared[earlier] = 1;
  });
  const areas = groupAreas(own, parents);
  // A group need not fill its box: an outer edge along a side of a primitive's own box ends its area there.
  for (let edge = 0; edge < isShared.length; edge++) {
    if (isShared[edge]) continue;
    const at = Math.floor(edge / primitive) * AREA_WORDS;
    const from = edge * VERTEX_WORDS + U_WORD;
    const to = endOfEdge(edge, primitive) * VERTEX_WORDS + U_WORD;
    for (let side = 0; side < AREA_WORDS; side++) {
      const limit = own[at + side];
      if (vertices[from + (side & 1)] === limit && vertices[to + (side & 1)] === limit) areas[at + side] = limit;
    }
  }
  return areas;
}

const meshAreas = new WeakMap<StaticMesh, Float32Array>();

/** An area for each primitive of a draw that has a `sampleArea`. `mesh` is the one that the vertices belong to. */
export function areasOf(
  { primitive, sampleArea }: DrawState,
  vertices: Float32Array,
  mesh: StaticMesh | null,
): Float32Array {
  if (sampleArea !== "connected") return ownAreas(vertices, primitive);
  const areas = (mesh && meshAreas.get(mesh)) ?? connectedAreas(vertices, primitive);
  if (mesh) meshAreas.set(mesh, areas);
  return areas;
}
