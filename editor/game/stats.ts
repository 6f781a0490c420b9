import type { Player } from "../../runner/player/index.ts";
import { el } from "../../runner/web/dom.ts";
import { countOf, formatSize } from "../ui/format.ts";

/** Frame time, draw calls and memory, for the status bar. */
export function statsView(player: Player): HTMLElement {
  const time = el("span", { title: "The time that a frame takes to run" });
  const draws = el("span", { title: "Draw calls in the last frame" });
  const memory = el("span", {
    title: "Memory in use now, and the cart's limit. It includes the engine's own, and garbage until that is collected",
  });
  player.on("stats", ({ frameMs, drawCalls, memoryBytes, memoryLimitBytes, backend }) => {
    time.textContent = `${frameMs.toFixed(1)} ms a frame`;
    draws.textContent = `${countOf(drawCalls, "draw call")} (${backend})`;
    memory.textContent = `${formatSize(memoryBytes)} of ${formatSize(memoryLimitBytes)}`;
  });
  return el("div", { className: "stats", role: "group", ariaLabel: "Performance" }, time, draws, memory);
}
