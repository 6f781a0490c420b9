import { button, el, fill } from "../../runner/web/dom.ts";
import { downloadCart } from "../commands/download.ts";
import { statsView } from "../game/stats.ts";
import type { Parts } from "../parts.ts";
import { showProjects } from "../project/projects-dialog.ts";
import type { SaveState } from "../storage/autosave.ts";
import { icon } from "../ui/icons.ts";
import { attempt } from "../ui/notices.ts";
import { storageWarning } from "./storage-warning.ts";

const SAVE_ICONS: Readonly<Record<SaveState["kind"], string>> = { saved: "check", saving: "ellipsis", failed: "error" };

export function statusBar(parts: Parts<"workspace" | "game" | "documents" | "fileActions">): HTMLElement {
  const { workspace, documents, game } = parts;
  const warning = storageWarning(workspace, () => void attempt(() => showProjects(parts)));
  const saveState = el("span", { className: "save-state" });
  workspace.saveStateChanged.listen(({ kind }) => {
    const text = { saved: `Saved ${workspace.store.place}`, saving: "Saving…", failed: "Not saved" }[kind];
    saveState.dataset.state = kind;
    if (saveState.textContent !== text) fill(saveState, icon(SAVE_ICONS[kind]), text);
  });
  const cursor = el("span");
  documents.code.editor.onDidChangeCursorPosition(({ position }) => {
    cursor.textContent = `Line ${position.lineNumber}, column ${position.column}`;
  });
  documents.changed.listen(() => fill(cursor));
  const spacer = el("span", { className: "spacer" });
  return el(
    "footer",
    { className: "status-bar" },
    saveState,
    warning,
    cursor,
    spacer,
    game.hint,
    statsView(game.player),
  );
}

/** Stays across the page for as long as saving fails. */
export function saveFailureBanner(parts: Parts<"workspace" | "game">): HTMLElement {
  const text = el("p");
  const rescue = button("Download .dtp", () => void attempt(() => downloadCart(parts)), "small");
  const banner = el("div", { className: "banner danger", role: "alert", hidden: true }, icon("error"), text, rescue);
  parts.workspace.saveStateChanged.listen((state) => {
    banner.hidden = state.kind !== "failed";
    if (state.kind !== "failed") return;
    const message = `Your work is not being saved: ${state.reason}. Saving is tried again until it works.`;
    if (text.textContent !== message) text.textContent = message;
  });
  return banner;
}
