import { newQuickJSWASMModuleFromVariant, newVariant, type QuickJSWASMModule, RELEASE_SYNC } from "quickjs-emscripten";
import { IMPORTS, type Internals } from "./binary.ts";

const STRUCT_TM_BYTES = 40;
const WRONG_BUILD = "firmware/quickjs.wasm is not the one built for this console";
const WASM_TYPES = { i32: 0x7f, i64: 0x7e } as const;

type WasmType = keyof typeof WASM_TYPES;

/** What QuickJS would otherwise get from the real world. */
export interface Surroundings {
  /** Milliseconds since 1970. */
  now(): number;
  onHeapFull(): void;
  /** The one host function was called with no arguments. It must not throw, and the call gives undefined. */
  onBareCall(): void;
}

export interface Instance {
  readonly library: QuickJSWASMModule;
  readonly memory: WebAssembly.Memory;
  /** What its function pointers point into. */
  readonly table: WebAssembly.Table;
  readonly internals: Internals;
  /** For other wasm modules to import. */
  readonly exports: WebAssembly.Exports;
}

/** Replacing these imports, rather than `Date` in the sandbox, leaves no way round to the wall clock or the time zone. */
function sealedImports(surroundings: Surroundings, { buffer }: WebAssembly.Memory): WebAssembly.ModuleImports {
  return {
    [IMPORTS.dateNow]: surroundings.now,
    // Of the struct tm, QuickJS reads only the offset from UTC.
    [IMPORTS.localTime]: (_seconds: bigint, tm: number): void => {
      new Uint8Array(buffer, tm, STRUCT_TM_BYTES).fill(0);
    },
    [IMPORTS.setTimeZone]: (): void => {},
    // An error makes the C library go without. It would copy the host's language and path, and so move every block.
    [IMPORTS.environmentSizes]: (): number => 1,
    // The memory's size is fixed, since growing it would detach the library's views.
    [IMPORTS.resizeHeap]: (): boolean => {
      surroundings.onHeapFull();
      return false;
    },
  };
}

/** The library's way into a host function, through generators and scopes, takes longer than most of our calls do. */
function hostCallImport(surroundings: Surroundings, libraryCall: unknown): WebAssembly.ModuleImports {
  if (typeof libraryCall !== "function") throw new Error(WRONG_BUILD);
  const call = (context: number, self: number, argumentCount: number, argumentList: number, id: number): number => {
    if (argumentCount > 0) return libraryCall(context, self, argumentCount, argumentList, id);
    surroundings.onBareCall();
    return 0;
  };
  return { [IMPORTS.callHostFunction]: call };
}

function internalsOf(exports: WebAssembly.Exports): Internals {
  const find = (name: keyof Internals): Internals[typeof name] => {
    const found = exports[name];
    if (typeof found !== "function") throw new Error(WRONG_BUILD);
    return (...args) => found(...args);
  };
  return {
    free: find("free"),
    realloc: find("realloc"),
    JS_FreeValueRT: find("JS_FreeValueRT"),
    JS_RunGCInternal: find("JS_RunGCInternal"),
    mark_children: find("mark_children"),
    samePages: find("samePages"),
  };
}

/** An instance of the prepared binary, in a memory of its own that cannot grow. */
export async function instantiate(
  code: WebAssembly.Module,
  memory: WebAssembly.Memory,
  surroundings: Surroundings,
): Promise<Instance> {
  let exports: WebAssembly.Exports = {};
  const variant = newVariant(RELEASE_SYNC, {
    wasmMemory: memory,
    emscriptenModule: {
      instantiateWasm(imports, onSuccess) {
        const hostCall = hostCallImport(surroundings, imports.a[IMPORTS.callHostFunction]);
        const instance = new WebAssembly.Instance(code, {
          a: { ...imports.a, ...sealedImports(surroundings, memory), ...hostCall },
        });
        exports = instance.exports;
        onSuccess(instance);
        return exports;
      },
    },
  });
  const library = await newQuickJSWASMModuleFromVariant(variant);
  if (!(exports.table instanceof WebAssembly.Table)) throw new Error(WRONG_BUILD);
  return { library, memory, table: exports.table, internals: internalsOf(exports), exports };
}

/** Makes a C function pointer to a function of the host's. The table is no part of a snapshot, and only grows. */
export function addToTable(
  table: WebAssembly.Table,
  parameters: readonly WasmType[],
  results: readonly WasmType[],
  run: (...args: never[]) => unknown,
): number {
  const list = (types: readonly WasmType[]): number[] => [types.length, ...types.map((type) => WASM_TYPES[type])];
  const type = [1, 0x60, ...list(parameters), ...list(results)];
  // A table holds only wasm functions. This module imports a.a, of that type, and exports it as a.
  const wrapper = Uint8Array.of(
    ...[0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    ...[1, type.length, ...type],
    ...[2, 7, 1, 1, 0x61, 1, 0x61, 0, 0],
    ...[7, 5, 1, 1, 0x61, 0, 0],
  );
  // In WebKit, a function that is passed to `grow` itself is null when wasm calls it.
  const index = table.grow(1);
  table.set(index, new WebAssembly.Instance(new WebAssembly.Module(wrapper), { a: { a: run } }).exports.a);
  return index;
}
