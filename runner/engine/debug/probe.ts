import { INNER_TAG } from "../code-layout.ts";
import type { Engine } from "../engine.ts";
import type { Bytecode } from "../fast/bytecode.ts";
import { RECORD } from "../fast/workspace.ts";
import { addToTable } from "../instance.ts";
import { ALLOCATOR, COLLECTABLE, CONTEXT, LINK, RUNTIME, VALUE } from "../layout.ts";
import type { RuntimeMemory } from "../runtime-memory.ts";
import { HOOK_WORD, TRAP } from "./hook-words.ts";

interface Trap {
  readonly opcode: number;
  readonly listeners: (() => void)[];
}

/** Hears of counted instructions. */
export interface Counter {
  /** Gives how many may pass before it is called again, or undefined to make this one throw. */
  next(opcode: number): number | undefined;
  /** Whether traps are passed over meanwhile. */
  readonly hidesTraps: boolean;
}

/** Stops the debugging binary at chosen instructions, to call the host. Clear its traps before any snapshot. */
export class Probe {
  /** While a listener runs: the address of the instruction that is about to. */
  pc = 0;
  /** What a listener has thrown. Thrown through the engine, it would wreck that. */
  failure: { readonly error: unknown } | undefined;
  readonly memory: RuntimeMemory;
  /** The address of the context. */
  readonly context: number;
  private readonly traps = new Map<number, Trap>();
  private readonly held = new Set<number>();
  private counter: Counter | undefined;
  private onPoll: ((poll: () => boolean) => boolean) | undefined;
  private fastRecords: Uint8Array | undefined;
  private readonly bytes: Uint8Array;
  private readonly hooks: Readonly<Record<"instruction" | "poll" | "enginePoll", number>>;

  constructor(private readonly engine: Engine) {
    const { memory, instance } = engine;
    this.memory = memory;
    this.bytes = new Uint8Array(instance.memory.buffer);
    this.context = memory.word(memory.runtime + RUNTIME.contexts + LINK.next) - CONTEXT.link;
    const enginePoll = memory.word(memory.runtime + RUNTIME.interruptHandler);
    const poll = (runtime: number, data: number): number => {
      const pollEngine = (): boolean => instance.table.get(enginePoll)(runtime, data) !== 0;
      return Number(this.safely(() => (this.onPoll ? this.onPoll(pollEngine) : pollEngine())) ?? true);
    };
    this.hooks = {
      instruction: addToTable(instance.table, ["i32"], ["i32"], (pc: number) => this.onInstruction(pc)),
      poll: addToTable(instance.table, ["i32", "i32"], ["i32"], poll),
      enginePoll,
    };
  }

  /** While a listener runs: the address of the call's `this`. */
  get receiver(): number {
    return HOOK_WORD.receiver;
  }

  /** While counting: the first function called since the last instruction, or 0, and the function of that instruction. */
  get lastCall(): { readonly callee: number; readonly caller: number } {
    return { callee: this.memory.word(HOOK_WORD.callee), caller: this.memory.word(HOOK_WORD.lastFunction) };
  }

  /** While counting: how many more instructions were to pass. */
  get fuel(): number {
    return this.memory.word(HOOK_WORD.fuel) | 0;
  }

  /** Whether the allocator has asked for a poll, to collect garbage in. */
  get isCollectionDue(): boolean {
    const allocator = this.memory.runtime + RUNTIME.allocator;
    return this.memory.word(allocator + ALLOCATOR.usedBytes) > this.memory.word(allocator + ALLOCATOR.collectAbove);
  }

  /** While a listener runs: the address of one of the instruction's operands, where 1 is the last. */
  operand(fromEnd: number): number {
    return this.memory.word(HOOK_WORD.operandsEnd) - fromEnd * VALUE.bytes;
  }

