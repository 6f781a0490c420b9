import { isTestFile } from "../../runner/formats/cart-paths.ts";
import { messageOf } from "../../runner/formats/errors.ts";
import type { Player, UpdateResult } from "../../runner/player/index.ts";
import type { Workspace } from "../project/workspace.ts";
import { Delayed, Signal } from "../ui/signal.ts";

/** Long enough that a number or a word is usually typed whole before it runs. */
const TYPING_PAUSE_MS = 250;

/** Keeps the running game up to date with the project. */
export class LiveGame {
  readonly updating = new Signal();
  readonly updated = new Signal<UpdateResult>();
  private readonly later = new Delayed(() => this.enqueueUpdate());
  private queue: Promise<unknown> = Promise.resolve();
  private isQueued = false;
  private abort = new AbortController();
  private generation = 0;

  constructor(
    private readonly player: Player,
    private readonly workspace: Workspace,
  ) {
    workspace.project.replaced.listen(() => void this.restart());
    workspace.project.changed.listen(({ paths }) => {
      if (!paths.every(isTestFile)) this.later.schedule(TYPING_PAUSE_MS);
    });
  }

  /** Runs the files as they are now from the first frame, always compiled from source. */
  restart(): Promise<unknown> {
    this.later.cancel();
    this.cancel();
    this.generation++;
    this.queue = this.player.load(this.workspace.project.files, { name: this.workspace.name, fromSource: true });
    return this.queue;
  }

  /** Gives up the replay that an edit has set off. */
  cancel(): void {
    this.abort.abort();
  }

  // Edits wait for the one before rather than cancel it, which would lose the player's place in the game.
  private enqueueUpdate(): void {
    if (this.isQueued) return;
    this.isQueued = true;
    this.queue = this.queue.then(async () => {
      const { generation } = this;
      this.isQueued = false;
      this.abort = new AbortController();
      this.updating.emit();
      const result = await this.player
        .update(this.workspace.project.files, { signal: this.abort.signal })
        .catch((error: unknown): UpdateResult => ({ outcome: "failed", detail: messageOf(error), problems: [] }));
      if (generation === this.generation) this.updated.emit(result);
    });
  }
}
