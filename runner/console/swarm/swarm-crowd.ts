import { BATCH_SPRITES, SPRITE_WORDS } from "../../graphics/sprites.ts";
import type { Crowd } from "../crowds/crowd.ts";
import type { Bullets } from "./bullets.ts";
import { presentColours, presentScales } from "./over-life.ts";
import type { Swarm } from "./swarm.ts";

/** A swarm's bullets as they look now. */
export class SwarmCrowd implements Crowd {
  readonly count: number;
  private readonly bullets: Bullets;
  private readonly scales: Float32Array;
  private readonly colours: Int32Array;
  /** The direction in which each kind's picture points; 0, 0 if it does not follow the heading. */
  private readonly facingX: Float64Array;
  private readonly facingY: Float64Array;
  private readonly hasFacing: boolean;

  constructor({ bullets, state }: Swarm) {
    this.count = bullets.count;
    this.bullets = bullets;
    this.scales = presentScales(bullets);
    this.colours = presentColours(bullets);
    this.facingX = new Float64Array(state.settings.kinds.map(({ facing }) => facing?.x ?? 0));
    this.facingY = new Float64Array(state.settings.kinds.map(({ facing }) => facing?.y ?? 0));
    this.hasFacing = state.settings.kinds.some(({ facing }) => facing);
  }

  pack(floats: Float32Array, ints: Int32Array, first: number, end: number): number {
    const { bullets, scales, colours } = this;
    const [x, y, kinds] = [bullets.numbers("x"), bullets.numbers("y"), bullets.numbers("kind")];
    const isRotated = bullets.has("rotationX");
    const rotationX = isRotated ? bullets.numbers("rotationX") : x;
    const rotationY = isRotated ? bullets.numbers("rotationY") : y;
    for (let index = first; index < end; index++) {
      // The mask changes nothing, but lets the compiler drop its checks for overflow.
      const at = ((index - first) & (BATCH_SPRITES - 1)) * SPRITE_WORDS;
      const scale = scales[index];
      floats[at] = x[index];
      floats[at + 1] = y[index];
      floats[at + 2] = isRotated ? rotationX[index] * scale : scale;
      floats[at + 3] = isRotated ? rotationY[index] * scale : 0;
      ints[at + 4] = colours[index];
      ints[at + 5] = kinds[index];
    }
    if (this.hasFacing) this.turnToHeadings(floats, ints, first, end);
    return (end - first) * SPRITE_WORDS;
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
