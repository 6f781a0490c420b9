import { messageOf } from "../../runner/base/errors.ts";
import { CANCELLED, type Player, type PrintedFrame } from "../../runner/player/index.ts";
import type { LineMark } from "./marks.ts";

/** How many of a frame's values are fetched at first. */
const KEPT = 4;

/** What one print has given so far. Only new frames are run, and those that an edit or a rewind has changed. */
export class PrintResults {
  /** In order. Frames in which the line did not run are left out. */
  frames: PrintedFrame[] = [];
  /** The first frame that is still to be run. */
  next = 0;
  problem: string | undefined;
  private changesSeen = 0;

  constructor(
    private readonly player: Player,
    readonly mark: LineMark,
  ) {}

  /** Runs a few more frames. Returns whether that got any further. */
  async advance(): Promise<boolean> {
    const changes = await this.player.debug((service) => service.changesSince(this.changesSeen));
    if (!changes) return false;
    this.changesSeen = changes.count;
    this.next = Math.min(this.next, changes.lastKept + 1);
    while ((this.frames.at(-1)?.frame ?? -1) >= this.next) this.frames.pop();
    const { last } = this.player.position;
    const more = this.next <= last && (await this.fetch(this.next, last, KEPT));
    if (!more || more.next === this.next) return false;
    for (const frame of more.frames) this.frames.push(frame);
    this.next = more.next;
    return true;
  }

  /** Fetches all the values of one frame. */
  async unfold(frame: number): Promise<void> {
    const [whole] = (await this.fetch(frame, frame, Number.POSITIVE_INFINITY))?.frames ?? [];
    if (whole) this.frames = this.frames.map((each) => (each.frame === frame ? whole : each));
  }

  /** The index of the first result from a frame on. */
  indexFrom(frame: number): number {
    let [low, high] = [0, this.frames.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.frames[middle].frame < frame) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private async fetch(
    first: number,
    last: number,
    kept: number,
  ): Promise<{ frames: PrintedFrame[]; next: number } | undefined> {
    const { file, line, text: expression } = this.mark;
    this.problem = undefined;
    try {
      return await this.player.debug((service) => service.print({ file, line, expression }, first, last, kept));
    } catch (error) {
      if (messageOf(error) !== CANCELLED) this.problem = messageOf(error);
      return undefined;
    }
  }
}
