import type { Guard } from "../../console/sandbox/sandbox.ts";
import type { Post } from "../protocol.ts";

/** A seek enters the sandbox thousands of times, so the page is lastReport at most this often. */
const REPORT_INTERVAL_MS = 100;

/** A worker cannot stop its own code, so this guard tells the page's watchdog when cart code starts and ends. */
export function heartbeatGuard(post: Post): Guard {
  let lastReport: { readonly at: number; readonly limitMs: number } | undefined;

  function reportIdle(): void {
    lastReport = undefined;
    post({ kind: "idle" });
  }

  return (work, limitMs) => {
    const at = performance.now();
    // This runs once the whole of the present work is done, the drawing included.
    if (!lastReport) queueMicrotask(reportIdle);
    if (lastReport?.limitMs !== limitMs || at - lastReport.at > REPORT_INTERVAL_MS) {
      lastReport = { at, limitMs };
      post({ kind: "busy", limitMs });
    }
    work();
  };
}
