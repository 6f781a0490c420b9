import type { CartFunction } from "./functions.ts";

/** One compiled copy of a function in the sandbox. Closures made from it may live on, so it is never forgotten. */
export interface Site {
  readonly id: number;
  readonly compiled: CartFunction;
  /** The outer variables that its hook passes on, in order. */
  readonly offers: readonly string[];
  /** What it is in the current version of the cart; nothing, if it is gone. */
  readonly current: CartFunction | undefined;
  /** The version whose code it runs; nothing, if it has been marked stale. */
  readonly runs: CartFunction | undefined;
}

/** Which sites have been entered, during start-up and since. */
export class Trace {
  readonly atStart = new Set<number>();
  readonly later = new Set<number>();
}

/** When the current version's functions have run, in any of their versions. */
export class History {
  private readonly atStart = new Set<CartFunction | undefined>();
  private readonly later = new Set<CartFunction | undefined>();

  constructor(sites: readonly Site[], trace: Trace) {
    for (const { id, current } of sites) {
      if (trace.atStart.has(id)) this.atStart.add(current);
      if (trace.later.has(id)) this.later.add(current);
    }
  }

  ranInPlay(each: CartFunction): boolean {
    return this.later.has(each);
  }

  ranAtStart(each: CartFunction): boolean {
    return this.atStart.has(each);
  }
}

export function canRedirect({ compiled, offers }: Site, next: CartFunction): boolean {
  const hasThis = compiled.offersThis || !/\bthis\b/.test(next.text);
  return next.isPortable && hasThis && sameHead(compiled, next) && next.captures.every((name) => offers.includes(name));
}

/** A method's `async` and `*` stand before its key, outside its text. */
export function sameHead(before: CartFunction, after: CartFunction): boolean {
  return before.head === after.head && before.isAsync === after.isAsync && before.isGenerator === after.isGenerator;
}

export function differs(before: CartFunction, after: CartFunction, part: "text" | "ownText"): boolean {
  return before[part] !== after[part] || !sameHead(before, after);
}
