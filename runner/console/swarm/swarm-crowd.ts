import { SPRITE_WORDS } from "../../graphics/sprites.ts";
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

  constructor({ bullets, state }: Swarm) {
    this.count = bullets.count;
    this.bullets = bullets;
    this.scales = presentScales(bullets);
    this.colours = presentColours(bullets);
    this.facingX = new Float64Array(state.settings.kinds.map(({ facing }) => facing?.x ?? 0));
    this.facingY = new Float64Array(state.settings.kinds.map(({ facing }) => facing?.y ?? 0));
  }

  pack(floats: Float32Array, ints: Int32Array, first: number, end: number): number {
    const { bullets, scales, colours, facingX, facingY } = this;
    const [x, y, kinds] = [bullets.numbers("x"), bullets.numbers("y"), bullets.numbers("kind")];
    const [headingX, headingY] = [bullets.numbers("headingX"), bullets.numbers("headingY")];
    let at = 0;
    for (let index = first; index < end; index++, at += SPRITE_WORDS) {
      const kind = kinds[index] | 0;
      const across = facingX[kind];
      const down = facingY[kind];
      const scale = scales[index];
      // No branch, as kinds come in any order: this is 1 for a kind with no facing, and otherwise 0.
      const upright = 1 - across * across - down * down;
      floats[at] = x[index];
      floats[at + 1] = y[index];
      floats[at + 2] = (headingX[index] * across + headingY[index] * down + upright) * scale;
      floats[at + 3] = (headingY[index] * across - headingX[index] * down) * scale;
      ints[at + 4] = colours[index];
      ints[at + 5] = kind;
    }
    if (bullets.has("rotationX")) this.rotate(floats, first, end);
    return at;
  }

  private rotate(floats: Float32Array, first: number, end: number): void {
    const [rotationX, rotationY] = [this.bullets.numbers("rotationX"), this.bullets.numbers("rotationY")];
    for (let index = first, at = 0; index < end; index++, at += SPRITE_WORDS) {
      const cos = floats[at + 2];
      const sin = floats[at + 3];
      floats[at + 2] = cos * rotationX[index] - sin * rotationY[index];
      floats[at + 3] = cos * rotationY[index] + sin * rotationX[index];
    }
  }
}
