// The compiler's worker. It runs no cart code, so it stays warm when the console's worker has to be ended.

import { expose } from "comlink";
import * as esbuild from "esbuild-wasm";
import { FileError } from "../../base/errors.ts";
import { compileCart } from "../../compile/bundle/compile.ts";
import { CompileError } from "../../compile/compile-error.ts";
import { packCart } from "../../formats/cart/cart.ts";
import { describeFailure, gameOf, openSource } from "../open-source.ts";
import type { Game, Prepared } from "../protocol.ts";
import type { CartSource } from "../types.ts";

const service = {
  initialise(): Promise<void> {
    return esbuild.initialize({ wasmURL: new URL("esbuild.wasm", location.href), worker: false });
  },

  /** Throws only when the compiler itself has failed. */
  async build(source: CartSource, name: string): Promise<Prepared> {
    try {
      const cart = openSource(source, name);
      const warnings = [...(cart.warnings ?? [])];
      const program = await compileCart(esbuild, cart, { warn: (text) => warnings.push(text) });
      return { game: gameOf({ ...cart, program, warnings }, program) };
    } catch (error) {
      if (error instanceof CompileError || error instanceof FileError) return { failure: describeFailure(error) };
      throw error;
    }
  },

  pack({ cart, program }: Game): Uint8Array {
    return packCart(cart, program);
  },
};

export type CompilerService = typeof service;

expose(service);
