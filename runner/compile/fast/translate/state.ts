// What the translator knows at one point of a function: the IR node that stands for each variable and operand.
import type { Ending } from "../../../engine/fast/workspace.ts";
import type { Place } from "../ir/builder.ts";
import type { Node } from "../ir/graph.ts";
import type { Profile, Site } from "../watch/profile.ts";

/**
 * How a node holds a JavaScript value. `any` is QuickJS's own 64 bits. An array's iterator is never made: its two
 * operands hold the array as `iterated` and the next index as `position`, which is -1 at the end.
 */
export type Form = "int" | "double" | "boolean" | "object" | "any" | "iterated" | "position";

export interface Value {
  readonly node: Node;
  readonly form: Form;
  /** What it may be. A `double` that may be an int is boxed as one where it can be, as the interpreter would have it. */
  readonly kinds: number;
  /** It has just been fetched, and the next instruction's site tells what to expect of it. */
  readonly isFresh?: boolean;
  /** The operand, if it is the result of `typeof`. */
  readonly typeOf?: Value;
  /** If it is a constant string. */
  readonly atom?: number;
  /** For an iterator, the instruction that began it. */
  readonly origin?: Site;
  /** For `iterated`, the guard that it is an array. */
  readonly isOfClass?: Node;
}

/** Variables and operands. A slot is undefined if it is dead, or captured: then it lives in the frame. */
export interface Variables {
  readonly slots: (Value | undefined)[];
  readonly stack: Value[];
}

/** One call that is part of the compiled code: the function itself, or one that is inlined into it. */
export interface Activation {
  readonly profile: Profile;
  readonly callee: Value;
  /** The guard that an inlined callee is the function that it is taken for. */
  readonly after?: Node;
  /** 0 for the function itself. */
  readonly level: number;
  /** Each lies just where the interpreter's would, so that the stack runs out at the same call. */
  readonly frame: Place;
  readonly arguments: Place;
  readonly variables: Place;
  readonly bottom: Place;
  /** How far `bottom` is below that of level 0. */
  readonly bytesBelow: number;
  readonly caller?: Caller;
}

/** The call that an inlined function returns to. Its operands are off the stack already. */
export interface Caller extends Variables {
  readonly activation: Activation;
  readonly site: Site;
  readonly ending: Ending;
  readonly copiesArguments: boolean;
  /** The stack that the engine's own functions would take between the two frames. */
  readonly gap: number;
}

/** The values from which the interpreter can run `site`, and all before that which compiled code has yet to show for. */
export interface Restart extends Variables {
  readonly activation: Activation;
  readonly site: Site;
}

export interface State extends Variables {
  /** Good until the next change that JavaScript could see. */
  restart: Restart | undefined;
  /** How many levels of frames have been filled in. */
  linked: number;
}

export function copyOf({ slots, stack, restart, linked }: State): State {
  return { slots: slots.slice(), stack: stack.slice(), restart, linked };
}
