// The paths that bullets took in their last update. They are traced back from where the bullets are now, so that an
// update need not store anything for a sweep that may never come.
import { HIT_FIELDS } from "../../../../../sdk/protocol/tables/swarm-calls.ts";
import type { Point } from "../../crowds/looks.ts";
import type { Bullets } from "../bullets.ts";
import type { Swarm } from "../swarm.ts";
import { HitCircles } from "./query.ts";

/**
 * Word offsets in a leg: a straight part of a path. A time is how long ago, in updates, from 0 (now) to 1. From `newest`
 * to `oldest`, the bullet was at x - stepX * time, y - stepY * time.
 */
export const Leg = { x: 0, y: 1, stepX: 2, stepY: 3, newest: 4, oldest: 5 } as const;
export const LEG_WORDS = 6;
/** A path can cross an edge of the field on each axis. */
export const MAX_LEGS = 3;
export const NEVER = -1;

/** In pixels. A bullet that started on an edge must not seem, by rounding, to have crossed it. */
const EDGE_SLACK = 1 / 64;

export function placeOnLeg(legs: Float64Array, at: number, time: number): Point {
  return {
    x: legs[at + Leg.x] - legs[at + Leg.stepX] * time,
    y: legs[at + Leg.y] - legs[at + Leg.stepY] * time,
  };
}

/** The time at which two legs first came within `reach` of each other, or NEVER. */
export function timeOfTouch(a: Float64Array, atA: number, b: Float64Array, atB: number, reach: number): number {
  const newest = Math.max(a[atA + Leg.newest], b[atB + Leg.newest]);
  const oldest = Math.min(a[atA + Leg.oldest], b[atB + Leg.oldest]);
  if (newest > oldest) return NEVER;
  const x = a[atA + Leg.x] - b[atB + Leg.x];
  const y = a[atA + Leg.y] - b[atB + Leg.y];
  const stepX = a[atA + Leg.stepX] - b[atB + Leg.stepX];
  const stepY = a[atA + Leg.stepY] - b[atB + Leg.stepY];
  const stepSquared = stepX * stepX + stepY * stepY;
  const closest = stepSquared > 0 ? (x * stepX + y * stepY) / stepSquared : oldest;
  const time = Math.max(newest, Math.min(oldest, closest));
  const spare = reach * reach - squaredLength(x - stepX * time, y - stepY * time);
  if (!(spare >= 0)) return NEVER;
  if (time === oldest) return oldest;
  const halfChordSquared = Math.max(0, reach * reach - squaredLength(x - stepX * closest, y - stepY * closest));
  return Math.max(time, Math.min(oldest, closest + Math.sqrt(halfChordSquared / stepSquared)));
}

function squaredLength(x: number, y: number): number {
  return x * x + y * y;
}

/** When a path along one axis last crossed the edge of the field, or 1 if it did not. */
function timeOfCrossing(place: number, step: number, start: number, size: number): number {
  const before = place - step - start;
  if (step === 0 || (before >= -EDGE_SLACK && before <= size + EDGE_SLACK)) return 1;
  return Math.max(0, Math.min(1, (place - (step > 0 ? start : start + size)) / step));
}

/** One store of bullets, with what its paths are traced from. */
class Part {
  readonly circles: HitCircles;
  readonly stepX: Float32Array;
  readonly stepY: Float32Array;

  constructor(
    readonly bullets: Bullets,
    { state }: Swarm,
  ) {
    this.circles = new HitCircles(bullets, state.settings.kinds);
    bullets.recordSteps(state.lastUpdate?.seconds ?? 0);
    this.stepX = bullets.numbers("stepX");
    this.stepY = bullets.numbers("stepY");
  }
}

/** A bullet that a sweep found, and where it was when it first touched. */
export interface Touch extends Point {
  readonly path: number;
}

/** A swarm's paths, numbered from 0: first those of the bullets that its last update removed, then the others. */
export class Paths {
  readonly count: number;
  readonly spentCount: number;
  /** Whether a path can have more than one leg. */
  readonly mayCrossEdges: boolean;
  private readonly spent: Part;
  private readonly live: Part;

