// How the objects of a cart's top-level values were when they were made. What differs from that is play's doing.
import { get, has, itemsOf, type Kind, keysOf, kindOf } from "./containers.ts";

/** A row or a field that an edit has removed, kept for when it is pasted or typed again. */
export interface Removed {
  readonly key?: unknown;
  readonly start: unknown;
  readonly live: unknown;
}

export interface Start {
  readonly id: number;
  /** The id of the value or the object that it was made as part of. Anything else that holds it only refers to it. */
  readonly owner: number;
  readonly kind: Kind;
  /** How many patches came before it. */
  readonly age: number;
  /** Empty for a list. */
  keys: unknown[];
  values: unknown[];
  removed: Removed[];
  /** The last patch that merged an edit into it. */
  mergedAt?: number;
}

/** Copying takes time and memory, so the objects of one value past this many fields and items count as opaque. */
const ROOM = 40_000;
const MAX_DEPTH = 40;
const ITEMS_PER_FIELD = 8;

export const starts = new WeakMap<object, Start>();
/** `added` has the fields that the latest patch has given to living objects, for want of a better value. */
export const patches = { count: 0, added: new WeakMap<object, Set<unknown>>() };
/** Objects count down, as the host numbers the values from 0 up. */
let lastId = 0;
let room = 0;

export function isData(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

export function contentsOf(object: object, kind: Kind): Pick<Start, "keys" | "values"> {
  const keys = kind === "fields" ? keysOf(object) : [];
  return { keys, values: kind === "list" ? itemsOf(object) : keys.map((key) => get(object, key)) };
}

function addStart(object: object, owner: number, kind: Kind, contents: Pick<Start, "keys" | "values">): Start {
  const start = { id: --lastId, owner, kind, age: patches.count, ...contents, removed: [] };
  starts.set(object, start);
  return start;
}

function copy(object: object, owner: number, depth: number): void {
  if (starts.has(object)) return;
  const size = Array.isArray(object) ? object.length / ITEMS_PER_FIELD : 0;
  const kind = size < room && depth < MAX_DEPTH ? kindOf(object) : "opaque";
  const { id, keys, values } = addStart(object, owner, kind, contentsOf(object, kind));
  room -= 1 + size + keys.length;
  if (room < -ROOM) return;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (typeof value === "object" && value !== null) copy(value, id, depth + 1);
  }
}

/** Notes how a value and the new objects in it are now. */
export function remember(value: unknown, owner: number): void {
  room = ROOM;
  if (isData(value)) copy(value, owner, 0);
}

export function areSameKind(a: object, b: object): boolean {
  return Object.getPrototypeOf(a) === Object.getPrototypeOf(b);
}

/** For an object that play made: takes it to have started as `model` is, and returns its start value. */
export function assumeStart(live: unknown, model: unknown, owner: number, seen = new Set<object>()): unknown {
  if (!isData(live) || !isData(model) || live === model || !areSameKind(live, model)) return model;
  const known = starts.get(live);
  if (seen.has(live)) return live;
  seen.add(live);
  const kind = kindOf(model);
  const { keys, values } = contentsOf(model, kind);
  const items = itemsOf(live);
  const start = addStart(live, owner, kind, { keys, values });
  start.values = values.map((value, at) => {
    // A part that the model shares with others was not made with it.
    if (!isData(value) || starts.has(value)) return value;
    const part = kind === "fields" ? get(live, keys[at]) : items.length === values.length ? items[at] : undefined;
    const isOwn = isData(part) && (!starts.has(part) || starts.get(part)?.owner === known?.id);
    return isOwn ? assumeStart(part, value, start.id, seen) : value;
  });
  return live;
}

/** Whether play has left a value alone, or the part of it at a path of keys. */
export function isUntouched(
  live: unknown,
  start: unknown,
  path: readonly unknown[] = [],
  seen = new Set<object>(),
): boolean {
  if (!Object.is(live, start)) return false;
  if (!isData(live)) return true;
  const known = starts.get(live);
  if (!known || known.kind === "opaque" || seen.has(live)) return true;
  const [key, ...rest] = path;
  if (Array.isArray(live) && key === "length") return live.length === known.values.length;
  const at = Array.isArray(live) && typeof key === "number" ? key : known.keys.indexOf(String(key));
  if (path.length > 0 && at >= 0 && has(live, key)) return isUntouched(get(live, key), known.values[at], rest, seen);
  seen.add(live);
  const { values } = contentsOf(live, known.kind);
  return (
    values.length === known.values.length &&
    known.values.every((value, nth) =>
      isUntouched(known.kind === "list" ? values[nth] : get(live, known.keys[nth]), value, [], seen),
    )
  );
}
