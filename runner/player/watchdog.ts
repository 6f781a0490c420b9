const TICK_MS = 250;

/**
 * Calls back when work outlasts its limit. It counts its own ticks rather than reading a clock, so time in which the
 * page did not run (a hidden tab, a sleeping or overloaded machine) is not held against the work.
 */
export class Watchdog {
  private timer: ReturnType<typeof setInterval> | undefined;
  private ticks = 0;
  private limitMs: number | undefined;

  constructor(private readonly onHang: () => void) {}

  get isArmed(): boolean {
    return this.limitMs !== undefined;
  }

  /** Work has started, or has shown that it is getting on. */
  arm(limitMs: number): void {
    this.limitMs = limitMs;
    this.ticks = 0;
    this.timer ??= setInterval(() => this.tick(), TICK_MS);
  }

  disarm(): void {
    this.limitMs = undefined;
  }

  private tick(): void {
    if (this.limitMs === undefined) {
      clearInterval(this.timer);
      this.timer = undefined;
    } else if (this.ticks++ * TICK_MS >= this.limitMs) {
      this.disarm();
      this.onHang();
    }
  }
}
