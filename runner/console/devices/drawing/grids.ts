import { GRID_CALLS } from "../../../../sdk/protocol/tables/grid-calls.ts";
import { MisuseError, serve } from "../../calls.ts";
import type { Device } from "../device.ts";
import { drawGridMesh, gridMeshOf } from "./grid-mesh.ts";
import type { Painter } from "./painter.ts";
import { wordsOf } from "./scenes.ts";
import type { Textures } from "./textures.ts";

/** Draws smGrid. The nodes live in the sandbox and come with each call, so the host has nothing to free. */
export function createGrids({ painter, textures }: { painter: Painter; textures: Textures }): Device {
  const service = serve(GRID_CALLS, {
    renderGrid: ({ nodes, columns, tex, ...look }) => {
      if (!Number.isInteger(columns) || columns < 2) throw new MisuseError("a grid needs at least 2 columns");
      const texture = textures.optional(tex);
      if (painter.canDraw()) drawGridMesh(painter.batcher, gridMeshOf(wordsOf(nodes), columns), { ...look, texture });
    },
  });
  return { services: [service] };
}
