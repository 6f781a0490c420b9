import { ConsoleError } from "../../runner/base/errors.ts";
import { differingPaths } from "../storage/file-store.ts";
import { attempt, notify } from "../ui/notices.ts";
import type { Workspace } from "./workspace.ts";

/** Makes a change to many files, after adding a version, and offers to take it all back. `edit` says what it did. */
export async function editInBulk(workspace: Workspace, versionLabel: string, edit: () => string): Promise<void> {
  const { project, store } = workspace;
  await workspace.checkpoint(versionLabel);
  if (workspace.store !== store) return;
  const before = project.files;
  const message = edit();
  const after = project.files;
  const paths = differingPaths(before, after);
  function undo(): void {
    const changed = paths.find((path) => project.files.get(path) !== after.get(path));
    if (changed)
      throw new ConsoleError(`${changed} has changed since. Project > Version history has the files as they were.`);
    project.edit(new Map(paths.map((path) => [path, before.get(path)])));
  }
  notify("info", message, ...(paths.length > 0 ? [{ label: "Undo", run: () => void attempt(undo) }] : []));
}
