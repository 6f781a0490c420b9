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
  // These would let a cart see when garbage is collected, which a look at its exports can change.
  Reflect.deleteProperty(globalThis, "WeakRef");
  Reflect.deleteProperty(globalThis, "FinalizationRegistry");
}
