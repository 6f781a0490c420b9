import { ASSET_COMMANDS } from "../assets/new-assets.ts";
import { formatAllScripts, formatOpenFile } from "../code/formatter.ts";
import { chooseAssets, chooseCart } from "../files/incoming.ts";
import { togglePause } from "../game/timeline.ts";
import { LAYOUTS } from "../layout/layout.ts";
import type { EditorParts, Parts } from "../parts.ts";
import { chooseBackup, downloadBackup } from "../project/backup-commands.ts";
import { iconOf } from "../project/file-kinds.ts";
import { saveNamedVersion, showHistory } from "../project/history-dialog.ts";
import { withOwnId } from "../project/identity.ts";
import { chooseFolder } from "../project/open-folder.ts";
import { showProjects, showTemplates } from "../project/projects-dialog.ts";
import type { MenuItem } from "../ui/dialog.ts";
import { askText } from "../ui/dialog.ts";
import { notify } from "../ui/notices.ts";
import { showQuickPick } from "../ui/quick-pick.ts";
import { toggleTheme } from "../ui/theme.ts";
import { type Command, toMenuItem } from "./command.ts";
import { DEBUG_COMMANDS } from "./debug.ts";
import { downloadCart } from "./download.ts";
import { exportApp, exportPage, exportPicture } from "./export-page.ts";
import { playTogether, showShareLink } from "./share.ts";

async function renameProject({ workspace }: Parts<"workspace">): Promise<void> {
  if (workspace.isOnDisk) return notify("info", "A project on disk has the name of its folder.");
  const name = await askText({ title: "Rename project", label: "Name", value: workspace.name, action: "Rename" });
  if (name) await workspace.rename(name);
}

async function saveNow({ workspace }: Parts<"workspace">): Promise<void> {
  if (!(await workspace.save())) return;
  await workspace.checkpoint("Saved");
  notify("info", `Saved ${workspace.store.place}, as every edit is, and added to the version history.`);
}

export function showPalette(parts: EditorParts): void {
  const files = [...parts.workspace.project.files.keys()].map(
    (path): MenuItem => ({ label: path, icon: iconOf(path), run: () => parts.documents.open(path) }),
  );
  showQuickPick("Find a file or a command", [...files, ...COMMANDS.map((command) => toMenuItem(command, parts))]);
}

/** The items of a menu, a list for each of its groups. */
export function menuOf(parts: EditorParts, ...groups: Command["group"][]): MenuItem[][] {
  return groups.map((wanted) =>
    COMMANDS.filter(({ group }) => group === wanted).map((command) => toMenuItem(command, parts)),
  );
}

/** Everything that the menus, the palette and the shortcuts can do. */
export const COMMANDS: readonly Command[] = [
  { group: "project", label: "New project…", icon: "add", run: showTemplates },
  { group: "project", label: "My projects…", icon: "folder-opened", run: showProjects },
  { group: "project", label: "Open a .dtp…", icon: "package", shortcut: "Mod+O", run: chooseCart },
  { group: "project", label: "Work in a folder…", icon: "folder", run: chooseFolder },
  { group: "project", label: "Rename project…", icon: "edit", run: renameProject },
  {
    group: "project",
    label: "Duplicate project",
    icon: "copy",
    run: ({ workspace }) => workspace.create(`${workspace.name} copy`, withOwnId(workspace.project.files)),
  },

  { group: "versions", label: "Save now", icon: "save", shortcut: "Mod+S", run: saveNow },
  {
    group: "versions",
    label: "Save a named version…",
    icon: "tag",
    run: ({ workspace }) => saveNamedVersion(workspace),
  },
  { group: "versions", label: "Version history…", icon: "history", run: ({ workspace }) => showHistory(workspace) },
  { group: "versions", label: "Back up all projects and saves", icon: "archive", run: downloadBackup },
  {
    group: "versions",
    label: "Restore a backup…",
    icon: "cloud-upload",
    run: (parts) => chooseBackup(parts, () => showProjects(parts)),
  },

  { group: "ship", label: "Export as one HTML file", icon: "globe", run: exportPage },
  { group: "ship", label: "Export as a web app (.zip)", icon: "file-zip", run: exportApp },
  { group: "ship", label: "Export as a picture (.png)", icon: "file-media", run: exportPicture },
  { group: "ship", label: "Share a link…", icon: "link", run: showShareLink },
  { group: "ship", label: "Download .dtp", icon: "desktop-download", run: downloadCart },

  { group: "new", label: "New file…", icon: "new-file", run: ({ fileActions }) => fileActions.create() },
  ...ASSET_COMMANDS.map(
    ({ label, icon, run }): Command => ({ group: "new", label, icon, run: ({ documents }) => run(documents.access) }),
  ),
  { group: "new", label: "Add files…", icon: "cloud-upload", run: chooseAssets },

  {
    group: "edit",
    label: "Search and replace in the project",
    icon: "search",
    shortcut: "Mod+Shift+F",
    run: (parts) => parts.showSearch(),
  },
  {
    group: "edit",
    label: "Format this file",
    icon: "list-flat",
    run: ({ documents }) => formatOpenFile(documents.code.editor),
  },
  { group: "edit", label: "Format all scripts", icon: "files", run: ({ workspace }) => formatAllScripts(workspace) },

  ...DEBUG_COMMANDS,

  { group: "game", label: "Restart", icon: "debug-restart", shortcut: "Mod+Enter", run: ({ game }) => game.restart() },
  { group: "game", label: "Undo the restart", icon: "discard", run: ({ game }) => game.undoRestart() },
  {
    group: "game",
    label: "Pause or resume",
    icon: "debug-pause",
    shortcut: "F9",
    run: ({ game }) => togglePause(game.player),
  },
  {
    group: "game",
    label: "Step forward",
    icon: "debug-step-over",
    shortcut: "F10",
    run: ({ game }) => game.player.stepFrame(),
  },
  { group: "game", label: "Play together…", icon: "organization", run: playTogether },
  { group: "game", label: "Save as test", icon: "beaker", run: ({ game }) => game.saveAsTest() },
  { group: "game", label: "Run the tests", icon: "run-all", run: (parts) => parts.runTests() },

  ...LAYOUTS.map(
    ({ name, label, icon }): Command => ({
      group: "layout",
      label: `${label} layout`,
      icon,
      run: ({ layout }) => layout.choose(name),
    }),
  ),
  {
    group: "layout",
    label: "Next layout",
    icon: "layout",
    shortcut: "Shift+F6",
    run: ({ layout }) => layout.chooseNext(),
  },
  {
    group: "layout",
    label: "Show or hide the files",
    icon: "layout-sidebar-left",
    shortcut: "Mod+B",
    run: ({ layout }) => layout.toggleFiles(),
  },

  {
    group: "view",
    label: "Switch between code and game",
    icon: "arrow-swap",
    shortcut: "F6",
    run: ({ game, documents }) => (game.hasFocus ? documents.focus() : game.player.focus()),
  },
  { group: "view", label: "Find a file or a command…", icon: "search", shortcut: "Mod+P", run: showPalette },
  { group: "view", label: "API help", icon: "book", shortcut: "Shift+F1", run: (parts) => parts.showHelp() },
  { group: "view", label: "Switch light and dark", icon: "color-mode", run: toggleTheme },
];
