import { HIT_FIELDS, SWARM_RANGE } from "../../../../../sdk/protocol/tables/swarm-calls.ts";
import { CartOptions } from "../../../cart-options.ts";
import type { Kind } from "../../crowds/looks.ts";
import type { Bullets } from "../bullets.ts";
import { readField } from "../fields.ts";
import { presentScales } from "../over-life.ts";

const FILTER_NAMES = ["tag", "kind", "minAge", "maxAge"];
export const QUERY_NAMES = [...FILTER_NAMES, "remove", "limit", "sweep"];

/** Whether the bullet at an index is wanted. */
export type Test = (index: number) => boolean;

export interface Circle {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
}

export interface Circles {
  readonly count: number;
  readonly x: Float32Array;
  readonly y: Float32Array;
  radius(index: number): number;
}

export function touches(circles: Circles, index: number, x: number, y: number, radius: number): boolean {
  const across = circles.x[index] - x;
  const down = circles.y[index] - y;
  const reach = radius + circles.radius(index);
  return across * across + down * down <= reach * reach;
}

/** A cart's options for a query of one swarm against another. */
export interface PairOptions {
  readonly options: CartOptions<string>;
  readonly reach: number;
  readonly removesOther: boolean;
}

/** The test that the filter in some options stands for; none if it picks all. */
function testOf(bullets: Bullets, options: CartOptions<string>): Test | null {
  const [tag, kind, minAge, maxAge] = FILTER_NAMES.map((name) =>
    options.optionalNumber(name, -SWARM_RANGE, SWARM_RANGE),
  );
  if ((tag ?? kind ?? minAge ?? maxAge) === undefined) return null;
  const [tags, kinds, ages] = [bullets.numbers("tag"), bullets.numbers("kind"), bullets.numbers("age")];
  return (index) =>
    (tag === undefined || tags[index] === tag) &&
    (kind === undefined || kinds[index] === kind) &&
    (minAge === undefined || ages[index] >= minAge) &&
    (maxAge === undefined || ages[index] < maxAge);
}

/** The indices of the bullets that a cart's filter picks. */
export function select(bullets: Bullets, filter: unknown): Int32Array {
  const test = testOf(bullets, new CartOptions("the filter", filter, FILTER_NAMES));
  const picked = bullets.indexList();
  let length = 0;
  for (let index = 0; index < bullets.count; index++) if (!test || test(index)) picked[length++] = index;
  return picked.subarray(0, length);
}

/** The bullets, as the SDK's list of hits. */
export function describeHits(bullets: Bullets, indices: Int32Array): Uint8Array {
  const bytes = new Uint8Array(indices.byteLength * HIT_FIELDS.length);
  for (const [nth, field] of HIT_FIELDS.entries()) {
    const { buffer } = field === "index" ? new Float32Array(indices) : readField(bullets, field, indices);
    bytes.set(new Uint8Array(buffer), nth * indices.byteLength);
  }
  return bytes;
}

/** The hit circles of a swarm's bullets as they are now. */
export class HitCircles implements Circles {
  readonly count: number;
  readonly x: Float32Array;
  readonly y: Float32Array;
  private readonly kind: Float32Array;
  private readonly scale: Float32Array;
  private readonly radii: Float64Array;

  constructor(bullets: Bullets, kinds: readonly Kind[]) {
    this.count = bullets.count;
    this.x = bullets.numbers("x");
    this.y = bullets.numbers("y");
    this.kind = bullets.numbers("kind");
    this.scale = presentScales(bullets);
    this.radii = new Float64Array(kinds.map((kind) => kind.radius));
  }

  radius(index: number): number {
    return this.radii[this.kind[index] | 0] * Math.abs(this.scale[index]);
  }
}

/** What all queries share: which bullets count, how many to find, and what becomes of them. */
export class Query {
  readonly limit: number;
  private readonly test: Test | null;
  private readonly grazed: Float32Array | null;

  constructor(
    private readonly bullets: Bullets,
    private readonly options: CartOptions<string>,
    isGraze: boolean,
  ) {
    this.limit = Math.floor(options.optionalNumber("limit", 0, SWARM_RANGE) ?? SWARM_RANGE);
    this.test = testOf(bullets, options);
    this.grazed = isGraze ? bullets.numbers("grazed") : null;
  }

  wants(index: number): boolean {
    return !this.grazed?.[index] && (!this.test || this.test(index));
  }

  /** Describes the bullets found, then marks or removes them. */
  finish(found: Int32Array): Uint8Array {
    const hits = describeHits(this.bullets, found);
    this.markOrRemove(found);
    return hits;
  }

  markOrRemove(found: Int32Array): void {
    if (this.grazed) for (const index of found) this.grazed[index] = 1;
    if (this.options.get("remove")) this.bullets.remove(found);
  }
}
