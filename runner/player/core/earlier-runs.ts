import type { CatchUp } from "../protocol.ts";

export interface EarlierRun extends CatchUp {
  /** Such a run has the replay's saves, and must not store them as the user's. */
  readonly beganAsReplay: boolean;
}

const MAX_RUNS = 10;

/** The input of the runs that a restart or a loaded state has replaced, from which each can be run again. */
export class EarlierRuns {
  private runs: EarlierRun[] = [];

  /** The one that an undo brings back. */
  get latest(): EarlierRun | undefined {
    return this.runs.at(-1);
  }

  add(run: EarlierRun | undefined): void {
    if (run) this.keep([...this.runs, run]);
  }

  /** For the run that an undo replaces: repeated undos go through all the others, and then come back to it. */
  addAsOldest(run: EarlierRun | undefined): void {
    if (run) this.keep([run, ...this.runs]);
  }

  remove(run: EarlierRun): void {
    this.runs = this.runs.filter((other) => other !== run);
  }

  clear(): void {
    this.runs = [];
  }

  /** The shortest run makes room, so that restarting many times over cannot push a long one out. */
  private keep(runs: EarlierRun[]): void {
    this.runs = runs;
    if (runs.length <= MAX_RUNS) return;
    this.remove(runs.slice(0, -1).reduce((shortest, run) => (run.frame < shortest.frame ? run : shortest)));
  }
}
