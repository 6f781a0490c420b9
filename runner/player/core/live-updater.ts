import type { EditResult } from "../../console/live/live-edits.ts";
import type { CatchUp, Game } from "../protocol.ts";
import type { UpdateResult } from "../types.ts";
import type { CoreSignals } from "./events.ts";
import type { RunMonitor } from "./run-monitor.ts";

type Outcome = Omit<UpdateResult, "problems">;

export interface UpdaterControls {
  /** Gives undefined if the worker was lost. */
  edit(game: Game): Promise<EditResult | undefined>;
  start(game: Game, catchUp: CatchUp | undefined): Promise<unknown>;
  cancel(): void;
}

/** Gets an edit into the game: by a patch if it can, else by a restart that replays the input so far. */
export class LiveUpdater {
  /** The play to get back to, while half-typed code keeps stopping the replay short of it. */
  private unreached: CatchUp | undefined;
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly monitor: RunMonitor,
    events: CoreSignals,
    private readonly controls: UpdaterControls,
  ) {
    events.status.listen((status) => {
      if (status === "running" || status === "paused" || status === "loading") this.unreached = undefined;
    });
  }

  /** With `staleReason`, no patch is tried. Updates run one at a time, as a replay leaves no game to patch. */
  update(edited: Game, signal?: AbortSignal, staleReason?: string): Promise<Outcome> {
    const run = (): Promise<Outcome> =>
      staleReason ? this.replay(edited, staleReason, signal) : this.patch(edited, signal);
    const done = this.last.then(run);
    this.last = done.catch(() => {});
    return done;
  }

  private async patch(edited: Game, signal?: AbortSignal): Promise<Outcome> {
    const result = this.unreached ? undefined : await this.controls.edit(edited);
    if (result && result.outcome !== "needs-replay") return result;
    return this.replay(edited, result?.reason ?? "the cart had stopped", signal);
  }

  private async replay(edited: Game, reason: string, signal?: AbortSignal): Promise<Outcome> {
    const { controls, monitor } = this;
    const input = this.unreached ?? this.inputSoFar();
    if (signal?.aborted) return { outcome: "unchanged", detail: "Cancelled." };
    signal?.addEventListener("abort", controls.cancel);
    await controls.start(edited, input).finally(() => signal?.removeEventListener("abort", controls.cancel));
    const wanted = input?.frame ?? 0;
    if (wanted === 0) return { outcome: "restarted", detail: `Restarted, because ${reason}.` };
    const { status, position } = monitor;
    const stopped = status === "faulted" || status === "ended" || status === "failed";
    if (stopped && position.frame <= wanted) this.unreached = input;
    if (!stopped && position.frame >= wanted) {
      return { outcome: "replayed", detail: `Replayed your ${wanted} frames, because ${reason}.` };
    }
    const cause = stopped ? "the cart stopped" : signal?.aborted ? "you cancelled" : "time ran out";
    return {
      outcome: "replayed",
      detail: `Replayed, because ${reason}; ${cause} at frame ${position.frame} of ${wanted}.`,
    };
  }

  private inputSoFar(): CatchUp | undefined {
    const recorded = this.monitor.toReplay();
    const { status, position } = this.monitor;
    // Playing on would drop the later frames, so a game that has some stays paused, even after a fault.
    const paused = status === "paused" || position.frame < position.last;
    return recorded && { input: { ...recorded, checks: [] }, frame: position.frame, paused };
  }
}
