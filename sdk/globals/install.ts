import { reportThrown } from "../bridge/report.ts";
import { cartConsole } from "./console.ts";
import { CartTextDecoder, CartTextEncoder } from "./text-coding.ts";

export function installGlobals(): void {
  Object.assign(globalThis, {
    console: cartConsole,
    TextEncoder: CartTextEncoder,
    TextDecoder: CartTextDecoder,
    reportError: (thrown: unknown): void => reportThrown(thrown, true),
  });
  // The compiler's code for `using` looks for these.
  for (const name of ["dispose", "asyncDispose"]) Reflect.set(Symbol, name, Symbol.for(`Symbol.${name}`));
  // These would let a cart see when garbage is collected, which a look at its exports can change.
  Reflect.deleteProperty(globalThis, "WeakRef");
  Reflect.deleteProperty(globalThis, "FinalizationRegistry");
}
