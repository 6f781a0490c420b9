// The memory of the kernels that tools/swarm-kernels.ts assembles. After changing it, run `npm run kernels`.
import { BATCH_SPRITES, MAX_SHAPES, SPRITE_WORDS } from "../../../graphics/sprites.ts";

/** Bullets that the kernels take at a time: few enough to stay in the processor's cache. */
export const CHUNK = 4096;

/** Each holds a chunk of the column of that name, but for `listed`, which is for indices. */
const SLOTS = [
  "x",
  "y",
  "headingX",
  "headingY",
  "speed",
  "accel",
  "minSpeed",
  "maxSpeed",
  "turn",
  "homing",
  "gravityX",
  "gravityY",
  "drag",
  "age",
  "life",
  "kind",
  "color",
  "endColor",
  "scale",
  "endScale",
  "rotationX",
  "rotationY",
  "spin",
  "listed",
] as const;
/** Padded, so that slots do not compete for the same lines of the cache. */
const SLOT_WORDS = CHUNK + 48;

export type Slot = (typeof SLOTS)[number];

export function firstWordOf(slot: Slot): number {
  return SLOTS.indexOf(slot) * SLOT_WORDS;
}

/** For each kind, the x and y of the direction in which its picture points; 0, 0 if it does not follow the heading. */
export const FACINGS_AT = SLOTS.length * SLOT_WORDS;
export const SPRITES_AT = FACINGS_AT + 2 * MAX_SHAPES;
export const MEMORY_WORDS = SPRITES_AT + BATCH_SPRITES * SPRITE_WORDS;
