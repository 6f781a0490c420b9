import type { FrameInput } from "../../formats/replay/replay-input.ts";
import { checkState } from "../timeline/state-check.ts";
import type { Timeline } from "../timeline/timeline.ts";

/** A pointer that passes over the game on its way to the code is not play. */
export function hasPlay(frames: readonly FrameInput[]): boolean {
  return frames.some(({ events }) =>
    events.some(
      (event) =>
        ("down" in event && event.down) ||
        event.type === "padAxis" ||
        event.type === "wheel" ||
        event.type === "moveBy",
    ),
  );
}

/** Whether a replay has got where the game is, going by their exports. Without any, only if nobody has played yet. */
export function isSameSituation(game: Timeline, replay: Timeline): boolean {
  if (replay.frame !== game.frame || replay.machine.status !== game.machine.status) return false;
  const [before, after] = [checkState(game.machine).exports, checkState(replay.machine).exports];
  if (before.size === 0) return !hasPlay(game.inputOf(0, game.frame));
  return [...before].every(([name, hash]) => after.get(name) === hash);
}
