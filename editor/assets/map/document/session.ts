import { applySplice, spliceBetween } from "../../../../runner/base/splice.ts";
import { Signal } from "../../../../runner/web/signal.ts";
import { type FileChange, History } from "./history.ts";
import { MapDocument, type MapSource } from "./map-document.ts";

export interface MapStore extends MapSource {
  /** Replaces the map, or one of its tilesets. */
  write(path: string, bytes: Uint8Array): void;
}

/** The least time between two saves of a stroke that is under way. */
const SAVE_MS = 60;
/** A save has the game read the map again. With more cells than this in its layers, a stroke is saved only at its end. */
const LIVE_CELLS = 250_000;

/** Keeps a map's document and the project's files the same, in both directions, with undo. */
export class MapSession {
  document: MapDocument;
  /** With true, the document is another one, read afresh from the files. Painting cells does not count. */
  readonly changed = new Signal<boolean>();
  /** A change or a whole gesture has been saved. */
  readonly saved = new Signal();
  private readonly history = new History();
  /** The bytes of each file that the history may change, as the project has them. */
  private readonly known = new Map<string, Uint8Array>();
  private isWriting = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly store: MapStore,
    bytes: Uint8Array,
  ) {
    this.document = new MapDocument(store, bytes);
    this.learnFiles();
  }

  get canUndo(): boolean {
    return this.history.canUndo;
  }

  get canRedo(): boolean {
    return this.history.canRedo;
  }

  /** Takes in what others have done to the map and to the files that it uses. */
  follow(mapBytes: Uint8Array): void {
    if (this.isWriting) return;
    const files = this.store.files();
    const splices: FileChange[] = [];
    let hasLostFile = false;
    for (const [path, before] of this.known) {
      const bytes = path === this.store.path ? mapBytes : files.get(path);
      const splice = bytes && spliceBetween(before, bytes);
      if (splice) splices.push({ ...splice, path });
      if (bytes) this.known.set(path, bytes);
      else hasLostFile = this.known.delete(path);
    }
    this.history.add(splices);
    if (hasLostFile) this.history.clear();
    if (splices.length > 0 || hasLostFile) this.reload();
    else if (this.document.isStale) this.refresh();
  }

  refresh(): void {
    this.document.refresh();
    this.learnFiles();
    this.changed.emit(false);
  }

  /** Makes and saves a change. One that throws, or leaves a map that cannot be read, is not made at all. */
  edit<Result>(change: (document: MapDocument) => Result, gesture?: object): Result {
    try {
      const result = change(this.document);
      this.document.refresh();
      this.learnFiles();
      if (gesture) this.saveSoon(gesture);
      else this.save();
      this.changed.emit(false);
      return result;
    } catch (error) {
      this.reload();
      throw error;
    }
  }

  /** For each step of a gesture, so that the game follows it. */
  saveSoon(gesture: object): void {
    if (this.timer) return;
    const { bounds, layers } = this.document;
    const cells = bounds.w * bounds.h * layers.filter((layer) => layer.cells).length;
    if (cells <= LIVE_CELLS) this.timer = setTimeout(() => this.writeChanges(gesture), SAVE_MS);
  }

  /** Ends a gesture, or takes all of it back. */
  finish(gesture: object, isCancelled = false): void {
    this.save(gesture);
    if (isCancelled) this.travel(this.history.drop(gesture));
  }

  save(gesture?: object): void {
    this.writeChanges(gesture);
    this.saved.emit();
  }

  undo(): void {
    this.travel(this.history.undo());
  }

  redo(): void {
    this.travel(this.history.redo());
  }

  /** Forgets a save that is waiting. */
  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private writeChanges(gesture?: object): void {
    this.stop();
    this.document.flush();
    const edited = new Map<string, Uint8Array>();
    const splices = [...this.document.files].flatMap(([path, file]) => {
      const bytes = file.encode();
      const splice = spliceBetween(this.known.get(path) ?? bytes, bytes);
      if (splice) edited.set(path, bytes);
      return splice ? { ...splice, path } : [];
    });
    this.history.add(splices, gesture);
    this.write(edited);
  }

  private travel(splices: readonly FileChange[]): void {
    if (splices.length === 0) return;
    const edited = new Map<string, Uint8Array>();
    for (const splice of splices) {
      const bytes = edited.get(splice.path) ?? this.known.get(splice.path);
      if (bytes) edited.set(splice.path, applySplice(bytes, splice));
    }
    this.write(edited);
    this.reload();
  }

  private write(edited: ReadonlyMap<string, Uint8Array>): void {
    this.isWriting = true;
    try {
      for (const [path, bytes] of edited) {
        this.known.set(path, bytes);
        this.store.write(path, bytes);
      }
    } finally {
      this.isWriting = false;
    }
  }

  private reload(): void {
    this.stop();
    this.document = new MapDocument(this.store, this.known.get(this.store.path) ?? new Uint8Array(), this.document);
    this.learnFiles();
    this.changed.emit(true);
  }

  private learnFiles(): void {
    for (const [path, bytes] of this.document.read) if (!this.known.has(path)) this.known.set(path, bytes);
  }
}
