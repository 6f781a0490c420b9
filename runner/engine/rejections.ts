// QuickJS tells its host of promises that are rejected with no handler, but the library does not pass that on. So we
// put a function in the engine's table and point the runtime at it. test/hostile/rejections.test.ts guards the layout.
import type { QuickJSContext, QuickJSHandle } from "quickjs-emscripten";
import type { Engine } from "./engine.ts";

/** A table holds only wasm functions. This module imports a.a, of type (i32, i64, i64, i32, i32), and exports it as a. */
const WRAPPER = Uint8Array.of(
  ...[0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
  ...[1, 9, 1, 0x60, 5, 0x7f, 0x7e, 0x7e, 0x7f, 0x7f, 0],
  ...[2, 7, 1, 1, 0x61, 1, 0x61, 0, 0],
  ...[7, 5, 1, 1, 0x61, 0, 0],
);
const RUNTIME_WORDS = 128;
/** In JSRuntime, the tracker follows the interrupt handler and that one's argument. */
const WORDS_AFTER_INTERRUPT_HANDLER = 2;

let wrapper: WebAssembly.Module | undefined;

function trackerField({ memory }: Engine, { runtime }: QuickJSContext): Int32Array {
  const fields = new Int32Array(memory, Reflect.get(runtime, "rt").value, RUNTIME_WORDS);
  const before = fields.slice();
  runtime.setInterruptHandler(() => false);
  const handlerAt = fields.findIndex((word, at) => word !== before[at]);
  runtime.removeInterruptHandler();
  const field = fields.subarray(handlerAt + WORDS_AFTER_INTERRUPT_HANDLER);
  if (handlerAt < 0 || field[0] !== 0) throw new Error("This build of QuickJS has an unknown memory layout");
  return field;
}

/** The promises that have been rejected, and that nothing has handled since. */
export class Rejections {
  /** By the promise's bits. Holding the promise keeps those from being used again. */
  private readonly unhandled = new Map<bigint, { promise: QuickJSHandle; reason: QuickJSHandle }>();
  private readonly memory: DataView;
  private readonly scratch: QuickJSHandle;

  /** Make this before the runtime has an interrupt handler. */
  constructor(engine: Engine, context: QuickJSContext) {
    this.memory = new DataView(engine.memory);
    this.scratch = context.newNumber(0);
    const track = (_context: number, promise: bigint, reason: bigint, isHandled: number): void => {
      if (isHandled) this.forget(promise);
      else this.unhandled.set(promise, { promise: this.hold(promise), reason: this.hold(reason) });
    };
    wrapper ??= new WebAssembly.Module(WRAPPER);
    const { exports } = new WebAssembly.Instance(wrapper, { a: { a: track } });
    trackerField(engine, context)[0] = engine.table.grow(1, exports.a);
  }

  /** Hands over the reason of the oldest, if there is one, and forgets them all. */
  drain(report: (reason: QuickJSHandle) => void): void {
    const [oldest] = this.unhandled.values();
    if (oldest) report(oldest.reason);
    for (const promise of this.unhandled.keys()) this.forget(promise);
  }

  /** A handle is the address of a value, so the scratch one can stand for any that QuickJS lends us. */
  private hold(value: bigint): QuickJSHandle {
    this.memory.setBigInt64(this.scratch.value, value, true);
    return this.scratch.dup();
  }

  private forget(promise: bigint): void {
    const held = this.unhandled.get(promise);
    this.unhandled.delete(promise);
    held?.promise.dispose();
    held?.reason.dispose();
  }
}
