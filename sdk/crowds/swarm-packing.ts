import { bytesOf } from "../bridge/host.ts";
import { wrongArgument } from "../bridge/misuse.ts";
import { HIT_FIELDS, isColourField, SWARM_RANGE } from "../protocol/tables/swarm-calls.ts";
import type { smSwarmHit, smSwarmHits, smSwarmPairs } from "./swarm-types.ts";

const NO_BYTES = new Uint8Array(0);

function isArrayLike(value: object): value is ArrayLike<number> {
  return "length" in value;
}

function withinRange(value: unknown): unknown {
  return value === Infinity ? SWARM_RANGE : value === -Infinity ? -SWARM_RANGE : value;
}

/** A filter or a query without the infinities, which JSON cannot carry. The host checks it. */
export function packFilter(given: object | undefined): unknown {
  if (typeof given !== "object" || !given || Array.isArray(given)) return given;
  const filter: Record<string, unknown> = { ...given };
  for (const name in filter) filter[name] = withinRange(filter[name]);
  return filter;
}

/** Splits bullets' values into what JSON carries and the arrays. The host checks them. */
export function packValues(caller: string, given: object): { values: object; arrays: Uint8Array } {
  if (typeof given !== "object" || !given) throw wrongArgument(caller, "its argument", "{ x, y, speed, ... }", given);
  const values: Record<string, unknown> = { ...given };
  const lists: { field: string; list: ArrayLike<number>; at: number }[] = [];
  let words = 0;
  for (const field in values) {
    const value = values[field];
    if (typeof value !== "object" || value === null) values[field] = withinRange(value);
    else if (field === "aim") values.aim = { x: Reflect.get(value, "x"), y: Reflect.get(value, "y") };
    else if (isArrayLike(value)) {
      lists.push({ field, list: value, at: words });
      values[field] = { at: words, length: value.length };
      words += value.length;
    }
  }
  if (words === 0) return { values, arrays: NO_BYTES };
  const floats = new Float32Array(words);
  const colours = new Uint32Array(floats.buffer);
  for (const { field, list, at } of lists) (isColourField(field) ? colours : floats).set(list, at);
  return { values, arrays: bytesOf(floats) };
}

class Hits implements smSwarmHits {
  readonly index: Float32Array;
  readonly x: Float32Array;
  readonly y: Float32Array;
  readonly kind: Float32Array;
  readonly tag: Float32Array;
  readonly color: Uint32Array;
  readonly length: number;

  constructor({ buffer, byteOffset, byteLength }: Uint8Array) {
    const step = byteLength / HIT_FIELDS.length;
    const length = step / 4;
    this.length = length;
    this.index = new Float32Array(buffer, byteOffset, length);
    this.x = new Float32Array(buffer, byteOffset + step, length);
    this.y = new Float32Array(buffer, byteOffset + 2 * step, length);
    this.kind = new Float32Array(buffer, byteOffset + 3 * step, length);
    this.tag = new Float32Array(buffer, byteOffset + 4 * step, length);
    this.color = new Uint32Array(buffer, byteOffset + 5 * step, length);
  }

  *[Symbol.iterator](): Iterator<smSwarmHit> {
    const { index, x, y, kind, tag, color } = this;
    for (let at = 0; at < this.length; at++) {
      yield { index: index[at], x: x[at], y: y[at], kind: kind[at], tag: tag[at], color: color[at] };
    }
  }
}

const NO_HITS: smSwarmHits = Object.freeze(new Hits(NO_BYTES));
const NO_PAIRS: smSwarmPairs = Object.freeze({ length: 0, own: NO_HITS, other: NO_HITS });

export function unpackHits(bytes: Uint8Array | undefined): smSwarmHits {
  return bytes ? new Hits(bytes) : NO_HITS;
}

export function unpackPairs(bytes: Uint8Array | undefined): smSwarmPairs {
  if (!bytes) return NO_PAIRS;
  const own = new Hits(bytes.subarray(0, bytes.length / 2));
  return { length: own.length, own, other: new Hits(bytes.subarray(bytes.length / 2)) };
}
