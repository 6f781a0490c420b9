import { SWARM_RANGE } from "../../../../../sdk/protocol/tables/swarm-calls.ts";
import { MisuseError } from "../../../calls.ts";
import { CartOptions } from "../../../cart-options.ts";
import type { Swarm } from "../swarm.ts";
import { CircleGrid, NONE } from "./circle-grid.ts";
import { describeHits, HitCircles, type PairOptions, QUERY_NAMES, Query } from "./query.ts";
import { sweepPairs } from "./sweeps.ts";

const PAIR_QUERY_NAMES = [...QUERY_NAMES, "removeOther", "reach"];

/** Pairs each wanted bullet of `swarm` with the oldest of `other` that it touches now. Returns both lists of hits. */
function findPairs(
  swarm: Swarm,
  other: Swarm,
  { options, reach, removesOther }: PairOptions,
  isGraze: boolean,
): [own: Uint8Array, other: Uint8Array] | undefined {
  const query = new Query(swarm.bullets, options, isGraze);
  if (swarm.bullets.count === 0 || other.bullets.count === 0) return undefined;
  const circles = new HitCircles(swarm.bullets, swarm.state.settings.kinds);
  const grid = new CircleGrid(new HitCircles(other.bullets, other.state.settings.kinds));
  const found = swarm.bullets.indexList();
  const partners: number[] = [];
  for (let index = 0; index < circles.count && partners.length < query.limit; index++) {
    if (!query.wants(index)) continue;
    const partner = grid.find(circles.x[index], circles.y[index], circles.radius(index) + reach);
    if (partner === NONE) continue;
    if (removesOther) grid.take(partner);
    found[partners.length] = index;
    partners.push(partner);
  }
  if (partners.length === 0) return undefined;
  const touched = new Int32Array(partners);
  const otherHits = describeHits(other.bullets, touched);
  if (removesOther) other.bullets.remove(touched.sort());
  return [query.finish(found.subarray(0, partners.length)), otherHits];
}

/** One swarm against another. Returns the list of its own hits, followed by that of the other's. */
export function queryPairs(swarm: Swarm, other: Swarm, given: unknown, isGraze: boolean): Uint8Array | undefined {
  if (swarm === other) throw new MisuseError("other must be a different swarm");
  const options = new CartOptions("the query", given, PAIR_QUERY_NAMES);
  const reach = options.optionalNumber("reach", 0, SWARM_RANGE) ?? 0;
  const search = options.get("sweep") ? sweepPairs : findPairs;
  const lists = search(swarm, other, { options, reach, removesOther: Boolean(options.get("removeOther")) }, isGraze);
  if (!lists) return undefined;
  const [ownHits, otherHits] = lists;
  const pairs = new Uint8Array(2 * ownHits.length);
  pairs.set(ownHits);
  pairs.set(otherHits, ownHits.length);
  return pairs;
}
