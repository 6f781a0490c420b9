import type { smVertex } from "../core/types.ts";
import { VERTEX_WORDS } from "../protocol/commands.ts";
import { wrongArgument } from "./misuse.ts";

export function checkVertices(caller: string, vertices: readonly smVertex[], count: number): void {
  if (!(vertices?.length >= count)) throw wrongArgument(caller, "the vertices", `an array of ${count}`, vertices);
}

/** Writes vertices in the host's layout through two views of the same memory. */
export function writeVertices(
  floats: Float32Array,
  ints: Int32Array,
  start: number,
  vertices: readonly smVertex[],
  count: number,
): void {
  for (let index = 0, at = start; index < count; index++, at += VERTEX_WORDS) {
    const vertex = vertices[index];
    floats[at] = vertex.x;
    floats[at + 1] = vertex.y;
    floats[at + 2] = vertex.z;
    floats[at + 3] = vertex.tx;
    floats[at + 4] = vertex.ty;
    ints[at + 5] = vertex.col;
  }
}

/** Vertices as a "bytes" argument. */
export function packVertices(vertices: readonly smVertex[], count: number): Uint8Array {
  const buffer = new ArrayBuffer(count * VERTEX_WORDS * 4);
  writeVertices(new Float32Array(buffer), new Int32Array(buffer), 0, vertices, count);
  return new Uint8Array(buffer);
}
