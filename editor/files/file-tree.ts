import { folderOf } from "../../runner/base/paths.ts";
import { el, fill, indexAfterKey } from "../../runner/web/dom.ts";
import { iconOf } from "../project/file-kinds.ts";
import { baseName } from "../project/file-names.ts";
import type { Project } from "../project/project.ts";
import { showMenu } from "../ui/dialog.ts";
import { icon, iconButton } from "../ui/icons.ts";
import { attempt } from "../ui/notices.ts";
import type { Documents } from "./documents.ts";
import type { FileActions } from "./file-actions.ts";
import { type TreeRow, treeRows } from "./tree-rows.ts";

const DRAGGED_PATH = "application/x-smelt-path";
/** A project with more starts with its folders closed, so that its code is in view. */
const FEW_FILES = 20;

/** "a" and "a/b" for "a/b/c.ts". */
function foldersOf(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index));
}

/** The folder, with its last slash, that something dropped on an element belongs in; undefined outside the tree. */
export function folderAt(target: EventTarget | null): string | undefined {
  return target instanceof Element ? target.closest<HTMLElement>("[data-folder]")?.dataset.folder : undefined;
}

export class FileTree {
  readonly element = el("div", { className: "file-tree", role: "tree", ariaLabel: "Files" });
  private closed = new Set<string>();
  private rows: readonly TreeRow[] = [];
  private cursor: string | undefined;
  private faulty: ReadonlySet<string> = new Set();

  constructor(
    private readonly project: Project,
    private readonly documents: Documents,
    private readonly actions: FileActions,
  ) {
    const listNames = (): string => [...project.files.keys()].join("\n");
    let names = "";
    project.changed.listen(({ moves }) => {
      this.followMoves(moves);
      const previous = names;
      names = listNames();
      if (names !== previous) this.render();
    });
    project.replaced.listen(() => {
      const paths = [...project.files.keys()];
      const folders = paths.length > FEW_FILES ? paths.flatMap((path) => foldersOf(path).slice(0, 1)) : [];
      this.closed = new Set([...folders, "node_modules"]);
      this.render();
    });
    documents.changed.listen(() => {
      for (const folder of foldersOf(documents.active ?? "")) this.closed.delete(folder);
      if (!this.hasFocus) this.cursor = documents.active;
      names = listNames();
      this.render();
      this.element.querySelector("[aria-selected=true]")?.scrollIntoView({ block: "nearest" });
    });
    this.element.dataset.folder = "";
    this.element.ondragover = (event) => {
      if (event.dataTransfer?.types.includes(DRAGGED_PATH)) event.preventDefault();
    };
    this.element.ondrop = ({ dataTransfer, target }) => {
      const path = dataTransfer?.getData(DRAGGED_PATH);
      if (path) void attempt(() => actions.move(path, (folderAt(target) ?? "") + baseName(path)));
    };
  }

  markFaulty(paths: readonly string[]): void {
    this.faulty = new Set(paths);
    // In place, as this comes at any moment, and new rows would lose a click or a drag.
    for (const [index, { path }] of this.rows.entries()) {
      this.element.children[index].classList.toggle("faulty", this.faulty.has(path));
    }
  }

  private get hasFocus(): boolean {
    return this.element.contains(document.activeElement);
  }

  /** Keeps the cursor on a file or folder that has been renamed. */
  private followMoves(moves: ReadonlyMap<string, string>): void {
    const { cursor = "" } = this;
    const [from, to] = [...moves].find(([path]) => path === cursor || path.startsWith(`${cursor}/`)) ?? [];
    if (from === undefined || to === undefined) return;
    this.moveCursor(to.slice(0, to.length - (from.length - cursor.length)));
  }

  private isOpen(folder: string): boolean {
    return !this.closed.has(folder);
  }

  private render(): void {
    const { hasFocus, cursor: wanted } = this;
    this.rows = treeRows([...this.project.files.keys()], (folder) => this.isOpen(folder));
    const cursor = this.rows.find(({ path }) => path === wanted) ?? this.rows[0];
    const items = this.rows.map((row) => this.item(row, row === cursor));
    fill(this.element, ...items);
    if (hasFocus) items.find((item) => item.tabIndex === 0)?.focus();
    // Its row may be missing only until `followMoves` hears of a rename.
    this.cursor = wanted;
  }

  private item(row: TreeRow, isCursor: boolean): HTMLElement {
    const { path, depth, isFolder } = row;
    const more = iconButton("ellipsis", `Actions for ${path}`, (event) => {
      event.stopPropagation();
      showMenu(more, [this.actions.menuFor(path)]);
    });
    more.tabIndex = -1;
    const item = el(
      "div",
      {
        role: "treeitem",
        className: this.faulty.has(path) ? "faulty" : "",
        title: path,
        ariaLabel: path,
        ariaLevel: `${depth + 1}`,
        ariaSelected: `${path === this.documents.active}`,
        ariaExpanded: isFolder ? `${this.isOpen(path)}` : null,
        tabIndex: isCursor ? 0 : -1,
        draggable: true,
        attributes: { "data-folder": isFolder ? `${path}/` : folderOf(path) },
        onclick: () => this.activate(row),
        onfocus: () => {
          this.cursor = path;
        },
        onkeydown: (event) => this.onKey(event, row),
        ondragstart: ({ dataTransfer }) => dataTransfer?.setData(DRAGGED_PATH, path),
        oncontextmenu: (event) => {
          event.preventDefault();
          const show = (): void => showMenu(event, [this.actions.menuFor(path)]);
          // Where this comes with the button still down, its release would dismiss the menu.
          if (event.buttons) addEventListener("pointerup", () => setTimeout(show), { once: true });
          else show();
        },
      },
      icon(isFolder ? (this.isOpen(path) ? "chevron-down" : "chevron-right") : iconOf(path)),
      el("span", { className: "name" }, baseName(path)),
      more,
    );
    item.style.setProperty("--depth", `${depth}`);
    return item;
  }

  private activate({ path, isFolder }: TreeRow): void {
    if (isFolder) {
      if (!this.closed.delete(path)) this.closed.add(path);
      this.moveCursor(path);
    } else this.documents.open(path);
  }

  private moveCursor(path: string): void {
    this.cursor = path;
    this.render();
  }

  private onKey(event: KeyboardEvent, row: TreeRow): void {
    const { key } = event;
    const next = indexAfterKey(key, this.rows.indexOf(row), this.rows.length, "y");
    const togglesFolder = row.isFolder && key === (this.isOpen(row.path) ? "ArrowLeft" : "ArrowRight");
    if (next !== undefined) this.moveCursor(this.rows[next].path);
    else if (key === "Enter" || key === " " || togglesFolder) this.activate(row);
    else if (key === "ArrowLeft" && row.depth > 0) this.moveCursor(folderOf(row.path).slice(0, -1));
    else if (key === "F2") void attempt(() => this.actions.rename(row.path));
    else if (key === "Delete") void attempt(() => this.actions.remove(row.path));
    else return;
    event.preventDefault();
  }
}
