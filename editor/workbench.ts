import { el } from "../runner/web/dom.ts";
import { offerFormatter } from "./code/formatter.ts";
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
import { Layout } from "./layout/layout.ts";
import type { EditorParts } from "./parts.ts";
import { ProfilerPanel } from "./profile/profiler-panel.ts";
import { Workspace } from "./project/workspace.ts";
import { SearchPanel } from "./search/search-panel.ts";
import { saveFailureBanner, statusBar } from "./shell/status-bar.ts";
import { titleBar } from "./shell/title-bar.ts";
import { TestsPanel } from "./tests/tests-panel.ts";
import { showMenu } from "./ui/dialog.ts";
import { iconButton } from "./ui/icons.ts";
import { noticeArea } from "./ui/notices.ts";
import { PanelGroup } from "./ui/panel-group.ts";

/** Makes the editor's parts and joins them. Only main.ts imports this. */
export class Workbench implements EditorParts {
  readonly workspace = new Workspace();
  private readonly models = new TextModels(this.workspace.project);
  readonly documents = new Documents(this.workspace.project, this.models);
  readonly game = new GamePane(this.workspace, (path) => this.documents.open(path));
  readonly fileActions = new FileActions(this.workspace, this.documents, this.game.player);
  private readonly tree = new FileTree(this.workspace.project, this.documents, this.fileActions);
  private readonly problems = new ProblemsPanel(this.game.player, this.models, this.documents);
  private readonly help = new HelpPanel();
  private readonly search = new SearchPanel(this.workspace, this.models, this.documents);
  private readonly tests = new TestsPanel(this.workspace, this.documents);
  readonly debugging = new Debugging(this.workspace, this.models, this.documents, this.game);
  private readonly output = new PanelGroup("Output", [
    new LogPanel(this.game.player, ({ frame, text }) => void this.debugging.session.goToLog(frame, text)),
    this.problems,
    this.search,
    this.tests,
    this.debugging.panels.prints,
    new ProfilerPanel({ game: this.game, debugging: this.debugging, documents: this.documents, models: this.models }),
  ]);
  private readonly inspector = new PanelGroup("Inspector", [
    this.debugging.panels.exports,
    this.debugging.panels.debugger,
    this.help,
  ]);
  readonly layout = new Layout({
    sidebar: this.sidebar(),
    documents: this.documents.element,
    game: this.game,
    output: this.output,
    inspector: this.inspector,
  });

  constructor(parent: HTMLElement) {
    rememberTabs(this.workspace, this.documents);
    new Tuning(this.documents.code.editor, (change) => this.game.live.asWhole(change));
    this.problems.changed.listen((paths) => this.tree.markFaulty(paths));
    this.game.player.on("hints", (hints) => markHints(this.models, hints));
    this.game.player.on("fault", () => this.output.show(this.problems));
    this.followDebugger();
    offerFormatter(this.workspace.project, this.models);
    this.fileActions.moved.listen(({ from, to }) => this.search.offerRename(from, to, () => this.showSearch("")));
    this.documents.wanted.listen(() => this.layout.leavePlay());
    this.documents.changed.listen(() => this.layout.followTool(this.documents.showsTool));
    const page = el(
      "div",
      { className: "workbench" },
      titleBar(this),
      saveFailureBanner(this),
      this.layout.element,
      statusBar(this),
    );
    parent.replaceChildren(page, noticeArea, this.debugging.searches.element);
  }

  /** Looks up the word at the cursor, if the user is in the code. */
  showHelp(): void {
    const { code } = this.documents;
    const word = code.editor.hasTextFocus() ? code.wordAtCursor() : undefined;
    this.layout.leavePlay();
    this.inspector.show(this.help);
    this.help.search(word);
  }

  /** By default it looks for what is selected, if the user is in the code. */
  showSearch(text?: string): void {
    const { code } = this.documents;
    const wanted = text ?? (code.editor.hasTextFocus() ? code.selectedText() : undefined);
    this.layout.leavePlay();
    this.output.show(this.search);
    this.search.start(wanted);
  }

  runTests(): Promise<void> {
    this.layout.leavePlay();
    this.output.show(this.tests);
    return this.tests.run();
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

  private sidebar(): HTMLElement {
    const add = iconButton("add", "New file or asset", () => showMenu(add, menuOf(this, "new")));
    const header = el("header", { className: "pane-header" }, el("h2", {}, "Files"), add);
    return el("nav", { className: "column sidebar", ariaLabel: "Project files" }, header, this.tree.element);
  }
}
