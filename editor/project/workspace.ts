import { messageOf } from "../../runner/base/errors.ts";
import type { FileMap } from "../../runner/base/paths.ts";
import { isPackageFile } from "../../runner/formats/cart/cart-paths.ts";
import { MANIFEST_PATH } from "../../runner/formats/cart/manifest.ts";
import { FOLDER_PARAMETER } from "../../runner/site/folder-protocol.ts";
import { Signal } from "../../runner/web/signal.ts";
import { Autosave, type SaveState } from "../storage/autosave.ts";
import { BrowserStore, findProject, renameProject } from "../storage/browser-store.ts";
import { DiskStore } from "../storage/disk-store.ts";
import { differingPaths, type FileStore } from "../storage/file-store.ts";
import { FolderStore } from "../storage/folder-store.ts";
import { History } from "../storage/history.ts";
import { Journal, randomId } from "../storage/journal.ts";
import { isPickedId, listFolders, mayUse, type PickedFolder } from "../storage/picked-folders.ts";
import { confirmAction } from "../ui/dialog.ts";
import { countOf } from "../ui/format.ts";
import { attempt, notify } from "../ui/notices.ts";
import { writeSetting } from "../ui/settings.ts";
import { retitledManifest } from "./identity.ts";
import { Project } from "./project.ts";

export const PROJECT_PARAMETER = "project";
export const LAST_PROJECT_SETTING = "last-project";

const RECOVERED_NAME = "Recovered project";
const VERSION_INTERVAL_MS = 2 * 60_000;

/** Which project is open, where it is saved, and its history. */
export class Workspace {
  readonly project = new Project();
  readonly renamed = new Signal();
  readonly saveStateChanged = new Signal<SaveState>();
  name = "";
  /** The name of the folder that the server offers, once it has been opened. */
  folderName: string | undefined;
  store: FileStore = new BrowserStore(randomId(), "Untitled");
  private autosave: Autosave | undefined;
  private openedFiles: FileMap | undefined;
  private hasWarnedOfHistory = false;

  constructor() {
    setInterval(() => void this.checkpoint("While editing"), VERSION_INTERVAL_MS);
    addEventListener(
      "beforeunload",
      (event) => this.autosave?.isSafe === false && this.isEdited && event.preventDefault(),
    );
    document.addEventListener("visibilitychange", () => void this.save());
  }

  get history(): History {
    return new History(this.store.id);
  }

  get isOnDisk(): boolean {
    return !(this.store instanceof BrowserStore);
  }

  get isEdited(): boolean {
    return this.project.files !== this.openedFiles;
  }

  /** The packages of a folder on disk are npm's to change. */
  canChange(path: string): boolean {
    return !this.isOnDisk || !isPackageFile(`${path}/`);
  }

  /** Opens files as a new project in this browser. False if the user chose to stay with the present one. */
  async create(name: string, files: FileMap): Promise<boolean> {
    if (!(await this.leave())) return false;
    this.enter(new BrowserStore(randomId(), name), name, new Map(), files);
    return true;
  }

  /** False if there is no such project, or the user chose to stay. */
  async open(id: string): Promise<boolean> {
    if (isPickedId(id)) {
      const picked = (await listFolders()).find((folder) => folder.id === id);
      return picked !== undefined && this.openPicked(picked);
    }
    const canRecover = new Journal(id).hasLeftovers();
    const record = await findProject(id).catch((error: unknown) => (canRecover ? undefined : Promise.reject(error)));
    if (record) return this.openStore(new BrowserStore(id, record.name), record.name);
    // The project never reached the store, and the journal is all there is of it.
    if (!canRecover || !(await this.leave())) return false;
    this.enter(new BrowserStore(id, RECOVERED_NAME), RECOVERED_NAME, new Map(), new Map());
    return true;
  }

  async openFolder(): Promise<boolean> {
    const store = await DiskStore.connect();
    this.folderName = store.name;
    return this.openStore(store, store.name);
  }

  /** False if the user chose to stay, or has yet to let this visit use the folder. */
  async openPicked(folder: PickedFolder): Promise<boolean> {
    const { id, handle } = folder;
    if (await mayUse(folder)) return this.openStore(new FolderStore(id, handle), handle.name);
    const open = { label: `Open ${handle.name}`, run: () => void attempt(() => this.openPicked(folder)) };
    notify("warning", `The browser needs your permission to use the folder ${handle.name} again.`, open);
    return false;
  }

  async rename(name: string): Promise<void> {
    await renameProject(this.store.id, name);
    const manifest = retitledManifest(this.project.files, this.name, name);
    if (manifest) this.project.write(MANIFEST_PATH, manifest);
    this.name = name;
    this.renamed.emit();
  }

  /** Saves now, and tells whether that worked. */
  async save(): Promise<boolean> {
    await this.autosave?.save();
    return this.autosave?.state.kind !== "failed";
  }

  /** Stops saving the open project, as it is about to be deleted. */
  abandon(): void {
    this.autosave?.stop();
    this.autosave = undefined;
  }

  /** Adds the files as they are to the history, if they are not its newest version already. */
  async checkpoint(label: string): Promise<void> {
    if (!this.autosave || this.project.files.size === 0) return;
    try {
      await this.history.add(this.project.files, label, { automatic: true });
    } catch (error) {
      // While saving fails too, the user is being told already.
      if (this.hasWarnedOfHistory || this.autosave?.state.kind === "failed") return;
      this.hasWarnedOfHistory = true;
      notify("warning", `No version history is being kept: ${messageOf(error)}.`);
    }
  }

  /** Goes back to earlier files, after adding the present ones to the history. */
  async restore(files: FileMap): Promise<void> {
    await this.history.add(this.project.files, "Before restoring a version", { automatic: true });
    const paths = differingPaths(this.project.files, files).filter((path) => this.canChange(path));
    this.project.edit(new Map(paths.map((path) => [path, files.get(path)])));
  }

  private async openStore(store: FileStore, name: string): Promise<boolean> {
    if (!(await this.leave())) return false;
    const files = await store.read([...((await store.list())?.keys() ?? [])]);
    this.enter(store, name, files, files);
    return true;
  }

  private async leave(): Promise<boolean> {
    if (await this.save()) {
      void this.checkpoint("When closed");
      return true;
    }
    if (!this.isEdited) return true;
    const message = `The changes to “${this.name}” could not be saved. Cancel and download it to keep them.`;
    return confirmAction("Leave unsaved work?", message, "Leave it");
  }

  private enter(store: FileStore, name: string, stored: FileMap, files: FileMap): void {
    this.abandon();
    [this.store, this.name, this.openedFiles] = [store, name, files];
    const isServed = store instanceof DiskStore;
    const query = isServed ? FOLDER_PARAMETER : new URLSearchParams({ [PROJECT_PARAMETER]: store.id });
    window.history.replaceState(null, "", `?${query}`);
    if (!isServed) writeSetting(LAST_PROJECT_SETTING, store.id);
    const onConflict = (message: string): void => notify("warning", message);
    this.project.replace(new Journal(store.id).recover(files, onConflict));
    this.autosave = new Autosave(this.project, store, new Map(stored), {
      onState: (state) => this.saveStateChanged.emit(state),
      onConflict,
      onRemoval: (paths) => {
        void this.checkpoint("Before files were deleted elsewhere");
        const what = paths.length === 1 ? paths[0] : countOf(paths.length, "file");
        notify("info", `${what} went away outside this editor. The version history has a copy.`);
      },
    });
    this.renamed.emit();
    void this.save().then(() => this.checkpoint("When opened"));
  }
}
