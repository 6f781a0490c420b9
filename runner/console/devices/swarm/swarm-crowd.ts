import { integersOf } from "../../../graphics/clipping.ts";
import { type PackedSprites, SPRITE_WORDS } from "../../../graphics/sprites.ts";
import type { Crowd } from "../crowds/crowd.ts";
import type { Bullets } from "./bullets.ts";
import { type Fading, packSprites } from "./kernels.ts";
import { presentColours, presentScales } from "./over-life.ts";
import type { Swarm } from "./swarm.ts";

/** A swarm's bullets as they look now. */
export class SwarmCrowd implements Crowd {
  readonly count: number;
  private readonly bullets: Bullets;
  private readonly fading: Fading;
  /** The direction in which each kind's picture points; 0, 0 if it does not follow the heading. */
  private readonly facingX: Float64Array;
  private readonly facingY: Float64Array;
  private readonly hasFacing: boolean;

  constructor({ bullets, state }: Swarm) {
    const { kinds } = state.settings;
    this.count = bullets.count;
    this.bullets = bullets;
    this.fading = {
      scale: bullets.has("endScale") ? integersOf(presentScales(bullets)) : undefined,
      color: bullets.has("endColor") ? presentColours(bullets) : undefined,
    };
    this.facingX = new Float64Array(kinds.map(({ facing }) => facing?.x ?? 0));
    this.facingY = new Float64Array(kinds.map(({ facing }) => facing?.y ?? 0));
    this.hasFacing = kinds.some(({ facing }) => facing);
  }

  pack(first: number, end: number): PackedSprites {
    const ints = packSprites(this.bullets, this.fading, first, end);
    const floats = new Float32Array(ints.buffer, ints.byteOffset, ints.length);
    if (this.hasFacing) this.turnToHeadings(floats, ints, first, end);
    return { floats, ints, isUnscaled: !this.bullets.has("scale") };
  }

  private turnToHeadings(floats: Float32Array, ints: Int32Array, first: number, end: number): void {
    const { bullets, facingX, facingY } = this;
    const [headingX, headingY] = [bullets.numbers("headingX"), bullets.numbers("headingY")];
    for (let index = first, at = 0; index < end; index++, at += SPRITE_WORDS) {
      const across = facingX[ints[at + 5]];
      const down = facingY[ints[at + 5]];
      // No branch, as kinds come in any order: this is 1 for a kind with no facing, and otherwise 0.
      const upright = 1 - across * across - down * down;
      const byX = headingX[index] * across + headingY[index] * down + upright;
      const byY = headingY[index] * across - headingX[index] * down;
      const cos = floats[at + 2];
      const sin = floats[at + 3];
      floats[at + 2] = cos * byX - sin * byY;
      floats[at + 3] = cos * byY + sin * byX;
    }
  }
}