  /** Listeners at one instruction run in the order in which they were added. */
  addTrap(bytecode: Bytecode, offset: number, listener: () => void): void {
    const { memory, bytes } = this;
    this.turnFastCodeOff();
    memory.setWord(HOOK_WORD.hook, this.hooks.instruction);
    // The function must not be freed with a trap in it, or before that is taken out.
    if (!this.held.has(bytecode.address)) this.addReferences(bytecode.address, 1);
    this.held.add(bytecode.address);
    const pc = bytecode.code + offset;
    const trap = this.traps.get(pc) ?? { opcode: bytes[pc], listeners: [] };
    trap.listeners.push(listener);
    this.traps.set(pc, trap);
    bytes[pc] = TRAP;
  }

  /** The rest of the frame runs unwatched. */
  removeTraps(): void {
    for (const [pc, { opcode }] of this.traps) this.bytes[pc] = opcode;
    this.traps.clear();
  }

  /** Leaves the engine as if it had never been watched. With `mayFree` false, nothing runs in it. */
  clear(mayFree: boolean): void {
    const { memory, engine } = this;
    this.removeTraps();
    for (const address of mayFree ? this.held : [])
      engine.instance.internals.JS_FreeValueRT(memory.runtime, (BigInt(INNER_TAG.bytecode) << 32n) | BigInt(address));
    this.held.clear();
    this.count(undefined);
    this.setPollListener(undefined);
    if (this.fastRecords) this.bytes.set(this.fastRecords, RECORD.start);
    this.fastRecords = undefined;
  }

  /** Until `clear`, everything is interpreted. Fast code passes no traps, and may leave objects unmade. */
  turnFastCodeOff(): void {
    if (this.fastRecords) return;
    const records = this.bytes.subarray(RECORD.start, RECORD.start + RECORD.count * RECORD.bytes);
    // Functions that have yet to be called share the first record, so that is empty only in a cart with no fast code.
    this.fastRecords = records.slice(0, this.memory.word(RECORD.start + RECORD.room) === 0 ? 0 : records.length);
    records.fill(0, 0, this.fastRecords.length);
  }

  /** Has a counter hear of the next instruction. Returns the one that it replaces. */
  count(counter: Counter | undefined): Counter | undefined {
    const { memory, counter: before } = this;
    this.counter = counter;
    if (!counter && !before) return undefined;
    memory.setWord(HOOK_WORD.hook, this.hooks.instruction);
    memory.setWord(HOOK_WORD.counts, counter ? -1 : 0);
    memory.setWord(HOOK_WORD.fuel, 0);
    memory.setWord(HOOK_WORD.callee, 0);
    return before;
  }

  /** The listener stands in for the engine's poll, which collects garbage and says whether to stop. */
  setPollListener(listener: ((poll: () => boolean) => boolean) | undefined): void {
    this.onPoll = listener;
    this.memory.setWord(this.memory.runtime + RUNTIME.interruptHandler, this.hooks[listener ? "poll" : "enginePoll"]);
  }

  /** Sets how many calls and jumps pass before the next poll. */
  pollAfter(count: number): void {
    this.memory.setWord(this.context + CONTEXT.pollCountdown, count);
  }

  private addReferences(thing: number, change: number): void {
    this.memory.setWord(thing + COLLECTABLE.references, this.memory.word(thing + COLLECTABLE.references) + change);
  }

  private onInstruction(pc: number): number {
    const { counter, bytes } = this;
    const trap = bytes[pc] === TRAP ? this.traps.get(pc) : undefined;
    const opcode = trap ? trap.opcode : bytes[pc];
    try {
      if (trap && !counter?.hidesTraps) {
        for (const listener of trap.listeners) {
          this.pc = pc;
          if (this.traps.size > 0) listener();
        }
      }
      if (!counter) return opcode;
      this.pc = pc;
      const fuel = counter.next(opcode);
      this.memory.setWord(HOOK_WORD.fuel, fuel ?? 0);
      return fuel === undefined ? TRAP : opcode;
    } catch (error) {
      this.fail(error);
      return opcode;
    }
  }

  private safely<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.fail(error);
      return undefined;
    }
  }

  private fail(error: unknown): void {
    this.failure ??= { error };
    this.removeTraps();
    this.count(undefined);
  }
}
