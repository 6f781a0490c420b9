// The names and numbers inside the pinned QuickJS binary. Its memory is in layout.ts; docs/engine.md says how to upgrade.

export const PINNED = {
  package: "@jitl/quickjs-wasmfile-release-sync",
  version: "0.32.0",
  sha256: "105c3bed22d457e43e3d1c3c1c6959fda62a8fe06f0fc8a985303c3a2be72232",
} as const;

/** The minified names of the imports that we replace. All are in the module "a". */
export const IMPORTS = {
  dateNow: "p",
  localTime: "m",
  setTimeZone: "n",
  environmentSizes: "f",
  resizeHeap: "k",
  callHostFunction: "s",
} as const;

export const IMPORTED_FUNCTIONS = 19;

/** Indices of functions, counting the imported ones. */
export const FUNCTIONS = {
  malloc: 150,
  free: 142,
  realloc: 775,
  js_def_malloc: 499,
  js_def_free: 1060,
  js_def_realloc: 1059,
  JS_FreeValueRT: 34,
  JS_RunGCInternal: 731,
  mark_children: 503,
} as const;

/** The index of the function type (i32, i32) -> i32. */
export const TWO_WORDS_TO_WORD = 3;

/** The functions that the build exports, under these names. It exports the function table too, as "table". */
export const EXPORTED = ["free", "realloc", "JS_FreeValueRT", "JS_RunGCInternal", "mark_children"] as const;

/** The C functions of `EXPORTED` and that of page-code.ts. A value is a bigint, and any other argument a number. */
export type Internals = Record<(typeof EXPORTED)[number] | "samePages", (...args: (number | bigint)[]) => number>;
