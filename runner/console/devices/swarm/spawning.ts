import { SWARM_RANGE } from "../../../../sdk/protocol/tables/swarm-calls.ts";
import { CartOptions } from "../../cart-options.ts";
import type { Bullets } from "./bullets.ts";
import { applyChanges, type Changes, readChanges, VALUE_NAMES } from "./fields.ts";
import type { Swarm } from "./swarm.ts";
import { readValue, type Value } from "./values.ts";

export type Pattern = "spawn" | "ring" | "fan";

/** Bullets that a cart has asked for, all of it checked. */
export interface SpawnRequest extends Changes {
  readonly count: number;
  readonly offset: Value | null;
}

const SPAWN_NAMES = [...VALUE_NAMES, "count", "offset"];
const FAN_NAMES = [...SPAWN_NAMES, "spread"];

function countOf(options: CartOptions<string>, values: readonly (Value | null)[]): number {
  const lengths = values.flatMap((value) => value?.length ?? []);
  const count = options.optionalNumber("count", 0, Number.MAX_VALUE) ?? Math.max(1, ...lengths);
  return lengths.includes(0) ? 0 : Math.floor(count);
}

export function readSpawnRequest(pattern: Pattern, given: unknown, arrays: Uint8Array, swarm: Swarm): SpawnRequest {
  const options = new CartOptions("the values", given, pattern === "fan" ? FAN_NAMES : SPAWN_NAMES);
  const { values, aim } = readChanges(options, arrays, swarm);
  const offset = options.has("offset") ? readValue("offset", options.get("offset"), arrays, swarm) : null;
  const count = countOf(options, [...values.values(), offset]);
  if (pattern !== "spawn") {
    const spread = pattern === "fan" ? options.number("spread", -SWARM_RANGE, SWARM_RANGE) : 0;
    const step = pattern === "ring" ? (2 * Math.PI) / count : spread / Math.max(1, count - 1);
    const first = count > 1 ? -spread / 2 : 0;
    const angle = values.get("angle");
    values.set("angle", { at: (nth) => (angle?.at(nth) ?? 0) + first + step * nth });
  }
  return { values, aim, count, offset };
}

/** Adds the first `count` bullets of a request, for which there must be room. */
export function spawn(bullets: Bullets, request: SpawnRequest, count: number): void {
  const added = bullets.add(count);
  applyChanges(bullets, added, request);
  if (!request.offset) return;
  const [x, y] = [bullets.numbers("x"), bullets.numbers("y")];
  const [headingX, headingY] = [bullets.numbers("headingX"), bullets.numbers("headingY")];
  for (let nth = 0; nth < count; nth++) {
    const [index, distance] = [added[nth], request.offset.at(nth)];
    x[index] += headingX[index] * distance;
    y[index] += headingY[index] * distance;
  }
}
