// Released replays hold these sums: a change to how they are made needs a new version of the replay format.
import type { DrawState } from "../../../graphics/backend.ts";
import { COLOUR_WORD, integersOf } from "../../../graphics/clipping.ts";
import { type Geometry, vertexCountOf } from "../../../graphics/geometry.ts";
import { SPRITE_WORDS, type Sprites } from "../../../graphics/sprites.ts";
import { VERTEX_WORDS } from "../../../graphics/vertices.ts";

/** A mesh's place counts in steps this much finer than the target. */
const MESH_STEPS = 1024;
/** A larger draw is sampled evenly, as summing every sprite would take a tenth of the frame. */
const MOST_SPRITES = 1024;

function hashOfPlace(x: number, y: number): number {
  return Math.imul(Math.floor(x + 0.5), 0x9e3779b1) ^ Math.imul(Math.floor(y + 0.5), 0x85ebca6b);
}

function digestOfVertices(floats: Float32Array): number {
  const ints = integersOf(floats);
  let sum = 0;
  for (let at = 0; at < floats.length; at += VERTEX_WORDS) {
    sum = (sum + (hashOfPlace(floats[at], floats[at + 1]) ^ ints[at + COLOUR_WORD])) | 0;
  }
  return sum;
}

function digestOfSprites({ floats, ints }: Sprites): number {
  const stride = SPRITE_WORDS * Math.ceil(floats.length / SPRITE_WORDS / MOST_SPRITES);
  let sum = 0;
  for (let at = 0; at < floats.length; at += stride) {
    sum = (sum + (hashOfPlace(floats[at], floats[at + 1]) ^ ints[at + 4]) + ints[at + 5]) | 0;
  }
  return sum;
}

/** A sum over places and colours. That of plain vertices does not depend on how they were batched. */
export function digestOf({ matrix }: DrawState, geometry: Geometry): number {
  if (geometry instanceof Float32Array) return digestOfVertices(geometry);
  if (geometry.kind === "sprites") return digestOfSprites(geometry);
  return hashOfPlace(matrix[12] * MESH_STEPS, matrix[13] * MESH_STEPS) ^ vertexCountOf(geometry);
}
