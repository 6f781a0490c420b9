import { ConsoleError } from "../base/errors.ts";
import type { Excerpt } from "../compile/excerpt.ts";

export type FaultKind = "error" | "timeout" | "memory" | "stack" | "limit";

/** A place in the author's files, counted from 1. */
export interface StackFrame {
  readonly name: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** Why a cart stopped, as plain data. Its text comes from the cart, and its excerpt from the innermost frame. */
export interface Fault extends Excerpt {
  readonly kind: FaultKind;
  readonly message: string;
  /** The frame it happened in, counted from 1; 0 for start-up. */
  readonly frame: number;
  /** Innermost first; empty when the place is not known. */
  readonly stack: readonly StackFrame[];
}

/** Thrown on the host when a cart breaks a limit or the protocol. The cart cannot catch its way past it. */
export class FatalError extends ConsoleError {
  constructor(
    readonly kind: FaultKind,
    message: string,
  ) {
    super(message);
  }
}

export function placeOf({ file, line, column }: StackFrame): string {
  return `${file}:${line}:${column}`;
}

/** What the machine throws when its cart fails. Its stack is the cart's, not the host's. */
export class CartFault extends ConsoleError {
  override name = "CartFault";

  constructor(readonly fault: Fault) {
    super(fault.stack.length > 0 ? `${placeOf(fault.stack[0])}: ${fault.message}` : fault.message);
    const frames = fault.stack.map((frame) => `\n    at ${frame.name} (${placeOf(frame)})`);
    this.stack = `${this.name}: ${this.message}${frames.join("")}`;
  }
}
