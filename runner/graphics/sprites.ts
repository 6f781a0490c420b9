import { SPRITE_FLIPX, SPRITE_FLIPY } from "../../sdk/protocol/constants.ts";
import { BATCH_VERTICES, VERTEX_WORDS } from "./vertices.ts";

/** A sprite is x, y, cosine x scale and sine x scale as floats, then its colour and its look as integers. */
export const SPRITE_WORDS = 6;
/** A shape is its left, top, right and bottom from the sprite's place, then their texture coordinates. */
export const SHAPE_WORDS = 8;
export const MAX_SHAPES = 256;
/** A look is a shape's index, with any SPRITE_FLIP bits. */
export const SHAPE_MASK = MAX_SHAPES - 1;
export const BATCH_SPRITES = BATCH_VERTICES / 4;
const TURNS_PER_RADIAN = 1 / (2 * Math.PI);

export interface PackedSprites {
  /** At most BATCH_SPRITES. Valid during the draw only. */
  readonly floats: Float32Array;
  /** The same memory. */
  readonly ints: Int32Array;
  /** Set if every scale is known to be 1, so that the cost needs no loop over them. */
  readonly isUnscaled?: boolean;
}

/** Quads in a quarter of the memory that their vertices take, for a back end to expand as late as it can. */
export interface Sprites extends PackedSprites {
  readonly kind: "sprites";
  /** Never changed later. */
  readonly shapes: Float32Array;
  readonly z: number;
}

/** A rectangle of a texture in pixels, with the point in it that is placed and turned about. */
export type Cutout = Readonly<Record<"x" | "y" | "w" | "h" | "centreX" | "centreY", number>>;

export function shapesOf(cutouts: readonly Cutout[], width: number, height: number): Float32Array {
  const shapes = new Float32Array(cutouts.length * SHAPE_WORDS);
  for (let at = 0; at < shapes.length; at += SHAPE_WORDS) {
    const { x, y, w, h, centreX, centreY } = cutouts[at / SHAPE_WORDS];
    shapes[at] = -centreX;
    shapes[at + 1] = -centreY;
    shapes[at + 2] = w - centreX;
    shapes[at + 3] = h - centreY;
    shapes[at + 4] = x / width;
    shapes[at + 5] = y / height;
    shapes[at + 6] = (x + w) / width;
    shapes[at + 7] = (y + h) / height;
  }
  return shapes;
}

const scratchFloats = new Float32Array(BATCH_SPRITES * SPRITE_WORDS);
/** Shared scratch memory, for packing a batch just before drawing it. */
export const SCRATCH: PackedSprites = { floats: scratchFloats, ints: new Int32Array(scratchFloats.buffer) };

export function scratchUpTo(words: number): PackedSprites {
  return { floats: SCRATCH.floats.subarray(0, words), ints: SCRATCH.ints.subarray(0, words) };
}

/**
 * Writes a sprite's cosine and sine, from series for the half angle. The last term of each is
 * adjusted for the terms left out.
 */
export function setTurn(floats: Float32Array, at: number, radians: number, scale: number): void {
  if (radians === 0) {
    floats[at + 2] = scale;
    floats[at + 3] = radians * scale;
    return;
  }
  const half = radians / 2 - Math.PI * Math.floor(radians * TURNS_PER_RADIAN + 0.5);
  const s = half * half;
  const sin = half * (1 - s * (1 / 6 - s * (1 / 120 - s * (1 / 5040 - s * (1 / 362880 - s * (1 / 40528000))))));
  const cos =
    1 - s * (1 / 2 - s * (1 / 24 - s * (1 / 720 - s * (1 / 40320 - s * (1 / 3628800 - s * (1 / 485500000))))));
  floats[at + 2] = (cos * cos - sin * sin) * scale;
  floats[at + 3] = 2 * sin * cos * scale;
}

const quadFloats = new Float32Array(BATCH_VERTICES * VERTEX_WORDS);
const quadInts = new Int32Array(quadFloats.buffer);

function setVertex(at: number, x: number, y: number, z: number, u: number, v: number, colour: number): void {
  quadFloats[at] = x;
  quadFloats[at + 1] = y;
  quadFloats[at + 2] = z;
  quadFloats[at + 3] = u;
  quadFloats[at + 4] = v;
  quadInts[at + 5] = colour;
}

/** The sprites' vertices, which last until the next call. */
export function expandSprites({ floats, ints, shapes, z }: Sprites): Float32Array {
  let to = 0;
  for (let at = 0; at < floats.length; at += SPRITE_WORDS, to += 4 * VERTEX_WORDS) {
    const cos = floats[at + 2];
    const sin = floats[at + 3];
    const colour = ints[at + 4];
    const look = ints[at + 5];
    const shape = (look & SHAPE_MASK) * SHAPE_WORDS;
    const across = look & SPRITE_FLIPX ? -1 : 1;
    const down = look & SPRITE_FLIPY ? -1 : 1;
    const left = shapes[shape] * across;
    const right = shapes[shape + 2] * across;
    const topX = floats[at] - shapes[shape + 1] * down * sin;
    const topY = floats[at + 1] + shapes[shape + 1] * down * cos;
    const bottomX = floats[at] - shapes[shape + 3] * down * sin;
    const bottomY = floats[at + 1] + shapes[shape + 3] * down * cos;
    const u0 = shapes[shape + 4];
    const v0 = shapes[shape + 5];
    const u1 = shapes[shape + 6];
    const v1 = shapes[shape + 7];
    setVertex(to, topX + left * cos, topY + left * sin, z, u0, v0, colour);
    setVertex(to + VERTEX_WORDS, topX + right * cos, topY + right * sin, z, u1, v0, colour);
    setVertex(to + 2 * VERTEX_WORDS, bottomX + right * cos, bottomY + right * sin, z, u1, v1, colour);
    setVertex(to + 3 * VERTEX_WORDS, bottomX + left * cos, bottomY + left * sin, z, u0, v1, colour);
  }
  return quadFloats.subarray(0, to);
}
