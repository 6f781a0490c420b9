// What the debugger is asked, and what it answers. All of it is plain data, and all text in it comes from the cart.
import type { Place } from "../../compile/debug/sources.ts";

export type { Place };

/** The message with which a question that has been cancelled rejects. */
export const CANCELLED = "Cancelled";

/** Just before a step runs, for the `pass`th time in a frame. Frame 0 is start-up. */
export interface Moment {
  readonly frame: number;
  readonly step: number;
  readonly pass: number;
}

/** Where variables are looked at: in one of the calls of a moment, with 0 the innermost, or else between frames. */
export interface Viewpoint {
  readonly moment?: Moment;
  readonly level: number;
}

export interface Line {
  readonly file: string;
  readonly line: number;
}

export interface Breakpoint extends Line {
  readonly condition?: string;
}

export interface Print extends Line {
  readonly expression: string;
}

export type StepKind = "into" | "over" | "out";
export type Direction = "forwards" | "backwards";

export interface StackEntry extends Place {
  readonly name: string;
}

/** Where a search has ended. With no moment, it is between frames, after `frame`. */
export interface Finding {
  readonly frame: number;
  readonly moment?: Moment;
  /** A sentence for the user. */
  readonly note?: string;
}

/** How many frames a search has run, of those that it may have to. */
export interface Progress {
  readonly done: number;
  readonly total: number;
}

/** Work that runs frames. It yields between them, where the machine may be lent to others. */
export type Search<Result> = Generator<Progress, Result, void>;

/** An expression's text, and then the keys that lead from its value to one inside it. */
export type ValuePath = readonly string[];

export interface RowsRequest {
  /** Expressions to show first. */
  readonly watches: readonly string[];
  /** By row: whether it is open, where the user has said. */
  readonly open: Readonly<Record<string, boolean>>;
  /** By row: the first member to show. */
  readonly starts: Readonly<Record<string, number>>;
  readonly filter: string;
}

export interface ValueRow {
  readonly kind: "value";
  /** The same at every moment. */
  readonly id: string;
  readonly path: ValuePath;
  /** Code that gives the value. */
  readonly expression: string;
  readonly depth: number;
  readonly label: string;
  readonly text: string;
  /** What `typeof` gives, or "error". */
  readonly type: string;
  /** Undefined for a value with nothing inside. */
  readonly isOpen?: boolean;
  /** Whether it lies in a variable or a member, and so can be changed and traced. */
  readonly isStored: boolean;
  readonly isWatch: boolean;
}

export type Row =
  | ValueRow
  | { readonly kind: "heading"; readonly id: string; readonly text: string }
  /** The members `start` to `end` of the row `of` are shown. */
  | {
      readonly kind: "pages";
      readonly id: string;
      readonly of: string;
      readonly depth: number;
      readonly start: number;
      readonly end: number;
      readonly total: number;
    };

export interface Printed {
  readonly moment: Moment;
  readonly text: string;
  readonly isError: boolean;
  /** For a number or a boolean. */
  readonly number?: number;
}

/** What one print gave in one frame. */
export interface PrintedFrame {
  readonly frame: number;
  readonly count: number;
  /** The first few, and the first that is NaN or an error. */
  readonly some: readonly Printed[];
  /** Of the finite numbers. The least is the greater if there were none. */
  readonly least: number;
  readonly most: number;
  readonly hasNaN: boolean;
}

/** A drawing that shows in a pixel. */
export interface Layer {
  readonly moment?: Moment;
  readonly place?: StackEntry;
  /** Such as "a textured quad, added". */
  readonly what: string;
  /** Whether it is most likely what the user sees there. */
  readonly isMain: boolean;
}

/** Draw calls that began for one reason, at one line. */
export interface Split {
  readonly reason: string;
  readonly count: number;
  readonly moment?: Moment;
  readonly place?: StackEntry;
}
