import type { Snapshot } from "../machine.ts";

export interface RewindOptions {
  /** How far back a seek can go, on the console's clock. */
  readonly seconds: number;
  /** The most that keyframes hold beyond the newest, before they are thinned out to as few as three. */
  readonly budgetBytes: number;
  /** The same, before the oldest are given up, and with them some of the `seconds`. */
  readonly ceilingBytes: number;
}

interface Keyframe {
  readonly snapshot: Snapshot;
  readonly timeMs: number;
}

const INTERVAL_MS = 500;
/** The oldest, the newest, and one to take over when the oldest has aged out. */
const FEWEST = 3;

/** Snapshots of the recent past, from which any frame between them can be run again. */
export class Keyframes {
  private list: Keyframe[] = [];
  private readonly held = new Map<object, { bytes: number; holders: number }>();
  private heldBytes = 0;

  constructor(private readonly options: RewindOptions) {}

  /** What all keyframes keep alive, with shared objects counted once. */
  get bytes(): number {
    return this.heldBytes;
  }

  get earliestFrame(): number | undefined {
    return this.list.at(0)?.snapshot.frame;
  }

  isDue(timeMs: number): boolean {
    return timeMs >= (this.list.at(-1)?.timeMs ?? Number.NEGATIVE_INFINITY) + INTERVAL_MS;
  }

  latestUpTo(frame: number): Snapshot | undefined {
    return this.list.findLast(({ snapshot }) => snapshot.frame <= frame)?.snapshot;
  }

  add(snapshot: Snapshot, timeMs: number): void {
    this.list.push({ snapshot, timeMs });
    this.count(snapshot, 1);
    while (this.list.length > 1 && this.list[1].timeMs <= timeMs - this.options.seconds * 1000) this.remove(0);
    const newestBytes = [...new Set(snapshot.holds)].reduce((sum, { byteLength }) => sum + byteLength, 0);
    while (this.list.length > FEWEST && this.heldBytes - newestBytes > this.options.budgetBytes) {
      this.remove(this.cheapestToDrop());
    }
    while (this.heldBytes - newestBytes > this.options.ceilingBytes) this.remove(0);
  }

  dropAfter(frame: number): void {
    for (let at = this.list.length - 1; at >= 0 && this.list[at].snapshot.frame > frame; at--) this.remove(at);
  }

  /** The inner keyframe whose loss leaves the shortest gap. */
  private cheapestToDrop(): number {
    const gaps = this.list.slice(2).map((after, before) => after.timeMs - this.list[before].timeMs);
    return gaps.lastIndexOf(Math.min(...gaps)) + 1;
  }

  private remove(index: number): void {
    const [{ snapshot }] = this.list.splice(index, 1);
    this.count(snapshot, -1);
  }

  private count({ holds }: Snapshot, change: 1 | -1): void {
    for (const object of holds) {
      const entry = this.held.get(object) ?? { bytes: object.byteLength, holders: 0 };
      if (entry.holders === 0) this.heldBytes += entry.bytes;
      entry.holders += change;
      this.held.set(object, entry);
      if (entry.holders > 0) continue;
      this.heldBytes -= entry.bytes;
      this.held.delete(object);
    }
  }
}
