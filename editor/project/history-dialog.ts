import type { FileMap } from "../../runner/base/paths.ts";
import { button, el, fill } from "../../runner/web/dom.ts";
import { monaco } from "../code/monaco.ts";
import { languageOf, readText } from "../code/text-models.ts";
import type { VersionRecord } from "../storage/database.ts";
import { differingPaths } from "../storage/file-store.ts";
import { askText, showDialog } from "../ui/dialog.ts";
import { formatSize, formatTime } from "../ui/format.ts";
import { iconButton } from "../ui/icons.ts";
import { attempt, notify } from "../ui/notices.ts";
import { isText } from "./file-kinds.ts";
import type { Workspace } from "./workspace.ts";

function textOf(files: FileMap, path: string): string {
  const bytes = files.get(path);
  if (!bytes) return "";
  return isText(path, bytes) ? readText(path, bytes) : `A binary file of ${formatSize(bytes.length)}`;
}

/** Shows, file by file, what has changed between a version and the present. */
class Comparison {
  private readonly picker = el("select", { ariaLabel: "Changed file" });
  private readonly holder = el("div", { className: "difference" });
  readonly element = el("div", { className: "comparison" }, this.picker, this.holder);
  private readonly editor = monaco.editor.createDiffEditor(this.holder, {
    readOnly: true,
    automaticLayout: true,
    renderSideBySide: false,
    renderOverviewRuler: false,
    renderGutterMenu: false,
    scrollBeyondLastLine: false,
    hideUnchangedRegions: { enabled: true },
    fontSize: 12,
  });

  show(then: FileMap, now: FileMap): void {
    const paths = differingPaths(then, now);
    const options = paths.map((path) => el("option", { value: path }, `${path}: changes since this version`));
    fill(this.picker, ...options, paths.length === 0 && el("option", { value: "" }, "Nothing has changed since"));
    const showFile = (): void => {
      const path = this.picker.value;
      // JavaScript has the same colours, and is kept from the type checker.
      const language = languageOf(path).replace("typescript", "javascript");
      const [original, modified] = [then, now].map((files) => monaco.editor.createModel(textOf(files, path), language));
      this.setModels({ original, modified });
    };
    this.picker.onchange = showFile;
    showFile();
  }

  dispose(): void {
    this.setModels(null);
    this.editor.dispose();
  }

  private setModels(models: monaco.editor.IDiffEditorModel | null): void {
    const previous = this.editor.getModel();
    this.editor.setModel(models);
    previous?.original.dispose();
    previous?.modified.dispose();
  }
}

export async function saveNamedVersion({ history, project }: Workspace): Promise<void> {
  const label = await askText({ title: "Save a version", label: "Name", value: "", action: "Save" });
  if (!label) return;
  await history.add(project.files, label, { automatic: false });
  notify("info", `Saved the version “${label}”.`);
}

export async function showHistory(workspace: Workspace): Promise<void> {
  const { history, project } = workspace;
  let versions = await history.list();
  let chosen: FileMap | undefined;
  const list = el("div", { className: "versions" });
  const comparison = new Comparison();

  const select = async (version: VersionRecord | undefined): Promise<void> => {
    chosen = version && (await history.read(version));
    if (!dialog.open) return;
    const hadFocus = list.contains(document.activeElement);
    fill(list, ...versions.map((other) => row(other, other === version)));
    if (hadFocus) list.querySelector<HTMLElement>("[aria-current=true]")?.focus();
    restore.disabled = !chosen;
    comparison.show(chosen ?? project.files, project.files);
  };
  const remove = async (version: VersionRecord): Promise<void> => {
    await history.remove([version]);
    versions = await history.list();
    await select(versions[0]);
  };
  const row = (version: VersionRecord, isChosen: boolean): HTMLElement => {
    const label = el(version.automatic ? "span" : "strong", {}, version.label);
    const onclick = (): Promise<void> => attempt(() => select(version));
    const open = el(
      "button",
      { onclick, ariaCurrent: `${isChosen}` },
      label,
      el("small", {}, formatTime(version.time)),
    );
    const trash = iconButton("trash", "Delete this version", () => void attempt(() => remove(version)));
    return el("div", { className: "list-row" }, open, trash);
  };
  const restoreChosen = async (): Promise<void> => {
    dialog.close();
    if (chosen) await workspace.restore(chosen);
    notify("info", "Restored. What you had is now the newest version in the history.");
  };
  const restore = button("Restore this version", () => void attempt(restoreChosen), "primary");
  const dialog = showDialog("Version history", "wide history", list, comparison.element, el("footer", {}, restore));
  dialog.addEventListener("close", () => comparison.dispose());
  await select(versions[0]);
}
