import type { QuickJSContext } from "quickjs-emscripten";
import { CONTEXT_PROTOTYPES, RUNTIME_STACK } from "../code-layout.ts";
import type { Instance } from "../instance.ts";
import { ARRAY, CLASS, CONTEXT, LINK, RUNTIME, TAG, VALUE } from "../layout.ts";
import type { RuntimeMemory } from "../runtime-memory.ts";
import { ARRAY_VISITS, ENGINE_FUNCTIONS, type EngineFunction, exportName } from "./helpers.ts";
import { OPCODES } from "./opcodes.ts";
import { RECORD, RETURN_CODE, SHAPE_CACHE, STACK_TOP, UNDEFINED_SLOT } from "./workspace.ts";

/** The parts of an `Engine` that fast code works on. */
export interface EngineParts {
  readonly instance: Instance;
  readonly context: QuickJSContext;
  readonly memory: RuntimeMemory;
  holdCaches(drop: () => void): void;
}

/** What the runtime module asks of the host. None may throw. */
export interface RuntimeHost {
  /** Gives an id to a function that is called for the first time. */
  identify(bytecode: number): void;
  /** An instruction is about to run. Gives the table index of code that takes over there, or 0. */
  observe(frame: number, pc: number, operandsEnd: number): number;
  /** Makes the interpreter's frames for a guard that failed, and gives the innermost. */
  rebuild(guard: number): number;
  poll(guard: number): number;
}

/** Those that have the convention `oneDouble`, and no instruction in WebAssembly. */
export const MATH_OF_ONE_DOUBLE =
  "round sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh exp expm1 log log1p log2 log10 cbrt".split(" ");
const MATH = "abs floor ceil trunc sqrt fround sign min max imul clz32 hypot pow atan2 random".split(" ");

/** The built-ins that compiled code knows by their addresses, each with the code that gives it. */
const BUILT_INS: Readonly<Record<string, string>> = {
  ...Object.fromEntries([...MATH, ...MATH_OF_ONE_DOUBLE].map((name) => [name, `Math.${name}`])),
  ...Object.fromEntries(["push", "pop", ...ARRAY_VISITS].map((name) => [name, `[].${name}`])),
  isArray: "Array.isArray",
  Number: "Number",
  mapGet: "Map.prototype.get",
  mapHas: "Map.prototype.has",
  setHas: "Set.prototype.has",
  charCodeAt: "''.charCodeAt",
  arrayValues: "[][Symbol.iterator]",
  arrayNext: "[].values().next",
  arrayIterators: "Object.getPrototypeOf([].values())",
  hasInstance: "Function.prototype[Symbol.hasInstance]",
  typedLength: "Object.getOwnPropertyDescriptor(Object.getPrototypeOf(Int8Array.prototype), 'length').get",
};

/** Growing the table costs time in every module that shares it. */
const TABLE_STEP = 256;

type WasmFunction = (...args: (number | bigint)[]) => number | bigint;

/** One engine's side of fast code: the runtime module, the table, and the workspace. Make it before any snapshot. */
export class FastRuntime {
  readonly memory: RuntimeMemory;
  /** The address of the context. */
  readonly context: number;
  /** Table indices. */
  readonly entries: Readonly<Record<"interpreter" | "watcher" | "firstCall", number>>;
  /** How much of the C stack QuickJS may use. */
  readonly stackBytes: number;
  readonly stackPointer: WebAssembly.Global;
  /** They are held for good, so no other object can get their addresses. */
  readonly builtIns: ReadonlyMap<string, number>;
  private readonly table: WebAssembly.Table;
  private readonly imports: WebAssembly.ModuleImports;
  private nextEntry = 0;
  private entriesEnd = 0;
  private shapeCaches = 0;

