import type { PlayerCore } from "../core/player-core.ts";
import type { Commands } from "./commands.ts";
import { type Actions, endNotice, failureNotice, faultNotice, pill, savesQuestion } from "./notices.ts";
import type { View } from "./view.ts";

const LAST_LINES = 200;
const LAST_LINE_LENGTH = 400;
const OUTPUTS_OFFERED = 8;

/** Lays the notice that suits the player's status over the game. */
export function followStatus(
  player: Pick<PlayerCore, "on" | "status" | "fault" | "failure" | "outputs" | "hasRecording">,
  view: Pick<View, "showStatus">,
  { restart, saveReplay, saveOutput }: Commands,
): void {
  let lastLines: string[] = [];

  function notice(): HTMLElement | undefined {
    const { status, fault, failure, outputs } = player;
    if (failure) return failureNotice(failure);
    if (fault) {
      const replay: Actions = player.hasRecording ? { "Save the replay": saveReplay.run } : {};
      return faultNotice(fault, { Restart: restart.run, ...replay });
    }
    if (status === "ended") {
      const saves = outputs.slice(0, OUTPUTS_OFFERED).map((path) => [`Save ${path}`, saveOutput(path).run]);
      return endNotice(lastLines, { "Play again": restart.run, ...Object.fromEntries(saves) });
    }
    if (status === "loading") return pill("Loading…");
    return status === "suspended" ? pill("Click to continue") : undefined;
  }

  player.on("start", () => {
    lastLines = [];
  });
  player.on("log", (entries) => {
    lastLines = [...lastLines, ...entries.map(({ text }) => text.slice(0, LAST_LINE_LENGTH))].slice(-LAST_LINES);
  });
  player.on("status", (status) => view.showStatus(status, notice()));
  player.on("savesQuestion", (question) => {
    view.showStatus(player.status, question ? savesQuestion(question.ownerTitle, question.answer) : notice());
  });
}
