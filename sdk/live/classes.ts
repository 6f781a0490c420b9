// A cart's top-level classes. An edit changes a class in place, so its instances and subclasses stay its own.
import { identityOf, takeOver } from "./functions.ts";
import { heap, heirsOf, isObject } from "./host.ts";

export interface Class {
  readonly prototype: object;
}

export type Member = readonly [key: PropertyKey, part: "value" | "get" | "set", isStatic: boolean];

const prototypes = new WeakSet<object>();
export const privateNames: symbol[] = [];

/** Stands for a `#name`. Code that is compiled later can use this, as it could not use a real one. */
export function privateName(name: string): symbol {
  const symbol = Symbol(name);
  heap().makePrivate(symbol);
  privateNames.push(symbol);
  return symbol;
}

export function addClass({ prototype }: Class): void {
  prototypes.add(prototype);
}

export function isCartInstance(value: object): boolean {
  return prototypes.has(Object.getPrototypeOf(value));
}

/** Leaves out those of its top-level subclasses, which have fields of their own. */
export function instancesOf({ prototype }: Class): object[] {
  return heirsOf(prototype, false).filter((each) => {
    let parent = Object.getPrototypeOf(each);
    while (parent && !prototypes.has(parent)) parent = Object.getPrototypeOf(parent);
    return parent === prototype && !Object.hasOwn(each, "constructor");
  });
}

/** A plain object has no class, so those that one literal has made are known by their keys. */
export function objectsWith(keys: readonly string[], mayHaveMore: boolean): object[] {
  return heirsOf(Object.prototype, true).filter(
    (each) =>
      Object.hasOwn(each, keys[0]) &&
      keys.every((key) => Object.hasOwn(each, key)) &&
      (mayHaveMore || Object.keys(each).length === keys.length),
  );
}

function removeMember(home: object, [key, part]: Member): void {
  const old = Object.getOwnPropertyDescriptor(home, key);
  const otherHalf = part === "value" ? undefined : old?.[part === "get" ? "set" : "get"];
  if (otherHalf) Object.defineProperty(home, key, { [part]: undefined });
  else Reflect.deleteProperty(home, key);
}

function setMember(home: object, holder: object, [key, part]: Member): void {
  const next: unknown = Object.getOwnPropertyDescriptor(holder, key)?.[part];
  const old: unknown = Object.getOwnPropertyDescriptor(home, key)?.[part];
  // It is about to get the old code, which nothing must keep alive.
  removeMember(holder, [key, part, false]);
  // The cart has wrapped or replaced this method. If the old one is still held, the host gets to hear of it.
  if (old && (identityOf(old) ?? identityOf(next)) !== identityOf(next)) return;
  const member = isObject(old) && isObject(next) ? takeOver(old, next) : next;
  Object.defineProperty(home, key, { [part]: member, configurable: true, ...(part === "value" && { writable: true }) });
}

/** `next` has the new base, constructor and fields, and the members that have changed. */
export function updateClass(old: Class, next: Class, changed: readonly Member[], removed: readonly Member[]): void {
  const homeOf = (each: Class, [, , isStatic]: Member): object => (isStatic ? each : each.prototype);
  for (const member of removed) removeMember(homeOf(old, member), member);
  for (const member of changed) setMember(homeOf(old, member), homeOf(next, member), member);
  Object.setPrototypeOf(old, Object.getPrototypeOf(next));
  Object.setPrototypeOf(old.prototype, Object.getPrototypeOf(next.prototype));
  if (!heap().swapCode(old, next)) throw new Error("This class cannot be changed while the game runs");
  const name = Object.getOwnPropertyDescriptor(next, "name");
  if (name && typeof Reflect.get(old, "name") === "string") Object.defineProperty(old, "name", name);
}
