import type { TextModels } from "../code/text-models.ts";
import type { Documents } from "../files/documents.ts";
import type { GamePane } from "../game/game-pane.ts";
import type { Workspace } from "../project/workspace.ts";
import { markStop, showValuesOnHover } from "./code-stop.ts";
import { DebuggerPanel } from "./debugger-panel.ts";
import { ExportsPanel } from "./exports-panel.ts";
import { Gutter } from "./gutter.ts";
import { Marks } from "./marks.ts";
import { PrintsPanel } from "./prints-panel.ts";
import { Searches } from "./searches.ts";
import { DebugSession } from "./session.ts";

/** The debugger's parts, joined to the code and the game. */
export class Debugging {
  readonly searches: Searches;
  readonly session: DebugSession;
  readonly marks: Marks;
  readonly gutter: Gutter;
  readonly panels: { readonly exports: ExportsPanel; readonly debugger: DebuggerPanel; readonly prints: PrintsPanel };

  constructor(
    workspace: Workspace,
    models: TextModels,
    documents: Documents,
    game: Pick<GamePane, "player" | "live" | "pictureClicked" | "steppedPastReach">,
  ) {
    const { player } = game;
    this.searches = new Searches(player);
    const session = new DebugSession(player, this.searches);
    const marks = new Marks(workspace, models);
    [this.session, this.marks] = [session, marks];
    this.gutter = new Gutter(documents, marks, player);
    this.panels = {
      exports: new ExportsPanel(player, session, marks),
      debugger: new DebuggerPanel(player, session, marks),
      prints: new PrintsPanel(player, session, marks),
    };
    markStop(session, documents, models);
    showValuesOnHover(session, models, player);
    // An edit runs the frame again, with other statements.
    game.live.edited.listen(() => session.close());
    game.pictureClicked.listen(({ x, y }) => void session.goToDrawing(x, y));
    game.steppedPastReach.listen((frame) => void session.goToFrame(frame));
  }
}
