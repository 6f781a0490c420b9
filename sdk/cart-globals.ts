// The globals that a cart has beyond ECMAScript's. Kept out of index.ts: tests see Node's own, which would clash.
import type { CartConsole } from "./globals/console.ts";
import type { CartDOMException } from "./globals/dom-exception.ts";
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
  /** Calls `callback` once, after `ms` on the console's clock. Timers run between updates. Gives an id for `clearTimeout`. */
  function setTimeout<Args extends unknown[]>(callback: (...args: Args) => unknown, ms?: number, ...args: Args): number;
  /** The same, for a callback that takes an argument and is given none, such as a promise's `resolve`. */
  function setTimeout(callback: (nothing: undefined) => unknown, ms?: number): number;
  /** Calls `callback` every `ms`, several times in a frame if need be. Gives an id for `clearInterval`. */
  function setInterval<Args extends unknown[]>(
    callback: (...args: Args) => unknown,
    ms?: number,
    ...args: Args
  ): number;
  /** Cancels a timer. An id that is unknown does nothing. */
  function clearTimeout(id?: number | null): void;
  /** The same as `clearTimeout`. */
  function clearInterval(id?: number | null): void;
  /** Calls `callback` once, with `performance.now()`, just before the next update. Gives an id for `cancelAnimationFrame`. */
  function requestAnimationFrame(callback: (ms: number) => unknown): number;
  /** Cancels such a request. */
  function cancelAnimationFrame(id: number): void;
  /** As `requestAnimationFrame`, with arguments of your own. Gives an id for `clearImmediate`. */
  function setImmediate<Args extends unknown[]>(callback: (...args: Args) => unknown, ...args: Args): number;
  /** Cancels such a request. */
  function clearImmediate(id: number): void;
  /** Calls `callback` among the promise jobs, once the code that is running has finished. */
  function queueMicrotask(callback: () => unknown): void;
  /** The console's clock, which stands still within an update. */
  var performance: {
    /** Milliseconds since the cart started. */
    now(): number;
    /** What `Date.now()` gave then. */
    readonly timeOrigin: number;
  };
  /** A deep copy, with cycles, maps, sets and typed arrays. Instances become plain objects, and a function throws. */
  function structuredClone<T>(value: T, options?: { transfer?: ArrayBuffer[] }): T;
  /** Decodes base64, to one character for each byte. */
  function atob(base64: string): string;
  /** Encodes as base64 a text with one character for each byte. */
  function btoa(bytes: string): string;
  /** What `atob`, `btoa` and `structuredClone` throw. */
  var DOMException: typeof CartDOMException;
}
