import { checkFinite, checkFunction, checkPositive } from "../checks.ts";
import { Job, TIME_TOLERANCE } from "./jobs.ts";

class Timer extends Job {
  calls = 0;

  constructor(
    readonly seconds: number,
    readonly times: number,
    readonly action: () => void,
  ) {
    super();
  }

  step(): void {
    while (!this.done && this.elapsed + TIME_TOLERANCE >= this.seconds * (this.calls + 1)) {
      this.done = ++this.calls >= this.times;
      this.action();
    }
  }
}

/**
 * Calls a function once, some seconds from now. Unlike `setTimeout`, it waits while its scene is covered.
 * @example after(2, () => play("boom"));
 */
export function after(seconds: number, action: () => void): Job {
  checkFinite("after", { seconds });
  checkFunction("after", "action", action);
  return new Timer(seconds, 1, action);
}

/**
 * Calls a function each time that some seconds have passed, until it is cancelled.
 * @example every(0.5, () => enemies.push({ ...enemy, x: random(0, 640) }));
 */
export function every(seconds: number, action: () => void): Job {
  checkFunction("every", "action", action);
  return new Timer(checkPositive("every", "seconds", seconds), Number.POSITIVE_INFINITY, action);
}
