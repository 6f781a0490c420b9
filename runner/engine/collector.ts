// Counting references frees most garbage at once. This decides when to look for the rest, which lies in cycles, and
// whether the cart's live data fits. docs/engine.md gives the rules and their reasons.
import { MIB } from "../base/limits.ts";
import { captureState, type Memento } from "../base/memento.ts";
import { SPARE_BLOCKS } from "./fast/workspace.ts";
import { addToTable, type Instance } from "./instance.ts";
import { ALLOCATOR, C_HEAP, KIND, RUNTIME, SHAPE, VALUE } from "./layout.ts";
import type { RuntimeMemory } from "./runtime-memory.ts";
import { WeakMaps } from "./weak-maps.ts";

const MIN_GROWTH_BYTES = 2 * MIB;
const MIN_GROWTH_BLOCKS = 10_000;
const MAX_SPARE_BYTES = 256 * MIB;
const NEVER = 0xffff_ffff;

/** A cart can see none of this. */
export interface MemoryStats {
  /** In use now: the engine's own memory, the cart's live data, and garbage that awaits a collection. */
  readonly usedBytes: number;
  /** What was left in use by the last collection; 0 before the first. */
  readonly liveBytes: number;
  /** How much of the memory has ever been touched, gaps included. A snapshot covers this much. */
  readonly touchedBytes: number;
  /** This and the next only rise, even when a snapshot is restored: take the difference across a frame. */
  readonly collections: number;
  readonly collectionMs: number;
}

export interface CollectorHistory {
  readonly state: { liveBytes: number; collectAboveBlocks: number };
  readonly collections: number;
}

/** The memory beyond a cart's limit, which holds garbage, gaps between blocks, and the old copy of a block that grows. */
export function spareBytes(limitBytes: number): number {
  return Math.min(limitBytes, MAX_SPARE_BYTES);
}

export class Collector {
  state = { liveBytes: 0, collectAboveBlocks: 0 };
  /** Lets go of what is held only for speed. */
  dropCaches: () => void = () => {};
  private collections = 0;
  private collectionMs = 0;
  private mayRetry = false;
  private readonly allocator: number;
  private readonly weakMaps: WeakMaps;

  constructor(
    private readonly instance: Instance,
    private readonly memory: RuntimeMemory,
    private readonly limitBytes: number,
    private readonly onFull: () => void,
  ) {
    this.allocator = memory.runtime + RUNTIME.allocator;
    this.weakMaps = new WeakMaps(instance, memory);
    const resize = (block: number, bytes: number): number => this.resizeLargeBlock(block, bytes >>> 0);
    const handler = addToTable(instance.table, ["i32", "i32"], ["i32"], resize);
    memory.setWord(this.allocator + ALLOCATOR.largeBlockHandler, handler);
    this.schedule(0);
    this.poll();
  }

  get stats(): MemoryStats {
    const { usedBytes, collections, collectionMs } = this;
    const touchedBytes = this.memory.word(C_HEAP.topAddress);
    return { usedBytes, liveBytes: this.state.liveBytes, touchedBytes, collections, collectionMs };
  }

  /** Call this whenever QuickJS polls for interrupts. Its objects are whole then, as they need not be in the allocator. */
  poll(): void {
    const { memory, limitBytes } = this;
    const hasGrown = this.heapBytes > memory.word(this.allocator + ALLOCATOR.collectAbove);
    if (hasGrown || this.blocks > this.state.collectAboveBlocks) this.collect(true);
    // QuickJS's own trigger is left for a built-in that makes very many objects and never polls, such as JSON.parse.
    memory.setWord(memory.runtime + RUNTIME.collectorThreshold, limitBytes + spareBytes(limitBytes) / 2 - C_HEAP.start);
  }

  /** The C library found no room for a block. */
  onNoRoom(): void {
    if (!this.mayRetry) this.giveUp();
  }

  capture(): Memento {
    return captureState(this);
  }

