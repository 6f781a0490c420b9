import type { Span } from "../syntax/span.ts";
import type { Outline } from "./outline.ts";

/** A place in one version of a cart's compiled code. */
export interface Origin {
  readonly outline: Outline;
  readonly offset: number;
}

/** Code put together from pieces of a cart's and from our own, which remembers where the cart's came from. */
export class Script {
  text = "";
  private readonly copies: (Origin & Span)[] = [];

  write(text: string): this {
    this.text += text;
    return this;
  }

  /** Adds text that counts as standing at a place in the cart's code. */
  writeFrom(origin: Origin, text: string): this {
    this.copies.push({ ...origin, start: this.text.length, end: this.text.length + text.length });
    return this.write(text);
  }

  copy(outline: Outline, { start, end }: Span): this {
    return this.writeFrom({ outline, offset: start }, outline.program.code.slice(start, end));
  }

  originOf(offset: number): Origin | undefined {
    const copy = this.copies.find(({ start, end }) => start <= offset && offset < end);
    return copy && { outline: copy.outline, offset: copy.offset + offset - copy.start };
  }
}
