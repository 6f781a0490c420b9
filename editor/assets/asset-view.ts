import type { FileMap } from "../../runner/base/paths.ts";

/** What asset tools may do with the open project. */
export interface ProjectAccess {
  /** The project's files as they are now. */
  files(): FileMap;
  /** Adds a file and returns its path, which gets a number if the one asked for is taken. */
  create(path: string, bytes: Uint8Array): string;
  /** Replaces a file that the one being edited uses, such as a map's tileset. */
  write(path: string, bytes: Uint8Array): void;
  /** Shows a file in a tab. */
  open(path: string): void;
}

export interface AssetContext {
  readonly path: string;
  readonly bytes: Uint8Array;
  readonly project: ProjectAccess;
  /** Replaces the file with bytes that the view must not change afterwards. The view is not told of its own saves. */
  save(bytes: Uint8Array): void;
}

/** The content of a tab whose file is not edited as text. It lives from the tab's first showing until it closes. */
export interface AssetView {
  /** Fills the tab, and is hidden while another tab is shown. */
  readonly element: HTMLElement;
  /** The file was changed from elsewhere: on disk, in another browser tab, or by restoring a version. */
  update(bytes: Uint8Array): void;
  focus(): void;
  dispose(): void;
}

/** A "New ..." command. */
export interface AssetCommand {
  readonly label: string;
  /** A Codicon name. */
  readonly icon: string;
  run(project: ProjectAccess): void | Promise<void>;
}
