import { messageOf } from "../../runner/base/errors.ts";
import { isTestFile } from "../../runner/formats/cart/cart-paths.ts";
import type { Player, UpdateResult } from "../../runner/player/index.ts";
import { Signal } from "../../runner/web/signal.ts";
import type { Workspace } from "../project/workspace.ts";

/** Keeps the running game up to date with the project. */
export class LiveGame {
  /** The project has changed, and an update will follow. */
  readonly edited = new Signal();
  readonly replayProgress = new Signal<{ readonly frame: number; readonly of: number }>();
  readonly updated = new Signal<UpdateResult>();
  /** Whether the project has changed since the last update began. */
  isBehind = false;
  private queue: Promise<unknown> = Promise.resolve();
  private isQueued = false;
  private isApplying = false;
  private abort = new AbortController();
  private generation = 0;
  private compiles = true;
  /** Whether all changes since the last update are steps of a drag. */
  private isWhole = true;
  private isDragging = false;

  constructor(
    private readonly player: Player,
    private readonly workspace: Workspace,
  ) {
    workspace.project.replaced.listen(() => this.load());
    player.on("editRevised", (result) => this.updated.emit(result));
    player.on("replayProgress", (progress) => this.isApplying && this.replayProgress.emit(progress));
    player.on("problems", (problems) => {
      this.compiles = problems.length === 0;
    });
    workspace.project.changed.listen(({ paths }) => {
      if (paths.every(isTestFile)) return;
      this.isBehind = true;
      this.isWhole &&= this.isDragging;
      // Half-typed code is harmless, so nothing waits for a pause. Keys that come during an update go in together.
      this.enqueueUpdate();
      this.edited.emit();
    });
  }

  /** Runs the files as they are now from the first frame, or the last good game if they don't compile. */
  restart(): void {
    if (this.compiles) this.load(true);
    else this.queue = this.player.restart();
  }

  /** Brings back the play that a restart replaced, with the files as they are now. */
  undoRestart(): void {
    this.queue = this.queue.then(() => this.player.undo());
  }

  /** Plays the input so far again with the edits, for edits to code that has already run, such as a new game's set-up. */
  replay(reason?: string): void {
    this.replayProgress.emit({ frame: 0, of: this.player.position.frame });
    this.queue = this.queue.then(() => this.apply((signal) => this.player.replayEdits({ signal, reason })));
  }

  /** Goes back to the game as it was before the last replay. */
  undoReplay(): void {
    this.queue = this.queue.then(() => this.apply(() => this.player.undoReplay()));
  }

  /** For a step of a drag, which cannot be half typed. */
  asWhole(change: () => void): void {
    this.isDragging = true;
    change();
    this.isDragging = false;
  }

  /** Gives up a replay. */
  cancel(): void {
    this.abort.abort();
  }

  // Compiled code that came in a pack is never trusted to be what the sources say.
  private load(undoable = false): void {
    this.cancel();
    this.isBehind = false;
    this.generation++;
    const { project, name, store } = this.workspace;
    this.queue = this.player.load(project.files, { name, home: `project ${store.id}`, fromSource: true, undoable });
  }

  // Edits wait for the one before rather than cancel it, which would lose the player's place in the game.
  private enqueueUpdate(): void {
    if (this.isQueued) return;
    this.isQueued = true;
    this.queue = this.queue.then(() => {
      this.isQueued = this.isBehind = false;
      const { isWhole } = this;
      this.isWhole = true;
      return this.apply((signal) => this.player.update(this.workspace.project.files, { signal, isWhole }));
    });
  }

  private async apply(update: (signal: AbortSignal) => Promise<UpdateResult>): Promise<void> {
    const { generation } = this;
    this.abort = new AbortController();
    this.isApplying = true;
    const result = await update(this.abort.signal).catch(
      (error: unknown): UpdateResult => ({ outcome: "failed", detail: messageOf(error), problems: [] }),
    );
    this.isApplying = false;
    if (generation === this.generation) this.updated.emit(result);
  }
}
