import { messageOf } from "../../runner/base/errors.ts";
import type { Cart } from "../../runner/formats/cart/cart.ts";
import { button, el, fill } from "../../runner/web/dom.ts";
import { hasLastingStorage } from "../../runner/web/lasting-storage.ts";
import { chooseCart, openAsProject } from "../files/incoming.ts";
import type { Parts } from "../parts.ts";
import { deleteProject, listProjects } from "../storage/browser-store.ts";
import type { ProjectRecord } from "../storage/database.ts";
import { DiskStore } from "../storage/disk-store.ts";
import { canPickFolders, forgetFolder, listFolders, type PickedFolder } from "../storage/picked-folders.ts";
import { confirmAction, showDialog } from "../ui/dialog.ts";
import { countOf, formatTime } from "../ui/format.ts";
import { icon, iconButton } from "../ui/icons.ts";
import { attempt } from "../ui/notices.ts";
import { chooseBackup, downloadBackup } from "./backup-commands.ts";
import { chooseFolder } from "./open-folder.ts";
import { openStartingProject } from "./startup.ts";
import { blankCart, listTemplates, templateCart } from "./templates.ts";

const MAY_BE_CLEARED =
  "This browser may clear its projects and saves: when the disk is short of room, or in Safari after seven days " +
  "without a visit. Keep a backup.";
const IS_KEPT =
  "This browser keeps its projects and saves until you clear the site’s data. A backup outlasts that too.";

export async function showTemplates(parts: Parts<"workspace" | "game">): Promise<void> {
  const card = (picture: HTMLElement, title: string, text: string, load: () => Cart | Promise<Cart>): HTMLElement => {
    const onclick = (): void => {
      dialog.close();
      void attempt(async () => openAsProject(parts, await load()));
    };
    return el("button", { onclick }, picture, el("strong", {}, title), el("small", {}, text));
  };
  const examples = (await listTemplates()).map((entry) =>
    card(el("img", { src: entry.thumbnail, alt: "" }), entry.title, entry.description, () => templateCart(entry)),
  );
  const blank = card(el("div", { className: "placeholder" }, icon("add")), "Blank", "A screen and a loop.", blankCart);
  const dialog = showDialog("New project", "wide", el("div", { className: "templates" }, ...examples, blank));
}

async function remove(parts: Parts<"workspace" | "game" | "documents">, { id, name }: ProjectRecord): Promise<void> {
  const question = `Delete “${name}” and all its versions? This cannot be undone.`;
  if (!(await confirmAction("Delete project", question, "Delete"))) return;
  const isOpen = id === parts.workspace.store.id;
  if (isOpen) parts.workspace.abandon();
  try {
    await deleteProject(id);
  } finally {
    if (isOpen) await openStartingProject(parts);
  }
}

export async function showProjects(parts: Parts<"workspace" | "game" | "documents" | "fileActions">): Promise<void> {
  const { workspace } = parts;
  const list = el("div");
  const closeAnd = (action: () => unknown) => (): void => {
    dialog.close();
    void attempt(action);
  };
  const opener = (name: string, details: string, isOpen: boolean, open: () => unknown): HTMLElement => {
    const properties = { onclick: closeAnd(open), ariaCurrent: `${isOpen}` };
    return el("button", properties, el("strong", {}, name), el("small", {}, details));
  };
  const row = (record: ProjectRecord): HTMLElement => {
    const { id, name, changedAt, revisions } = record;
    const details = `${formatTime(changedAt)} · ${countOf(revisions.size, "file")}`;
    const open = opener(name, details, id === workspace.store.id, () => workspace.open(id));
    const removeRow = (): Promise<void> => attempt(() => remove(parts, record).then(render));
    return el("div", { className: "list-row" }, open, iconButton("trash", `Delete ${name}`, removeRow));
  };
  const pickedRow = (picked: PickedFolder): HTMLElement => {
    const { id, handle } = picked;
    const open = opener(handle.name, "A folder on disk", id === workspace.store.id, () => workspace.openPicked(picked));
    const forget = (): Promise<void> => attempt(() => forgetFolder(id).then(render));
    return el("div", { className: "list-row" }, open, iconButton("close", `Take ${handle.name} off this list`, forget));
  };
  const render = async (): Promise<void> => {
    try {
      const [records, folders] = await Promise.all([listProjects(), listFolders()]);
      fill(
        list,
        ...folders.map(pickedRow),
        ...records.map(row),
        records.length === 0 && el("p", {}, "This browser holds no projects yet."),
      );
    } catch (error) {
      fill(list, el("p", { className: "problem-text" }, `Projects cannot be listed: ${messageOf(error)}.`));
    }
  };
  await workspace.save();
  await render();
  const openFile = button(
    "Open a .dtp…",
    closeAnd(() => chooseCart(parts)),
  );
  const create = button(
    "New project…",
    closeAnd(() => showTemplates(parts)),
    "primary",
  );
  const isLasting = await hasLastingStorage();
  const safety = el(
    "div",
    { className: "storage-note" },
    icon(isLasting ? "info" : "warning"),
    el("p", {}, isLasting ? IS_KEPT : MAY_BE_CLEARED),
    button("Back up", () => void attempt(() => downloadBackup(parts)), "small"),
    button("Restore…", () => chooseBackup(parts, render), "small"),
  );
  const pick =
    canPickFolders() &&
    button(
      "Work in a folder…",
      closeAnd(() => chooseFolder(parts)),
    );
  const { folderName, store } = workspace;
  const folder =
    folderName && opener(folderName, "The folder on disk", store instanceof DiskStore, () => workspace.openFolder());
  const folderRow = folder && el("div", { className: "list-row" }, folder);
  const dialog = showDialog("Projects", "", folderRow, list, safety, el("footer", {}, pick, openFile, create));
}
