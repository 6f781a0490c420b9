import { returns } from "./calls.ts";

/** An edit, as a script to evaluate at the cart's top level. */
export interface LivePatch {
  readonly code: string;
  /** The line that it starts on. QuickJS gives all evaluated code one name, so lines tell the scripts apart. */
  readonly line: number;
  /** How many hooks the cart's code has, with this script. */
  readonly siteCount: number;
}

/** What only the host can do to the engine's objects. A cart gets it only while it is being live-edited. */
export interface HeapAccess {
  /** Fills `into` with objects that inherit from `prototype`, as far as it has room, and returns how many there are. */
  findHeirs(prototype: object, isDirect: boolean, into: unknown[]): number;
  /** Points every property, element and captured variable that holds one of `olds` at the same item of `news`. */
  replaceReferences(olds: object[], news: object[]): void;
  /** Has two plain functions or constructors exchange their code. Returns 0 for any other pair. */
  swapCode(a: object, b: object): number;
  /** Makes a new symbol like a private name, whose properties nothing lists or copies. */
  makePrivate(symbol: symbol): void;
  collectGarbage(): void;
}

/** Ends the text of each function that has a hook. A function that is inside no other also tells its identity. */
export function siteMark(site: number, identity: number | undefined): string {
  return `/*@${site}=${identity ?? ""}*/`;
}

export function readSiteMark(source: string): { site: number; identity: string } | undefined {
  const found = /\/\*@(\d+)=(\d*)\*\/[\s)}]*$/.exec(source.slice(-40));
  return found && !source.startsWith("class") ? { site: Number(found[1]), identity: found[2] } : undefined;
}

/** Served only to a cart that is being live-edited. */
export const LIVE_CALLS = {
  siteRan: returns()({ id: "number" }),
  /** The module has got past one more statement that awaits. */
  awaitPassed: returns()({}),
  /** Old code that a patch could not reach is still held by something. */
  oldSiteLives: returns()({ id: "number" }),
  /** The cart has no listener for this changed file. */
  fileMissed: returns()({ path: "string" }),
  /** With `needsReplay`, the text completes "because ...". Otherwise it is a sentence. */
  patchRemark: returns()({ text: "string", needsReplay: "boolean" }),
};