  /** Takes on the history of another, whose memory was the same as this one's is. */
  follow({ state, collections }: CollectorHistory): void {
    [this.state, this.collections] = [state, collections];
  }

  get history(): CollectorHistory {
    return { state: this.state, collections: this.collections };
  }

  private get blocks(): number {
    return this.memory.word(this.allocator + ALLOCATOR.blocks);
  }

  private get heapBytes(): number {
    return this.memory.word(this.allocator + ALLOCATOR.usedBytes);
  }

  private get usedBytes(): number {
    return C_HEAP.start + this.heapBytes;
  }

  private collect(isAtPoll: boolean): void {
    const [startMs, before] = [performance.now(), this.usedBytes];
    const run = (): number => this.instance.internals.JS_RunGCInternal(this.memory.runtime, 1);
    if (isAtPoll) this.dropCaches();
    run();
    if (isAtPoll && this.usedBytes > this.limitBytes && this.weakMaps.dropDeadValues()) {
      // The first frees the keys, and only then can the second remove their entries.
      run();
      run();
    }
    this.freeSpareBlocks();
    this.collections++;
    this.collectionMs += performance.now() - startMs;
    this.state = { ...this.state, liveBytes: this.usedBytes };
    if (this.usedBytes <= this.limitBytes) this.schedule(before - this.usedBytes);
    else if (isAtPoll) this.giveUp();
  }

  /** They may lie amid a gap that a large block needs. */
  private freeSpareBlocks(): void {
    const { memory } = this;
    const { start, largest, shift, next } = SPARE_BLOCKS;
    for (let list = start; list <= start + (largest >> shift); list += 4) {
      for (let block = memory.word(list); block !== 0; block = memory.word(list)) {
        memory.setWord(list, memory.word(block + next));
        this.instance.internals.free(block);
      }
    }
  }

  private schedule(freedBytes: number): void {
    const { usedBytes, heapBytes, blocks, limitBytes } = this;
    const usual = usedBytes + Math.max(MIN_GROWTH_BYTES, heapBytes >>> 1);
    // A nearly full cart that makes garbage may run over, or it would do little but collect. One that only grows may not.
    const latest = Math.max(limitBytes, usedBytes + Math.min(2 * freedBytes, spareBytes(limitBytes) / 4));
    this.memory.setWord(this.allocator + ALLOCATOR.collectAbove, Math.min(usual, latest) - C_HEAP.start);
    // A pause follows the number of blocks, so small garbage must not pile up beside a few large buffers.
    this.state = { ...this.state, collectAboveBlocks: blocks + Math.max(MIN_GROWTH_BLOCKS, blocks >>> 1) };
  }

  private giveUp(): void {
    // Further early polls would interrupt the SDK while it reports where the cart was.
    this.memory.setWord(this.allocator + ALLOCATOR.collectAbove, NEVER);
    this.state = { ...this.state, collectAboveBlocks: NEVER };
    this.onFull();
  }

  private resizeLargeBlock(block: number, bytes: number): number {
    if (bytes > this.limitBytes) {
      this.giveUp();
      return 0;
    }
    const { realloc } = this.instance.internals;
    this.mayRetry = true;
    const resized = realloc(block, bytes);
    this.mayRetry = false;
    if (resized !== 0) return resized;
    // Even the spare memory has no gap this large, so the cart cannot wait for a poll.
    if (this.canCollectWhileAllocating(bytes)) this.collect(false);
    return realloc(block, bytes);
  }

  /**
   * An object that gains a property may be resizing its values to suit a shape that it has found but does not hold yet.
   * If only garbage held that shape, collecting would free it.
   */
  private canCollectWhileAllocating(bytes: number): boolean {
    const { memory } = this;
    if (memory.view.getUint8(memory.runtime + RUNTIME.collectorPhase) !== 0) return false;
    for (const thing of memory.collectables())
      if (memory.kindOf(thing) === KIND.shape && memory.word(thing + SHAPE.capacity) * VALUE.bytes === bytes)
        return false;
    return true;
  }
}
