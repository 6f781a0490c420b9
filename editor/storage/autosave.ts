import { messageOf } from "../../runner/base/errors.ts";
import { NO_FILE, revisionOf } from "../../runner/site/revision.ts";
import { Delayed } from "../../runner/web/signal.ts";
import { pathForTheirs } from "../project/file-names.ts";
import type { Project } from "../project/project.ts";
import { differingPaths, type FileStore } from "./file-store.ts";
import { Journal } from "./journal.ts";

export type SaveState = { readonly kind: "saved" | "saving" } | { readonly kind: "failed"; readonly reason: string };

export interface AutosaveListener {
  onState(state: SaveState): void;
  /** Both sides changed something, and the message says how both were kept. */
  onConflict(message: string): void;
  /** Files that were deleted elsewhere are about to leave the project. */
  onRemoval?(paths: readonly string[]): void;
}

const SAVE_DELAY_MS = 300;
const RETRY_MS = 3000;

/** Keeps a project and its store the same, in both directions, and never drops a change made on either side. */
export class Autosave {
  state: SaveState = { kind: "saved" };
  /** Whether closing the page now would lose nothing. */
  isSafe = true;
  private readonly journal: Journal;
  private readonly later = new Delayed(() => void this.save());
  private readonly stopListening: readonly (() => void)[];
  private writing = new Map<string, string>();
  private queue: Promise<void> = Promise.resolve();
  private isPullQueued = false;
  private isStopped = false;

  /** `stored` is what the store is known to hold; whatever differs from it in the project gets saved. */
  constructor(
    private readonly project: Project,
    private readonly store: FileStore,
    private readonly stored: Map<string, Uint8Array>,
    private readonly listener: AutosaveListener,
  ) {
    this.journal = new Journal(store.id);
    this.stopListening = [project.changed.listen(() => this.onChange()), store.watch(() => this.follow())];
    this.refresh();
  }

  /** Resolves when saving has been tried; `state` tells how it went. */
  save(): Promise<void> {
    this.later.cancel();
    return this.enqueue(() => this.push());
  }

  stop(): void {
    this.isStopped = true;
    this.later.cancel();
    for (const stop of this.stopListening) stop();
  }

  private onChange(): void {
    this.refresh(this.state.kind === "failed" ? this.state.reason : undefined);
    this.later.schedule(SAVE_DELAY_MS);
  }

  private follow(): void {
    if (this.isPullQueued) return;
    this.isPullQueued = true;
    void this.enqueue(async () => {
      this.isPullQueued = false;
      await this.pull();
      if (this.state.kind === "failed") await this.push();
    });
  }

  private enqueue(task: () => Promise<void>): Promise<void> {
    this.queue = this.queue.then(async () => {
      if (this.isStopped) return;
      try {
        await task();
        this.refresh();
      } catch (error) {
        this.refresh(messageOf(error));
        this.later.schedule(RETRY_MS);
      }
    });
    return this.queue;
  }

  private refresh(failure?: string): void {
    if (this.isStopped) return;
    const { files } = this.project;
    // A file that is being written may end up stored either way, even if it has been changed back since.
    const unsaved = [...new Set([...differingPaths(files, this.stored), ...this.writing.keys()])].map((path) => {
      const known = revisionOf(this.stored.get(path));
      return { path, bytes: files.get(path), over: [known, this.writing.get(path) ?? known] };
    });
    this.isSafe = this.journal.note(unsaved) && (failure === undefined || unsaved.length === 0);
    this.state = failure ? { kind: "failed", reason: failure } : { kind: unsaved.length > 0 ? "saving" : "saved" };
    this.listener.onState(this.state);
  }

  private async push(): Promise<void> {
    if (this.state.kind === "failed") await this.pull();
    while (!this.isStopped) {
      const { files } = this.project;
      const paths = differingPaths(files, this.stored);
      if (paths.length === 0) return;
      const writes = paths.map((path) => ({ path, bytes: files.get(path), over: revisionOf(this.stored.get(path)) }));
      this.writing = new Map(writes.map(({ path, bytes }) => [path, revisionOf(bytes)]));
      const written = await this.store.write(writes);
      for (const path of written) this.setStored(path, files.get(path));
      this.writing.clear();
      if (written.length === writes.length) return;
      if (!(await this.pull()) && written.length === 0) throw new Error(`${paths[0]} cannot be replaced`);
    }
  }

  /** Takes in what others have changed, and tells whether there was anything. */
  private async pull(): Promise<boolean> {
    const revisions = await this.store.list();
    if (!revisions) return this.reinstate();
    const paths = [...new Set([...revisions.keys(), ...this.stored.keys()])];
    const changed = paths.filter((path) => (revisions.get(path) ?? NO_FILE) !== revisionOf(this.stored.get(path)));
    const theirFiles = await this.store.read(changed);
    if (this.isStopped) return false;
    const adopted = new Map<string, Uint8Array | undefined>();
    for (const path of changed) {
      const [mine, theirs, base] = [this.project.files.get(path), theirFiles.get(path), this.stored.get(path)];
      this.setStored(path, theirs);
      // The last of these is a write of our own whose answer was lost.
      if ([revisionOf(mine), revisionOf(base), this.writing.get(path)].includes(revisionOf(theirs))) continue;
      if (!mine || revisionOf(mine) === revisionOf(base)) adopted.set(path, theirs);
      else if (theirs) adopted.set(pathForTheirs(this.project.files, path, this.listener.onConflict), theirs);
      else this.listener.onConflict(`${path} was deleted elsewhere while you edited it. Your text is kept.`);
    }
    this.writing.clear();
    const removed = [...adopted].flatMap(([path, bytes]) => (bytes ? [] : [path]));
    if (removed.length > 0) this.listener.onRemoval?.(removed);
    this.project.edit(adopted, this);
    return changed.length > 0;
  }

  private reinstate(): boolean {
    if (this.stored.size === 0) return false;
    this.stored.clear();
    this.listener.onConflict("This project was deleted elsewhere while it was open here, so it has been saved again.");
    this.later.schedule(0);
    return true;
  }

  private setStored(path: string, bytes: Uint8Array | undefined): void {
    if (bytes) this.stored.set(path, bytes);
    else this.stored.delete(path);
  }
}
