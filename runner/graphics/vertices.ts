export { VERTEX_WORDS } from "../../sdk/protocol/commands.ts";

/** The most vertices in one draw, unless they are a mesh's. */
export const BATCH_VERTICES = 65_536;

/** Vertices to a primitive: a line, a triangle, or a quad (triangles 0-1-2 and 2-3-0). */
export type Primitive = 2 | 3 | 4;
