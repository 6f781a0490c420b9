import { el } from "../runner/web/dom.ts";
import { markHints } from "./code/hints.ts";
import { TextModels } from "./code/text-models.ts";
import { Tuning } from "./code/tuning.ts";
import { menuOf } from "./commands/index.ts";
import { Debugging } from "./debug/debugging.ts";
import { Documents } from "./files/documents.ts";
import { FileActions } from "./files/file-actions.ts";
import { FileTree } from "./files/file-tree.ts";
import { rememberTabs } from "./files/remembered-tabs.ts";
import { GamePane } from "./game/game-pane.ts";
import { LogPanel } from "./game/log-panel.ts";
import { ProblemsPanel } from "./game/problems-panel.ts";
import { HelpPanel } from "./help/help-panel.ts";
import type { EditorParts } from "./parts.ts";
import { ProfilerPanel } from "./profile/profiler-panel.ts";
import { Workspace } from "./project/workspace.ts";
import { saveFailureBanner, statusBar } from "./shell/status-bar.ts";
import { titleBar } from "./shell/title-bar.ts";
import { showMenu } from "./ui/dialog.ts";
import { iconButton } from "./ui/icons.ts";
import { noticeArea } from "./ui/notices.ts";
import { PanelGroup } from "./ui/panel-group.ts";
import { splitter } from "./ui/splitter.ts";

/** Makes the editor's parts and lays them out. Only main.ts imports this. */
export class Workbench implements EditorParts {
  readonly workspace = new Workspace();
  private readonly models = new TextModels(this.workspace.project);
  readonly documents = new Documents(this.workspace.project, this.models);
  readonly game = new GamePane(this.workspace, (path) => this.documents.open(path));
  readonly fileActions = new FileActions(this.workspace, this.documents, this.game.player);
  private readonly tree = new FileTree(this.workspace.project, this.documents, this.fileActions);
  private readonly problems = new ProblemsPanel(this.game.player, this.models, this.documents);
  private readonly help = new HelpPanel();
  readonly debugging = new Debugging(this.workspace, this.models, this.documents, this.game);
  private readonly output = new PanelGroup("Output", [
    new LogPanel(this.game.player, ({ frame, text }) => void this.debugging.session.goToLog(frame, text)),
    this.problems,
    this.debugging.panels.prints,
    new ProfilerPanel({ game: this.game, debugging: this.debugging, documents: this.documents, models: this.models }),
  ]);
  private readonly inspector = new PanelGroup("Inspector", [
    this.debugging.panels.exports,
    this.debugging.panels.debugger,
    this.help,
  ]);

  constructor(parent: HTMLElement) {
    rememberTabs(this.workspace, this.documents);
    new Tuning(this.documents.code.editor, (change) => this.game.live.asWhole(change));
    this.problems.changed.listen((paths) => this.tree.markFaulty(paths));
    this.game.player.on("hints", (hints) => markHints(this.models, hints));
    this.game.player.on("fault", () => this.output.show(this.problems));
    this.followDebugger();
    const columns = el("main", { className: "columns" }, ...this.columns());
    const page = el(
      "div",
      { className: "workbench" },
      titleBar(this),
      saveFailureBanner(this),
      columns,
      statusBar(this),
    );
    parent.replaceChildren(page, noticeArea, this.debugging.searches.element);
  }

  /** Looks up the word at the cursor, if the user is in the code. */
  showHelp(): void {
    const { code } = this.documents;
    const word = code.editor.hasTextFocus() ? code.wordAtCursor() : undefined;
    this.inspector.show(this.help);
    this.help.search(word);
  }

  /** The debugger's panel comes up when that stops somewhere, and gives its place back when the game goes on. */
  private followDebugger(): void {
    const { session, marks, panels } = this.debugging;
    let isBorrowed = false;
    marks.added.listen(({ kind }) => kind === "print" && this.output.show(panels.prints));
    session.changed.listen((cause) => {
      if (cause === "closed" || !panels.debugger.element.hidden) return;
      this.inspector.show(panels.debugger);
      isBorrowed = true;
    });
    this.inspector.switched.listen(() => {
      isBorrowed = false;
    });
    this.game.player.on(
      "status",
      (status) => status === "running" && isBorrowed && this.inspector.show(panels.exports),
    );
  }

  private columns(): HTMLElement[] {
    const add = iconButton("add", "New file or asset", () => showMenu(add, menuOf(this, "new")));
    const header = el("header", { className: "pane-header" }, el("h2", {}, "Files"), add);
    const sidebar = el("nav", { className: "column sidebar", ariaLabel: "Project files" }, header, this.tree.element);
    const [output, inspector] = [this.output.element, this.inspector.element];
    const middle = el("div", { className: "column middle" }, this.documents.element);
    middle.append(splitter({ name: "log", pane: output, edge: "top", share: 22 }), output);
    const right = el("div", { className: "column game-column" }, this.game.element);
    right.append(splitter({ name: "inspector", pane: inspector, edge: "top", share: 29 }), inspector);
    return [
      sidebar,
      splitter({ name: "file tree", pane: sidebar, edge: "right", share: 13 }),
      middle,
      splitter({ name: "game", pane: right, edge: "left", share: 37 }),
      right,
    ];
  }
}
