import { el } from "../../runner/web/dom.ts";
import { askForLastingStorage, hasLastingStorage } from "../../runner/web/lasting-storage.ts";
import type { Workspace } from "../project/workspace.ts";
import { icon } from "../ui/icons.ts";

/** Shows while the open project lives only in storage that the browser may clear. The first edit asks it not to. */
export function storageWarning(workspace: Workspace, onclick: () => void): HTMLElement {
  const properties = { type: "button", className: "storage-warning", hidden: true, onclick } as const;
  const warning = el("button", properties, icon("warning"), "The browser may clear it. Back up…");
  async function refresh(): Promise<void> {
    warning.hidden = (await hasLastingStorage()) || workspace.isOnDisk;
  }
  workspace.renamed.listen(refresh);
  workspace.saveStateChanged.listen(({ kind }) => {
    if (kind === "saved" && workspace.isEdited && !workspace.isOnDisk) void askForLastingStorage().then(refresh);
  });
  return warning;
}
