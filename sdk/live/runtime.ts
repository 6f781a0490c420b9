// What the hooks and patches of a live-edited cart call. runner/compile/live writes that code.
import { connect } from "../bridge/host.ts";
import { LIVE_CALLS, type LivePatch } from "../protocol/live.ts";
import { mergeEdit, PatchConflict } from "./merge.ts";

/** Reads or sets one of a closure's outer variables, by its index. */
type Access = (index: number, sets?: boolean, value?: unknown) => unknown;
type Replacement = (...args: unknown[]) => unknown;

const host = connect(LIVE_CALLS);
/** For each site: false to just run, true to tell the host first, or the code to run instead. */
const hooks: (boolean | Replacement)[] = [];
const reported: boolean[] = [];
const stale = new Set<number>();
const outerShapes: object[] = [];
const scopes = new Map<string, (code: string) => unknown>();
const oldValues = new Map<string, unknown>();
const ACCESS = Symbol("access");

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

function addHooks(siteCount: number): void {
  while (hooks.length < siteCount) {
    hooks.push(true);
    reported.push(false);
  }
}

export const liveRuntime = {
  scopes,
  oldValues,

  begin(siteCount: number, evaluate: (code: string) => unknown): typeof hooks {
    scopes.set("", evaluate);
    addHooks(siteCount);
    return hooks;
  },

  /** Returns whether the site has a replacement. */
  enter(id: number): boolean {
    if (!reported[id]) host.siteRan({ id });
    reported[id] = true;
    if (hooks[id] !== true) return true;
    if (stale.delete(id)) host.staleSiteRan({ id });
    hooks[id] = false;
    return false;
  },

  outer(id: number, access: Access | null): object | null {
    return access && { __proto__: outerShapes[id], [ACCESS]: access };
  },

  redirect(sites: readonly [id: number, offers: string[]][], replacement: Replacement): void {
    for (const [id, offers] of sites) {
      hooks[id] = replacement;
      outerShapes[id] = shapeOf(offers);
      stale.delete(id);
    }
  },

  markStale(ids: readonly number[]): void {
    for (const id of ids) {
      hooks[id] = true;
      stale.add(id);
    }
  },

  /** A module cannot gain variables, so new top-level names become globals. */
  declare(name: string): void {
    if (name in globalThis) throw new PatchConflict(`${name} is also the name of a global`);
    Reflect.set(globalThis, name, undefined);
  },

  addMethod(home: object, holder: object): void {
    for (const [key, added] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      // A getter must not wipe out its setter.
      const parts = Object.entries(added).filter(([, part]) => part !== undefined);
      Object.defineProperty(home, key, { ...Object.fromEntries(parts), enumerable: false });
    }
  },

  merge(name: string, live: unknown, after: unknown, mayStay: boolean): unknown {
    return mergeEdit(name, live, oldValues.get(name), after, mayStay);
  },
};

export function applyPatch({ steps, siteCount, retrace }: LivePatch): void {
  if (retrace) reported.length = hooks.length = 0;
  addHooks(siteCount);
  for (const { scope, code, line } of steps) {
    const evaluate = scopes.get(scope);
    if (!evaluate) throw new PatchConflict(`class ${scope} has not been made yet`);
    evaluate("\n".repeat(line - 1) + code);
  }
  oldValues.clear();
}
