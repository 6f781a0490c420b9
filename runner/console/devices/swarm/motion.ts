import { SWARM_RANGE } from "../../../../sdk/protocol/tables/swarm-calls.ts";
import type { Rect } from "../crowds/looks.ts";
import type { Bullets, ColumnName } from "./bullets.ts";
import { forcesOn } from "./forces.ts";
import { firstWordOf } from "./kernel-layout.ts";
import { applyPasses, kernels, kernelWords, type Pass } from "./kernels.ts";
import type { Swarm, Update } from "./swarm.ts";

const EVERYWHERE: Rect = { x: -SWARM_RANGE, y: -SWARM_RANGE, w: 2 * SWARM_RANGE, h: 2 * SWARM_RANGE };

/** What a sweep looks at. */
const SWEPT_COLUMNS: readonly ColumnName[] = [
  "x",
  "y",
  "headingX",
  "headingY",
  "speed",
  "age",
  "life",
  "kind",
  "tag",
  "color",
  "scale",
  "endScale",
  "grazed",
];

/** How near its end a life counts as over. Sixty floats of 1/60 add up to just under 1, which must not cost a frame. */
function slackOf(seconds: number): number {
  return Math.fround(seconds / 16);
}

/** Applies the forces, moves and ages all bullets, and lists those that are now outside the field or past their life. */
function advance(bullets: Bullets, forces: readonly Pass[], seconds: number, { x, y, w, h }: Rect): Int32Array {
  const [listed, listAt] = [bullets.indexList(), firstWordOf("listed")];
  let length = 0;
  const moving: Pass = {
    reads: ["headingX", "headingY", "speed", "life"],
    changes: ["x", "y", "age"],
    run(count, first): void {
      const end = listAt + kernels.advance(count, seconds, slackOf(seconds), x, y, x + w, y + h);
      for (let at = listAt; at < end && kernelWords[at] < count; at++) listed[length++] = first + kernelWords[at];
    },
  };
  applyPasses(bullets, [...forces, moving]);
  return listed.subarray(0, length);
}

/** Bounces or wraps those of the listed bullets that are not between `start` and `start + size` on one axis. */
function keepInField(bullets: Bullets, axis: "x" | "y", listed: Int32Array, field: Rect, bounces: boolean): void {
  const [start, size] = axis === "x" ? [field.x, field.w] : [field.y, field.h];
  const [place, speed] = [bullets.numbers(axis), bullets.numbers("speed")];
  const heading = bullets.numbers(axis === "x" ? "headingX" : "headingY");
  for (const at of listed) {
    const along = place[at] - start;
    if (along >= 0 && along <= size) continue;
    if (bounces) {
      place[at] = start + Math.max(0, Math.min(size, along < 0 ? -along : 2 * size - along));
      if (heading[at] * speed[at] * along > 0) heading[at] = -heading[at];
    } else place[at] = start + (((along % size) + size) % size);
  }
}

/** Steers and moves bullets, bounces or wraps them, and lists those that are to be removed. */
function moveAndListSpent({ bullets, state }: Swarm, { seconds, edge, field }: Update): Int32Array {
  const forces = forcesOn(bullets, state.target, seconds);
  const outsideOrOld = advance(bullets, forces, seconds, edge === "ignore" ? EVERYWHERE : field);
  if (edge === "remove" || edge === "ignore") return outsideOrOld;
  keepInField(bullets, "x", outsideOrOld, field, edge === "bounce");
  keepInField(bullets, "y", outsideOrOld, field, edge === "bounce");
  if (!bullets.has("life")) return outsideOrOld.subarray(0, 0);
  const [age, life] = [bullets.numbers("age"), bullets.numbers("life")];
  const slack = slackOf(seconds);
  return outsideOrOld.filter((at) => Math.fround(age[at] + slack) >= life[at]);
}

export function move(swarm: Swarm, update: Update): void {
  const { bullets, spent } = swarm;
  const removed = moveAndListSpent(swarm, update);
  swarm.state = { ...swarm.state, lastUpdate: update };
  bullets.markMoved();
  spent.copyFrom(bullets, removed, SWEPT_COLUMNS);
  bullets.remove(removed);
}
