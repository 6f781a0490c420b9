import type { LogEntry } from "../../console/devices/system/log.ts";
import type { Post } from "../protocol.ts";

/** The first lines of a frame go at once, so that they arrive even if it then hangs. A flood goes in one message. */
const SENT_AT_ONCE = 32;

export class LogSender {
  private sent = 0;
  private waiting: LogEntry[] = [];

  constructor(private readonly post: Post) {}

  add(entry: LogEntry): void {
    if (this.sent === 0) queueMicrotask(() => this.flush());
    if (this.sent++ < SENT_AT_ONCE) this.post({ kind: "log", entries: [entry] });
    else this.waiting.push(entry);
  }

  flush(): void {
    if (this.waiting.length > 0) this.post({ kind: "log", entries: this.waiting.splice(0) });
    this.sent = 0;
  }
}
