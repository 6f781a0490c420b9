import type { Stored } from "./backend.ts";
import { colourBytes } from "./software/frame-buffer.ts";

/** The memory that a queued draw keeps alive by referring to this. */
export function storedBytes(stored: Stored): number {
  if (stored.kind === "mesh") return stored.vertices.byteLength;
  return stored.kind === "picture" ? stored.data.byteLength : colourBytes(stored);
}
