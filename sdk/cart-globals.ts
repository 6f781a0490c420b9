// The globals that a cart has beyond ECMAScript's. Kept out of index.ts: tests see Node's own, which would clash.
import type { CartConsole } from "./globals/console.ts";
import type { CartTextDecoder, CartTextEncoder } from "./globals/text-coding.ts";

declare global {
  /** Writes to the log. */
  var console: CartConsole;
  /** Turns text into UTF-8. */
  var TextEncoder: typeof CartTextEncoder;
  /** Turns bytes into text. */
  var TextDecoder: typeof CartTextDecoder;
  /** Stops the cart with this error, as if nothing had caught it. */
  function reportError(error: unknown): void;
}
