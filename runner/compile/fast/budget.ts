import { LIMITS } from "../../base/limits.ts";
import type { TimeAllowance } from "./api.ts";

/** The first compilations may take this long at once, and later ones this share of the time that passes. */
const BURST_MS = 25;
const SHARE = 0.3;
/** A start-up that takes less than this would only be held up by compiling, as its code runs just once. */
export const QUIET_START_MS = 200;

/** Spreads compiling over time, so that it does not stall a frame. */
export class CompileBudget {
  private leftMs = BURST_MS;
  private checkedMs = performance.now();
  private readonly beginsMs = this.checkedMs + QUIET_START_MS;

  get hasBegun(): boolean {
    return performance.now() >= this.beginsMs;
  }

  get hasTime(): boolean {
    const nowMs = performance.now();
    this.leftMs = Math.min(BURST_MS, this.leftMs + SHARE * (nowMs - this.checkedMs));
    this.checkedMs = nowMs;
    return this.leftMs > 0;
  }

  spend(ms: number): void {
    this.leftMs -= ms;
  }
}

/** The browser compiles each module in its turn, which cannot be timed from here and may take as long again. */
const EXCUSED_PER_MS = 2;
/** The share of a visit's allowance after which no more work is begun. */
const LAST_START = 0.5;

/** The host's guards cannot be put off once they are set. So the allowance has an end, and the work stops before that. */
export class VisitAllowance implements TimeAllowance {
  private mostMs = Number.POSITIVE_INFINITY;
  private usedMs = 0;

  get excusedMs(): number {
    return Math.min(this.usedMs, this.mostMs);
  }

  get mayBegin(): boolean {
    return this.usedMs < LAST_START * this.mostMs;
  }

  /** How long work that begins now may take. */
  get leftMs(): number {
    return (this.mostMs - this.usedMs) / EXCUSED_PER_MS;
  }

  mostFor(limitMs: number): number {
    return Math.max(limitMs, LIMITS.frameMs);
  }

  beginVisit(limitMs: number): void {
    this.mostMs = this.mostFor(limitMs);
    this.usedMs = 0;
  }

  spend(ms: number): void {
    this.usedMs += EXCUSED_PER_MS * ms;
  }
}
