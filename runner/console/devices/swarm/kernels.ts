import { decodeBase64 } from "../../../base/base64.ts";
import { type Bullets, defaultBitsOf } from "./bullets.ts";
import { KERNEL_CODE } from "./kernel-code.ts";
import { CHUNK, firstWordOf, type Slot } from "./kernel-layout.ts";

/** What tools/swarm-kernels.ts exports. Each works on the first `count` bullets in the slots. */
interface Kernels {
  readonly memory: WebAssembly.Memory;
  turn(count: number, turnsPerRate: number): void;
  spin(count: number, turnsPerRate: number): void;
  home(count: number, seconds: number, targetX: number, targetY: number): void;
  accelerate(count: number, seconds: number): void;
  applyGravity(count: number, seconds: number): void;
  applyDrag(count: number, seconds: number): void;
  /** Lists the bullets that are outside or past their life, and returns how many. */
  advance(
    count: number,
    seconds: number,
    slack: number,
    left: number,
    top: number,
    right: number,
    bottom: number,
  ): number;
  fadeScales(count: number): void;
  fadeColours(count: number): void;
  pack(count: number, toByte: number): void;
  packFacing(count: number, toByte: number): void;
}

/** A test checks that the code is up to date, so one export stands for all. */
function areKernels(exports: object): exports is Kernels {
  return "memory" in exports;
}

function instantiate(): Kernels {
  const code = decodeBase64(KERNEL_CODE) ?? new Uint8Array();
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(code));
  if (areKernels(exports)) return exports;
  throw new Error("The swarms' kernels are out of date");
}

// Nothing stays in this memory between calls, so all machines share it.
export const kernels = instantiate();
export const kernelWords = new Int32Array(kernels.memory.buffer);
export const kernelFloats = new Float32Array(kernels.memory.buffer);

type Column = Exclude<Slot, "listed">;

/** A kernel's call, with the columns that it needs in the slots. */
export interface Pass {
  readonly reads: readonly Column[];
  /** It may read these too. */
  readonly changes: readonly Column[];
  /** For a chunk of `count` bullets, from the one at index `first`. */
  run(count: number, first: number): void;
}

/** Takes each chunk of some bullets through all of the passes, so that a column is copied in once, and out once. */
function runInChunks(bullets: Bullets, passes: readonly Pass[], start: number, end: number, keeps: boolean): void {
  const changed = new Set<Column>();
  for (const { changes } of passes) for (const name of changes) changed.add(name);
  const loaded = new Set(changed);
  for (const { reads } of passes) {
    for (const name of reads) {
      const at = firstWordOf(name);
      // A column that is not in use stays so, and its default is filled in once.
      if (bullets.has(name)) loaded.add(name);
      else kernelWords.fill(defaultBitsOf(name), at, at + Math.min(CHUNK, end - start));
    }
  }
  for (let first = start; first < end; first += CHUNK) {
    const count = Math.min(CHUNK, end - first);
    for (const name of loaded) kernelWords.set(bullets.words(name).subarray(first, first + count), firstWordOf(name));
    for (const pass of passes) pass.run(count, first);
    if (!keeps) continue;
    for (const name of changed) {
      const at = firstWordOf(name);
      bullets.words(name).set(kernelWords.subarray(at, at + count), first);
    }
  }
}

/** Runs passes over all bullets, and keeps their changes. */
export function applyPasses(bullets: Bullets, passes: readonly Pass[]): void {
  runInChunks(bullets, passes, 0, bullets.count, true);
}

/** Runs passes whose changes only the later passes see. */
export function previewPasses(bullets: Bullets, passes: readonly Pass[], start = 0, end = bullets.count): void {
  runInChunks(bullets, passes, start, end, false);
}
