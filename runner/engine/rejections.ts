// QuickJS tells its host of promises that are rejected with no handler, but the library does not pass that on. So we
// put a function in the engine's table and point the runtime at it.
import type { QuickJSContext, QuickJSHandle } from "quickjs-emscripten";
import { addToTable } from "./instance.ts";
import { RUNTIME } from "./layout.ts";
import type { RuntimeMemory } from "./runtime-memory.ts";

/** The promises that have been rejected, and that nothing has handled since. */
export class Rejections {
  /** By the promise's bits. Holding the promise keeps those from being used again. */
  private readonly unhandled = new Map<bigint, { promise: QuickJSHandle; reason: QuickJSHandle }>();
  private readonly scratch: QuickJSHandle;

  constructor(
    table: WebAssembly.Table,
    private readonly memory: RuntimeMemory,
    context: QuickJSContext,
  ) {
    this.scratch = context.newNumber(0);
    const track = (_context: number, promise: bigint, reason: bigint, isHandled: number): void => {
      if (isHandled) this.forget(promise);
      else this.unhandled.set(promise, { promise: this.hold(promise), reason: this.hold(reason) });
    };
    const tracker = addToTable(table, ["i32", "i64", "i64", "i32", "i32"], [], track);
    memory.setWord(memory.runtime + RUNTIME.rejectionTracker, tracker);
  }

  /** Hands over the reason of the oldest, if there is one, and forgets them all. */
  drain(report: (reason: QuickJSHandle) => void): void {
    const [oldest] = this.unhandled.values();
    if (oldest) report(oldest.reason);
    for (const promise of this.unhandled.keys()) this.forget(promise);
  }

  /** A handle is the address of a value, so the scratch one can stand for any that QuickJS lends us. */
  private hold(value: bigint): QuickJSHandle {
    this.memory.view.setBigInt64(this.scratch.value, value, true);
    return this.scratch.dup();
  }

  private forget(promise: bigint): void {
    const held = this.unhandled.get(promise);
    this.unhandled.delete(promise);
    held?.promise.dispose();
    held?.reason.dispose();
  }
}
