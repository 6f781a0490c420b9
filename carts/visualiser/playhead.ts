import type { Part, Song } from "./song/song.ts";

/** Frames' times are sums, whose rounding must not put a note off by a frame. */
const SLACK = 1e-6;

/** Where one part has got to. */
export interface Cursor {
  readonly part: Part;
  /** The first note that has not reached the keyboard. */
  next: number;
  /** The notes that are at the keyboard. */
  sounding: number[];
}

/** The time in a song, and which notes that puts where. */
export class Playhead {
  time = 0;
  readonly cursors: readonly Cursor[];

  /** Every note shows for at least `shortest` seconds. */
  constructor(
    readonly song: Song,
    readonly shortest: number,
  ) {
    this.cursors = song.parts.map((part) => ({ part, next: 0, sounding: [] }));
  }

  advance(seconds: number): void {
    this.time += seconds;
    const now = this.time + SLACK;
    const longAgo = now - this.shortest;
    for (const cursor of this.cursors) {
      const { starts, ends } = cursor.part;
      const isSounding = (note: number): boolean => ends[note] > now || starts[note] > longAgo;
      cursor.sounding = cursor.sounding.filter(isSounding);
      // Even a note that falls between two frames shows in one.
      for (; starts[cursor.next] <= now; cursor.next++) {
        if (seconds > 0 || isSounding(cursor.next)) cursor.sounding.push(cursor.next);
      }
    }
  }

  seek(time: number): void {
    if (time < this.time) for (const cursor of this.cursors) Object.assign(cursor, { next: 0, sounding: [] });
    this.time = Math.min(Math.max(time, 0), this.song.duration);
    this.advance(0);
  }

  endsWithin(seconds: number): boolean {
    return this.time + seconds + SLACK >= this.song.duration;
  }
}
