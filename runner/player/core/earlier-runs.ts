import type { CatchUp, RunRequest } from "../protocol.ts";
import type { RunMonitor } from "./run-monitor.ts";

export interface EarlierRun extends CatchUp {
  /** Such a run has the replay's saves, and must not store them as the user's. */
  readonly beganAsReplay: boolean;
}

/** What a start is given besides its game. */
export type StartInput = Pick<RunRequest, "replay" | "catchUp">;

const MAX_RUNS = 10;

export function inputToRunAgain(run: EarlierRun | undefined): StartInput {
  return { catchUp: run, replay: run?.beganAsReplay ? run.input : undefined };
}

/** The input of the runs that a restart or a loaded state has replaced, from which each can be run again. */
export class EarlierRuns {
  /** Of the current run. */
  beganAsReplay = false;
  private runs: EarlierRun[] = [];

  constructor(private readonly monitor: Pick<RunMonitor, "position" | "toReplay">) {}

  get canUndo(): boolean {
    return this.runs.length > 0;
  }

  /** Its checks are left out, as the cart may be edited before it is run again. */
  current(): EarlierRun | undefined {
    const { frame } = this.monitor.position;
    const recorded = frame > 0 && this.monitor.toReplay();
    if (!recorded) return undefined;
    return { input: { ...recorded, checks: [] }, frame, paused: true, beganAsReplay: this.beganAsReplay };
  }

  add(run: EarlierRun | undefined): void {
    if (run) this.keep([...this.runs, run]);
  }

  addCurrent(): void {
    this.add(this.current());
  }

  /** Starts the latest run again. The one that this replaces goes last: repeated undos come back to it in the end. */
  async undo(start: (input: StartInput) => Promise<unknown>): Promise<boolean> {
    const [run, replaced] = [this.runs.at(-1), this.current()];
    if (!run) return false;
    if (replaced) this.keep([replaced, ...this.runs]);
    await start(inputToRunAgain(run));
    const isBack = this.monitor.position.frame > 0;
    if (isBack) this.remove(run);
    return isBack;
  }

  clear(): void {
    this.runs = [];
  }

  private remove(run: EarlierRun): void {
    this.runs = this.runs.filter((other) => other !== run);
  }

  /** The shortest run makes room, so that restarting many times over cannot push a long one out. */
  private keep(runs: EarlierRun[]): void {
    this.runs = runs;
    if (runs.length <= MAX_RUNS) return;
    this.remove(runs.slice(0, -1).reduce((shortest, run) => (run.frame < shortest.frame ? run : shortest)));
  }
}
