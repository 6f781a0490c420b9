import { TAG } from "../../../engine/layout.ts";

/** Sets of the kinds of value, as bits. */
export const KIND = {
  int: 1,
  double: 2,
  boolean: 4,
  null: 8,
  undefined: 16,
  object: 32,
  string: 64,
  rope: 128,
  symbol: 256,
  otherCounted: 512,
  other: 1024,
  uninitialised: 2048,
} as const;

export const NUMBER = KIND.int | KIND.double;
export const NULLISH = KIND.null | KIND.undefined;
export const TEXT = KIND.string | KIND.rope;
export const COUNTED = KIND.object | TEXT | KIND.symbol | KIND.otherCounted;
/** All that JavaScript can see. */
export const ANY = KIND.uninitialised - 1;

const BY_TAG = new Uint16Array(TAG.shortBigInt - TAG.bigInt + 1)
  .fill(KIND.other)
  .fill(KIND.otherCounted, 0, -TAG.bigInt);
for (const name of [
  "int",
  "boolean",
  "null",
  "undefined",
  "object",
  "string",
  "rope",
  "symbol",
  "uninitialised",
] as const)
  BY_TAG[TAG[name] - TAG.bigInt] = KIND[name];

export function kindOfTag(tag: number): number {
  return tag < TAG.bigInt || tag > TAG.shortBigInt ? KIND.double : BY_TAG[tag - TAG.bigInt];
}

/** False for the empty set, which says nothing. */
export function isOnly(kinds: number, allowed: number): boolean {
  return kinds !== 0 && (kinds & ~allowed) === 0;
}
