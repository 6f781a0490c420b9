import type { QuickJSHandle } from "quickjs-emscripten";
import type { Engine } from "../engine.ts";
import { C_HEAP, RUNTIME, TAG, VALUE } from "../layout.ts";
import type { Counter, Probe } from "./probe.ts";
import { isHarmless } from "./purity.ts";
import type { Cell, HeapObject, Values } from "./values.ts";

/** A function's text, and the bits of its `this` and then of its arguments. */
export interface Evaluation {
  readonly code: string;
  readonly inputs: readonly bigint[];
}

/** Gets the result, or what was thrown. It must take all that it needs at once. */
export type Reader<T> = (result: Cell, threw: boolean) => T;

export const UNDEFINED_BITS = BigInt(TAG.undefined) << 32n;

/** Checking each instruction costs more than undoing, from about here on. */
const MAX_CHECKED_INSTRUCTIONS = 50_000;
const UNCHECKED: Counter = { hidesTraps: true, next: () => 2 ** 30 };

/** Runs code of the debugger's in a cart's engine, between frames or in the middle of one. */
export class Evaluator {
  private readonly compiled = new Map<string, QuickJSHandle>();
  /** The functions that have turned out to change something. */
  private readonly changing = new Set<string>();
  private saved = new Uint8Array(0);

  constructor(
    private readonly engine: Engine,
    private readonly probe: Probe,
    private readonly values: Values,
  ) {}

  /** Leaves the engine's memory as it was, but for blocks that were made and freed. */
  evaluate<T>(evaluation: Evaluation, read: Reader<T>): T {
    const { probe, values } = this;
    if (!this.changing.has(evaluation.code)) {
      let left = MAX_CHECKED_INSTRUCTIONS;
      const next = (opcode: number): number | undefined => {
        left = isHarmless(probe, values, opcode) ? left - 1 : -1;
        return left < 0 ? undefined : 0;
      };
      const answer = this.call(
        evaluation,
        { hidesTraps: true, next },
        (result, threw) => left >= 0 && { value: read(result, threw) },
      );
      if (answer) return answer.value;
      this.changing.add(evaluation.code);
    }
    this.compile(evaluation.code);
    return this.undoing(() => this.call(evaluation, UNCHECKED, read));
  }

  /** Keeps whatever it changes. */
  run<T>(evaluation: Evaluation, read: Reader<T>): T {
    return this.call(evaluation, UNCHECKED, read);
  }

  /** Puts a result in a variable, a property or an element of an ordinary array. */
  store({ address }: Cell, result: Cell): void {
    const { view } = this.engine.memory;
    const old = view.getBigInt64(address, true);
    view.setBigInt64(address, view.getBigInt64(result.address, true), true);
    // The result's handle frees the old value in its place.
    view.setBigInt64(result.address, old, true);
  }

  bitsAt(address: number): bigint {
    return this.engine.memory.view.getBigInt64(address, true);
  }

  bitsOf({ address }: HeapObject): bigint {
    return (BigInt(TAG.object) << 32n) | BigInt(address);
  }

  /** Call this before any snapshot is taken or restored. With `mayFree` false, nothing runs in the engine. */
  clear(mayFree: boolean): void {
    for (const handle of mayFree ? this.compiled.values() : []) handle.dispose();
    this.compiled.clear();
    this.changing.clear();
  }

  private compile(code: string): { handle: QuickJSHandle; isError: boolean } {
    const known = this.compiled.get(code);
    if (known) return { handle: known, isError: false };
    const result = this.engine.context.evalCode(code, "debugger", { type: "global", strict: true });
    if (result.error) return { handle: result.error, isError: true };
    this.compiled.set(code, result.value);
    return { handle: result.value, isError: false };
  }

  private call<T>({ code, inputs }: Evaluation, counter: Counter, read: Reader<T>): T {
    const { engine, probe } = this;
    const { context, memory } = engine;
    const [pc, receiver, outer] = [probe.pc, this.bitsAt(probe.receiver), probe.count(UNCHECKED)];
    // A handle is the address of a value. These borrow theirs, as a call does.
    const handles = inputs.map(() => context.newNumber(0));
    let outcome = this.compile(code);
    try {
      for (const [index, bits] of inputs.entries()) memory.view.setBigInt64(handles[index].value, bits, true);
      probe.turnFastCodeOff();
      probe.count(counter);
      if (!outcome.isError) {
        const result = context.callFunction(outcome.handle, handles[0], handles.slice(1));
        outcome = result.error ? { handle: result.error, isError: true } : { handle: result.value, isError: false };
      }
      probe.count(UNCHECKED);
      return read({ address: outcome.handle.value }, outcome.isError);
    } finally {
      if (outcome.handle !== this.compiled.get(code)) outcome.handle.dispose();
      for (const handle of handles) {
        memory.setWord(handle.value + VALUE.tag, TAG.int);
        handle.dispose();
      }
      probe.count(outer);
      probe.pc = pc;
      memory.view.setBigInt64(probe.receiver, receiver, true);
    }
  }

  private undoing<T>(work: () => T): T {
    const { memory } = this.engine;
    this.probe.turnFastCodeOff();
    const used = new Uint8Array(memory.view.buffer, 0, memory.word(C_HEAP.topAddress));
    if (this.saved.length < used.length) this.saved = new Uint8Array(used.length);
    this.saved.set(used);
    // The host would keep a rejected promise that is then no longer there.
    memory.setWord(memory.runtime + RUNTIME.rejectionTracker, 0);
    try {
      return work();
    } finally {
      used.set(this.saved.subarray(0, used.length));
    }
  }
}