  constructor(private readonly swarm: Swarm) {
    const edge = swarm.state.lastUpdate?.edge;
    this.spentCount = swarm.spent.count;
    this.count = this.spentCount + swarm.bullets.count;
    this.mayCrossEdges = edge === "bounce" || edge === "wrap";
    this.spent = new Part(swarm.spent, swarm);
    this.live = new Part(swarm.bullets, swarm);
  }

  radius(path: number): number {
    return this.partOf(path).circles.radius(this.indexOf(path));
  }

  /** Writes a path's legs from word `at`, newest first, and returns the word after them. */
  trace(path: number, legs: Float64Array, at: number): number {
    const { circles, stepX, stepY } = this.partOf(path);
    const index = this.indexOf(path);
    legs[at + Leg.x] = circles.x[index];
    legs[at + Leg.y] = circles.y[index];
    legs[at + Leg.stepX] = stepX[index];
    legs[at + Leg.stepY] = stepY[index];
    legs[at + Leg.newest] = 0;
    legs[at + Leg.oldest] = 1;
    return (this.mayCrossEdges ? this.splitAtEdges(legs, at) : at) + LEG_WORDS;
  }

  /** The touches, as the SDK's list of hits. */
  describe(touches: readonly Touch[]): Uint8Array {
    const ints = new Int32Array(touches.length * HIT_FIELDS.length);
    const floats = new Float32Array(ints.buffer);
    let at = 0;
    for (const field of HIT_FIELDS) {
      for (const touch of touches) {
        const { path } = touch;
        if (field === "index") floats[at++] = path < this.spentCount ? -1 : this.indexOf(path);
        else if (field === "x" || field === "y") floats[at++] = touch[field];
        else ints[at++] = this.partOf(path).bullets.words(field)[this.indexOf(path)];
      }
    }
    return new Uint8Array(ints.buffer);
  }

  /** The rising indices of the touches' bullets, among the spent ones and among the others. */
  indicesOf(touches: readonly Touch[]): { spent: Int32Array; live: Int32Array } {
    const paths = Int32Array.from(touches, ({ path }) => path).sort();
    return {
      spent: paths.filter((path) => path < this.spentCount),
      live: paths.filter((path) => path >= this.spentCount).map((path) => this.indexOf(path)),
    };
  }

  private partOf(path: number): Part {
    return path < this.spentCount ? this.spent : this.live;
  }

  private indexOf(path: number): number {
    return path < this.spentCount ? path : path - this.spentCount;
  }

  /** Undoes the last bounce or wrap on each axis. Returns where the oldest leg is. */
  private splitAtEdges(legs: Float64Array, first: number): number {
    const { lastUpdate } = this.swarm.state;
    if (!lastUpdate) return first;
    const { field, edge } = lastUpdate;
    const timeX = timeOfCrossing(legs[first + Leg.x], legs[first + Leg.stepX], field.x, field.w);
    const timeY = timeOfCrossing(legs[first + Leg.y], legs[first + Leg.stepY], field.y, field.h);
    if (timeX === 1 && timeY === 1) return first;
    let at = first;
    for (const isX of timeX <= timeY ? [true, false] : [false, true]) {
      const [time, start, size] = isX ? [timeX, field.x, field.w] : [timeY, field.y, field.h];
      if (time === 1) break;
      legs.copyWithin(at + LEG_WORDS, at, at + LEG_WORDS);
      legs[at + Leg.oldest] = time;
      at += LEG_WORDS;
      legs[at + Leg.newest] = time;
      const [place, step] = isX ? [at + Leg.x, at + Leg.stepX] : [at + Leg.y, at + Leg.stepY];
      if (edge === "wrap") legs[place] += legs[step] > 0 ? size : -size;
      else {
        legs[place] = 2 * (legs[step] > 0 ? start : start + size) - legs[place];
        legs[step] = -legs[step];
      }
    }
    return at;
  }
}
