import { newQuickJSWASMModuleFromVariant, newVariant, type QuickJSWASMModule, RELEASE_SYNC } from "quickjs-emscripten";
import { MIB } from "../base/limits.ts";

const WASM_PAGE_BYTES = 65_536;
const STRUCT_TM_BYTES = 40;
const WRONG_BUILD = "firmware/quickjs.wasm is not the one built for this console";

/** What QuickJS would otherwise get from the real world. */
export interface Surroundings {
  /** Milliseconds since 1970. */
  now(): number;
  onHeapFull(): void;
  /** The one host function was called with no arguments. It must not throw, and the call gives undefined. */
  onBareCall(): void;
}

export interface Engine {
  readonly quickjs: QuickJSWASMModule;
  readonly memory: ArrayBuffer;
  /** What its function pointers point into. */
  readonly table: WebAssembly.Table;
}

/**
 * Replacing these imports, rather than `Date` in the sandbox, leaves no way round to the wall clock or the time zone.
 * The names are the minified ones of the pinned quickjs-emscripten; the determinism tests fail if they move.
 */
function sealedImports(surroundings: Surroundings, memory: WebAssembly.Memory): WebAssembly.ModuleImports {
  return {
    // emscripten_date_now
    p: surroundings.now,
    // _localtime_js: of the struct tm, QuickJS reads only the offset from UTC.
    m: (_seconds: bigint, tm: number): void => {
      new Uint8Array(memory.buffer, tm, STRUCT_TM_BYTES).fill(0);
    },
    // _tzset_js
    n: (): void => {},
    // emscripten_resize_heap: the memory's size is fixed, since growing it would detach the library's views.
    k: (): boolean => {
      surroundings.onHeapFull();
      return false;
    },
  };
}

/** The library's way into a host function, through generators and scopes, takes longer than most of our calls do. */
function hostCallImport(surroundings: Surroundings, libraryCall: unknown): WebAssembly.ModuleImports {
  if (typeof libraryCall !== "function") throw new Error(WRONG_BUILD);
  return {
    s: (context: number, self: number, argumentCount: number, argumentList: number, id: number): number => {
      if (argumentCount > 0) return libraryCall(context, self, argumentCount, argumentList, id);
      surroundings.onBareCall();
      return 0;
    },
  };
}

/** A QuickJS instance of its own, in a memory that cannot grow: the library's own memory limit does not hold. */
export async function startEngine(
  code: WebAssembly.Module,
  memoryMib: number,
  surroundings: Surroundings,
): Promise<Engine> {
  const pages = (memoryMib * MIB) / WASM_PAGE_BYTES;
  const wasmMemory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  let table: WebAssembly.ExportValue | undefined;
  const variant = newVariant(RELEASE_SYNC, {
    wasmMemory,
    emscriptenModule: {
      instantiateWasm(imports, onSuccess) {
        const instance = new WebAssembly.Instance(code, {
          a: { ...imports.a, ...sealedImports(surroundings, wasmMemory), ...hostCallImport(surroundings, imports.a.s) },
        });
        table = instance.exports.table;
        onSuccess(instance);
        return instance.exports;
      },
    },
  });
  const quickjs = await newQuickJSWASMModuleFromVariant(variant);
  if (!(table instanceof WebAssembly.Table)) throw new Error(WRONG_BUILD);
  return { quickjs, table, memory: wasmMemory.buffer };
}
