import type { Guard } from "../../console/sandbox/sandbox.ts";
import type { Post } from "../protocol.ts";

/** A seek makes thousands of visits, and the page need not hear of each. */
const QUIET_MS = 100;

/** A guard that cannot stop a visit to the sandbox itself, so it tells the page's watchdog when to. */
export function heartbeatGuard(post: Post): Guard {
  let told: { readonly at: number; readonly limitMs: number } | undefined;

  function rest(): void {
    told = undefined;
    post({ kind: "idle" });
  }

  return (work, limitMs) => {
    const at = performance.now();
    // This runs once the whole of the present work is done, the drawing included.
    if (!told) queueMicrotask(rest);
    if (told?.limitMs !== limitMs || at - told.at > QUIET_MS) {
      told = { at, limitMs };
      post({ kind: "busy", limitMs });
    }
    work();
  };
}
