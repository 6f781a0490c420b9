// QuickJS's types need this library, and the published types of the testing API lead here.
/// <reference lib="esnext.disposable" preserve="true" />
// The way into this folder, which holds all that depends on the pinned QuickJS binary. See docs/engine.md.
import type { QuickJSContext, QuickJSHandle } from "quickjs-emscripten";
import { KIB } from "../base/limits.ts";
import { combineMementos, type Memento } from "../base/memento.ts";
import { Collector, type CollectorHistory, type MemoryStats, spareBytes } from "./collector.ts";
import { Heap, type QuietParts, type Span } from "./heap.ts";
import { type Instance, instantiate, type Surroundings } from "./instance.ts";
import { ARRAY_BUFFER, ARRAY_BUFFER_RECORD, CONTEXT, VALUE } from "./layout.ts";
import { LiveObjects } from "./live-objects.ts";
import { type Changes, recordChanges, repeatChanges } from "./memory-changes.ts";
import { type MemoryPool, newMemory } from "./memory-pool.ts";
import { Rejections } from "./rejections.ts";
import { RuntimeMemory } from "./runtime-memory.ts";

export type { MemoryStats, QuietParts, Span };

/** About 700 calls. A Chromium worker's own stack runs out at about 160 KiB, and a cart must fail alike everywhere. */
const STACK_BYTES = 128 * KIB;
const MAX_UTF8_BYTES_PER_UNIT = 3;

export interface EngineOptions extends Surroundings {
  /** The most that live data and the engine itself may take. Past it, `onHeapFull` is called. */
  readonly limitBytes: number;
  /** Of the usual stack, for a host whose own is too small for all of it. */
  readonly stackShare?: number;
  readonly memories?: MemoryPool;
  /** For `Math.random`. */
  readonly seed: number;
  /** Asked now and then while code runs. True interrupts it. */
  shouldStop(): boolean;
}

/** An ArrayBuffer in the engine, whose bytes the host finds in `buffer` from `start`. */
export interface SharedBlock {
  readonly handle: QuickJSHandle;
  readonly buffer: ArrayBuffer;
  readonly start: number;
}

/** What `runFirstModule` did in an earlier engine. */
interface FirstRun {
  readonly source: string;
  readonly setting: string;
  readonly changes: Changes;
  readonly collector: CollectorHistory;
}

const MOST_FIRST_RUNS = 3;
/** By binary, the latest first. */
const firstRuns = new WeakMap<WebAssembly.Module, FirstRun[]>();

/** QuickJS seeds Math.random from the clock when a context is made. This spreads a seed over that reading. */
function clockReadingFor(seed: number): number {
  return (Math.imul(seed ^ (seed >>> 15), 0x9e3779b1) >>> 0) * 1024 + 977;
}

/** A QuickJS of its own with one context, cut off from the real world. */
export class Engine {
  readonly context: QuickJSContext;
  readonly memory: RuntimeMemory;
  readonly rejections: Rejections;
  readonly objects: LiveObjects;
  private readonly heap: Heap;
  private readonly collector: Collector;

  /** @param code The binary that `prepareBinary` made. */
  static async start(code: WebAssembly.Module, options: EngineOptions): Promise<Engine> {
    let engine: Engine | undefined;
    const bytes = options.limitBytes + spareBytes(options.limitBytes);
    const instance = await instantiate(code, options.memories?.take(bytes) ?? newMemory(bytes), {
      now: () => (engine ? options.now() : clockReadingFor(options.seed)),
      onHeapFull: () => engine?.collector.onNoRoom(),
      onBareCall: options.onBareCall,
    });
    engine = new Engine(instance, code, options);
    return engine;
  }

  private constructor(
    readonly instance: Instance,
    private readonly code: WebAssembly.Module,
    private readonly options: EngineOptions,
  ) {
    const { buffer } = instance.memory;
    const runtime = instance.library.newRuntime();
    this.context = runtime.newContext();
    // The library keeps the address in a protected field.
    const contextAddress: number = Reflect.get(this.context, "ctx").value;
    this.memory = new RuntimeMemory(buffer, new DataView(buffer).getUint32(contextAddress + CONTEXT.runtime, true));
    this.heap = new Heap(instance);
    this.collector = new Collector(instance, this.memory, options.limitBytes, options.onHeapFull);
    this.rejections = new Rejections(instance.table, this.memory, this.context);
    this.objects = new LiveObjects(this.memory, () => {
      this.collector.dropCaches();
      instance.internals.JS_RunGCInternal(this.memory.runtime, 1);
    });
    runtime.setMaxStackSize(STACK_BYTES * (options.stackShare ?? 1));
    runtime.setInterruptHandler(() => {
      this.collector.poll();
      return options.shouldStop();
    });
  }

  get memoryStats(): MemoryStats {
    return this.collector.stats;
  }

  /** `drop` is called before each collection, to let go of what is held only for speed. */
  holdCaches(drop: () => void): void {
    this.collector.dropCaches = drop;
  }

  /** The bytes start as zeros, and stay in place while the handle is kept. */
  newSharedBlock(bytes: number): SharedBlock {
    const { context, memory } = this;
    const handle = context.unwrapResult(context.evalCode(`new ArrayBuffer(${bytes})`));
    const record = memory.word(memory.word(handle.value + VALUE.payload) + ARRAY_BUFFER.record);
    return { handle, buffer: this.instance.memory.buffer, start: memory.word(record + ARRAY_BUFFER_RECORD.data) };
  }

  /**
   * Runs a module that neither calls the host nor reads the clock, or copies what it did to an engine like this one.
   * @param setting Names all that has been done to this engine so far.
   */
  runFirstModule(source: string, name: string, setting: string): void {
    const { context, collector, heap } = this;
    const { buffer } = this.instance.memory;
    const runs = firstRuns.get(this.code) ?? [];
    const fullSetting = `${name} ${buffer.byteLength} ${setting}`;
    const earlier = runs.find((run) => run.setting === fullSetting && run.source === source);
    if (earlier && repeatChanges(buffer, earlier.changes)) {
      collector.follow(earlier.collector);
      return;
    }
    const changes = recordChanges(
      buffer,
      () => heap.spansInUse,
      () => context.unwrapResult(context.evalCode(source, name, { type: "module" })),
    );
    const run = { source, setting: fullSetting, changes, collector: collector.history };
    firstRuns.set(this.code, [run, ...runs].slice(0, MOST_FIRST_RUNS));
  }

  /** The library does not check its own allocations, so ask this before handing it a long text. */
  hasRoomForText(text: string): boolean {
    return text.length * MAX_UTF8_BYTES_PER_UNIT <= this.memory.view.byteLength - this.heap.top;
  }

  /** Call it once at most, and use nothing of the engine afterwards. */
  giveMemoryBack(): void {
    this.options.memories?.giveBack(this.instance.memory, this.heap.highestTop);
  }

  /** Call this only while no code runs. */
  capture(quietParts?: QuietParts): Memento {
    return combineMementos([this.heap.capture(quietParts), this.collector.capture()]);
  }
}
