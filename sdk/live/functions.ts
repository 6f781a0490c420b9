// The hooks at the top of a cart's functions, and the ways in which a function gets new code.
import { readSiteMark } from "../protocol/live.ts";
import { collectGarbage, heap, heirsOf, host } from "./host.ts";

/** Reads or sets one of a closure's outer variables, by its index. */
type Access = (index: number, sets?: boolean, value?: unknown) => unknown;
type Replacement = (...args: unknown[]) => unknown;

/** For each site: false to just run, true to tell the host first, or the code to run instead. */
export const hooks: (boolean | Replacement)[] = [];
const reported: boolean[] = [];
const outerShapes: object[] = [];
const ACCESS = Symbol("access");
const sourceOf = Function.prototype.toString;

function shapeOf(names: readonly string[]): object {
  const shape = Object.create(null);
  for (const [index, name] of names.entries()) {
    Object.defineProperty(shape, name, {
      get(this: { [ACCESS]: Access }): unknown {
        return this[ACCESS](index);
      },
      set(this: { [ACCESS]: Access }, value: unknown): void {
        this[ACCESS](index, true, value);
      },
    });
  }
  return shape;
}

/** Has every site report its next run. */
export function armHooks(siteCount: number): void {
  for (let id = 0; id < siteCount; id++) {
    hooks[id] ||= true;
    reported[id] = false;
  }
}

/** Returns whether the site has a replacement. */
export function enter(id: number): boolean {
  if (!reported[id]) host.siteRan({ id });
  reported[id] = true;
  if (hooks[id] !== true) return true;
  hooks[id] = false;
  return false;
}

export function outer(id: number, access: Access | null): object | null {
  return access && { __proto__: outerShapes[id], [ACCESS]: access };
}

export function redirect(sites: readonly [id: number, offers: string[]][], replacement: Replacement): void {
  for (const [id, offers] of sites) {
    hooks[id] = replacement;
    outerShapes[id] = shapeOf(offers);
  }
}

/** What a function is known by across edits: "" for a closure, and undefined for anything that has no hook. */
export function identityOf(value: unknown): string | undefined {
  return typeof value === "function" ? readSiteMark(sourceOf.call(value))?.identity : undefined;
}

/** Has all that refers to `old` run the code of `next`. Returns the one of them that lives on. */
export function takeOver(old: object, next: object): object {
  if (!heap().swapCode(old, next)) {
    heap().replaceReferences([old], [next]);
    return next;
  }
  for (const key of ["name", "length"]) {
    const described = Object.getOwnPropertyDescriptor(next, key);
    if (described) Reflect.defineProperty(old, key, described);
  }
  return old;
}

/** Tells the host which of these sites still have a function, or a suspended call of one. */
export function findLivingSites(ids: readonly number[]): void {
  const sought = new Set(ids);
  collectGarbage();
  for (const each of heirsOf(Function.prototype, false)) {
    const site = typeof each === "function" ? readSiteMark(sourceOf.call(each))?.site : undefined;
    if (site !== undefined && sought.delete(site)) host.oldSiteLives({ id: site });
  }
}
