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

/** A column, and the first word of its slot. */
interface Copy {
  readonly words: Int32Array;
  readonly at: number;
}

interface Step {
  readonly pass: Pass;
  readonly loads: Copy[];
  readonly stores: Copy[];
}

/** Each column goes in just before the first pass that needs it, and out just after the last that changes it. */
function stepsOf(bullets: Bullets, passes: readonly Pass[], count: number): Step[] {
  const steps = passes.map((pass): Step => ({ pass, loads: [], stores: [] }));
  const copyOf = (name: Column): Copy => ({ words: bullets.words(name), at: firstWordOf(name) });
  const lastChanges = new Map<Column, Step>();
  for (const step of steps) for (const name of step.pass.changes) lastChanges.set(name, step);
  for (const [name, { stores }] of lastChanges) stores.push(copyOf(name));
  const loaded = new Set<Column>();
  for (const { pass, loads } of steps) {
    for (const name of [...pass.reads, ...pass.changes]) {
      if (loaded.has(name)) continue;
      loaded.add(name);
      // A column that is only read, and not in use, stays so. Its default is filled in once for all chunks.
      if (bullets.has(name)) loads.push(copyOf(name));
      else kernelWords.fill(defaultBitsOf(name), firstWordOf(name), firstWordOf(name) + Math.min(CHUNK, count));
    }
  }
  return steps;
}

/** Takes each chunk of some bullets through all of the passes, while it is in the processor's cache. */
function runInChunks(bullets: Bullets, passes: readonly Pass[], start: number, end: number, keeps: boolean): void {
  const steps = stepsOf(bullets, passes, end - start);
  for (let first = start; first < end; first += CHUNK) {
    const count = Math.min(CHUNK, end - first);
    for (const { pass, loads, stores } of steps) {
      for (const { words, at } of loads) kernelWords.set(words.subarray(first, first + count), at);
      pass.run(count, first);
      if (keeps) for (const { words, at } of stores) words.set(kernelWords.subarray(at, at + count), first);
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
