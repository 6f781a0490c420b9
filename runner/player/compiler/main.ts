// The compiler's worker. It runs no cart code, so it stays warm when the console's worker has to be ended.

import { expose } from "comlink";
import * as esbuild from "esbuild-wasm";
import { FileError } from "../../base/errors.ts";
import { hashAhead } from "../../base/hash.ts";
import { compileCart, type Esbuild, firstReleaseCode, programOf } from "../../compile/bundle/compile.ts";
import { IncrementalBuilds } from "../../compile/bundle/incremental.ts";
import { CompileError, type CompileHint } from "../../compile/compile-error.ts";
import { type Program, packCart } from "../../formats/cart/cart.ts";
import { describeFailure, editionOf, gameOf, openSource } from "../open-source.ts";
import type { Game, Prepared } from "../protocol.ts";
import type { CartSource } from "../types.ts";
import { makeTimersPrompt } from "./prompt-timers.ts";

makeTimersPrompt();

const builds = new IncrementalBuilds(esbuild);
let initialised: Promise<void> | undefined;

/** When esbuild crashes, it fails its builds but leaves a rebuild waiting. A build that never starts hears of the crash. */
function watchForCrash(): void {
  const waiting: esbuild.Plugin = { name: "waiting", setup: () => new Promise(() => {}) };
  esbuild.build({ plugins: [waiting] }).catch((error: unknown) => builds.fail(error));
}

async function loadEsbuild(): Promise<Esbuild> {
  const wasmURL = new URL("esbuild.wasm", location.href);
  initialised ??= esbuild.initialize({ wasmURL, worker: false }).then(watchForCrash);
  await initialised;
  return esbuild;
}

const service = {
  async initialise(): Promise<void> {
    await loadEsbuild();
  },

  /** Fetches esbuild only if the program does need checks. */
  addChecks({ cart, program }: Game): Promise<Program> {
    return programOf({ ...cart, program }, loadEsbuild);
  },

  /** Throws only when the compiler itself has failed. */
  async build(source: CartSource, name: string): Promise<Prepared> {
    try {
      if (!(source instanceof Uint8Array)) await hashAhead(source);
      const cart = openSource(source, name);
      const warnings = [...(cart.warnings ?? [])];
      const hints: CompileHint[] = [];
      const program = await compileCart(builds, cart, {
        warn: (text) => warnings.push(text),
        onHint: (hint) => hints.push(hint),
      });
      return { game: { ...gameOf({ ...cart, program, warnings }, program), isFromSource: true, hints } };
    } catch (error) {
      if (error instanceof CompileError || error instanceof FileError) return { failure: describeFailure(error) };
      throw error;
    }
  },

  async firstEdition({ cart }: Game): Promise<string> {
    return editionOf(cart, await firstReleaseCode(esbuild, cart));
  },

  pack({ cart, program }: Game): Uint8Array {
    return packCart(cart, program);
  },
};

export type CompilerService = typeof service;

expose(service);
