import type { Samples } from "../../sound/sound.ts";
import { type Pattern, patternTicks, type Song, tickSeconds } from "../song.ts";
import { LIMITER_FRAMES } from "./effects.ts";
import { SAMPLE_RATE } from "./maths.ts";
import { Mixer, ringFrames } from "./mixer.ts";

/** A moment of a song. */
export interface Place {
  /** An index into its order. Once a song without a loop has ended, it is the order's length. */
  readonly entry: number;
  readonly tick: number;
}

function tickFrames(song: Song, pattern: Pattern): number {
  return tickSeconds(song, pattern) * SAMPLE_RATE;
}

/** A whole number, so that every playing of a pattern is the same to the sample. */
function patternFrames(song: Song, pattern: Pattern): number {
  return Math.round(patternTicks(song, pattern) * tickFrames(song, pattern));
}

/** A song's lengths in frames. */
export interface Extent {
  /** What is played once, and what repeats. */
  readonly intro: number;
  readonly loop: number;
  /** How long the intro's notes or the loop's can be heard after its end, whichever is longer. */
  readonly ring: number;
}

export function extentOf(song: Song): Extent {
  const reaches = song.patterns.map((pattern) => {
    const scale = tickFrames(song, pattern);
    return pattern.notes.reduce((reach, { channel, key, start, length }) => {
      const frames = ringFrames(song.channels[channel], key, Math.round(length * scale), song.tempo);
      return Math.max(reach, Math.round(start * scale) + frames);
    }, 0);
  });
  const { order, loopStart = order.length } = song;
  const [intro, loop] = [order.slice(0, loopStart), order.slice(loopStart)].map((part) => {
    let [frames, reach] = [0, 0];
    for (const index of part) {
      reach = Math.max(reach, frames + reaches[index]);
      frames += patternFrames(song, song.patterns[index]);
    }
    return { frames, ring: Math.max(reach - frames, 0) };
  });
  const ring = Math.max(intro.ring, loop.ring) + (loop.frames > 0 ? LIMITER_FRAMES : 0);
  return { intro: intro.frames, loop: loop.frames, ring };
}

/** Plays a song through its order, round its loop for ever, or on into silence. */
export class Sequencer {
  private readonly mixer = new Mixer();
  private entry = 0;
  /** Into the pattern at `entry`. */
  private frame = 0;

  constructor(
    private song: Song,
    place: Place = { entry: 0, tick: 0 },
  ) {
    this.follow(song, place);
  }

  get place(): Place {
    const { entry, pattern } = this;
    return { entry, tick: pattern ? this.frame / tickFrames(this.song, pattern) : 0 };
  }

  /** Goes on in another version of the song. Notes that have started ring on as they are. */
  follow(song: Song, { entry, tick }: Place): void {
    [this.song, this.entry] = [song, entry];
    const { pattern } = this;
    this.frame = pattern ? Math.round(tick * tickFrames(song, pattern)) : 0;
    if (!pattern || this.frame >= patternFrames(song, pattern)) this.nextEntry();
  }

  play(frames: number): Samples {
    for (let done = 0, pattern = this.pattern; pattern && done < frames; pattern = this.pattern) {
      const length = patternFrames(this.song, pattern);
      const count = Math.min(frames - done, length - this.frame);
      this.startNotes(pattern, count, done);
      done += count;
      this.frame += count;
      if (this.frame === length) this.nextEntry();
    }
    return this.mixer.mix(frames, this.song.tempo);
  }

  private get pattern(): Pattern | undefined {
    return this.song.patterns[this.song.order[this.entry]];
  }

  private nextEntry(): void {
    const { order, loopStart = order.length } = this.song;
    this.entry = this.entry + 1 < order.length ? this.entry + 1 : loopStart;
    this.frame = 0;
  }

  /** Those of the next `count` frames, which begin `delay` frames into the block. */
  private startNotes(pattern: Pattern, count: number, delay: number): void {
    const scale = tickFrames(this.song, pattern);
    for (const note of pattern.notes) {
      const wait = Math.round(note.start * scale) - this.frame;
      if (wait >= count) return;
      if (wait >= 0)
        this.mixer.start(this.song.channels[note.channel], note, Math.round(note.length * scale), delay + wait);
    }
  }
}
