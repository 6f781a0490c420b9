import type { FileMap } from "../../runner/base/paths.ts";
import { Signal } from "../../runner/web/signal.ts";
import { freePath } from "./file-names.ts";

export interface ProjectChange {
  /** The files that were added, changed or removed. */
  readonly paths: readonly string[];
  /** The new path of each file that was moved, by its old one. */
  readonly moves: ReadonlyMap<string, string>;
  /** Who made the change, so that it can tell its own from others'. */
  readonly author: unknown;
}

/** New bytes by path; undefined removes a file. */
export type FileEdits = ReadonlyMap<string, Uint8Array | undefined>;

/** The files being edited. Every part of the editor reads and changes them here. Bytes are never changed in place. */
export class Project {
  files: FileMap = new Map();
  readonly changed = new Signal<ProjectChange>();
  /** Another project has taken this one's place. */
  readonly replaced = new Signal();

  replace(files: FileMap): void {
    this.files = files;
    this.replaced.emit();
  }

  edit(edits: FileEdits, author?: unknown, moves: ReadonlyMap<string, string> = new Map()): void {
    if (edits.size === 0) return;
    const files = new Map(this.files);
    for (const [path, bytes] of edits) {
      if (bytes) files.set(path, bytes);
      else files.delete(path);
    }
    this.files = files;
    this.changed.emit({ paths: [...edits.keys()], moves, author });
  }

  write(path: string, bytes: Uint8Array, author?: unknown): void {
    this.edit(new Map([[path, bytes]]), author);
  }

  /** Adds a file without replacing any, and returns its path. */
  create(path: string, bytes: Uint8Array): string {
    const free = freePath(this.files, path);
    this.write(free, bytes);
    return free;
  }

  /** The file at a path, or the files in the folder there. */
  filesAt(path: string): string[] {
    return [...this.files.keys()].filter((file) => file === path || file.startsWith(`${path}/`));
  }

  remove(path: string): void {
    this.edit(new Map(this.filesAt(path).map((file) => [file, undefined])));
  }

  /** `follow` gives the changes that go with the moves, so that no one sees the files in between. */
  move(from: string, to: string, follow: (moves: ReadonlyMap<string, string>) => FileEdits): void {
    const moves = new Map(this.filesAt(from).map((file) => [file, to + file.slice(from.length)]));
    const edits = new Map<string, Uint8Array | undefined>([...moves.keys()].map((file) => [file, undefined]));
    for (const [file, moved] of moves) edits.set(moved, this.files.get(file));
    this.edit(new Map([...edits, ...follow(moves)]), undefined, moves);
  }
}
