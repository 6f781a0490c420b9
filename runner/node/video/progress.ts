import { clockText } from "../../base/clock-text.ts";
import { plainText } from "../../base/plain-text.ts";

const TERMINAL_INTERVAL_MS = 200;
const LOG_INTERVAL_MS = 5000;
const ERASE_LINE = "\r\x1b[K";

/** How far a render has come, on standard error: one line that is redrawn on a terminal, or else a line now and then. */
export class Progress {
  text = "Starting";
  private startedAt = 0;
  private shownAt = Number.NEGATIVE_INFINITY;
  private isOnScreen = false;

  get elapsedMs(): number {
    return performance.now() - this.startedAt;
  }

  begin(): void {
    this.startedAt = performance.now();
  }

  update(done: number, total: number): void {
    const speed = (1000 * done) / this.elapsedMs;
    const share = `${Math.floor((100 * done) / total)}%`;
    this.text = `Frame ${done} of ${total} (${share}), ${speed.toFixed(1)} fps, ${clockText((1000 * (total - done)) / speed)} left`;
    if (performance.now() - this.shownAt >= (process.stderr.isTTY ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS))
      this.show();
  }

  announce(text: string): void {
    this.text = text;
    this.show();
  }

  /** Call this before printing anything else. */
  erase(): void {
    if (this.isOnScreen) process.stderr.write(ERASE_LINE);
    this.isOnScreen = false;
  }

  private show(): void {
    const { isTTY, columns } = process.stderr;
    const line = plainText(this.text);
    process.stderr.write(isTTY ? ERASE_LINE + line.slice(0, columns ? columns - 1 : undefined) : `${line}\n`);
    this.isOnScreen = isTTY;
    this.shownAt = performance.now();
  }
}
