import type { Esbuild } from "../compile/compile.ts";

/** The compiler. It works in a child process, which starts at the first build and does not keep this one alive. */
export function loadEsbuild(): Promise<Esbuild> {
  return import("esbuild-wasm");
}
