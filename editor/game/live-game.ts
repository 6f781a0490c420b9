import { messageOf } from "../../runner/base/errors.ts";
import { isTestFile } from "../../runner/formats/cart/cart-paths.ts";
import type { Player, UpdateResult } from "../../runner/player/index.ts";
import { Delayed, Signal } from "../../runner/web/signal.ts";
import type { Workspace } from "../project/workspace.ts";

/** Long enough that a number or a word is usually typed whole before it runs. */
const TYPING_PAUSE_MS = 250;
const CANCELLED: UpdateResult = { outcome: "restarted", detail: "Cancelled, so the game starts afresh.", problems: [] };

/** Keeps the running game up to date with the project. */
export class LiveGame {
  /** The project has changed, and an update will follow. */
  readonly edited = new Signal();
  readonly updating = new Signal();
  readonly updated = new Signal<UpdateResult>();
  private readonly later = new Delayed(() => this.enqueueUpdate());
  private queue: Promise<unknown> = Promise.resolve();
  private isQueued = false;
  private abort = new AbortController();
  private generation = 0;
  private compiles = true;

  constructor(
    private readonly player: Player,
    private readonly workspace: Workspace,
  ) {
    workspace.project.replaced.listen(() => this.load());
    player.on("replayed", (result) => this.updated.emit(result));
    player.on("problems", (problems) => {
      this.compiles = problems.length === 0;
    });
    workspace.project.changed.listen(({ paths }) => {
      if (paths.every(isTestFile)) return;
      this.later.schedule(TYPING_PAUSE_MS);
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
  replay(): void {
    this.queue = this.queue.then(() => this.apply((signal) => this.player.replayEdits({ signal })));
  }

  /** Gives up the replay that an edit has set off. */
  cancel(): void {
    this.abort.abort();
  }

  // Compiled code that came in a pack is never trusted to be what the sources say.
  private load(undoable = false): void {
    this.later.cancel();
    this.cancel();
    this.generation++;
    const { project, name, store } = this.workspace;
    this.queue = this.player.load(project.files, { name, home: `project ${store.id}`, fromSource: true, undoable });
  }

  // Edits wait for the one before rather than cancel it, which would lose the player's place in the game.
  private enqueueUpdate(): void {
    if (this.isQueued) return;
    this.isQueued = true;
    this.queue = this.queue.then(() => {
      this.isQueued = false;
      // This takes every edit so far. Another update would find nothing to do, and wipe this one's report.
      this.later.cancel();
      return this.apply((signal) => this.player.update(this.workspace.project.files, { signal }));
    });
  }

  private async apply(update: (signal: AbortSignal) => Promise<UpdateResult>): Promise<void> {
    const { generation } = this;
    this.abort = new AbortController();
    this.updating.emit();
    const result = await update(this.abort.signal).catch(
      (error: unknown): UpdateResult => ({ outcome: "failed", detail: messageOf(error), problems: [] }),
    );
    if (generation !== this.generation) return;
    // After a cancel, the game must not go on running older code than the editor shows.
    const isDropped = this.abort.signal.aborted && result.outcome === "unchanged";
    if (isDropped) this.load(true);
    this.updated.emit(isDropped ? CANCELLED : result);
  }
}
