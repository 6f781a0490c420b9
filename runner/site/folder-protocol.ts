// What the editor and the server of `smelt edit <folder>` say to each other.

/** GET gives a FolderListing. */
export const FOLDER_ROUTE = "api/folder";
/** GET, PUT and DELETE, with `?path=`. */
export const FILE_ROUTE = "api/file";
/** POST runs the cart's tests, and gives a TestEvent on each line. Closing the connection stops them. */
export const TESTS_ROUTE = "api/tests";
/** On every request. Another site's page cannot send it without a preflight, which the server never grants. */
export const EDITOR_HEADER = "x-smelt-editor";
/** On PUT and DELETE: the revision that the file must still have. */
export const OVER_HEADER = "x-smelt-over";
/** The status of a write that was not made because the file has changed. */
export const STALE_STATUS = 412;
/** The editor's query parameter for working on the served folder. */
export const FOLDER_PARAMETER = "folder";

export interface FolderListing {
  /** The same for a folder each time it is served. The editor sends it back as EDITOR_HEADER to use files. */
  readonly id: string;
  readonly name: string;
  readonly files: readonly (readonly [path: string, revision: string])[];
}

/** A line that the tests have printed, or how they ended. `reason` says why, if they were cut short. */
export type TestEvent = { readonly line: string } | { readonly outcome: "passed" | "failed"; readonly reason?: string };
