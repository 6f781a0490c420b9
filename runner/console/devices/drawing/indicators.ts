import { BLEND_ALPHABLEND } from "../../../../sdk/protocol/constants.ts";
import { NODE_WORDS } from "../../../../sdk/protocol/tables/grid-calls.ts";
import type { Batcher } from "../../../graphics/batcher.ts";
import { cosine, sine } from "../../../graphics/trigonometry.ts";
import { drawGridMesh, type GridLook, type GridMesh, gridMeshOf } from "./grid-mesh.ts";
import type { Texture } from "./textures.ts";

export interface Indicator extends GridLook {
  readonly colour: number;
  readonly size: number;
  readonly thickness: number;
  readonly value: number;
}

const RING_CELLS = 1024;
const RING_ROWS = 3;
const BAR_Z = 0.5;
const WHITE = 0xffffff;
const ANGLES = Float64Array.from({ length: RING_CELLS + 1 }, (_, column) => (2 * Math.PI * column) / RING_CELLS);
const SINES = ANGLES.map(sine);
const COSINES = ANGLES.map(cosine);

// Scratch space: each draw writes every node that it uses.
const ring = gridMeshOf(new Int32Array((RING_CELLS + 1) * RING_ROWS * NODE_WORDS), RING_CELLS + 1);
const strip = gridMeshOf(new Int32Array(4 * NODE_WORDS), 2);

function setNode({ floats, ints }: GridMesh, node: number, x: number, y: number, z: number, colour: number): void {
  const at = node * NODE_WORDS;
  floats[at] = x;
  floats[at + 1] = y;
  floats[at + 2] = z;
  ints[at + 3] = colour;
}

/** From the arguments of an indicator's command. */
export function readIndicator(texture: Texture | null, colour: number, floats: Float32Array): Indicator {
  const [x, y, size, thickness, value, left, top, width, height] = floats;
  return { texture, blend: BLEND_ALPHABLEND, colour, x, y, size, thickness, value, left, top, width, height };
}

export function drawRing(batcher: Batcher, indicator: Indicator): void {
  const { size, thickness, value, colour } = indicator;
  const lastLit = value > 0 ? Math.floor(value * RING_CELLS) : 0;
  // One more cell fades out; those after it would be wholly transparent.
  const cells = Math.min(lastLit + 1, RING_CELLS);
  for (let row = 0; row < RING_ROWS; row++) {
    const radius = size - (RING_ROWS - 1 - row) * thickness;
    const lit = row === 1 ? colour | WHITE : colour;
    for (let column = 0; column <= cells; column++) {
      const node = row * ring.columns + column;
      setNode(ring, node, -radius * SINES[column], -radius * COSINES[column], 0, column <= lastLit ? lit : 0);
    }
  }
  drawGridMesh(batcher, ring, indicator, cells);
}

export function drawBar(batcher: Batcher, indicator: Indicator): void {
  const { size, thickness, value, colour, top } = indicator;
  const height = indicator.height / 2;
  for (let half = 0; half < 2; half++) {
    for (let node = 0; node < 4; node++) {
      const [column, row] = [node & 1, node >> 1];
      setNode(strip, node, column * value * size, thickness * (half / 2 + row / 4), BAR_Z, row === half ? colour : 0);
    }
    drawGridMesh(batcher, strip, { ...indicator, top: top + half * height, height });
  }
}
