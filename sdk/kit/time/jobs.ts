// Tweens, timers and scripts. They move on just before each update, whichever main loop the cart has.
"use fast";

import { removeWhere } from "../maths.ts";
import { sm } from "../screen.ts";

/** Sixty sixtieths must make a second. */
export const TIME_TOLERANCE = 1e-6;

/** Those that are not done, oldest first. */
export const jobs: Job[] = [];
/** What stands for the scene on top. */
let owner: object | null = null;
let isRequested = false;

/**
 * A tween, a timer or a script. It belongs to the scene that was on top when it was made: it waits while another
 * covers that scene, and is cancelled when the scene ends.
 * @example
 * const fuse: Job = after(3, () => play("boom"));
 * if (pressed("cancel")) fuse.cancel();
 */
export abstract class Job {
  /** Whether it has finished or been cancelled. */
  done = false;
  /** Seconds for which it has run. */
  elapsed = 0;
  #owner = owner;

  /** @internal */
  constructor() {
    jobs.push(this);
    requestStep();
  }

  /**
   * Stops it where it is.
   * @example every(1, () => play("tick")).cancel();
   */
  cancel(): void {
    this.done = true;
  }

  /**
   * Frees it from its scene, so that it runs whatever scene is on top.
   * @example tween(hero, { x: 0 }, 1).detach();
   */
  detach(): this {
    this.#owner = null;
    return this;
  }

  /** @internal */
  belongsTo(scene: object | null): boolean {
    return this.#owner === scene;
  }

  /** @internal Called once a frame, after `elapsed` has grown. */
  abstract step(): void;
}

function requestStep(): void {
  if (!isRequested) requestAnimationFrame(stepJobs);
  isRequested = true;
}

function stepJobs(): void {
  const seconds = sm.smGetDelta();
  isRequested = false;
  // First, so that an error in one job does not stop them all for good.
  if (jobs.length > 0) requestStep();
  // Those that are made meanwhile start in the next frame.
  for (let index = 0, count = jobs.length; index < count; index++) {
    const job = jobs[index];
    if (job.done || !(job.belongsTo(null) || job.belongsTo(owner))) continue;
    job.elapsed += seconds;
    job.step();
  }
  removeWhere(jobs, (job) => job.done);
}

export function setOwner(scene: object | null): void {
  owner = scene;
}

export function cancelJobsOf(scene: object): void {
  for (const job of jobs) if (job.belongsTo(scene)) job.cancel();
}
