// The compiler's worker. It runs no cart code, so it stays warm when the console's worker has to be ended.

import { expose } from "comlink";
import * as esbuild from "esbuild-wasm";
import { FileError } from "../../base/errors.ts";
import { hashAhead } from "../../base/hash.ts";
import type { FileMap } from "../../base/paths.ts";
import { compileCart, type Esbuild, firstReleaseCode, programOf } from "../../compile/bundle/compile.ts";
import { IncrementalBuilds } from "../../compile/bundle/incremental.ts";
import { CompileError, type CompileHint } from "../../compile/compile-error.ts";
import { sameBytes } from "../../console/live/versions.ts";
import { type Program, packCart } from "../../formats/cart/cart.ts";
import { describeFailure, editionOf, gameOf, openSource } from "../open-source.ts";
import type { Game, Prepared } from "../protocol.ts";
import type { CartSource } from "../types.ts";
import { Rehearsal } from "./rehearsal.ts";

const builds = new IncrementalBuilds(esbuild);
const rehearsal = new Rehearsal((cart) => compileCart(builds, cart));
let lastFiles: FileMap = new Map();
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

/** Hashes are remembered by their arrays, and each file that comes from the page is a new copy. */
async function withKnownHashes(files: FileMap): Promise<FileMap> {
  const earlier = lastFiles;
  const shared = new Map(
    [...files].map(([path, bytes]) => [path, (sameBytes(bytes, earlier.get(path)) && earlier.get(path)) || bytes]),
  );
  lastFiles = shared;
  await hashAhead(shared);
  return shared;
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
  async build(source: CartSource, name: string, expectsEdits: boolean): Promise<Prepared> {
    rehearsal.stop();
    try {
      const cart = openSource(source instanceof Uint8Array ? source : await withKnownHashes(source), name);
      const warnings = [...(cart.warnings ?? [])];
      const hints: CompileHint[] = [];
      const program = await compileCart(builds, cart, {
        warn: (text) => warnings.push(text),
        onHint: (hint) => hints.push(hint),
      });
      if (expectsEdits) rehearsal.startSoon(cart);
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
