// What the hooks and patches of a live-edited cart call. runner/compile/live writes that code.
import type { LivePatch } from "../protocol/live.ts";
import { addClass, instancesOf, objectsWith, privateName, updateClass } from "./classes.ts";
import { FieldChanges } from "./fields.ts";
import { tellOfFileChange } from "./file-changes.ts";
import { armHooks, enter, findLivingSites, hooks, outer, redirect, takeOver } from "./functions.ts";
import { host } from "./host.ts";
import { reportDoubts } from "./merge.ts";
import { followSheet, hasOldSheet } from "./sheets.ts";
import { patches } from "./starts.ts";
import { begin, keep, kept, mayRecompute, row, update } from "./values.ts";

type Getters = Readonly<Record<string, () => unknown>>;

let evaluate: ((code: string) => unknown) | undefined;
let exportGetters: Getters | undefined;
let soughtSites: readonly number[] = [];
const followedSheets = new Set<string>();

export const liveRuntime = {
  ...{ enter, outer, redirect, takeOver },
  ...{ begin, keep, kept, mayRecompute, row, update },
  ...{ addClass, instancesOf, objectsWith, privateName, updateClass, FieldChanges },

  start(siteCount: number, evaluateInCart: (code: string) => unknown): typeof hooks {
    evaluate = evaluateInCart;
    armHooks(siteCount);
    return hooks;
  },

  awaitPassed(): void {
    host.awaitPassed({});
  },

  /** A module cannot gain variables, so new top-level names become globals. */
  declare(names: readonly string[]): void {
    for (const name of names)
      Object.defineProperty(globalThis, name, { value: undefined, writable: true, configurable: true });
  },

  /** A name that is half typed, or whose declaration is gone, holds the whole edit back. */
  require(owner: object, name: string, message: string): void {
    if (!(name in owner)) throw new ReferenceError(message);
  },

  setExports(getters: Getters): void {
    exportGetters = getters;
  },

  /** For the object that stands for `import * as name`. */
  addGetters(namespace: object, getters: Getters): void {
    for (const [key, get] of Object.entries(getters))
      if (!Object.hasOwn(namespace, key)) Object.defineProperty(namespace, key, { get, enumerable: true });
  },

  /** Before any value is made again, which may read the sheet. */
  followSheet(path: string): void {
    if (followSheet(path)) followedSheets.add(path);
  },

  fileChanged(path: string): void {
    const isTaken = tellOfFileChange(path) || followedSheets.has(path);
    if (!isTaken || hasOldSheet(path)) host.fileMissed({ path });
  },

  /** They are looked for when the patch has ended, and holds nothing any more. */
  seekSites(ids: readonly number[]): void {
    soughtSites = ids;
  },
};

/** The cart's exports, once an edit has changed their list. */
export function editedExports(): object | undefined {
  return exportGetters && Object.fromEntries(Object.entries(exportGetters).map(([name, get]) => [name, get()]));
}

export function applyPatch({ code, line, siteCount }: LivePatch): void {
  patches.count++;
  patches.added = new WeakMap();
  soughtSites = [];
  followedSheets.clear();
  armHooks(siteCount);
  evaluate?.("\n".repeat(line - 1) + code);
  reportDoubts();
  if (soughtSites.length > 0) findLivingSites(soughtSites);
  armHooks(siteCount);
}
