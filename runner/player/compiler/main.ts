// The compiler's worker. It runs no cart code, so it stays warm when the console's worker has to be ended.

import { expose } from "comlink";
import * as esbuild from "esbuild-wasm";
import { compileCart } from "../../compile/compile.ts";
import { packCart } from "../../formats/cart.ts";
import type { FileMap } from "../../formats/paths.ts";
import { describeFailure, openSource } from "../open-source.ts";
import type { Prepared } from "../protocol.ts";
import type { CartSource } from "../types.ts";

const service = {
  initialise(): Promise<void> {
    return esbuild.initialize({ wasmURL: new URL("esbuild.wasm", location.href), worker: false });
  },

  async build(source: CartSource, name: string): Promise<Prepared> {
    try {
      const cart = openSource(source, name);
      const warnings = [...(cart.warnings ?? [])];
      const program = await compileCart(esbuild, cart, { warn: (text) => warnings.push(text) });
      return { game: { cart: { ...cart, program, warnings }, program } };
    } catch (error) {
      return { failure: describeFailure(error) };
    }
  },

  async pack(files: FileMap, name: string): Promise<Uint8Array> {
    const cart = openSource(files, name);
    return packCart(cart, await compileCart(esbuild, cart));
  },
};

export type CompilerService = typeof service;

expose(service);
