import { shared } from "../bridge/link.ts";
import { reportThrown } from "../bridge/report.ts";
import { Numbers } from "../protocol/shared-memory.ts";
import { base64Globals } from "./base64.ts";
import { installCompilerHelpers } from "./compiled-code.ts";
import { consoleTools, printingConsole } from "./console.ts";
import { CartDOMException } from "./dom-exception.ts";
import { structuredClone } from "./structured-clone.ts";
import { CartTextDecoder, CartTextEncoder } from "./text-coding.ts";
import { timerGlobals } from "./timers.ts";

export function installGlobals(): void {
  Object.assign(globalThis, {
    console: printingConsole,
    TextEncoder: CartTextEncoder,
    TextDecoder: CartTextDecoder,
    reportError: (thrown: unknown): void => reportThrown(thrown, true),
  });
  installCompilerHelpers();
  // The compiler's code for `using` looks for these.
  for (const name of ["dispose", "asyncDispose"]) Reflect.set(Symbol, name, Symbol.for(`Symbol.${name}`));
  // These would let a cart see when garbage is collected, which a look at its exports can change.
  Reflect.deleteProperty(globalThis, "WeakRef");
  Reflect.deleteProperty(globalThis, "FinalizationRegistry");
}

/** What the first release lacked. A cart may test for these, so its old replays run without them. */
export function installWebGlobals(): void {
  Object.assign(printingConsole, consoleTools);
  Object.assign(globalThis, timerGlobals, base64Globals, {
    structuredClone,
    DOMException: CartDOMException,
    performance: { timeOrigin: Date.now(), now: (): number => shared.numbers[Numbers.timeMs] },
  });
}
