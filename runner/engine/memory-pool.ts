import { MIB } from "../base/limits.ts";

const WASM_PAGE_BYTES = 65_536;
/** What has been touched stays resident, so only so much is kept. */
const MOST = { memories: 3, touchedBytes: 32 * MIB } as const;

/** It cannot grow. */
export function newMemory(bytes: number): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: bytes / WASM_PAGE_BYTES, maximum: bytes / WASM_PAGE_BYTES });
}

/**
 * Keeps the memories of engines that have ended, for a host that starts many. Node counts each new one in full, however
 * little of it is touched, and collects all its garbage for it.
 */
export class MemoryPool {
  private readonly spare: { readonly memory: WebAssembly.Memory; readonly touchedBytes: number }[] = [];

  take(bytes: number): WebAssembly.Memory {
    const at = this.spare.findLastIndex(({ memory }) => memory.buffer.byteLength === bytes);
    if (at < 0) return newMemory(bytes);
    const [{ memory, touchedBytes }] = this.spare.splice(at, 1);
    new Uint8Array(memory.buffer).fill(0, 0, touchedBytes);
    return memory;
  }

  /** Nothing may run in it again. The next engine finds it blank up to `touchedBytes`. */
  giveBack(memory: WebAssembly.Memory, touchedBytes: number): void {
    if (touchedBytes <= MOST.touchedBytes && this.spare.push({ memory, touchedBytes }) > MOST.memories)
      this.spare.shift();
  }
}
