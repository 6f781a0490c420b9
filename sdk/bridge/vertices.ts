import type { smVertex } from "../core/types.ts";
import { VERTEX_WORDS } from "../protocol/commands.ts";
import { checkNumbers, wrongArgument } from "./misuse.ts";

export function checkVertices(caller: string, vertices: readonly smVertex[], count: number): void {
  if (!(vertices?.length >= count)) throw wrongArgument(caller, "the vertices", `an array of ${count}`, vertices);
}

/** Two views of the same memory, in the host's layout. */
export interface VertexWords {
  readonly floats: Float32Array;
  readonly ints: Int32Array;
}

export function roomFor(count: number): VertexWords {
  const floats = new Float32Array(count * VERTEX_WORDS);
  return { floats, ints: new Int32Array(floats.buffer) };
}

/** Throws, unless the vertex merely holds a NaN. */
function checkVertex(caller: string, vertex: smVertex, index: number): void {
  if (typeof vertex !== "object" || !vertex)
    throw wrongArgument(caller, `vertex ${index}`, "{ x, y, z, col, tx, ty }", vertex);
  checkNumbers(`${caller}: vertex ${index}`, { x: vertex.x, y: vertex.y, z: vertex.z, col: vertex.col });
}

/** Plain colour needs none, so they are checked apart. One vertex is enough to catch other names for them. */
export function checkTextureCoordinates(caller: string, { tx, ty }: smVertex): void {
  if (typeof tx !== "number" || typeof ty !== "number") checkNumbers(`${caller}: vertex 0`, { tx, ty });
}

/** Fills the room from the start of `vertices`. */
export function writeVertices(caller: string, { floats, ints }: VertexWords, vertices: readonly smVertex[]): void {
  for (let index = 0, at = 0, end = ints.length; at < end; index++, at += VERTEX_WORDS) {
    const vertex = vertices[index];
    if (!vertex) checkVertex(caller, vertex, index);
    const { x, y, z, col } = vertex;
    const sum = x + y + z + col;
    if (sum !== +sum) checkVertex(caller, vertex, index);
    floats[at] = x;
    floats[at + 1] = y;
    floats[at + 2] = z;
    floats[at + 3] = vertex.tx;
    floats[at + 4] = vertex.ty;
    ints[at + 5] = col;
  }
}

/** Vertices as a "bytes" argument. */
export function packVertices(caller: string, vertices: readonly smVertex[], count: number): Uint8Array {
  const words = roomFor(count);
  writeVertices(caller, words, vertices);
  return new Uint8Array(words.ints.buffer);
}
