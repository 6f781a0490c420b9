import type { ProjectAccess } from "./asset-view.ts";
import type { Location, Snippet } from "./load-code.ts";

/** What a tool knows of its file, which may lie inside packs. */
export interface ToolHost {
  readonly location: Location;
  /** The location as one path, for messages. */
  readonly name: string;
  readonly project: ProjectAccess;
  /** Replaces the file, after which the tool is shown it again. Quick saves of one `gesture` are undone together. */
  save(bytes: Uint8Array, gesture?: string): void;
  /** Says what the file is, and offers code that uses it. */
  describe(facts: string, ...code: Snippet[]): void;
  /** Goes into one of the files of this pack. */
  openMember(path: string): void;
}

export interface ToolHistory {
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  travel(direction: "undo" | "redo"): void;
}

/** Shows, and may edit, one kind of file. */
export interface Tool {
  readonly element: HTMLElement;
  /** For a tool that keeps its own undo steps, as it changes several files. */
  readonly history?: ToolHistory;
  /** Throws an error that names the file if it is damaged. */
  show(bytes: Uint8Array): void;
  dispose?(): void;
}

export type ToolClass = new (host: ToolHost) => Tool;
