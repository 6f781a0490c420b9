import { CartDOMException } from "./dom-exception.ts";

type Fields = Record<string, unknown>;

/** The engine has these, though ES2023's types do not. */
interface ModernBuffer extends ArrayBuffer {
  readonly detached?: boolean;
  readonly resizable?: boolean;
  readonly maxByteLength?: number;
  transfer?(length: number): ArrayBuffer;
}

const ERRORS = [Error, EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];
const BOXES = [Boolean, Number, String, BigInt];
const BOUND_TO_THEIR_STATE = [Promise, WeakMap, WeakSet, Symbol];
const { defineProperty, getOwnPropertyDescriptor, getPrototypeOf, hasOwn, keys } = Object;
const PLAIN = Object.prototype;
const TYPED_ARRAY = getPrototypeOf(Uint8Array.prototype);

function refusal(what: string): CartDOMException {
  return new CartDOMException(`structuredClone: ${what} cannot be cloned`, "DataCloneError");
}

function define(target: object, key: string, value: unknown, enumerable: boolean): void {
  defineProperty(target, key, { value, enumerable, writable: true, configurable: true });
}

function copyBuffer(buffer: ModernBuffer): ArrayBuffer {
  if (buffer.detached) throw refusal("a detached ArrayBuffer");
  const options = buffer.resizable ? { maxByteLength: buffer.maxByteLength } : undefined;
  const copy: ArrayBuffer = Reflect.construct(ArrayBuffer, [buffer.byteLength, options]);
  new Uint8Array(copy).set(new Uint8Array(buffer));
  return copy;
}

function copyError(error: Error): Error {
  const type = ERRORS.find(({ name }) => name === error.name) ?? Error;
  const message = getOwnPropertyDescriptor(error, "message")?.value;
  const copy = error instanceof CartDOMException ? new CartDOMException(message, error.name) : new type(message);
  define(copy, "stack", error.stack, false);
  return copy;
}

/** Makes each copy empty and fills it later, so that cycles work and depth takes no stack. */
class Cloner {
  private readonly copies = new Map<object, object>();

  clone(value: unknown): unknown {
    const copy = this.copyOf(value);
    // A Map's iterator also reaches what is added on the way.
    for (const [original, empty] of this.copies) this.fill(original, empty);
    return copy;
  }

  private copyOf(value: unknown): unknown {
    if (typeof value === "function") throw refusal(value.name ? `the function ${value.name}` : "a function");
    if (typeof value === "symbol") throw refusal("a symbol");
    if (typeof value !== "object" || value === null) return value;
    let copy = this.copies.get(value);
    if (!copy) {
      copy = this.begin(value);
      this.copies.set(value, copy);
    }
    return copy;
  }

  private begin(value: object): object {
    if (Array.isArray(value)) return [];
    if (getPrototypeOf(value) === PLAIN) return {};
    if (value instanceof Map) return new Map();
    if (value instanceof Set) return new Set();
    if (value instanceof Date) return new Date(value.getTime());
    if (value instanceof RegExp) return new RegExp(value.source, value.flags);
    if (value instanceof Error) return copyError(value);
    if (value instanceof ArrayBuffer) return copyBuffer(value);
    if (ArrayBuffer.isView(value)) return this.copyView(value);
    if (BOXES.some((box) => value instanceof box)) return Object(value.valueOf());
    const tag = PLAIN.toString.call(value).slice("[object ".length, -1);
    const isBound = BOUND_TO_THEIR_STATE.some((type) => value instanceof type);
    if (isBound || /(Iterator|Generator|^SharedArrayBuffer)$/.test(tag)) throw refusal(`this ${tag}`);
    return {};
  }

  private copyView(view: ArrayBufferView): object {
    const type: string = Reflect.get(TYPED_ARRAY, Symbol.toStringTag, view) ?? "DataView";
    const buffer = this.copyOf(view.buffer);
    const length = type === "DataView" ? view.byteLength : Reflect.get(TYPED_ARRAY, "length", view);
    return Reflect.construct(Reflect.get(globalThis, type), [buffer, view.byteOffset, length]);
  }

  private fill(original: object, copy: object): void {
    if (Array.isArray(original) && Array.isArray(copy)) {
      const { length } = original;
      this.copyFields(original, copy);
      copy.length = length;
    } else if (getPrototypeOf(copy) === PLAIN) this.copyFields(original, copy);
    else if (original instanceof Map && copy instanceof Map)
      for (const [key, value] of [...original]) copy.set(this.copyOf(key), this.copyOf(value));
    else if (original instanceof Set && copy instanceof Set)
      for (const value of [...original]) copy.add(this.copyOf(value));
    else if (original instanceof Error && hasOwn(original, "cause"))
      define(copy, "cause", this.copyOf(original.cause), false);
  }

  private copyFields(original: object, copy: object): void {
    const [from, to]: Fields[] = [Object(original), Object(copy)];
    for (const key of keys(from)) {
      // A getter may have deleted it.
      if (!hasOwn(from, key)) continue;
      if (key === "__proto__") define(to, key, this.copyOf(from[key]), true);
      else to[key] = this.copyOf(from[key]);
    }
  }
}

export function structuredClone(...args: [value?: unknown, options?: { transfer?: Iterable<unknown> }]): unknown {
  if (args.length === 0) throw new TypeError("structuredClone: it needs a value");
  const [value, options] = args;
  const moved = new Set<ModernBuffer>();
  for (const buffer of options?.transfer ?? []) {
    if (!(buffer instanceof ArrayBuffer) || moved.has(buffer) || Reflect.get(buffer, "detached"))
      throw new CartDOMException("structuredClone: transfer takes usable ArrayBuffers, each once", "DataCloneError");
    moved.add(buffer);
  }
  const copy = new Cloner().clone(value);
  for (const buffer of moved) buffer.transfer?.(0);
  return copy;
}
