import { SWARM_RANGE } from "../../../../sdk/protocol/tables/swarm-calls.ts";
import type { Rect } from "../crowds/looks.ts";
import type { Bullets } from "./bullets.ts";
import { advance, slackOf } from "./kernels.ts";
import type { Settings } from "./settings.ts";

const EVERYWHERE: Rect = { x: -SWARM_RANGE, y: -SWARM_RANGE, w: 2 * SWARM_RANGE, h: 2 * SWARM_RANGE };

/** Brings strays back between `start` and `start + size` on one axis. */
function bringBack(bullets: Bullets, axis: "x" | "y", strays: Int32Array, field: Rect, bounces: boolean): void {
  const [start, size] = axis === "x" ? [field.x, field.w] : [field.y, field.h];
  const [place, speed] = [bullets.numbers(axis), bullets.numbers("speed")];
  const heading = bullets.numbers(axis === "x" ? "headingX" : "headingY");
  for (const at of strays) {
    const along = place[at] - start;
    if (along >= 0 && along <= size) continue;
    if (bounces) {
      place[at] = start + Math.max(0, Math.min(size, along < 0 ? -along : 2 * size - along));
      if (heading[at] * speed[at] * along > 0) heading[at] = -heading[at];
    } else place[at] = start + (((along % size) + size) % size);
  }
}

/** Moves bullets along their headings, deals with those at the edge, and removes the spent. */
export function move(bullets: Bullets, seconds: number, edge: Settings["edge"], field: Rect): void {
  const strays = advance(bullets, seconds, edge === "ignore" ? EVERYWHERE : field);
  if (edge === "remove" || edge === "ignore") {
    bullets.remove(strays);
    return;
  }
  bringBack(bullets, "x", strays, field, edge === "bounce");
  bringBack(bullets, "y", strays, field, edge === "bounce");
  if (!bullets.has("life")) return;
  const [age, life] = [bullets.numbers("age"), bullets.numbers("life")];
  const slack = slackOf(seconds);
  bullets.remove(strays.filter((at) => Math.fround(age[at] + slack) >= life[at]));
}
