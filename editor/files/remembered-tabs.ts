import { isScript } from "../../runner/formats/cart/cart-paths.ts";
import { DEFAULT_ENTRY } from "../../runner/formats/cart/manifest.ts";
import type { Workspace } from "../project/workspace.ts";
import { readSetting, writeSetting } from "../ui/settings.ts";
import type { Documents } from "./documents.ts";

/** Opens each project with the tabs that it was left with, or with its entry. */
export function rememberTabs(workspace: Workspace, documents: Documents): void {
  const setting = (): string => `tabs.${workspace.store.id}`;
  documents.changed.listen(() => {
    if (documents.active) writeSetting(setting(), [documents.active, ...documents.paths].join("\n"));
  });
  workspace.project.replaced.listen(() => {
    const [active, ...paths] = readSetting(setting())?.split("\n") ?? [];
    documents.setTabs(paths, active);
    const { files } = workspace.project;
    const entry = files.has(DEFAULT_ENTRY) ? DEFAULT_ENTRY : [...files.keys()].find(isScript);
    if (!documents.active && entry) documents.open(entry, { focus: false });
  });
}
