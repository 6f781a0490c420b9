import type { DrawState } from "../backend.ts";
import { type Geometry, vertexCountOf } from "../geometry.ts";
import { expandSprites, SHAPE_WORDS, SPRITE_WORDS, type Sprites } from "../sprites.ts";
import { lengthOf, type Patch, type StaticMesh } from "../static-mesh.ts";
import { fillCost, flatScales, MAX_UNCLIPPED_COST, samplesOf } from "./fill-cost.ts";

function sumOfSquaredScales(floats: Float32Array): number {
  let sum = 0;
  for (let at = 0; at < floats.length; at += SPRITE_WORDS) {
    sum += floats[at + 2] * floats[at + 2] + floats[at + 3] * floats[at + 3];
  }
  return sum;
}

/** Estimated from its largest shape and its mean scale, unless that makes the sprites large. */
function spritesCost(state: DrawState, sprites: Sprites): number {
  const { floats, shapes } = sprites;
  const count = floats.length / SPRITE_WORDS;
  const squaredScales = sprites.isUnscaled ? count : sumOfSquaredScales(floats);
  let [area, edges] = [0, 0];
  for (let at = 0; at < shapes.length; at += SHAPE_WORDS) {
    const [width, height] = [shapes[at + 2] - shapes[at], shapes[at + 3] - shapes[at + 1]];
    area = Math.max(area, width * height);
    edges = Math.max(edges, (width + height) * Math.SQRT2);
  }
  const { isFlat, areaScale, edgeScale } = flatScales(state);
  const each =
    (2 * area * areaScale * squaredScales) / count + edges * edgeScale * Math.sqrt(squaredScales / count) + 2;
  if (isFlat && each <= MAX_UNCLIPPED_COST) return Math.ceil(each * count) * samplesOf(state.target);
  return fillCost(state, expandSprites(sprites));
}

/** How fast x, y and w in clip space can change with distance in a mesh. */
type Slopes = Readonly<Record<"slopeX" | "slopeY" | "slopeW", number>>;

function rowAt(m: Float32Array, row: number, { centre }: Patch): number {
  return m[row] * centre[0] + m[row + 4] * centre[1] + m[row + 8] * centre[2] + m[row + 12];
}

/** Estimated from the most that the projection can magnify it, unless it is large or crosses the camera's plane. */
function patchCost(state: DrawState, { slopeX, slopeY, slopeW }: Slopes, patch: Patch): number {
  const { matrix, target } = state;
  const x = rowAt(matrix, 0, patch);
  const y = rowAt(matrix, 1, patch);
  const w = rowAt(matrix, 3, patch);
  const { radius } = patch;
  const farthest = w + slopeW * radius;
  if (Math.abs(x) - slopeX * radius > farthest || Math.abs(y) - slopeY * radius > farthest || farthest < 0) return 0;
  const nearest = w - slopeW * radius;
  const across = (((slopeX + slopeW) / nearest) * target.width) / 2;
  const down = (((slopeY + slopeW) / nearest) * target.height) / 2;
  const cost = patch.area * across * down + patch.edges * (across + down) + vertexCountOf(patch.vertices);
  const isClose = nearest > 0 && cost <= target.width * target.height;
  return isClose ? Math.ceil(cost) * samplesOf(target) : fillCost(state, patch.vertices);
}

function meshCost(state: DrawState, { patches }: StaticMesh): number {
  const slopeOf = (row: number): number => lengthOf(state.matrix[row], state.matrix[row + 4], state.matrix[row + 8]);
  const slopes = { slopeX: slopeOf(0), slopeY: slopeOf(1), slopeW: slopeOf(3) };
  return patches.reduce((sum, patch) => sum + patchCost(state, slopes, patch), 0);
}

/** As `fillCost`, without visiting each vertex of sprites and meshes. */
export function geometryCost(state: DrawState, geometry: Geometry): number {
  if (geometry instanceof Float32Array) return fillCost(state, geometry);
  return geometry.kind === "mesh" ? meshCost(state, geometry) : spritesCost(state, geometry);
}
