import { checkFinite, checkFunction, wrong } from "../checks.ts";
import { Job, TIME_TOLERANCE } from "./jobs.ts";

/** What a script awaits. Each takes at least one frame, and the script goes on just before an update. */
export interface Wait {
  /** Waits for some seconds. */
  seconds(seconds: number): Promise<void>;
  /** Waits for some frames, or one. */
  frames(count?: number): Promise<void>;
  /** Waits until a test passes. It is tried once a frame. */
  until(test: () => unknown): Promise<void>;
  /** Waits until a tween, a timer or another script is done. Cancelling this script cancels that too. */
  for(job: Job): Promise<void>;
}

interface Waiting {
  readonly isOver: () => unknown;
  readonly resume: () => void;
  readonly job?: Job;
}

/** Thrown from the await of a cancelled script, so that its `finally` blocks run. */
class Cancelled extends Error {}

class Script extends Job {
  frames = 0;
  #waiting: Waiting[] = [];
  #isCancelled = false;

  constructor(body: (wait: Wait) => unknown) {
    super();
    void this.#run(body);
  }

  step(): void {
    this.frames++;
    for (const each of this.#waiting.filter(({ isOver }) => isOver())) {
      this.#waiting = this.#waiting.filter((other) => other !== each);
      each.resume();
    }
  }

  override cancel(): void {
    if (this.done) return;
    this.done = this.#isCancelled = true;
    for (const { job, resume } of this.#waiting.splice(0)) {
      job?.cancel();
      resume();
    }
  }

  async #run(body: (wait: Wait) => unknown): Promise<void> {
    try {
      await body({
        seconds: (seconds) => {
          checkFinite("wait.seconds", { seconds });
          const end = this.elapsed + seconds - TIME_TOLERANCE;
          return this.#until(() => this.elapsed >= end);
        },
        frames: (count = 1) => {
          checkFinite("wait.frames", { count });
          const end = this.frames + count;
          return this.#until(() => this.frames >= end);
        },
        until: (test) => {
          checkFunction("wait.until", "test", test);
          return this.#until(test);
        },
        for: (job) => {
          if (!(job instanceof Job)) throw wrong("wait.for", "job", "what tween, after or script returned", job);
          return this.#until(() => job.done, job);
        },
      });
    } catch (error) {
      if (!(error instanceof Cancelled)) throw error;
    } finally {
      this.done = true;
    }
  }

  #until(isOver: () => unknown, job?: Job): Promise<void> {
    // A script that is done is not stepped, so one that catches its cancelling and waits again waits for ever.
    const over = new Promise<void>((resume) => this.#waiting.push({ isOver, resume, job })).then(() => {
      if (this.#isCancelled) throw new Cancelled("The script was cancelled");
    });
    // A wait that nothing awaits must not stop the cart when it is cancelled.
    over.catch(() => {});
    return over;
  }
}

/**
 * Starts an async function that can wait for time to pass, for cut scenes, waves and bosses. Cancelling it ends it at
 * its `await`, and runs its `finally` blocks. It cannot draw: set some state, and draw that in your update.
 * @example
 * script(async (wait) => {
 *   await wait.seconds(2);
 *   await wait.for(tween(enemy, { y: 80 }, 1));
 *   await wait.until(() => enemy.hp <= 0);
 *   music("victory");
 * });
 */
export function script(body: (wait: Wait) => Promise<unknown>): Job {
  checkFunction("script", "body", body);
  return new Script(body);
}
