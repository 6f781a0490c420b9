import type { smTexRect } from "../core/types.ts";
import type { SMTEX } from "../protocol/handles.ts";

/** One look that sprites can have: a rectangle of the texture, which is also their size at a scale of 1. */
export interface smSpriteKind extends smTexRect {
  /** The point that is placed and turned about, measured from the rectangle's left edge. The middle by default. */
  centreX?: number;
  /** The same, from its top edge. */
  centreY?: number;
}

/** One look that a swarm's bullets can have. */
export interface smSwarmKind extends smSpriteKind {
  /** The radius that queries test, at a scale of 1. Half the shorter side by default. */
  radius?: number;
  /** Which way the picture points. With this, it turns to point along the bullet's heading. */
  facing?: "right" | "down" | "left" | "up";
}

/** How a whole swarm looks and where it lives. */
export interface smSwarmOptions {
  /** The texture that all kinds are cut from. The default, 0, draws plain rectangles. */
  texture?: SMTEX;
  /** Up to 256 looks; a bullet's `kind` is an index into these. By default there is one: the whole texture, or 4 x 4. */
  kinds?: readonly smSwarmKind[];
  /** `BLEND_*` flags; `BLEND_ALPHABLEND` by default. */
  blend?: number;
  /** The depth, 0.5 by default. */
  z?: number;
  /** The playing field. The screen by default. */
  bounds?: smTexRect;
  /** What happens to a bullet that passes the bounds by more than `margin`. `"remove"` by default. */
  edge?: "remove" | "bounce" | "wrap" | "ignore";
  /** Pixels around the bounds that still count as inside: by default 64 for `"remove"`, and otherwise 0. */
  margin?: number;
  /** The most bullets at once; further ones are not spawned. By default the console's limit. Memory follows use. */
  capacity?: number;
}

/** One number for all bullets, a random one for each from a range, or an array with one for each, which repeats if short. */
export type smSwarmValue = number | { readonly min: number; readonly max: number } | ArrayLike<number>;

/** What a bullet has. Units are pixels, seconds and radians; an angle of 0 points right, and angles grow clockwise. */
export interface smBulletFields {
  /** Its place, across. */
  x?: smSwarmValue;
  /** Its place, down. */
  y?: smSwarmValue;
  /** Its heading. With `aim`, this is measured from the direction of that point. */
  angle?: smSwarmValue;
  /** Pixels a second, along the heading. */
  speed?: smSwarmValue;
  /** Added to the speed each second. */
  accel?: smSwarmValue;
  /** Where a negative `accel` stops: 0 by default. Below 0, the bullet comes back the way it went. */
  minSpeed?: smSwarmValue;
  /** Where `accel` and gravity stop adding speed. No limit by default. */
  maxSpeed?: smSwarmValue;
  /** Added to the heading each second. */
  turn?: smSwarmValue;
  /** The most that the heading turns each second towards the point given to `setTarget`. */
  homing?: smSwarmValue;
  /** A pull to the right, in pixels a second each second. */
  gravityX?: smSwarmValue;
  /** A pull downwards, in pixels a second each second. */
  gravityY?: smSwarmValue;
  /** How fast the speed fades: at 1, about a third of it is left after a second. */
  drag?: smSwarmValue;
  /** Seconds since it was spawned. */
  age?: smSwarmValue;
  /** The age at which it is removed. No limit by default. */
  life?: smSwarmValue;
  /** Its look, as an index into the swarm's `kinds`. A range includes both ends. */
  kind?: smSwarmValue;
  /** A whole number of your own, up to 16 million, by which to find it again. A range includes both ends. */
  tag?: smSwarmValue;
  /** Its tint, as 0xAARRGGBB; white by default. A range gives blends of two colours. Setting it sets `endColor` too. */
  color?: smSwarmValue;
  /** The tint that it fades to by the end of its `life`. */
  endColor?: smSwarmValue;
  /** Multiplies its size and its hit radius; 1 by default. Setting it sets `endScale` too. */
  scale?: smSwarmValue;
  /** The scale that it reaches by the end of its `life`. */
  endScale?: smSwarmValue;
  /** Turns the picture only, on top of any `facing`. */
  rotation?: smSwarmValue;
  /** Added to the rotation each second. */
  spin?: smSwarmValue;
}

