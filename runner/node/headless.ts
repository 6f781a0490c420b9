import { readFileSync } from "node:fs";
import { createContext, Script } from "node:vm";
import { programOf } from "../compile/bundle/compile.ts";
import { readsPixels } from "../console/devices/drawing/reads-pixels.ts";
import { FatalError } from "../console/fault.ts";
import { featuresOfRun } from "../console/features/cart-features.ts";
import { Machine } from "../console/machine.ts";
import { DEFAULT_START, type Firmware, type MachineOptions } from "../console/options.ts";
import { DEBUG_BINARY } from "../engine/debug/hook-words.ts";
import { MemoryPool } from "../engine/memory-pool.ts";
import type { Cart } from "../formats/cart/cart.ts";
import { DeferredBackend, RARE_READS } from "../graphics/deferred/deferred-backend.ts";
import { loadEsbuild } from "./esbuild.ts";
import { loadFeatures } from "./features.ts";
import { packagePath } from "./installation.ts";

const firmwares = new Map<string, Firmware>();
const memories = new MemoryPool();

/** @param forDebugging Takes the binary that the debugger and the profiler can watch. */
export function loadFirmware(forDebugging = false): Firmware {
  const binary = forDebugging ? DEBUG_BINARY : "quickjs.wasm";
  const read = (name: string): Buffer<ArrayBuffer> => readFileSync(packagePath("dist/site/firmware", name));
  const firmware = firmwares.get(binary) ?? {
    quickjs: new WebAssembly.Module(read(binary)),
    sdk: read("sdk.js").toString(),
    defaultFont: new Uint8Array(read("default-font.woff")),
  };
  firmwares.set(binary, firmware);
  return firmware;
}

// A script's timeout stops whatever it calls, even a QuickJS built-in that never polls for interrupts.
const guardedCall = new Script("work()");
const MAX_TIMEOUT_MS = 2 ** 31 - 1;
const guardContext = createContext({ work: undefined });

function guard(work: () => void, timeout: number): void {
  guardContext.work = work;
  try {
    guardedCall.runInContext(guardContext, { timeout: Math.min(Math.ceil(timeout), MAX_TIMEOUT_MS) });
  } catch (error) {
    const timedOut = Reflect.get(Object(error), "code") === "ERR_SCRIPT_EXECUTION_TIMEOUT";
    throw timedOut ? new FatalError("timeout", "The cart hung") : error;
  } finally {
    guardContext.work = undefined;
  }
}

/** A machine for Node, not yet started. The cart is compiled unless it carries fresh code. */
export async function createHeadlessMachine(cart: Cart, options: Partial<MachineOptions> = {}): Promise<Machine> {
  const warn = (text: string): void => options.onLog?.({ stream: "warning", text, frame: 0 });
  for (const text of cart.warnings ?? []) warn(text);
  const program = options.program ?? (await programOf(cart, loadEsbuild, { warn }));
  const start = options.start ?? DEFAULT_START;
  return Machine.create({
    ...options,
    cart,
    guard,
    memories,
    firmware: options.firmware ?? loadFirmware(),
    program,
    start,
    features: options.features ?? (await loadFeatures(featuresOfRun(cart, program, start))),
    backend: options.backend ?? new DeferredBackend(readsPixels(program) ? undefined : RARE_READS),
  });
}
