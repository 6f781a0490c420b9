import { SPRITE_FLIPX, SPRITE_FLIPY } from "../../../../sdk/protocol/constants.ts";
import { BATCH_ARRAYS } from "../../../../sdk/protocol/tables/crowd-calls.ts";
import { type PackedSprites, SCRATCH, SPRITE_WORDS, scratchUpTo, setTurn } from "../../../graphics/sprites.ts";
import { MisuseError } from "../../calls.ts";
import type { Crowd } from "./crowd.ts";

/** The sprites of an smSpriteBatch, from its arrays. */
export class BatchCrowd implements Crowd {
  readonly count: number;
  private readonly numbers: Float32Array;

  constructor(
    private readonly words: Int32Array,
    private readonly kinds: number,
  ) {
    this.count = Math.floor(words.length / BATCH_ARRAYS.length);
    this.numbers = new Float32Array(words.buffer, words.byteOffset, words.length);
  }

  pack(first: number, end: number): PackedSprites {
    const { floats, ints } = SCRATCH;
    const { count, numbers, words, kinds } = this;
    let at = 0;
    for (let index = first; index < end; index++) {
      const look = numbers[2 * count + index] | 0;
      if (look < 0) continue;
      if ((look & ~(SPRITE_FLIPX | SPRITE_FLIPY)) >= kinds) {
        throw new MisuseError(`kind[${index}] is ${look}, but the kinds are 0 to ${kinds - 1}`);
      }
      floats[at] = numbers[index];
      floats[at + 1] = numbers[count + index];
      setTurn(floats, at, numbers[3 * count + index], numbers[4 * count + index]);
      ints[at + 4] = words[5 * count + index];
      ints[at + 5] = look;
      at += SPRITE_WORDS;
    }
    return scratchUpTo(at);
  }
}
