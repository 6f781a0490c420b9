import { describeFault, type EditResult, problemsOfFault } from "../../console/live/edit-result.ts";
import type { Edit } from "../../console/live/live-edits.ts";
import type { CatchUp, Game } from "../protocol.ts";
import type { UpdateResult } from "../types.ts";
import type { ReplayEnd } from "../worker/replays.ts";
import type { CoreSignals } from "./events.ts";
import type { RunMonitor } from "./run-monitor.ts";

/** Each gives undefined if the worker was lost, or has no run. */
export interface UpdaterControls {
  edit(edit: Edit): Promise<EditResult | undefined>;
  /** Replays beside the running game. */
  replay(game: Game, onlyIfSame: boolean): Promise<ReplayEnd | undefined>;
  /** Starts anew in its place. */
  start(game: Game, catchUp: CatchUp | undefined): Promise<unknown>;
  undoReplay(): Promise<boolean | undefined>;
  cancel(): void;
}

const STOPPED = "the cart had stopped";

export function updateResultOf({ replay: _, ...result }: EditResult): UpdateResult {
  return result;
}

/** Gets an edit into the game by a patch, and replays the input so far when it is asked to or nothing is lost by it. */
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

  update(edit: Edit & { readonly compiled: Game }, signal?: AbortSignal): Promise<UpdateResult> {
    return this.inTurn(async () => {
      const result = this.unreached ? undefined : await this.controls.edit(edit);
      const reason = result?.replayReason ?? STOPPED;
      if (!result || result.replay === "must") return this.startAgain(edit.compiled, reason, signal);
      const replayed =
        result.replay === "may" ? await this.replayBeside(edit.compiled, reason, true, signal) : undefined;
      return replayed?.outcome === "replayed" ? replayed : updateResultOf(result);
    });
  }

  /** Tells the game of text that does not compile, which may show the last edit to have been half typed. */
  noteText(edit: Edit): Promise<unknown> {
    return this.inTurn(() => this.controls.edit(edit));
  }

  /** `reason` completes "because ...". */
  replay(game: Game, reason: string, signal?: AbortSignal): Promise<UpdateResult> {
    return this.inTurn(async () => {
      const isAlive = ["running", "paused", "suspended"].includes(this.monitor.status);
      return (
        (isAlive && (await this.replayBeside(game, reason, false, signal))) || this.startAgain(game, reason, signal)
      );
    });
  }

  /** Goes back to the game that the last replay replaced, and patches the edits into that. */
  async undoReplay(game: Game | undefined): Promise<UpdateResult> {
    const isBack = game && (await this.controls.undoReplay());
    if (!isBack) return { outcome: "failed", detail: "There is no replay to undo.", problems: [] };
    const result = await this.controls.edit({ files: game.cart.files, compiled: game, isWhole: true });
    if (result?.outcome === "failed") return updateResultOf(result);
    const replayReason = result?.replayReason;
    const rest = replayReason ? ` Not all of your edits show, because ${replayReason}.` : "";
    return {
      outcome: replayReason ? "needs-replay" : "patched",
      detail: `The game is back as it was before the replay.${rest}`,
      problems: [],
      replayReason,
    };
  }

  /** One at a time, as a replay changes which game there is to patch. */
  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.last.then(work);
    this.last = done.catch(() => {});
    return done;
  }

  private async cancellable<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    signal?.addEventListener("abort", this.controls.cancel);
    return work().finally(() => signal?.removeEventListener("abort", this.controls.cancel));
  }

  private async replayBeside(
    game: Game,
    reason: string,
    onlyIfSame: boolean,
    signal?: AbortSignal,
  ): Promise<UpdateResult | undefined> {
    const ended = signal?.aborted
      ? { end: "cancelled" as const, frame: 0 }
      : await this.cancellable(() => this.controls.replay(game, onlyIfSame), signal);
    if (!ended) return undefined;
    if (ended.end === "replayed")
      return {
        outcome: "replayed",
        detail: `Replayed your ${ended.frame} frames, because ${reason}.`,
        problems: [],
        canUndo: true,
      };
    if (ended.end !== "stopped")
      return {
        outcome: "needs-replay",
        detail: "The replay was cancelled, and the game is as it was.",
        problems: [],
        replayReason: reason,
      };
    const { fault, frame } = ended;
    const cause = fault
      ? `failed in frame ${frame}, so the game is as it was. ${describeFault(fault)}`
      : `ended in frame ${frame}, so the game is as it was.`;
    return {
      outcome: "failed",
      detail: `The replay ${cause}`,
      problems: fault ? problemsOfFault(fault) : [],
      replayReason: reason,
    };
  }

  /** For a game that cannot go on. */
  private async startAgain(edited: Game, reason: string, signal?: AbortSignal): Promise<UpdateResult> {
    const { controls, monitor } = this;
    const input = this.unreached ?? this.inputSoFar();
    await this.cancellable(() => controls.start(edited, input), signal);
    const wanted = input?.frame ?? 0;
    if (wanted === 0) return { outcome: "restarted", detail: `Restarted, because ${reason}.`, problems: [] };
    const { status, position } = monitor;
    const stopped = status === "faulted" || status === "ended" || status === "failed";
    if (stopped && position.frame <= wanted) this.unreached = input;
    const shortfall = `${stopped ? "the cart stopped" : "you cancelled"} at frame ${position.frame} of ${wanted}`;
    const isThere = !stopped && position.frame >= wanted;
    return {
      outcome: "replayed",
      detail: isThere
        ? `Replayed your ${wanted} frames, because ${reason}.`
        : `Replayed, because ${reason}; ${shortfall}.`,
      problems: [],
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
