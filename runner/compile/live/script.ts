import type { Program } from "../../formats/cart/cart.ts";
import type { Span } from "../syntax/span.ts";

/** A place in one version of a cart's compiled code. */
export interface Origin {
  readonly program: Program;
  readonly offset: number;
}

/** A function of the cart, as it was when it was copied. */
export interface CopiedFunction extends Span {
  readonly program: Program;
  readonly identity: number;
  readonly ownText: string;
  readonly children: readonly Span[];
}

/** Code put together from pieces of a cart's and from our own, which remembers where the cart's came from. */
export class Script {
  text = "";
  readonly functions: CopiedFunction[] = [];
  private readonly copies: (Origin & Span)[] = [];

  write(text: string): this {
    this.text += text;
    return this;
  }

  /** Adds text that counts as standing at a place in the cart's code. */
  writeFrom({ program, offset }: Origin, text: string): this {
    this.copies.push({ program, offset, start: this.text.length, end: this.text.length + text.length });
    return this.write(text);
  }

  copy(program: Program, { start, end }: Span): this {
    return start < end ? this.writeFrom({ program, offset: start }, program.code.slice(start, end)) : this;
  }

  append(other: Script): this {
    const shift = this.text.length;
    for (const copy of other.copies) this.copies.push({ ...copy, start: copy.start + shift, end: copy.end + shift });
    this.functions.push(...other.functions);
    return this.write(other.text);
  }

  originOf(offset: number): Origin | undefined {
    let [low, high] = [0, this.copies.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.copies[middle].end <= offset) low = middle + 1;
      else high = middle;
    }
    const copy = this.copies.at(low);
    return copy && copy.start <= offset
      ? { program: copy.program, offset: copy.offset + offset - copy.start }
      : undefined;
  }
}