  constructor(engine: EngineParts, module: WebAssembly.Module, host: RuntimeHost) {
    const { memory, instance } = engine;
    const { stack } = instance.exports;
    if (!(stack instanceof WebAssembly.Global)) throw new Error("firmware/quickjs.wasm was not built for fast code");
    this.memory = memory;
    this.table = instance.table;
    this.stackPointer = stack;
    this.stackBytes = STACK_TOP - memory.word(memory.runtime + RUNTIME_STACK.limit);
    this.context = memory.word(memory.runtime + RUNTIME.contexts + LINK.next) - CONTEXT.link;
    const shared = { memory: instance.memory, table: this.table, stack };
    const { exports } = new WebAssembly.Instance(module, {
      engine: { ...instance.exports, ...shared },
      host: { ...host, context: this.context, runtime: memory.runtime },
    });
    const own = Object.entries(ENGINE_FUNCTIONS).map(([name, index]) => [name, instance.exports[exportName(index)]]);
    this.imports = { ...Object.fromEntries(own), ...exports, ...shared };
    this.entries = {
      interpreter: this.addToTable(this.imports.JS_CallInternal),
      watcher: this.addToTable(exports.interpret),
      firstCall: this.addToTable(exports.firstCall),
    };
    const list = engine.context.unwrapResult(engine.context.evalCode(`[${Object.values(BUILT_INS)}]`));
    const elements = memory.word(memory.word(list.value) + ARRAY.elements);
    this.builtIns = new Map(Object.keys(BUILT_INS).map((name, at) => [name, memory.word(elements + at * VALUE.bytes)]));
    // Compiled code would do what the built-in does, in place of what has replaced it.
    for (const [name, address] of this.builtIns)
      if (memory.classOf(address) === CLASS.bytecodeFunction) throw new Error(`The SDK has replaced ${name}`);
    memory.setWord(UNDEFINED_SLOT + VALUE.tag, TAG.undefined);
    memory.setWord(RETURN_CODE, OPCODES.indexOf("return"));
    engine.holdCaches(() => this.emptyShapeCaches());
  }

  builtIn(name: string): number {
    const address = this.builtIns.get(name);
    if (address === undefined) throw new Error(`There is no built-in "${name}"`);
    return address;
  }

  /** The context holds these for good. */
  prototypeOf(classId: number): number {
    return this.memory.word(this.memory.word(this.context + CONTEXT_PROTOTYPES) + classId * VALUE.bytes);
  }

  call(name: EngineFunction, ...args: (number | bigint)[]): number | bigint {
    // A wasm module's exports have no types.
    return (this.imports[name] as WasmFunction)(...args);
  }

  /** Links a compiled module, and gives the table index of its function. */
  install(wasm: Uint8Array<ArrayBuffer>): number {
    return this.addToTable(new WebAssembly.Instance(new WebAssembly.Module(wasm), { e: this.imports }).exports.f);
  }

  setRecord(id: number, entry: number, room: number): void {
    this.memory.setWord(RECORD.start + id * RECORD.bytes + RECORD.entry, entry);
    this.memory.setWord(RECORD.start + id * RECORD.bytes + RECORD.room, room);
  }

  setFuel(id: number, fuel: number): void {
    this.memory.setWord(RECORD.start + id * RECORD.bytes + RECORD.fuel, fuel);
  }

  fuelOf(id: number): number {
    return this.memory.word(RECORD.start + id * RECORD.bytes + RECORD.fuel) | 0;
  }

  /** Its address, while there are any left. What it holds is part of snapshots, like the references that it counts. */
  newShapeCache(): number | undefined {
    return this.shapeCaches < SHAPE_CACHE.count
      ? SHAPE_CACHE.start + SHAPE_CACHE.bytes * this.shapeCaches++
      : undefined;
  }

  emptyShapeCaches(): void {
    const { memory } = this;
    for (let slot = SHAPE_CACHE.start; slot < SHAPE_CACHE.start + SHAPE_CACHE.bytes * this.shapeCaches; slot += 4) {
      const shape = memory.word(slot);
      memory.setWord(slot, 0);
      if (shape !== 0) this.call("js_free_shape", memory.runtime, shape);
    }
  }

  private addToTable(code: unknown): number {
    if (this.nextEntry === this.entriesEnd) {
      // Others add to the table too.
      this.nextEntry = this.table.grow(TABLE_STEP);
      this.entriesEnd = this.table.length;
    }
    this.table.set(this.nextEntry, code);
    return this.nextEntry++;
  }
}
