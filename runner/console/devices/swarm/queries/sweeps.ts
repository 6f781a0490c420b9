// Queries with `sweep`: they find what touched at any time during the last update, and not only at its end.
import type { CartOptions } from "../../../cart-options.ts";
import type { Point } from "../../crowds/looks.ts";
import type { Swarm } from "../swarm.ts";
import { CircleGrid } from "./circle-grid.ts";
import { LEG_WORDS, Leg, MAX_LEGS, NEVER, Paths, placeOnLeg, type Touch, timeOfTouch } from "./paths.ts";
import { type Circle, type Circles, type PairOptions, Query } from "./query.ts";

/** A query over a swarm's paths. */
class Sweep {
  readonly paths: Paths;
  readonly touches: Touch[] = [];
  /** The legs of the path that is being tested. */
  readonly legs = new Float64Array(MAX_LEGS * LEG_WORDS);
  private readonly spent: Query;
  private readonly live: Query;

  constructor(swarm: Swarm, options: CartOptions<string>, isGraze: boolean) {
    this.spent = new Query(swarm.spent, options, isGraze);
    this.live = new Query(swarm.bullets, options, isGraze);
    this.paths = new Paths(swarm);
  }

  get isFull(): boolean {
    return this.touches.length >= this.live.limit;
  }

  wants(path: number): boolean {
    const { spentCount } = this.paths;
    return path < spentCount ? this.spent.wants(path) : this.live.wants(path - spentCount);
  }

  /** Describes the bullets found, then marks or removes them. */
  finish(): Uint8Array {
    const hits = this.paths.describe(this.touches);
    const { spent, live } = this.paths.indicesOf(this.touches);
    this.spent.markOrRemove(spent);
    this.live.markOrRemove(live);
    return hits;
  }
}

/** Against a circle that came from `from` during the same update. */
export function sweepCircle(
  swarm: Swarm,
  { x, y, radius }: Circle,
  from: Point,
  options: CartOptions<string>,
  isGraze: boolean,
): Uint8Array | undefined {
  const sweep = new Sweep(swarm, options, isGraze);
  if (radius < 0) return undefined;
  const { paths, legs } = sweep;
  const circleLeg = Float64Array.of(x, y, x - from.x, y - from.y, 0, 1);
  for (let path = 0; path < paths.count && !sweep.isFull; path++) {
    const reach = radius + paths.radius(path);
    for (let at = paths.trace(path, legs, 0) - LEG_WORDS; at >= 0; at -= LEG_WORDS) {
      const time = timeOfTouch(legs, at, circleLeg, 0, reach);
      if (time === NEVER) continue;
      if (sweep.wants(path)) sweep.touches.push({ path, ...placeOnLeg(legs, at, time) });
      break;
    }
  }
  return sweep.touches.length > 0 ? sweep.finish() : undefined;
}

/** A circle that holds all of a leg, with room to spare for rounding to 32 bits. */
function circleRound(legs: Float64Array, at: number, radius: number): Circle {
  const duration = legs[at + Leg.oldest] - legs[at + Leg.newest];
  const { x, y } = placeOnLeg(legs, at, legs[at + Leg.newest] + duration / 2);
  const [stepX, stepY] = [legs[at + Leg.stepX], legs[at + Leg.stepY]];
  const reach = radius + (Math.sqrt(stepX * stepX + stepY * stepY) * duration) / 2;
  return { x, y, radius: reach + (Math.abs(x) + Math.abs(y) + reach) / 2 ** 20 };
}

/** All the legs of a swarm's paths, each in a circle. */
class LegCircles implements Circles {
  count = 0;
  readonly legs: Float64Array;
  /** For each leg, the path that it is part of. */
  readonly owners: Int32Array;
  readonly x: Float32Array;
  readonly y: Float32Array;
  private readonly radii: Float32Array;

  constructor(paths: Paths) {
    const room = paths.count * (paths.mayCrossEdges ? MAX_LEGS : 1);
    this.legs = new Float64Array(room * LEG_WORDS);
    this.owners = new Int32Array(room);
    this.x = new Float32Array(room);
    this.y = new Float32Array(room);
    this.radii = new Float32Array(room);
    for (let path = 0, at = 0; path < paths.count; path++) {
      for (const end = paths.trace(path, this.legs, at); at < end; at += LEG_WORDS, this.count++) {
        const { x, y, radius } = circleRound(this.legs, at, paths.radius(path));
        this.owners[this.count] = path;
        this.x[this.count] = x;
        this.y[this.count] = y;
        this.radii[this.count] = radius;
      }
    }
  }

  radius(leg: number): number {
    return this.radii[leg];
  }
}

/** The bullets of the swarm that another is swept against. */
class Targets {
  /** Set for each path that no later search may find. */
  readonly isTaken: Uint8Array;
  private readonly circles: LegCircles;
  private readonly grid: CircleGrid;

  constructor(private readonly paths: Paths) {
    this.isTaken = new Uint8Array(paths.count);
    this.circles = new LegCircles(paths);
    this.grid = new CircleGrid(this.circles);
  }

  /** The bullet that a leg touched first, and when; of two at the same time, the older. */
  firstTouchedBy(legs: Float64Array, at: number, radius: number): { time: number; touch: Touch } | undefined {
    const { circles, paths, isTaken } = this;
    let [earliest, found] = [NEVER, 0];
    this.grid.forEachTouching(circleRound(legs, at, radius), (leg) => {
      const path = circles.owners[leg];
      if (isTaken[path]) return;
      const time = timeOfTouch(legs, at, circles.legs, leg * LEG_WORDS, radius + paths.radius(path));
      if (time > earliest || (time === earliest && leg < found)) [earliest, found] = [time, leg];
    });
    if (earliest === NEVER) return undefined;
    const place = placeOnLeg(circles.legs, found * LEG_WORDS, earliest);
    return { time: earliest, touch: { path: circles.owners[found], ...place } };
  }
}

/** Pairs each wanted bullet of `swarm` with the one of `other` that it touched first. Returns both lists of hits. */
export function sweepPairs(
  swarm: Swarm,
  other: Swarm,
  { options, reach, removesOther }: PairOptions,
  isGraze: boolean,
): [own: Uint8Array, other: Uint8Array] | undefined {
  const sweep = new Sweep(swarm, options, isGraze);
  const { paths, legs } = sweep;
  const otherPaths = new Paths(other);
  if (paths.count === 0 || otherPaths.count === 0) return undefined;
  const targets = new Targets(otherPaths);
  const partners: Touch[] = [];
  for (let path = 0; path < paths.count && !sweep.isFull; path++) {
    if (!sweep.wants(path)) continue;
    for (let at = paths.trace(path, legs, 0) - LEG_WORDS; at >= 0; at -= LEG_WORDS) {
      const first = targets.firstTouchedBy(legs, at, paths.radius(path) + reach);
      if (!first) continue;
      sweep.touches.push({ path, ...placeOnLeg(legs, at, first.time) });
      partners.push(first.touch);
      if (removesOther) targets.isTaken[first.touch.path] = 1;
      break;
    }
  }
  if (partners.length === 0) return undefined;
  const otherHits = otherPaths.describe(partners);
  if (removesOther) {
    const { spent, live } = otherPaths.indicesOf(partners);
    other.spent.remove(spent);
    other.bullets.remove(live);
  }
  return [sweep.finish(), otherHits];
}
