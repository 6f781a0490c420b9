import { isColourField, SWARM_RANGE } from "../../../../sdk/protocol/tables/swarm-calls.ts";
import { MisuseError } from "../../calls.ts";
import { CartOptions, numberWithin } from "../../cart-options.ts";
import type { Swarm } from "./swarm.ts";

/** What a cart gave for one field of some bullets. */
export interface Value {
  /** For an array. */
  readonly length?: number;
  /** The number for the nth of those bullets. */
  at(nth: number): number;
}

/** Floats hold every whole number up to this. */
const MAX_TAG = 2 ** 24;
const NEVER_NEGATIVE: ReadonlySet<string> = new Set(["age", "life", "drag", "homing", "maxSpeed"]);

function limitsOf(field: string, swarm: Swarm): [least: number, most: number] {
  if (isColourField(field)) return [-(2 ** 31), 2 ** 32 - 1];
  if (field === "kind") return [0, swarm.state.settings.kinds.length - 1];
  if (field === "tag") return [-MAX_TAG, MAX_TAG];
  return [NEVER_NEGATIVE.has(field) ? 0 : -SWARM_RANGE, SWARM_RANGE];
}

/** `share` runs from 0, for all of `from`, to 1. Mixes two channels at a time. */
function mixColours(from: number, to: number, share: number): number {
  const weight = (share * 256 + 0.5) | 0;
  const rest = 256 - weight;
  const redBlue = (Math.imul(from & 0xff00ff, rest) + Math.imul(to & 0xff00ff, weight)) >>> 8;
  const alphaGreen = Math.imul((from >>> 8) & 0xff00ff, rest) + Math.imul((to >>> 8) & 0xff00ff, weight);
  return (redBlue & 0xff00ff) | (alphaGreen & 0xff00ff00);
}

function rangeOf(field: string, min: number, max: number, swarm: Swarm): Value {
  if (isColourField(field)) return { at: () => mixColours(min, max, swarm.random()) };
  if (field !== "kind" && field !== "tag") return { at: () => min + (max - min) * swarm.random() };
  const [first, last] = [Math.trunc(Math.min(min, max)), Math.trunc(Math.max(min, max))];
  return { at: () => first + Math.floor((last - first + 1) * swarm.random()) };
}

function arrayOf(field: string, place: CartOptions<string>, arrays: Uint8Array, swarm: Swarm): Value {
  const words = arrays.length >>> 2;
  const start = Math.floor(place.number("at", 0, words));
  const length = Math.floor(place.number("length", 0, words - start));
  const memory = [arrays.buffer, arrays.byteOffset + start * 4, length] as const;
  const list = isColourField(field) ? new Int32Array(...memory) : new Float32Array(...memory);
  const [least, most] = limitsOf(field, swarm);
  for (let nth = 0; nth < length; nth++) {
    if (list[nth] >= least && list[nth] <= most) continue;
    throw new MisuseError(`${field}[${nth}] must be a number from ${least} to ${most}, not ${list[nth]}`);
  }
  return { length, at: (nth) => list[nth % length] };
}

/** Checks a number, a range, or the place of an array in `arrays`. */
export function readValue(field: string, given: unknown, arrays: Uint8Array, swarm: Swarm): Value {
  const [least, most] = limitsOf(field, swarm);
  if (typeof given !== "object" || given === null) {
    const number = numberWithin(field, given, least, most);
    return { at: () => number };
  }
  const parts = new CartOptions<string>(field, given);
  if (parts.has("at")) return arrayOf(field, parts, arrays, swarm);
  const min = numberWithin(`${field}.min`, parts.get("min"), least, most);
  return rangeOf(field, min, numberWithin(`${field}.max`, parts.get("max"), least, most), swarm);
}
