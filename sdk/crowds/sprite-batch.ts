import { bytesOf, connect } from "../bridge/host.ts";
import { checkCount } from "../bridge/misuse.ts";
import type { SMTEX } from "../protocol/handles.ts";
import { BATCH_ARRAYS, CROWD_CALLS, KIND_NUMBERS } from "../protocol/tables/crowd-calls.ts";
import type { smSpriteKind } from "./swarm-types.ts";

const host = connect(CROWD_CALLS);
const MAX_CAPACITY = 2 ** 24;
const NO_KINDS = new Float64Array(0);

/** How a batch's sprites look. */
export interface smSpriteBatchOptions {
  /** The texture that all kinds are cut from. The default, 0, draws plain rectangles. */
  texture?: SMTEX;
  /** Up to 256 looks. By default there is one: the whole texture, or 4 x 4. */
  kinds?: readonly smSpriteKind[];
  /** `BLEND_*` flags; `BLEND_ALPHABLEND` by default. */
  blend?: number;
  /** The depth, 0.5 by default. */
  z?: number;
}

/** None if any of them has more than plain numbers. The console then reads them itself, and says what is wrong. */
function packKinds(kinds: smSpriteBatchOptions["kinds"]): Float64Array {
  if (!Array.isArray(kinds)) return NO_KINDS;
  const numbers = new Float64Array(kinds.length * KIND_NUMBERS);
  for (let at = 0; at < numbers.length; at += KIND_NUMBERS) {
    const { x, y, w, h, centreX = w / 2, centreY = h / 2, radius, facing } = kinds[at / KIND_NUMBERS] ?? {};
    const areNumbers = typeof x === "number" && typeof y === "number" && typeof w === "number" && typeof h === "number";
    if (!areNumbers || typeof centreX !== "number" || typeof centreY !== "number") return NO_KINDS;
    if (!Number.isFinite(x + y + w + h + centreX + centreY) || radius !== undefined || facing !== undefined)
      return NO_KINDS;
    numbers[at] = x;
    numbers[at + 1] = y;
    numbers[at + 2] = w;
    numbers[at + 3] = h;
    numbers[at + 4] = centreX;
    numbers[at + 5] = centreY;
  }
  return numbers;
}

/** Many sprites that you place yourself, by writing into typed arrays, and draw with one call. It needs no freeing. */
export class smSpriteBatch {
  /** Each sprite's place, across. */
  readonly x: Float32Array;
  /** Each sprite's place, down. */
  readonly y: Float32Array;
  /** Each sprite's index into `kinds`, plus any `SPRITE_FLIPX` and `SPRITE_FLIPY`. A negative one hides the sprite. */
  readonly kind: Float32Array;
  /** Each sprite's turn, in radians, clockwise. */
  readonly rotation: Float32Array;
  /** Each sprite's scale; 1 at first. */
  readonly scale: Float32Array;
  /** Each sprite's tint, as 0xAARRGGBB; white at first. */
  readonly color: Uint32Array;
  /** How many sprites `render` draws, from the start of the arrays. At first, all of them. */
  count: number;
  /** How they look, which you may change at any time. */
  options: smSpriteBatchOptions;
  readonly #words: Int32Array;

  /** A batch whose arrays hold `capacity` sprites. */
  constructor(capacity: number, options: smSpriteBatchOptions = {}) {
    this.count = checkCount("smSpriteBatch", "capacity", capacity, MAX_CAPACITY);
    this.options = options;
    this.#words = new Int32Array(capacity * BATCH_ARRAYS.length);
    const { buffer } = this.#words;
    const startOf = (name: (typeof BATCH_ARRAYS)[number]): number => BATCH_ARRAYS.indexOf(name) * capacity * 4;
    this.x = new Float32Array(buffer, startOf("x"), capacity);
    this.y = new Float32Array(buffer, startOf("y"), capacity);
    this.kind = new Float32Array(buffer, startOf("kind"), capacity);
    this.rotation = new Float32Array(buffer, startOf("rotation"), capacity);
    this.scale = new Float32Array(buffer, startOf("scale"), capacity).fill(1);
    this.color = new Uint32Array(buffer, startOf("color"), capacity).fill(0xffffffff);
  }

  /** Draws the first `count` sprites in order, shifted by `x`, `y`. */
  render(x = 0, y = 0): void {
    const kinds = packKinds(this.options?.kinds);
    const options = kinds.length > 0 ? { ...this.options, kinds: undefined } : this.options;
    host["smSpriteBatch.render"]({ options, kinds: bytesOf(kinds), words: bytesOf(this.#usedWords()), x, y });
  }

  #usedWords(): Int32Array {
    const capacity = this.x.length;
    const count = checkCount("smSpriteBatch.render", "count", this.count, capacity);
    if (count === capacity) return this.#words;
    const used = new Int32Array(count * BATCH_ARRAYS.length);
    for (let array = 0; array < BATCH_ARRAYS.length; array++) {
      used.set(this.#words.subarray(array * capacity, array * capacity + count), array * count);
    }
    return used;
  }
}
