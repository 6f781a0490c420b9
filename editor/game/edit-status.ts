import type { UpdateResult } from "../../runner/player/index.ts";
import { button, type Child, el, fill } from "../../runner/web/dom.ts";
import { icon } from "../ui/icons.ts";
import type { LiveGame } from "./live-game.ts";

const OUTCOMES: Readonly<Record<UpdateResult["outcome"], { label: string; icon: string }>> = {
  patched: { label: "Patched", icon: "zap" },
  assets: { label: "Assets swapped", icon: "zap" },
  "needs-replay": { label: "Needs a replay", icon: "warning" },
  replayed: { label: "Replayed", icon: "history" },
  restarted: { label: "Restarted", icon: "debug-restart" },
  unchanged: { label: "Up to date", icon: "check" },
  failed: { label: "Not applied", icon: "error" },
};
const REPLAY_HINT = "Starts the cart again with the new code, and plays your input up to this frame. You can undo it.";

/** The line under the game that says what the last edit did to it. */
export class EditStatus {
  readonly element = el("div", { className: "edit-status", role: "status", ariaLabel: "Last edit" });
  private readonly progress = el("progress", { ariaLabel: "Replay" });
  private readonly count = el("span");
  /** A replay can be undone until the cart is started again. */
  private canUndo = false;

  constructor(private readonly game: LiveGame) {
    game.edited.listen(() => {
      this.element.ariaBusy = "true";
    });
    game.replayProgress.listen(({ frame, of }) => this.showProgress(frame, of));
    game.updated.listen((result) => this.showResult(result));
    this.reset();
  }

  reset(): void {
    this.canUndo = false;
    this.show("idle", "pulse", "Live", el("span", {}, "Edits reach the running game as you type."));
  }

  private showResult({ outcome, detail, replayReason, canUndo }: UpdateResult): void {
    const { game } = this;
    this.canUndo = canUndo ?? (this.canUndo && outcome !== "restarted");
    const undo = (): void => {
      this.canUndo = false;
      game.undoReplay();
    };
    const offersReplay = outcome === "patched" || replayReason !== undefined;
    const replay = Object.assign(
      button("Replay", () => game.replay(replayReason), "small"),
      { title: REPLAY_HINT },
    );
    const shown = OUTCOMES[outcome];
    this.show(
      outcome,
      shown.icon,
      shown.label,
      el("span", { title: detail }, detail),
      offersReplay && replay,
      this.canUndo && button("Undo replay", undo, "small"),
    );
  }

  /** The button stays the same element, or it would be gone in the middle of a click. */
  private showProgress(frame: number, of: number): void {
    Object.assign(this.progress, { max: of, value: frame });
    this.count.textContent = `Frame ${frame} of ${of}`;
    if (this.progress.isConnected) return;
    this.show(
      "busy",
      "loading codicon-modifier-spin",
      "Replaying",
      this.progress,
      this.count,
      button("Cancel", () => this.game.cancel(), "small"),
    );
  }

  private show(outcome: string, iconName: string, label: string, ...rest: Child[]): void {
    this.element.ariaBusy = this.game.isBehind && outcome !== "idle" ? "true" : null;
    this.element.dataset.outcome = outcome;
    fill(this.element, el("strong", {}, icon(iconName), label), ...rest);
  }
}
