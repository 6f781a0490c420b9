import { SPRITE_WORDS } from "../../graphics/sprites.ts";
import type { Rect } from "../crowds/looks.ts";
import type { Bullets, ColumnName } from "./bullets.ts";
import { KERNEL_CODE } from "./kernel-code.ts";
import { CHUNK, firstWordOf, type Slot, SPRITES_AT } from "./kernel-layout.ts";

/** What tools/swarm-kernels.ts exports. */
interface Kernels {
  readonly memory: WebAssembly.Memory;
  turn(count: number, turnsPerRate: number): void;
  /** Returns how many strays it has listed. */
  advance(count: number, seconds: number, left: number, top: number, right: number, bottom: number): number;
  pack(count: number, toByte: number): void;
}

function areKernels(exports: object): exports is Kernels {
  return ["memory", "turn", "advance", "pack"].every((name) => name in exports);
}

function instantiate(): Kernels {
  const code = Uint8Array.from(atob(KERNEL_CODE), (char) => char.charCodeAt(0));
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(code));
  if (areKernels(exports)) return exports;
  throw new Error("The swarms' kernels are out of date");
}

// Nothing stays in this memory between calls, so all machines share it.
const kernels = instantiate();
const words = new Int32Array(kernels.memory.buffer);
const MOVING = ["x", "y", "headingX", "headingY", "speed", "age", "life"] as const;
const MOVED = ["x", "y", "age"] as const;

/** Some bullets that are in the kernels' memory together. */
class Chunk {
  readonly count: number;

  constructor(
    private readonly bullets: Bullets,
    readonly first: number,
    end: number,
  ) {
    this.count = Math.min(CHUNK, end - first);
  }

  /** From a column, or from an array that stands in for one. */
  load(slot: Slot, source: ColumnName | Int32Array): void {
    const [at, end] = [firstWordOf(slot), this.first + this.count];
    if (typeof source === "string") this.bullets.copyOut(source, this.first, end, words, at);
    else words.set(source.subarray(this.first, end), at);
  }

  store(slot: Slot, column: ColumnName): void {
    const at = firstWordOf(slot);
    this.bullets.words(column).set(words.subarray(at, at + this.count), this.first);
  }
}

/** Turns each bullet's vector by its rate, which is in radians a second. */
export function turnAll(
  bullets: Bullets,
  across: ColumnName,
  down: ColumnName,
  rate: ColumnName,
  seconds: number,
): void {
  for (let first = 0; first < bullets.count; first += CHUNK) {
    const chunk = new Chunk(bullets, first, bullets.count);
    chunk.load("across", across);
    chunk.load("down", down);
    chunk.load("rate", rate);
    kernels.turn(chunk.count, seconds / (2 * Math.PI));
    chunk.store("across", across);
    chunk.store("down", down);
  }
}

/** Moves and ages all bullets, and lists those that are now outside the field or past their life. */
export function advance(bullets: Bullets, seconds: number, { x, y, w, h }: Rect): Int32Array {
  const [listed, straysAt] = [bullets.indexList(), firstWordOf("strays")];
  let length = 0;
  for (let first = 0; first < bullets.count; first += CHUNK) {
    const chunk = new Chunk(bullets, first, bullets.count);
    for (const name of MOVING) chunk.load(name, name);
    const end = straysAt + kernels.advance(chunk.count, seconds, x, y, x + w, y + h);
    for (const name of MOVED) chunk.store(name, name);
    for (let at = straysAt; at < end && words[at] < chunk.count; at++) listed[length++] = first + words[at];
  }
  return listed.subarray(0, length);
}

/** The bits of the scales and colours to draw with, where those are not the bullets' own. */
export interface Fading {
  readonly scale?: Int32Array;
  readonly color?: Int32Array;
}

/** At most a batch of bullets as sprites that ignore their headings. They last until the next call. */
export function packSprites(bullets: Bullets, fading: Fading, start: number, end: number): Int32Array {
  for (let first = start; first < end; first += CHUNK) {
    const chunk = new Chunk(bullets, first, end);
    for (const name of ["x", "y", "kind"] as const) chunk.load(name, name);
    for (const name of ["scale", "color"] as const) chunk.load(name, fading[name] ?? name);
    chunk.load("across", "rotationX");
    chunk.load("down", "rotationY");
    kernels.pack(chunk.count, (first - start) * SPRITE_WORDS * 4);
  }
  return words.subarray(SPRITES_AT, SPRITES_AT + (end - start) * SPRITE_WORDS);
}
