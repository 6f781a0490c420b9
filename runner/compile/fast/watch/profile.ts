// What a function has been seen to do. Compiled code assumes that it goes on so, and checks each assumption.
import type { Bytecode } from "../../../engine/fast/bytecode.ts";
import { Flow, type Point } from "./flow.ts";

/** For a fact that has had more than one value. */
export const VARIES = -1;
export const UNSEEN = -2;

/** How a named property was reached. `anyData` is data or nothing, at differing depths. */
export type Access = "data" | "accessor" | "absent" | "anyData" | "add" | "unusual";

/** A fast function's id, a built-in's name, or a looser description. */
export type Callee = number | `builtIn ${string}` | "bytecode" | "native" | "anything";

/** One instruction. Every fact only ever gets looser, so that compiling again comes to an end. */
export class Site {
  count = 0;
  /** The kinds of the operand stack's top two values before it. */
  top = 0;
  second = 0;
  /** The kinds that a store overwrote, or that a call's arguments had. */
  others = 0;
  /** At the head of a loop, the kinds of each slot and then of each operand. */
  slots: Uint16Array | undefined;
  receiverClass = UNSEEN;
  access: Access | undefined;
  depth = UNSEEN;
  index = UNSEEN;
  flags = UNSEEN;
  /** The value of an outer variable, while that has been one int of 0 or more. */
  fixedInt = UNSEEN;
  callee: Callee | undefined;
  /** An index was past the end, or a variable went past the range of ints. */
  isOutside = false;
  isUnusual = false;
  /** After `new`, the most properties that the object had room for. */
  room = 0;
  /** Its guard has failed although nothing new was seen, so it gets code that assumes nothing. */
  isGeneral = false;
  mayHoist = true;
  shapeCache: number | undefined;

  constructor(
    readonly point: Point,
    readonly profile: Profile,
  ) {}

  /** The instruction after it in the code, whose `top` is this one's result. */
  get next(): Site {
    return this.profile.sites[this.point.index + 1] ?? this;
  }
}

export class Profile {
  readonly flow: Flow;
  readonly sites: readonly Site[];
  /** Rises whenever something new is seen. */
  version = 0;
  /** How many of its instructions have been seen to run. */
  reached = 0;

  /** Throws NotCompiled. */
  constructor(
    readonly id: number,
    readonly bytecode: Bytecode,
  ) {
    this.flow = new Flow(bytecode);
    this.sites = this.flow.points.map((point) => new Site(point, this));
  }

  /** How often its most frequent instruction was seen to run. */
  get busiest(): number {
    return this.flow.blocks.reduce((most, { first }) => Math.max(most, this.siteOf(first).count), 0);
  }

  siteOf({ index }: Point): Site {
    return this.sites[index];
  }
}
