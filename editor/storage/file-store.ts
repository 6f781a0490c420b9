import type { FileMap } from "../../runner/base/paths.ts";
import { revisionOf } from "../../runner/site/revision.ts";

export interface FileWrite {
  readonly path: string;
  /** Undefined removes the file. */
  readonly bytes: Uint8Array | undefined;
  /** The revision that the store must still have, so that no one else's change is overwritten. */
  readonly over: string;
}

/** Where one project's files are kept. Others may change them at any time. */
export interface FileStore {
  /** Tells this project from all others, for its history and its journal. */
  readonly id: string;
  /** Completes "Saved ...". */
  readonly place: string;
  /** The revision of every file; undefined if the project as a whole is not there. */
  list(): Promise<ReadonlyMap<string, string> | undefined>;
  /** Those of the files that exist. */
  read(paths: readonly string[]): Promise<FileMap>;
  /** Makes the writes whose `over` still holds, and returns their paths. */
  write(writes: readonly FileWrite[]): Promise<string[]>;
  /** Calls the listener whenever files may have changed. Returns the function that stops that. */
  watch(listener: () => void): () => void;
}

/** The paths at which two sets of files differ. */
export function differingPaths(one: FileMap, other: FileMap): string[] {
  const paths = new Set([...one.keys(), ...other.keys()]);
  return [...paths].filter((path) => revisionOf(one.get(path)) !== revisionOf(other.get(path)));
}
