import { decodeBase64 } from "../../../base/base64.ts";
import { SPRITE_WORDS } from "../../../graphics/sprites.ts";
import type { Rect } from "../crowds/looks.ts";
import { type Bullets, type ColumnName, defaultBitsOf } from "./bullets.ts";
import { KERNEL_CODE } from "./kernel-code.ts";
import { CHUNK, firstWordOf, type Slot, SPRITES_AT } from "./kernel-layout.ts";

/** What tools/swarm-kernels.ts exports. */
interface Kernels {
  readonly memory: WebAssembly.Memory;
  turn(count: number, turnsPerRate: number): void;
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
  pack(count: number, toByte: number): void;
}

function areKernels(exports: object): exports is Kernels {
  return ["memory", "turn", "advance", "pack"].every((name) => name in exports);
}

function instantiate(): Kernels {
  const code = decodeBase64(KERNEL_CODE) ?? new Uint8Array();
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(code));
  if (areKernels(exports)) return exports;
  throw new Error("The swarms' kernels are out of date");
}

// Nothing stays in this memory between calls, so all machines share it.
const kernels = instantiate();
const words = new Int32Array(kernels.memory.buffer);
const MOTION = ["headingX", "headingY", "speed", "life"] as const;
const MOVED = ["x", "y", "age"] as const;

/** Walks over some bullets, a chunk at a time, copying their columns to and from the kernels' memory. */
class Chunks {
  first: number;
  count = 0;

  constructor(
    private readonly bullets: Bullets,
    private readonly start = 0,
    private readonly end = bullets.count,
  ) {
    this.first = start;
  }

  next(): boolean {
    this.first += this.count;
    this.count = Math.min(CHUNK, this.end - this.first);
    return this.count > 0;
  }

  /** For a slot that the kernel changes. */
  load(slot: Slot, column: ColumnName): void {
    this.loadFrom(slot, this.bullets.words(column));
  }

  /** For a slot that the kernel only reads. A column that is not in use stays so, and its default is filled in once. */
  loadConstant(slot: Slot, column: ColumnName): void {
    const at = firstWordOf(slot);
    if (this.bullets.has(column)) this.load(slot, column);
    else if (this.first === this.start) words.fill(defaultBitsOf(column), at, at + this.count);
  }

  loadFrom(slot: Slot, values: Int32Array): void {
    words.set(values.subarray(this.first, this.first + this.count), firstWordOf(slot));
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
  for (const chunk = new Chunks(bullets); chunk.next(); ) {
    chunk.load("across", across);
    chunk.load("down", down);
    chunk.load("rate", rate);
    kernels.turn(chunk.count, seconds / (2 * Math.PI));
    chunk.store("across", across);
    chunk.store("down", down);
  }
}

/** How near its end a life counts as over. Sixty floats of 1/60 add up to just under 1, which must not cost a frame. */
export function slackOf(seconds: number): number {
  return Math.fround(seconds / 16);
}

/** Moves and ages all bullets, and lists those that are now outside the field or past their life. */
export function advance(bullets: Bullets, seconds: number, { x, y, w, h }: Rect): Int32Array {
  const [listed, listAt] = [bullets.indexList(), firstWordOf("listed")];
  let length = 0;
  for (const chunk = new Chunks(bullets); chunk.next(); ) {
    for (const name of MOVED) chunk.load(name, name);
    for (const name of MOTION) chunk.loadConstant(name, name);
    const end = listAt + kernels.advance(chunk.count, seconds, slackOf(seconds), x, y, x + w, y + h);
    for (const name of MOVED) chunk.store(name, name);
    for (let at = listAt; at < end && words[at] < chunk.count; at++) listed[length++] = chunk.first + words[at];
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
  for (const chunk = new Chunks(bullets, start, end); chunk.next(); ) {
    for (const name of ["x", "y", "kind"] as const) chunk.loadConstant(name, name);
    for (const name of ["scale", "color"] as const) {
      const faded = fading[name];
      if (faded) chunk.loadFrom(name, faded);
      else chunk.loadConstant(name, name);
    }
    chunk.loadConstant("across", "rotationX");
    chunk.loadConstant("down", "rotationY");
    kernels.pack(chunk.count, (chunk.first - start) * SPRITE_WORDS * 4);
  }
  return words.subarray(SPRITES_AT, SPRITES_AT + (end - start) * SPRITE_WORDS);
}
