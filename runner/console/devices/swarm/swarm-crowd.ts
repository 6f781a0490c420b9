import { type PackedSprites, SPRITE_WORDS } from "../../../graphics/sprites.ts";
import type { Crowd } from "../crowds/crowd.ts";
import type { Kind } from "../crowds/looks.ts";
import type { Bullets } from "./bullets.ts";
import { FACINGS_AT, SPRITES_AT } from "./kernel-layout.ts";
import { kernelFloats, kernels, kernelWords, type Pass, previewPasses } from "./kernels.ts";
import { fadesOf } from "./over-life.ts";
import type { Swarm } from "./swarm.ts";

const DRAWN_COLUMNS = ["x", "y", "kind", "scale", "color", "rotationX", "rotationY"] as const;

/** Tells the kernels which way each kind's picture points. */
function loadFacings(kinds: readonly Kind[]): void {
  for (const [nth, { facing }] of kinds.entries()) {
    kernelFloats[FACINGS_AT + 2 * nth] = facing?.x ?? 0;
    kernelFloats[FACINGS_AT + 2 * nth + 1] = facing?.y ?? 0;
  }
}

/** A swarm's bullets as they look now. */
export class SwarmCrowd implements Crowd {
  readonly count: number;
  private readonly bullets: Bullets;
  private readonly kinds: readonly Kind[];
  private readonly fades: readonly Pass[];

  constructor({ bullets, state }: Swarm) {
    this.count = bullets.count;
    this.bullets = bullets;
    this.kinds = state.settings.kinds;
    this.fades = fadesOf(bullets);
  }

  /** The sprites last until the next call. */
  pack(start: number, end: number): PackedSprites {
    const hasFacing = this.kinds.some(({ facing }) => facing);
    if (hasFacing) loadFacings(this.kinds);
    const pack = hasFacing ? kernels.packFacing : kernels.pack;
    const packing: Pass = {
      reads: hasFacing ? [...DRAWN_COLUMNS, "headingX", "headingY"] : DRAWN_COLUMNS,
      changes: [],
      run: (count, first) => pack(count, (first - start) * SPRITE_WORDS * 4),
    };
    previewPasses(this.bullets, [...this.fades, packing], start, end);
    const spritesEnd = SPRITES_AT + (end - start) * SPRITE_WORDS;
    return {
      floats: kernelFloats.subarray(SPRITES_AT, spritesEnd),
      ints: kernelWords.subarray(SPRITES_AT, spritesEnd),
      isUnscaled: !this.bullets.has("scale"),
    };
  }
}
