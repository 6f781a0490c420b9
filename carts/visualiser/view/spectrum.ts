import { activeColours, inactiveColours } from "../options.ts";
import type { Cursor } from "../playhead.ts";
import { bendAt } from "../song/song.ts";
import type { Blocks } from "./blocks.ts";
import { type KeyRange, SEMITONE } from "./keys.ts";

/** Semitones above a note, and how much of its level shows there: the note itself, its skirts and its harmonics. */
// biome-ignore format: a peak to a line
const SHAPE: readonly (readonly [semitones: number, share: number])[] = [
  [-3, 0.08], [-2, 0.22], [-1, 0.55], [0, 1], [1, 0.55], [2, 0.22], [3, 0.08],
  [11, 0.18], [12, 0.42], [13, 0.18],
  [18, 0.1], [19, 0.26], [20, 0.1],
  [24, 0.16], [28, 0.1],
];
/** Seconds in which a bar falls to about a third. */
const FALL = 0.22;
/** The share of the full height that a peak's mark drops in a second. */
const PEAK_DROP = 0.3;
const MAX_NOTES = 32;
const BAR_WIDTH = SEMITONE * 0.84;

/** Bars for the pitches that sound on one keyboard, with its parts stacked. They come from the notes, not from the mix. */
export class Spectrum {
  /** For each part, from 0 to 1 by key. */
  private readonly levels: readonly Float32Array[];
  private readonly peaks = new Float32Array(128);

  constructor(
    private readonly cursors: readonly Cursor[],
    private readonly keys: KeyRange,
    private readonly height: number,
  ) {
    this.levels = cursors.map(() => new Float32Array(128));
  }

  draw(blocks: Blocks, time: number, seconds: number): void {
    const { peaks, height } = this;
    const { all, width } = this.keys;
    const [first, last] = [all[0], all[all.length - 1]];
    const spacing = (width - 1) / (last - first);
    const left = 0.5 - width / 2 - first * spacing;
    const fall = Math.exp(-seconds / FALL);
    const sums = new Float32Array(128);
    const tops = new Float32Array(128);
    for (const [index, cursor] of this.cursors.entries()) {
      const levels = this.levels[index];
      this.raise(levels, cursor, time);
      blocks.setColour(inactiveColours[cursor.part.channel]);
      for (let key = first; key <= last; key++) {
        const level = levels[key];
        if (level < 0.01) continue;
        levels[key] = level * fall;
        sums[key] += level;
        // However many parts pile up, the bar stays under the full height.
        const top = Math.tanh(sums[key]);
        blocks.draw(left + key * spacing, BAR_WIDTH, tops[key] * height, (top - tops[key]) * height);
        tops[key] = top;
      }
    }
    blocks.setColour(this.cursors.length === 1 ? activeColours[this.cursors[0].part.channel] : 0xffe8ecf8);
    for (let key = first; key <= last; key++) {
      peaks[key] = Math.max(peaks[key] - PEAK_DROP * seconds, tops[key]);
      if (peaks[key] > 0.02)
        blocks.draw(left + key * spacing, BAR_WIDTH, (peaks[key] + 0.004) * height, height * 0.008 + 0.1);
    }
  }

  private raise(levels: Float32Array, { part, sounding }: Cursor, time: number): void {
    const bend = Math.round(bendAt(part, time));
    for (const note of sounding.slice(-MAX_NOTES)) {
      const level = (part.velocities[note] / 127) * (0.55 + 0.45 * Math.exp((part.starts[note] - time) * 4));
      for (const [semitones, share] of SHAPE) {
        const key = part.keys[note] + bend + semitones;
        if (levels[key] < level * share) levels[key] = level * share;
      }
    }
  }
}
