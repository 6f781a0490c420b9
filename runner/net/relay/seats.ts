import { PAD_COUNT } from "../../../sdk/protocol/input.ts";
import { NET, TICK_MS } from "../protocol/limits.ts";
import type { Progress } from "../protocol/messages.ts";

interface Seat {
  /** Whether the match waits for its input. */
  isActive: boolean;
  /** The last tick for which its input is known. */
  through: number;
  /** From its last input, if it has given any since it sat down. */
  last?: { readonly at: number; readonly delay: number; readonly ping: number };
}

// All in ticks.
/** No honest peer gets further than this past what is settled. */
const MAX_LEAD = 2 * NET.predictedTicks;
/** The match may run this much faster than real time, and save up so many ticks. */
const [MAX_SPEED, SAVED_UP] = [1.25, 240];
/** Someone this far ahead is being held back, unless the match moves on by LEAST_PROGRESS now and then. */
const [HELD_BACK, LEAST_PROGRESS] = [NET.predictedTicks / 2, 4];
/** How far a seat's clock is taken to run on after its last input. */
const MAX_GUESS = NET.idleTicks + 1;

/** How far each seat's input has got. The relay alone decides this, so all peers agree on when a seat came or went. */
export class Seats {
  /** Every active seat has given its input up to here. It never falls. */
  settled = 0;
  private readonly seats: Seat[] = Array.from({ length: PAD_COUNT }, () => ({ isActive: false, through: 0 }));
  private allowed: { tick: number; at: number };
  private lastProgress: { tick: number; at: number };

  constructor(now: number) {
    this.allowed = { tick: SAVED_UP, at: now };
    this.lastProgress = { tick: 0, at: now };
  }

  isActive(seat: number): boolean {
    return this.seats[seat].isActive;
  }

  /** The first tick that can still have an entry for this seat. */
  nextTick(seat: number): number {
    return Math.max(this.seats[seat].through, this.settled) + 1;
  }

  /** Gives the first tick for which the seat's input counts. */
  sit(seat: number, wanted: number, now: number): number {
    const latest = Math.min(this.settled + NET.predictedTicks, this.lastAllowed(now));
    const tick = Math.max(Math.min(wanted, latest), this.nextTick(seat));
    this.seats[seat] = { isActive: true, through: tick - 1 };
    this.settle();
    return tick;
  }

  /** Gives the tick in which the seat lets go of what it holds. That uses the tick up, so entries cannot pile up in one. */
  stand(seat: number, now: number): number {
    const tick = this.nextTick(seat);
    this.seats[seat] = { isActive: false, through: tick };
    this.settle();
    this.lastProgress = { tick: this.settled, at: now };
    return tick;
  }

  /** False for input that runs ahead of the others or of real time. */
  advance(seat: number, tick: number, last: Required<Seat>["last"]): boolean {
    if (tick > Math.min(this.settled + MAX_LEAD, this.lastAllowed(last.at))) return false;
    this.seats[seat] = { isActive: true, through: tick, last };
    this.settle();
    return true;
  }

  /** The seats that have held the others back for too long. */
  stalled(now: number, stallMsOf: (seat: number) => number): number[] {
    const { seats, settled } = this;
    const isAnyHeldBack = seats.some(({ isActive, through }) => isActive && through >= settled + HELD_BACK);
    if (!isAnyHeldBack || settled >= this.lastProgress.tick + LEAST_PROGRESS)
      this.lastProgress = { tick: settled, at: now };
    const waitedMs = now - this.lastProgress.at;
    return seats.flatMap(({ isActive, through }, seat) =>
      isActive && through === settled && waitedMs >= stallMsOf(seat) ? seat : [],
    );
  }

  progress(now: number): Progress {
    const clocks = this.seats.map(({ through, last }): Progress["clocks"][number] => {
      if (!last) return null;
      const tick = through - last.delay + last.ping / 2 / TICK_MS + Math.min((now - last.at) / TICK_MS, MAX_GUESS);
      return [Math.round(tick * 10) / 10, last.ping];
    });
    return { settled: this.settled, clocks };
  }

  private lastAllowed(now: number): number {
    const earned = ((now - this.allowed.at) / TICK_MS) * MAX_SPEED;
    this.allowed = { tick: Math.min(this.allowed.tick + earned, this.settled + SAVED_UP), at: now };
    return Math.floor(this.allowed.tick);
  }

  private settle(): void {
    let least = Number.POSITIVE_INFINITY;
    for (const { isActive, through } of this.seats) if (isActive) least = Math.min(least, through);
    if (Number.isFinite(least)) this.settled = least;
  }
}
