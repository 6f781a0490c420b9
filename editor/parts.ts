import type { Debugging } from "./debug/debugging.ts";
import type { Documents } from "./files/documents.ts";
import type { FileActions } from "./files/file-actions.ts";
import type { GamePane } from "./game/game-pane.ts";
import type { Layout } from "./layout/layout.ts";
import type { Workspace } from "./project/workspace.ts";

/** What commands act on. */
export interface EditorParts {
  readonly workspace: Workspace;
  readonly documents: Documents;
  readonly game: GamePane;
  readonly debugging: Debugging;
  readonly fileActions: FileActions;
  readonly layout: Layout;
  showHelp(): void;
  showSearch(): void;
  runTests(): Promise<void>;
}

/** The parts that one function needs, by name. */
export type Parts<Name extends keyof EditorParts> = Pick<EditorParts, Name>;
