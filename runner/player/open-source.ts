import { messageOf } from "../base/errors.ts";
import { hashTexts } from "../base/hash.ts";
import { CompileError } from "../compile/compile-error.ts";
import { type Cart, cartFromFiles, NotACartError, openCart, type Program } from "../formats/cart/cart.ts";
import type { Game, LoadFailure } from "./protocol.ts";
import type { CartSource } from "./types.ts";

export function openSource(source: CartSource, name: string): Cart {
  return source instanceof Uint8Array ? openCart(source, name) : cartFromFiles(source, name);
}

export function editionOf(cart: Cart, code: string): string {
  return hashTexts([cart.hash, code]);
}

export function gameOf(cart: Cart, program: Program): Game {
  return { cart, program, edition: editionOf(cart, program.code) };
}

/** An error's class and fields would not survive the trip out of a worker. */
export function describeFailure(error: unknown): LoadFailure {
  if (error instanceof CompileError) return { message: error.message, problems: error.problems };
  if (error instanceof NotACartError) {
    return { message: `${error.file} has no main.ts or other code, so there is nothing to run.`, files: error.entries };
  }
  return { message: messageOf(error) };
}
