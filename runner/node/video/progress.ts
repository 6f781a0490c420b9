import { plainText } from "../../formats/plain-text.ts";

const TERMINAL_INTERVAL_MS = 200;
const LOG_INTERVAL_MS = 5000;
const ERASE_LINE = "\r\x1b[K";

export function clockText(seconds: number): string {
  const whole = Math.round(seconds);
  const twoDigits = (value: number): string => String(value).padStart(2, "0");
  const minutes = Math.floor(whole / 60);
  return `${minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${twoDigits(minutes % 60)}`}:${twoDigits(whole % 60)}`;
}

/** How far a render has come, on standard error: one line that is redrawn on a terminal, or else a line now and then. */
export class Progress {
  text = "Starting";
  private startedAt = 0;
  private shownAt = Number.NEGATIVE_INFINITY;
  private isOnScreen = false;

  get seconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  begin(): void {
    this.startedAt = performance.now();
  }

  update(done: number, total: number): void {
    const speed = done / this.seconds;
    const share = `${Math.floor((100 * done) / total)}%`;
    this.text = `Frame ${done} of ${total} (${share}), ${speed.toFixed(1)} fps, ${clockText((total - done) / speed)} left`;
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
