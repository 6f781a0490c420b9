// The memory of the kernels that tools/swarm-kernels.ts assembles. After changing it, run `npm run kernels`.
import { BATCH_SPRITES, SPRITE_WORDS } from "../../../graphics/sprites.ts";

/** Bullets that the kernels take at a time: few enough to stay in the processor's cache. */
export const CHUNK = 4096;

/** Each holds a chunk of one column. `across`, `down` and `rate` are any vector and how fast it turns, and `listed` is for indices. */
const SLOTS = [
  "x",
  "y",
  "headingX",
  "headingY",
  "speed",
  "age",
  "life",
  "kind",
  "color",
  "scale",
  "across",
  "down",
  "rate",
  "listed",
] as const;
/** Padded, so that slots do not compete for the same lines of the cache. */
const SLOT_WORDS = CHUNK + 48;

export type Slot = (typeof SLOTS)[number];

export function firstWordOf(slot: Slot): number {
  return SLOTS.indexOf(slot) * SLOT_WORDS;
}

export const SPRITES_AT = SLOTS.length * SLOT_WORDS;
export const MEMORY_WORDS = SPRITES_AT + BATCH_SPRITES * SPRITE_WORDS;