/** The name of something that a bullet has. */
export type smBulletField = keyof smBulletFields;

/** What to give bullets. In a new bullet, what is left out is 0 unless it says otherwise. */
export interface smBulletValues extends smBulletFields {
  /** A point to head for, such as the player. */
  aim?: { readonly x: number; readonly y: number };
}

/** The bullets to make. */
export interface smSpawnOptions extends smBulletValues {
  /** How many. By default as many as the longest array holds, or 1 if there is none. */
  count?: number;
  /** How far along its heading from `x`, `y` each starts. */
  offset?: smSwarmValue;
}

/** The bullets to make in a fan. */
export interface smFanOptions extends smSpawnOptions {
  /** Radians from the first bullet's heading to the last one's. */
  spread: number;
}

/** Picks the bullets that meet all that is given. */
export interface smSwarmFilter {
  /** Those with this tag. */
  tag?: number;
  /** Those of this kind. */
  kind?: number;
  /** Those at least this many seconds old. */
  minAge?: number;
  /** Those less than this many seconds old. */
  maxAge?: number;
}

/** Which bullets a query looks at, and what it does with those it finds. */
export interface smSwarmQuery extends smSwarmFilter {
  /** Whether to remove the bullets found. */
  remove?: boolean;
  /** The most bullets to find, oldest first. */
  limit?: number;
  /**
   * Whether to test the whole path that each bullet took in the last `update`, so that a fast one cannot pass through.
   * This includes the bullets which that update removed. Each hit's `x` and `y` are then where it first touched.
   */
  sweep?: boolean;
}

/** A query against a circle, which may have moved too. */
export interface smSwarmCircleQuery extends smSwarmQuery {
  /** For a sweep: where the circle was before this frame's move, across. By default it stood still. */
  fromX?: number;
  /** The same, down. */
  fromY?: number;
}

/** A query of one swarm against another. The filter applies to the swarm that is asked. */
export interface smSwarmPairQuery extends smSwarmQuery {
  /** Whether to remove the other swarm's bullets that were touched. Each then stops one bullet only. */
  removeOther?: boolean;
  /** Pixels between two hit circles that still count as touching. */
  reach?: number;
}

/** One bullet that a query found. */
export interface smSwarmHit {
  /** Its place in the arrays that `read` gives with no filter, until any bullet is removed; -1 if `update` removed it. */
  readonly index: number;
  /** Where it was, across. */
  readonly x: number;
  /** Where it was, down. */
  readonly y: number;
  /** Its kind. */
  readonly kind: number;
  /** Its tag. */
  readonly tag: number;
  /** Its `color`. */
  readonly color: number;
}

/** The bullets that a query found, oldest first. Loop over it with `for ... of`, or pass its arrays on to `spawn`. */
export interface smSwarmHits extends Iterable<smSwarmHit> {
  /** How many there are. */
  readonly length: number;
  /** The index of each. */
  readonly index: Float32Array;
  /** Where each was, across. */
  readonly x: Float32Array;
  /** Where each was, down. */
  readonly y: Float32Array;
  /** The kind of each. */
  readonly kind: Float32Array;
  /** The tag of each. */
  readonly tag: Float32Array;
  /** The `color` of each. */
  readonly color: Uint32Array;
}

/** The pairs that touch: entry n of `own` touches entry n of `other`. */
export interface smSwarmPairs {
  /** How many pairs there are. */
  readonly length: number;
  /** The bullets of the swarm that was asked, each at most once. */
  readonly own: smSwarmHits;
  /** For each of those, the oldest bullet of the other swarm that it touches; in a sweep, the one that it touched first. */
  readonly other: smSwarmHits;
}
