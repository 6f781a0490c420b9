import { ARGB, BLEND_ALPHAADD, type SMTEX, smSpriteBatch } from "smelt";
import { activeColours, inactiveColours, options } from "../options.ts";
import type { Cursor } from "../playhead.ts";
import { bendAt } from "../song/song.ts";
import { type KeyRange, SEMITONE } from "./keys.ts";
import { makeTexture, shade } from "./paint.ts";

const SIDE = 32;
const MAX_GLOWS = 48;
const MAX_SPARKS = 400;
const SPARKS_A_SECOND = 30;
const LIFE_SECONDS = 0.9;

interface Spark {
  readonly born: number;
  readonly x: number;
  readonly across: number;
  readonly along: number;
  readonly colour: number;
}

export function makeGlowTexture(): SMTEX {
  return makeTexture(SIDE, SIDE, (x, y) => {
    const nearness = Math.max(1 - Math.hypot(x + 0.5 - SIDE / 2, y + 0.5 - SIDE / 2) / (SIDE / 2), 0);
    return ARGB(255 * nearness * nearness, 255, 255, 255);
  });
}

/** The light where notes meet one keyboard: a glow, and if the user wants them, sparks. */
export class Sparks {
  private readonly batch: smSpriteBatch;
  private sparks: Spark[] = [];
  /** Unlike the song's time, this never jumps. */
  private clock = 0;

  constructor(
    private readonly cursors: readonly Cursor[],
    private readonly keys: KeyRange,
    texture: SMTEX,
  ) {
    this.batch = new smSpriteBatch(MAX_GLOWS + MAX_SPARKS, { texture, blend: BLEND_ALPHAADD, z: 0 });
  }

  draw(time: number, seconds: number): void {
    const { batch } = this;
    batch.count = 0;
    this.clock += seconds;
    for (const { part, sounding } of this.cursors) {
      for (const note of sounding.slice(0, MAX_GLOWS - batch.count)) {
        const x = this.keys.x[part.keys[note]] + bendAt(part, time) * SEMITONE;
        const flash = Math.exp((part.starts[note] - time) * 6);
        this.add(x, 0, 2.6 + 1.8 * flash, shade(inactiveColours[part.channel], 1, 0.35 + 0.4 * flash));
        if (options.showparticle) this.emit(x, activeColours[part.channel], seconds * (1 + 2 * flash));
      }
    }
    this.sparks = this.sparks.filter(({ born }) => this.clock - born < LIFE_SECONDS);
    for (const { born, x, across, along, colour } of this.sparks) {
      const left = 1 - (this.clock - born) / LIFE_SECONDS;
      const flown = 1 - left * left;
      this.add(x + across * flown, along * flown, 0.65 * Math.sqrt(left), colour);
    }
    if (batch.count > 0) batch.render();
  }

  private emit(x: number, colour: number, seconds: number): void {
    const count = Math.min(Math.floor(SPARKS_A_SECOND * seconds + Math.random()), MAX_SPARKS - this.sparks.length);
    for (let made = 0; made < count; made++) {
      const across = (Math.random() - Math.random()) * 4;
      this.sparks.push({ born: this.clock, x, across, along: 1 + Math.random() * 8, colour });
    }
  }

  private add(x: number, y: number, size: number, colour: number): void {
    const { batch } = this;
    const at = batch.count++;
    batch.x[at] = x;
    batch.y[at] = y;
    batch.scale[at] = size / SIDE;
    batch.color[at] = colour;
  }
}
