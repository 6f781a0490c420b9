import type { UpdateResult } from "../../runner/player/index.ts";
import { button, type Child, el, fill } from "../../runner/web/dom.ts";
import { Delayed } from "../../runner/web/signal.ts";
import { icon } from "../ui/icons.ts";
import type { LiveGame } from "./live-game.ts";

const OUTCOMES: Readonly<Record<UpdateResult["outcome"], { label: string; icon: string }>> = {
  patched: { label: "Patched", icon: "zap" },
  assets: { label: "Assets swapped", icon: "zap" },
  replayed: { label: "Replayed", icon: "history" },
  restarted: { label: "Restarted", icon: "debug-restart" },
  unchanged: { label: "Up to date", icon: "check" },
  failed: { label: "Not applied", icon: "error" },
};
/** An update that takes longer than this, as a replay may, is worth offering to cancel. */
const SLOW_MS = 800;
const REPLAY_HINT = "No change? A patch shows when its code next runs. This plays your input again with the new code.";

/** The line under the game that says what the last edit did to it. */
export class EditStatus {
  readonly element = el("div", { className: "edit-status", role: "status", ariaLabel: "Last edit" });
  private readonly slow: Delayed;

  constructor(game: LiveGame) {
    this.slow = new Delayed(() => {
      const cancel = button("Cancel", () => game.cancel(), "small");
      this.show(
        "busy",
        "loading codicon-modifier-spin",
        "Applying",
        "Cancel stops a replay where it has got to.",
        cancel,
      );
    });
    game.edited.listen(() => {
      this.element.ariaBusy = "true";
    });
    game.updating.listen(() => this.slow.schedule(SLOW_MS));
    const replay = Object.assign(
      button("Replay", () => game.replay(), "small"),
      { title: REPLAY_HINT },
    );
    game.updated.listen(({ outcome, detail }) => {
      this.show(outcome, OUTCOMES[outcome].icon, OUTCOMES[outcome].label, detail, outcome === "patched" && replay);
    });
    this.reset();
  }

  reset(): void {
    this.show("idle", "pulse", "Live", "Edits reach the running game as you type.");
  }

  private show(outcome: string, iconName: string, label: string, detail: string, action?: Child): void {
    this.slow.cancel();
    this.element.ariaBusy = null;
    this.element.dataset.outcome = outcome;
    fill(this.element, el("strong", {}, icon(iconName), label), el("span", { title: detail }, detail), action);
  }
}
