import { SWARM_RANGE } from "../../../../../sdk/protocol/tables/swarm-calls.ts";
import { MisuseError } from "../../../calls.ts";
import { CartOptions } from "../../../cart-options.ts";
import type { Swarm } from "../swarm.ts";
import { type Circle, HitCircles, QUERY_NAMES, Query, touches } from "./query.ts";
import { sweepCircle } from "./sweeps.ts";

const CIRCLE_QUERY_NAMES = [...QUERY_NAMES, "fromX", "fromY"];

/** Finds the wanted bullets that touch a circle. */
export function queryCircle(swarm: Swarm, circle: Circle, given: unknown, isGraze: boolean): Uint8Array | undefined {
  const options = new CartOptions("the query", given, CIRCLE_QUERY_NAMES);
  const { x, y, radius } = circle;
  if (options.get("sweep")) {
    const [fromX = x, fromY = y] = ["fromX", "fromY"].map((name) =>
      options.optionalNumber(name, -SWARM_RANGE, SWARM_RANGE),
    );
    return sweepCircle(swarm, circle, { x: fromX, y: fromY }, options, isGraze);
  }
  if (!options.has("sweep") && (options.has("fromX") || options.has("fromY"))) {
    throw new MisuseError("fromX and fromY are for a query that sweeps. Add sweep: true");
  }
  const query = new Query(swarm.bullets, options, isGraze);
  if (radius < 0) return undefined;
  const circles = new HitCircles(swarm.bullets, swarm.state.settings.kinds);
  const found = swarm.bullets.indexList();
  let length = 0;
  for (let index = 0; index < circles.count && length < query.limit; index++) {
    if (touches(circles, index, x, y, radius) && query.wants(index)) found[length++] = index;
  }
  return length > 0 ? query.finish(found.subarray(0, length)) : undefined;
}
