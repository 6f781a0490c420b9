import type { Player } from "../../runner/player/index.ts";
import { el } from "../../runner/web/dom.ts";
import type { Panel } from "../ui/panel-group.ts";
import type { Marks } from "./marks.ts";
import type { DebugSession } from "./session.ts";
import { ValueTree } from "./value-tree.ts";

const REFRESH_MS = 200;
const BETWEEN_FRAMES = { level: 0 };

/** A live view of what the cart's entry module exports. */
export class ExportsPanel implements Panel {
  readonly title = "Exports";
  readonly element: HTMLElement;
  private readonly tree: ValueTree;
  private readonly hint = el(
    "p",
    { className: "empty" },
    "What the cart exports is shown here as it changes. Try ",
    el("code", {}, "export const state = { score: 0 }"),
  );
  private isStale = true;
  private wake = (): void => {};

  constructor(
    private readonly player: Player,
    session: DebugSession,
    marks: Marks,
  ) {
    this.tree = new ValueTree({ session, marks, viewpoint: () => BETWEEN_FRAMES, refresh: () => this.shown() });
    this.element = el("div", { className: "panel exports" }, this.tree.element, this.hint);
    for (const event of ["position", "problems", "status"] as const)
      player.on(event, () => {
        this.isStale = true;
      });
    void this.refreshForever();
  }

  shown(): void {
    this.isStale = true;
    this.wake();
  }

  private async refreshForever(): Promise<void> {
    while (true) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        setTimeout(resolve, REFRESH_MS);
      });
      if (!this.isStale || this.element.hidden) continue;
      this.isStale = false;
      const rows =
        (await this.player
          .debug((service) => service.rows(BETWEEN_FRAMES, this.tree.request))
          .catch(() => undefined)) ?? [];
      // A cart that has hung cannot answer, and its last values are the ones worth seeing.
      if (rows.length === 0 && this.player.status === "faulted") continue;
      this.tree.show(rows);
      this.hint.hidden = rows.length > 0;
    }
  }
}
