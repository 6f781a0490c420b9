import { NODE_WORDS } from "../../../../sdk/protocol/tables/grid-calls.ts";
import type { Batcher } from "../../../graphics/batcher.ts";
import type { Texture } from "./textures.ts";

/** Nodes in rows, of NODE_WORDS each, seen through two views of the same memory. */
export interface GridMesh {
  readonly floats: Float32Array;
  readonly ints: Int32Array;
  readonly columns: number;
  readonly rows: number;
}

/** Where a mesh goes, and the texture rectangle, in pixels, that is stretched over the whole of it. */
export interface GridLook {
  readonly x: number;
  readonly y: number;
  readonly texture: Texture | null;
  readonly blend: number;
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export function gridMeshOf(ints: Int32Array, columns: number): GridMesh {
  const floats = new Float32Array(ints.buffer, ints.byteOffset, ints.length);
  return { floats, ints, columns, rows: Math.floor(ints.length / NODE_WORDS / columns) };
}

/** Draws a quad for each cell, or for the first `cellsAcross` of each row. */
export function drawGridMesh(batcher: Batcher, mesh: GridMesh, look: GridLook, cellsAcross = mesh.columns - 1): void {
  const { floats, ints, columns, rows } = mesh;
  const { x, y, texture, blend } = look;
  const source = texture?.source ?? null;
  const [textureWidth, textureHeight] = [texture?.width ?? 1, texture?.height ?? 1];
  const [u, uStep] = [look.left / textureWidth, look.width / textureWidth / (columns - 1)];
  const [v, vStep] = [look.top / textureHeight, look.height / textureHeight / (rows - 1)];

  function corner(at: number, column: number, row: number): number {
    const node = (row * columns + column) * NODE_WORDS;
    const z = floats[node + 2];
    return batcher.vertex(
      at,
      x + floats[node],
      y + floats[node + 1],
      z,
      u + column * uStep,
      v + row * vStep,
      ints[node + 3],
    );
  }

  for (let row = 0; row < rows - 1; row++) {
    for (let column = 0; column < cellsAcross; column++) {
      let at = batcher.reserve(4, source, blend, 4, batcher.pieceArea);
      at = corner(at, column, row);
      at = corner(at, column + 1, row);
      at = corner(at, column + 1, row + 1);
      corner(at, column, row + 1);
    }
  }
}
