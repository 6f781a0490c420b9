// Stands in for runner/node/esbuild.ts. Most tests compile a cart only to have something to run, and esbuild's native
// build gives the same code in a tenth of the time. Commands and pages that a test starts always use the wasm.
import { build } from "esbuild";
import { expect } from "vitest";
import * as wasm from "../../runner/node/esbuild.ts";

/** The tests of compiling itself, and of its limits. */
const ON_WASM = /test[\\/](hostile|unit[\\/](compile|platforms|language[\\/]json|live[\\/]cases))/;

const isOnWasm = () => ON_WASM.test(expect.getState().testPath ?? "");

export const loadEsbuild = async (limitMs) => (isOnWasm() ? wasm.loadEsbuild(limitMs) : { build });
export const loadIncrementalEsbuild = async () => (isOnWasm() ? wasm.loadIncrementalEsbuild() : { build });
