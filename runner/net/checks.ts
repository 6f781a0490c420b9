import { crc32 } from "../base/crc32.ts";
import { encodeText } from "../base/text.ts";
import type { StateCheck } from "../formats/replay/replay.ts";
import type { Check } from "./protocol/messages.ts";

/** Where two peers' games stopped being the same. */
export interface Difference {
  readonly seat: number;
  readonly frame: number;
  /** Completes "They differ in ...". */
  readonly what: string;
}

/** Others' checks that wait for this peer to catch up. */
const MAX_WAITING = 64;

/** Compares this peer's checks with those that the players send. */
export class Checks {
  /** The first that was found. */
  difference: Difference | undefined;
  private readonly own = new Map<number, Check & { readonly frame: number }>();
  private waiting: (Check & { readonly seat: number })[] = [];

  /** Gives it in the form in which it is sent. */
  addOwn(tick: number, { frame, drawing, exports }: StateCheck): Check {
    const check = { tick, drawing: drawing >>> 0, exports: crc32(encodeText(JSON.stringify([...exports]))) };
    this.own.set(tick, { ...check, frame });
    for (const theirs of this.waiting.splice(0)) this.addTheirs(theirs);
    return check;
  }

  addTheirs(theirs: Check & { readonly seat: number }): void {
    const own = this.own.get(theirs.tick);
    if (!own) {
      if (this.waiting.length < MAX_WAITING) this.waiting.push(theirs);
      return;
    }
    const parts = [
      own.exports !== theirs.exports && "the cart's exports",
      own.drawing !== theirs.drawing && "what is drawn",
    ];
    const what = parts.filter(Boolean).join(" and ");
    if (what) this.difference ??= { seat: theirs.seat, frame: own.frame, what };
  }
}
