/** The first compilations may take this long at once, and later ones this share of the time that passes. */
const BURST_MS = 25;
const SHARE = 0.3;

/** Spreads compiling over time, so that it neither stalls a frame nor takes a cart past its time limit. */
export class CompileBudget {
  private leftMs = BURST_MS;
  private checkedMs = performance.now();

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
