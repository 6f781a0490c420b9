import { MIB } from "../../base/limits.ts";
import type { Snapshot } from "../machine.ts";

/** The machine after a frame. Frame -1 is before start-up. */
export interface Waypoint {
  readonly frame: number;
  readonly snapshot: Snapshot;
}

const MAX_COUNT = 96;
const FEWEST = 4;
/** Beyond what the newest holds. */
const BUDGET_BYTES = 128 * MIB;

/** Snapshots from all of a play. They lie closest together near the one added last. */
export class Waypoints {
  private readonly list: Waypoint[];

  constructor(beforeStart: Snapshot) {
    this.list = [{ frame: -1, snapshot: beforeStart }];
  }

  latestUpTo(frame: number): Waypoint {
    return this.list.findLast((each) => each.frame <= frame) ?? this.list[0];
  }

  /** Does nothing if there is one for that frame. */
  add(snapshot: Snapshot): void {
    const { list } = this;
    const { frame } = snapshot;
    const before = this.latestUpTo(frame);
    if (before.frame === frame) return;
    list.splice(list.indexOf(before) + 1, 0, { frame, snapshot });
    while (list.length > FEWEST && (list.length > MAX_COUNT || this.bytesBeyond(snapshot) > BUDGET_BYTES)) {
      const losses = list.map((each, at) => {
        const gap =
          (list[at + 1]?.frame ?? Number.POSITIVE_INFINITY) - (list[at - 1]?.frame ?? Number.NEGATIVE_INFINITY);
        return gap / Math.sqrt(Math.abs(each.frame - frame));
      });
      list.splice(losses.indexOf(Math.min(...losses)), 1);
    }
  }

  forgetAfter(frame: number): void {
    this.list.length = this.list.indexOf(this.latestUpTo(frame)) + 1;
  }

  private bytesBeyond({ holds }: Snapshot): number {
    const counted = new Set(holds);
    let bytes = 0;
    for (const { snapshot } of this.list)
      for (const held of snapshot.holds) if (counted.size < counted.add(held).size) bytes += held.byteLength;
    return bytes;
  }
}
