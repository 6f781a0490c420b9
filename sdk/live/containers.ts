// One way to read and change the objects that an edit can be merged into.
import { isCartInstance, privateNames } from "./classes.ts";

/** "opaque" is anything else, such as a sprite or a typed array, which can only be replaced whole. */
export type Kind = "list" | "fields" | "opaque";

const getterOf: (this: object, key: PropertyKey) => unknown = Reflect.get(Object.prototype, "__lookupGetter__");

export function kindOf(value: object): Kind {
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Array.prototype || prototype === Set.prototype) return "list";
  const hasFields = prototype === Object.prototype || prototype === null || prototype === Map.prototype;
  return hasFields || isCartInstance(value) ? "fields" : "opaque";
}

export function itemsOf(list: object): unknown[] {
  return Array.isArray(list) ? list.slice() : list instanceof Set ? [...list] : [];
}

export function setItems(list: object, items: readonly unknown[]): void {
  if (Array.isArray(list)) {
    for (let at = 0; at < items.length; at++) list[at] = items[at];
    list.length = items.length;
  } else if (list instanceof Set) {
    list.clear();
    for (const item of items) list.add(item);
  }
}

/** Without getters, which are the cart's code. */
export function keysOf(object: object): unknown[] {
  if (object instanceof Map) return [...object.keys()];
  const keys = Object.keys(object).filter((key) => !getterOf.call(object, key));
  return privateNames.length === 0 ? keys : [...keys, ...privateNames.filter((key) => Object.hasOwn(object, key))];
}

function propertyKey(key: unknown): PropertyKey {
  return typeof key === "symbol" ? key : String(key);
}

export function has(object: object, key: unknown): boolean {
  return object instanceof Map ? object.has(key) : Object.hasOwn(object, propertyKey(key));
}

export function get(object: object, key: unknown): unknown {
  return object instanceof Map ? object.get(key) : Reflect.get(object, propertyKey(key));
}

export function set(object: object, key: unknown, value: unknown): void {
  if (object instanceof Map) object.set(key, value);
  else Reflect.set(object, propertyKey(key), value);
}

export function remove(object: object, key: unknown): void {
  if (object instanceof Map) object.delete(key);
  else Reflect.deleteProperty(object, propertyKey(key));
}

/** Puts these keys in this order, where the first of them now stands. A table's order shows in menus and loops. */
export function putInOrder(object: object, keys: readonly unknown[]): void {
  const [present, wanted] = [keysOf(object), new Set(keys)];
  const first = present.findIndex((key) => wanted.has(key));
  if (first < 0 || !Object.isExtensible(object)) return;
  const order = [
    ...present.slice(0, first),
    ...keys.filter((key) => has(object, key)),
    ...present.slice(first).filter((key) => !wanted.has(key)),
  ];
  const firstMoved = order.findIndex((key, at) => key !== present[at]);
  for (const key of firstMoved < 0 ? [] : order.slice(firstMoved)) {
    const value = get(object, key);
    remove(object, key);
    set(object, key, value);
  }
}
