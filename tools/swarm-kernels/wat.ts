// Pieces of WebAssembly's text format, from which the kernels are put together.
import { firstWordOf, type Slot } from "../../runner/console/devices/swarm/kernel-layout.ts";

export const get = (name: string): string => `(local.get $${name})`;
export const set = (name: string, value: string): string => `(local.set $${name} ${value})`;
export const advanceBy = (name: string, step: number): string =>
  set(name, `(i32.add ${get(name)} (i32.const ${step}))`);

/** An instruction, as a function of its operands. */
export function op(name: string): (...operands: string[]) => string {
  return (...operands) => `(${name} ${operands.join(" ")})`;
}

export const both = op("v128.and");
export const either = op("v128.or");
/** `mask ? a : b` in each lane. */
export const choose = (mask: string, a: string, b: string): string => `(v128.bitselect ${a} ${b} ${mask})`;

/** Picks four 32-bit lanes: 0 to 3 from `a`, and 4 to 7 from `b`. */
export function shuffle(lanes: readonly number[], a: string, b: string): string {
  const bytes = lanes.flatMap((lane) => [0, 1, 2, 3].map((byte) => lane * 4 + byte));
  return `(i8x16.shuffle ${bytes.join(" ")} ${a} ${b})`;
}

/** The operand of a load or a store, for a slot's bullets from the one at `at`, or from some after it. */
export const placeIn = (slot: Slot, skipped = 0): string => `offset=${(firstWordOf(slot) + skipped) * 4}`;

/** Arithmetic on a vector of bullets. */
class Lanes {
  constructor(
    private readonly shape: string,
    private readonly bullets: number,
  ) {}

  private readonly binary =
    (name: string) =>
    (a: string, b: string): string =>
      `(${this.shape}.${name} ${a} ${b})`;

  readonly add = this.binary("add");
  readonly sub = this.binary("sub");
  readonly mul = this.binary("mul");
  readonly div = this.binary("div");
  /** These give `a` on a tie, which matters where 0 meets -0. The true `min` and `max` are several times slower. */
  readonly lesser = this.binary("pmin");
  readonly greater = this.binary("pmax");
  readonly below = this.binary("lt");
  readonly above = this.binary("gt");
  readonly atLeast = this.binary("ge");
  readonly equal = this.binary("eq");
  readonly all = (value: number): string => `(v128.const ${this.shape} ${`${value} `.repeat(this.bullets)})`;
  readonly splat = (parameter: string): string => `(${this.shape}.splat ${get(parameter)})`;

  /** x^2 + y^2, of two locals. */
  readonly squaredLength = (x: string, y: string): string =>
    this.add(this.mul(get(x), get(x)), this.mul(get(y), get(y)));

  /** 1 - square / d1 + square^2 / d2 - ..., of the local `square`. */
  readonly series = (divisors: readonly number[]): string =>
    [1, ...divisors]
      .map((divisor) => this.all(1 / divisor))
      .reduceRight((rest, term) => this.sub(term, this.mul(get("square"), rest)));

  /** Sets `turnedX` and `turnedY` to a vector turned by the locals `cos` and `sin`. */
  readonly turnVector = (x: string, y: string): string =>
    [
      set("turnedX", this.sub(this.mul(x, get("cos")), this.mul(y, get("sin")))),
      set("turnedY", this.add(this.mul(x, get("sin")), this.mul(y, get("cos")))),
      // One step of Newton's method, so that rounding never adds up to a change of length.
      set("correction", this.sub(this.all(1.5), this.mul(this.all(0.5), this.squaredLength("turnedX", "turnedY")))),
      set("turnedX", this.mul(get("turnedX"), get("correction"))),
      set("turnedY", this.mul(get("turnedY"), get("correction"))),
    ].join("\n");

  /** Runs `body` with `at` as the byte offset of each vector. The last may pass `count`, which is at least 1. */
  readonly forEach = (...body: string[]): string => {
    const hasMore = `(i32.lt_u ${get("at")} (i32.mul ${get("count")} (i32.const 4)))`;
    return `(loop $next ${body.join("\n")} ${advanceBy("at", this.bullets * 4)} (br_if $next ${hasMore}))`;
  };
}

/** Four bullets at a time, in 32-bit floats. */
export const singles = {
  ...new Lanes("f32x4", 4),
  load: (slot: Slot): string => `(v128.load ${placeIn(slot)} ${get("at")})`,
  store: (slot: Slot, value: string): string => `(v128.store ${placeIn(slot)} ${get("at")} ${value})`,
};

export const widen = op("f64x2.promote_low_f32x4");
export const narrow = op("f32x4.demote_f64x2_zero");

/** Two bullets at a time, in 64-bit floats that are rounded as they are stored. */
export const doubles = {
  ...new Lanes("f64x2", 2),
  load: (slot: Slot, skipped = 0): string => widen(`(v128.load64_zero ${placeIn(slot, skipped)} ${get("at")})`),
  store: (slot: Slot, value: string): string => `(v128.store64_lane ${placeIn(slot)} 0 ${get("at")} ${narrow(value)})`,
};

interface Signature {
  /** Those after `count`, with their types. */
  readonly parameters?: Readonly<Record<string, "i32" | "f32" | "f64">>;
  /** The locals, besides `at`, that are not vectors. */
  readonly integers?: readonly string[];
  /** The integer to return. */
  readonly result?: string;
}

/** An exported function over the first `count` bullets in the slots. Setting a vector declares it. */
export function kernel(name: string, { parameters, integers = [], result }: Signature, body: string): string {
  const types = new Map<string, string>(Object.entries({ count: "i32", ...parameters }));
  const header = [...types].map(([parameter, type]) => `(param $${parameter} ${type})`);
  if (result) header.push("(result i32)");
  for (const [, local] of body.matchAll(/local\.set \$(\w+)/g)) {
    if (types.has(local)) continue;
    types.set(local, local === "at" || integers.includes(local) ? "i32" : "v128");
    header.push(`(local $${local} ${types.get(local)})`);
  }
  return `(func (export "${name}") ${header.join(" ")} ${body} ${result ? get(result) : ""})`;
}
