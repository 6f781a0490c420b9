// Copies JavaScript values across the sandbox wall as JSON, keeping what JSON would lose.

/** A JSON primitive stands for itself; anything else is an array that starts with a tag. */
export type Packed = null | boolean | number | string | Packed[];

export interface CopyOptions {
  /** Past this many values, the rest are left out and marked. */
  readonly maxValues: number;
  /** Objects this far down are copied as empty ones. */
  readonly maxDepth?: number;
  /** A longer array, set or map is copied as an Excerpt, which leaves room for what comes after it. */
  readonly maxItems?: number;
  /** Getters are cart code, which a mere look at a running cart must not run. */
  readonly runGetters: boolean;
}

/** What a value that was left out reads as. */
export const LEFT_OUT = "…";

/** Stands for a function, which cannot be copied. */
export class FunctionMark {
  constructor(readonly name: string) {}
}

/** The first items of a long collection. */
export class Excerpt {
  constructor(
    readonly start: unknown,
    readonly length: number,
  ) {}
}

const MAX_DEPTH = 100;
const { getPrototypeOf, keys: keysOf, prototype: PLAIN } = Object;
const { get } = Reflect;
/** Unlike a property's descriptor, this allocates nothing. */
const getterOf: (this: object, key: string) => unknown = get(PLAIN, "__lookupGetter__");
const TYPED_ARRAYS = [
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
] as const;

function packPrimitive(value: unknown): Packed {
  if (value === undefined) return ["undefined"];
  if (value === null || typeof value === "boolean" || typeof value === "string") return value;
  if (typeof value === "bigint") return ["bigint", String(value)];
  if (typeof value === "function") return ["function", String(value.name)];
  if (typeof value !== "number") return String(value);
  if (Object.is(value, -0)) return ["number", "-0"];
  return Number.isFinite(value) ? value : ["number", String(value)];
}

export function packValue(
  root: unknown,
  { maxValues, maxDepth, maxItems = Number.POSITIVE_INFINITY, runGetters }: CopyOptions,
): Packed {
  const seen = new Map<object, number>();
  let room = maxValues;

  function packAll(tag: string, items: Iterable<unknown>, length: number, depth: number): Packed {
    const packed: Packed[] = [tag];
    const most = tag === "map" ? 2 * maxItems : maxItems;
    for (const item of items) {
      packed.push(pack(item, depth + 1));
      if (room < 0 || packed.length > most) break;
    }
    return length > maxItems ? ["excerpt", length, tag, ...packed.slice(1)] : packed;
  }

  function packFields(value: object, depth: number): Packed {
    const packed: Packed[] = ["object"];
    const keys = keysOf(value);
    for (let at = 0; at < keys.length; at++) {
      const key = keys[at];
      if (!runGetters && getterOf.call(value, key)) continue;
      const field: unknown = get(value, key);
      // Every replay's checks come this way, and most of their fields are numbers that JSON can hold as they are.
      if (typeof field === "number" && field - field === 0 && field !== 0 && room > 0 && depth < MAX_DEPTH) {
        room--;
        packed.push(key, field);
      } else packed.push(key, pack(field, depth + 1));
      if (room < 0) break;
    }
    return packed;
  }

  function pack(value: unknown, depth: number): Packed {
    if (--room < 0 || depth > MAX_DEPTH) return LEFT_OUT;
    if (typeof value !== "object" || value === null) return packPrimitive(value);
    const earlier = seen.get(value);
    if (earlier !== undefined) return ["same", earlier];
    seen.set(value, seen.size);
    if (depth === maxDepth) return ["object"];
    if (Array.isArray(value)) return packAll("array", value, value.length, depth);
    // The interpreter is slow at `instanceof`, and most of a game's state is plain.
    if (getPrototypeOf(value) === PLAIN) return packFields(value, depth);
    if (value instanceof Set) return packAll("set", value, value.size, depth);
    if (value instanceof Map) return packAll("map", [...value].flat(), value.size, depth);
    if (value instanceof Date) return ["date", packPrimitive(value.getTime())];
    if (!ArrayBuffer.isView(value)) return packFields(value, depth);
    for (const type of TYPED_ARRAYS) if (value instanceof type) return packAll(type.name, value, value.length, depth);
    return packFields(value, depth);
  }

  return pack(root, 0);
}

/** Only forged data has an object where a name or a number belongs, and converting one may throw. */
function primitiveOf(packed: unknown): unknown {
  return typeof packed === "object" ? null : packed;
}

/** Takes any JSON, as a cart can forge it. `onFunction` gives the stand-in for a function at a path of keys. */
export function unpackValue(
  root: unknown,
  onFunction: (name: string, path: readonly string[]) => unknown = (name) => new FunctionMark(name),
): unknown {
  const seen: unknown[] = [];
  const path: string[] = [];

  function remember<T>(value: T): T {
    seen.push(value);
    return value;
  }

  function unpackAt(key: unknown, packed: unknown): unknown {
    path.push(String(primitiveOf(key)));
    const value = path.length > MAX_DEPTH + 1 ? LEFT_OUT : unpack(packed);
    path.pop();
    return value;
  }

  function unpackContainer(tag: unknown, items: unknown[]): unknown {
    if (tag === "array") {
      const array = remember<unknown[]>([]);
      for (const item of items) array.push(unpackAt(array.length, item));
      return array;
    }
    if (tag === "set") {
      const set = remember(new Set<unknown>());
      for (const item of items) set.add(unpackAt(set.size, item));
      return set;
    }
    if (tag === "map") {
      const map = remember(new Map<unknown, unknown>());
      for (let at = 0; at < items.length; at += 2) map.set(unpackAt(at, items[at]), unpackAt(at, items[at + 1]));
      return map;
    }
    const typed = TYPED_ARRAYS.find((type) => type.name === tag);
    if (typed) return remember(new typed(items.map((item, at) => Number(primitiveOf(unpackAt(at, item))))));
    const object = remember({});
    for (let at = 0; at < items.length; at += 2) {
      // Defined, not assigned, so that a key of "__proto__" stays a key.
      const value = unpackAt(items[at], items[at + 1]);
      Object.defineProperty(object, String(primitiveOf(items[at])), {
        value,
        enumerable: true,
        writable: true,
        configurable: true,
      });
    }
    return object;
  }

  function unpack(packed: unknown): unknown {
    if (!Array.isArray(packed)) return primitiveOf(packed);
    const [tag, first] = [packed[0], primitiveOf(packed[1])];
    if (tag === "undefined") return undefined;
    if (tag === "number") return Number(first);
    if (tag === "bigint") return /^-?\d{1,10000}$/.test(String(first)) ? BigInt(String(first)) : LEFT_OUT;
    if (tag === "function") return onFunction(String(first), [...path]);
    if (tag === "same") return seen[Number(first)];
    if (tag === "date") return remember(new Date(Number(primitiveOf(unpackAt(0, packed[1])))));
    if (tag === "excerpt") return new Excerpt(unpackContainer(packed[2], packed.slice(3)), Number(first));
    return unpackContainer(tag, packed.slice(1));
  }

  return unpack(root);
}
