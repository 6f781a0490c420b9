import { activeColours, inactiveColours, options } from "../options.ts";
import type { Cursor, Playhead } from "../playhead.ts";
import { bendAt } from "../song/song.ts";
import type { Blocks } from "./blocks.ts";
import { BLACK_WIDTH, IS_BLACK, type KeyRange, SEMITONE } from "./keys.ts";

/** Of all parts together. In denser music, the furthest notes appear late. */
const MAX_NOTES = 6000;
const WIDTHS = IS_BLACK.map((isBlack) => (isBlack ? BLACK_WIDTH : 0.84));
/** Keeps a repeated note apart from the next. */
const GAP_SECONDS = 0.012;
/** Notes fade in over this share of the road, in steps, as each change of colour costs as much as a few notes. */
const FADING = 0.35;
const FADE_STEPS = 12;

/** The notes on the road. */
export class Notes {
  /** `speed` is the length of road to a second. */
  constructor(
    private readonly playhead: Playhead,
    private readonly keys: KeyRange,
    private readonly blocks: Blocks,
    private readonly speed: number,
    private readonly reach: number,
  ) {}

  drawComing({ part, next }: Cursor): void {
    const { blocks, speed, reach } = this;
    const { time, shortest, cursors } = this.playhead;
    const { starts, ends, keys } = part;
    const { x } = this.keys;
    const last = Math.min(starts.length, next + MAX_NOTES / cursors.length);
    const stepLength = (reach * FADING) / FADE_STEPS;
    let colourHoldsTo = Number.NEGATIVE_INFINITY;
    for (let note = next; note < last; note++) {
      const start = starts[note];
      const near = (start - time) * speed;
      if (near >= reach) break;
      if (near > colourHoldsTo) {
        const steps = options.flat ? FADE_STEPS : Math.min(Math.ceil((reach - near) / stepLength), FADE_STEPS);
        blocks.setColour(inactiveColours[part.channel], steps / FADE_STEPS);
        colourHoldsTo = options.flat ? reach : reach - (steps - 1) * stepLength;
      }
      const length = Math.max(ends[note] - start - GAP_SECONDS, shortest, GAP_SECONDS) * speed;
      const key = keys[note];
      blocks.draw(x[key], WIDTHS[key], near, Math.min(length, reach - near));
    }
  }

  /** What is left of them. A pitch bend pushes them sideways. */
  drawSounding({ part, sounding }: Cursor): void {
    if (sounding.length === 0) return;
    const { time, shortest, cursors } = this.playhead;
    const shift = bendAt(part, time) * SEMITONE;
    this.blocks.setColour(activeColours[part.channel]);
    for (const note of sounding.slice(-MAX_NOTES / cursors.length)) {
      const end = Math.max(part.ends[note] - GAP_SECONDS, part.starts[note] + shortest);
      const key = part.keys[note];
      this.blocks.draw(this.keys.x[key] + shift, WIDTHS[key], 0, Math.min((end - time) * this.speed, this.reach));
    }
  }
}
