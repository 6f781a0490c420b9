import { ConsoleError } from "../../runner/base/errors.ts";
import { type FileMap, folderOf } from "../../runner/base/paths.ts";
import { isReplay } from "../../runner/formats/replay/replay.ts";
import type { Player } from "../../runner/player/index.ts";
import { download } from "../../runner/web/download.ts";
import { Signal } from "../../runner/web/signal.ts";
import { followMapLinks } from "../assets/map/moved-links.ts";
import { baseName, checkNewPath, freePath } from "../project/file-names.ts";
import type { Workspace } from "../project/workspace.ts";
import type { MenuItem } from "../ui/dialog.ts";
import { askText, choose, confirmAction } from "../ui/dialog.ts";
import { countOf } from "../ui/format.ts";
import { notify } from "../ui/notices.ts";
import type { Documents } from "./documents.ts";
import { followImports } from "./moved-imports.ts";

const [REPLACE, KEEP_BOTH] = ["Replace", "Keep both"];

/** Creating, adding, moving and deleting files, with the questions that go with each. */
export class FileActions {
  /** A file or a folder has moved, and imports have followed it. */
  readonly moved = new Signal<{ readonly from: string; readonly to: string }>();

  constructor(
    private readonly workspace: Workspace,
    private readonly documents: Documents,
    private readonly player: Player,
  ) {}

  menuFor(path: string): MenuItem[] {
    const bytes = this.files.get(path);
    return [
      ...(bytes && isReplay(bytes)
        ? [{ label: "Play", icon: "play", run: () => this.player.playReplay(bytes, path) }]
        : []),
      { label: "New file here…", icon: "new-file", run: () => this.create(bytes ? folderOf(path) : `${path}/`) },
      { label: "Rename or move…", icon: "edit", hint: "F2", run: () => this.rename(path) },
      ...(bytes ? [{ label: "Download", icon: "desktop-download", run: () => download(baseName(path), bytes) }] : []),
      { label: "Delete", icon: "trash", hint: "Del", run: () => this.remove(path) },
    ];
  }

  async create(folder = ""): Promise<void> {
    const path = await askText({
      title: "New file",
      label: "Name; a slash makes a folder, as in enemies/boss.ts",
      value: freePath(this.files, `${folder}untitled.ts`),
      action: "Create",
      check: (text) => this.checkPath(text.normalize(), []),
    });
    if (path) this.documents.open(this.workspace.project.create(path.normalize(), new Uint8Array()));
  }

  async rename(from: string): Promise<void> {
    const to = await askText({
      title: "Rename or move",
      label: `New path of ${from}`,
      value: from,
      action: "Rename",
      check: (text) => this.checkPath(text.normalize(), this.workspace.project.filesAt(from)),
    });
    if (to) this.move(from, to.normalize());
  }

  move(from: string, to: string): void {
    if (from === to) return;
    this.requireChangeable(from);
    const isIntoItself = to.startsWith(`${from}/`);
    const problem = this.checkPath(to, isIntoItself ? [] : this.workspace.project.filesAt(from));
    if (problem || isIntoItself) throw new ConsoleError(problem ?? `${from} cannot be moved into itself.`);
    this.workspace.project.move(from, to, (moves) => {
      const edits = new Map([...followImports(this.files, moves), ...followMapLinks(this.files, moves)]);
      const what = edits.size === 1 ? [...edits.keys()][0] : countOf(edits.size, "file");
      if (edits.size > 0) notify("info", `Updated the paths in ${what}.`);
      return edits;
    });
    this.moved.emit({ from, to });
  }

  async remove(path: string): Promise<void> {
    this.requireChangeable(path);
    const count = this.workspace.project.filesAt(path).length;
    const what = this.files.has(path) ? path : `${path} and its ${countOf(count, "file")}`;
    if (!(await confirmAction("Delete", `Delete ${what}? The version history keeps a copy.`, "Delete"))) return;
    await this.workspace.checkpoint(`Before deleting ${path}`);
    this.workspace.project.remove(path);
  }

  /** Adds files from outside to a folder of the project, and shows the first. */
  async add(files: FileMap, folder: string): Promise<void> {
    this.requireChangeable(folder);
    const incoming = [...files].map(([path, bytes]) => ({ path: folder + path, bytes }));
    const taken = incoming.map(({ path }) => path).filter((path) => this.files.has(path));
    const question = `The project already has ${taken.join(", ")}.`;
    const choice = taken.length > 0 ? await choose("Replace?", question, [REPLACE, KEEP_BOTH]) : KEEP_BOTH;
    if (!choice || incoming.length === 0) return;
    if (choice === REPLACE) await this.workspace.checkpoint(`Before replacing ${taken[0]}`);
    const [planned, added] = [new Map(this.files), new Map<string, Uint8Array>()];
    for (const { path, bytes } of incoming) {
      const target = choice === REPLACE && taken.includes(path) ? path : freePath(planned, path);
      planned.set(target, bytes);
      added.set(target, bytes);
    }
    this.workspace.project.edit(added);
    const [first] = added.keys();
    this.documents.open(first, { focus: false });
    notify("info", `Added ${added.size === 1 ? first : countOf(added.size, "file")}.`);
  }

  private get files(): FileMap {
    return this.workspace.project.files;
  }

  private checkPath(path: string, leaving: readonly string[]): string | undefined {
    if (!this.workspace.canChange(path)) return "node_modules is npm's to change.";
    return checkNewPath(
      [...this.files.keys()].filter((other) => !leaving.includes(other)),
      path,
    );
  }

  private requireChangeable(path: string): void {
    if (!this.workspace.canChange(path)) throw new ConsoleError(`${path} is npm's to change.`);
  }
}
