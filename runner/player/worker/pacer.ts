import { DEFAULT_FPS, MAX_DELTA } from "../../console/clock.ts";

/** What one displayed frame should run. */
export interface Pace {
  readonly steps: number;
  /** Seconds, for a cart that wants the measured time. Whole microseconds, so that a replay stores it exactly. */
  readonly delta?: number;
}

/** The most time that one displayed frame makes up. */
const MAX_CATCH_UP_MS = 100;
/** A longer gap is a hidden tab or a sleeping machine, and is not made up at all. */
const MAX_GAP_MS = 250;
/** How many steps the game may run ahead or behind rather than break a steady rhythm. */
const SLACK = 0.75;
/** A game whose displayed frames are further apart than this leaves no processor time to spare. */
const LAGGING_MS = 40;

/** Turns the times of displayed frames into steps, so that a game has one speed on every display. */
export class Pacer {
  private lastMs: number | undefined;
  private owed = 0;
  private usualGapMs = 0;

  get isLagging(): boolean {
    return this.usualGapMs > LAGGING_MS;
  }

  /** Forgets the time since the last frame, after a pause. */
  reset(): void {
    this.lastMs = undefined;
    this.owed = 0;
  }

  /** `fps` is 0 for one measured step. */
  advance(nowMs: number, fps: number): Pace {
    const elapsedMs = this.lastMs === undefined ? undefined : Math.max(nowMs - this.lastMs, 0);
    this.lastMs = nowMs;
    if (elapsedMs !== undefined) this.usualGapMs += (Math.min(elapsedMs, MAX_GAP_MS) - this.usualGapMs) / 16;
    if (fps === 0) {
      const seconds = elapsedMs === undefined ? 1 / DEFAULT_FPS : Math.min(elapsedMs / 1000, MAX_DELTA);
      return { steps: 1, delta: Math.round(seconds * 1e6) / 1e6 };
    }
    if (elapsedMs === undefined || elapsedMs > MAX_GAP_MS) {
      this.owed = 0;
      return { steps: 1 };
    }
    return { steps: this.stepsFor((Math.min(elapsedMs, MAX_CATCH_UP_MS) * fps) / 1000) };
  }

  private stepsFor(due: number): number {
    this.owed += due;
    // Rounding what is owed would let jitter turn 1, 1, 1 into 0, 2, 1 whenever it lies near a half.
    const steady = Math.round(due);
    const keepsRhythm = steady >= 1 && Math.abs(this.owed - steady) < SLACK;
    const steps = keepsRhythm ? steady : Math.max(Math.round(this.owed), 0);
    this.owed -= steps;
    return steps;
  }
}
