import type { DrawState, Surface } from "./backend.ts";
import {
  ALPHA,
  BLUE,
  ClipVolume,
  COLOUR_WORD,
  type Corner,
  GREEN,
  integersOf,
  loadCorner,
  newCorner,
  RED,
  W,
  X,
  Y,
  Z,
} from "./clipping.ts";
import { IDENTITY } from "./matrix.ts";
import { VERTEX_WORDS } from "./vertices.ts";

const NO_TRANSFORM = new Float32Array(IDENTITY);
const VOLUME = new ClipVolume(4, 4);
const QUADS_PER_DRAW = 4096;
/** Keeps a line on a pixel boundary off the fill rule's tie, even on a GPU with four bits of sub-pixel precision. */
const NUDGE = 1 / 16;
/** More than the rounding error of a whole coordinate that has been through a 32-bit matrix. */
const SLACK = 1 / 512;

const quads = new Float32Array(QUADS_PER_DRAW * 4 * VERTEX_WORDS);
const quadInts = integersOf(quads);

/** Writes the end of a quad that reaches one pixel across, from a place in pixels. */
function writeEnd(at: number, next: number, end: Corner, x: number, y: number, isWide: boolean, target: Surface): void {
  const colour = (end[ALPHA] << 24) | (end[RED] << 16) | (end[GREEN] << 8) | end[BLUE];
  for (let side = 0; side < 2; side++) {
    const word = side === 0 ? at : next;
    const offset = side - 0.5 + NUDGE;
    quads[word] = ((isWide ? x : x + offset) * 2) / target.width - 1;
    quads[word + 1] = 1 - ((isWide ? y + offset : y) * 2) / target.height;
    quads[word + 2] = end[Z] / end[W];
    quadInts[word + COLOUR_WORD] = colour;
  }
}

/** Writes the quad for a line at word `at`, unless the line has no length. */
function writeQuad(at: number, from: Corner, to: Corner, target: Surface): boolean {
  const x = ((from[X] / from[W] + 1) * target.width) / 2;
  const y = ((1 - from[Y] / from[W]) * target.height) / 2;
  const dx = ((to[X] / to[W] + 1) * target.width) / 2 - x;
  const dy = ((1 - to[Y] / to[W]) * target.height) / 2 - y;
  const isWide = Math.abs(dx) >= Math.abs(dy);
  const start = isWide ? x : y;
  const length = isWide ? dx : dy;
  if (length === 0) return false;
  // Both ends move back to the boundary by which the line enters their pixel.
  const entry = length > 0 ? 0 : 1;
  const first = (Math.floor(start + SLACK) + entry - start) / length;
  const last = (Math.floor(start + length + SLACK) + entry - start) / length;
  writeEnd(at, at + VERTEX_WORDS, from, x + dx * first, y + dy * first, isWide, target);
  writeEnd(at + 3 * VERTEX_WORDS, at + 2 * VERTEX_WORDS, to, x + dx * last, y + dy * last, isWide, target);
  return true;
}

/**
 * Draws lines as quads one pixel across, because GPUs disagree on which pixels their own lines cover. A line runs from
 * the pixel that holds its start up to, but not into, the pixel that holds its end.
 */
export function drawLinesAsQuads(
  state: DrawState,
  vertices: Float32Array,
  draw: (state: DrawState, quads: Float32Array) => void,
): void {
  const quadState: DrawState = { ...state, primitive: 4, source: null, sampleArea: null, matrix: NO_TRANSFORM };
  const ints = integersOf(vertices);
  const ends = [newCorner(), newCorner()];
  let length = 0;
  for (let at = 0; at < vertices.length; at += 2 * VERTEX_WORDS) {
    if (!loadCorner(ends[0], state.matrix, vertices, ints, at)) continue;
    if (!loadCorner(ends[1], state.matrix, vertices, ints, at + VERTEX_WORDS)) continue;
    const seen = VOLUME.contains(ends[0]) && VOLUME.contains(ends[1]) ? ends : VOLUME.clip(ends);
    if (seen.length === 2 && writeQuad(length, seen[0], seen[1], state.target)) length += 4 * VERTEX_WORDS;
    if (length < quads.length) continue;
    draw(quadState, quads);
    length = 0;
  }
  if (length > 0) draw(quadState, quads.subarray(0, length));
}
