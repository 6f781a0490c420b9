// The ways of getting from one moment to another.
import { ConsoleError } from "../../base/errors.ts";
import type { Fault } from "../fault.ts";
import type { History } from "./history.ts";
import { requireStored } from "./inspect/evaluate.ts";
import { callsOf, Scope } from "./inspect/scope.ts";
import { momentOfLog } from "./search/actors.ts";
import { type Breakpoints, nextHit, previousHit } from "./search/hits.ts";
import { momentOfFault, stepBackwards, stepForwards } from "./search/stepping.ts";
import { type Target, targetOf } from "./search/targets.ts";
import { lastWrite, type WriteKind } from "./search/writes.ts";
import type { Tracer } from "./tracer.ts";
import type { Direction, Finding, Moment, Search, StepKind, ValuePath, Viewpoint } from "./types.ts";

/** Where to go. With no moment, `from` is the frame that the game is at. */
export type Question =
  | { readonly kind: "moment"; readonly moment: Moment; readonly note?: string }
  | { readonly kind: "frame"; readonly frame: number }
  | { readonly kind: "step"; readonly from?: Moment; readonly step: StepKind; readonly direction: Direction }
  | { readonly kind: "hit"; readonly from?: Moment; readonly direction: Direction }
  | { readonly kind: "fault" }
  | { readonly kind: "log"; readonly frame: number; readonly text: string }
  | { readonly kind: "write"; readonly viewpoint: Viewpoint; readonly path: ValuePath; readonly write: WriteKind };

export interface Circumstances {
  readonly history: History;
  readonly breakpoints: Breakpoints;
  /** Where the game is. */
  readonly frame: number;
  readonly fault: Fault | undefined;
}

/** Call this at the viewpoint's moment, if it has one. */
export function scopeAt(tracer: Tracer, { moment, level }: Viewpoint): Scope {
  return new Scope(tracer, moment ? callsOf(tracer) : [], level);
}

function at(moment: Moment | undefined, note?: string): Finding | undefined {
  return moment && { frame: moment.frame, moment, note };
}

/** Undefined where there is no such place. */
export function* answer(
  question: Question,
  { history, breakpoints, frame, fault }: Circumstances,
): Search<Finding | undefined> {
  const { tracer } = history;
  const from = (moment: Moment | undefined): Finding => ({ frame: moment?.frame ?? frame, moment });
  switch (question.kind) {
    case "moment":
      return at(question.moment, question.note);
    case "frame":
      return { frame: Math.max(0, Math.min(question.frame, history.play.length())) };
    case "step": {
      const isForwards = question.direction === "forwards";
      if (isForwards && fault && !question.from) return undefined;
      return at(yield* (isForwards ? stepForwards : stepBackwards)(history, from(question.from), question.step));
    }
    case "hit":
      if (!breakpoints.mayHit) return undefined;
      return yield* (question.direction === "forwards" ? nextHit : previousHit)(
        history,
        breakpoints,
        from(question.from),
      );
    case "fault":
      return fault && at(yield* momentOfFault(history, fault), fault.message);
    case "log":
      if (question.frame > history.play.length()) return undefined;
      return (
        at(yield* momentOfLog(history, question.frame, question.text)) ?? {
          frame: question.frame,
          note: "No statement of the cart's logged that in this frame.",
        }
      );
    case "write": {
      const { viewpoint, path, write } = question;
      // The game stands in the middle of a frame that has failed, so the search starts where that did.
      const moment = viewpoint.moment ?? (fault && (yield* momentOfFault(history, fault)));
      if (fault && !moment) throw new ConsoleError("The cart failed before any of its code ran");
      const findTarget = (): Target => {
        const scope = scopeAt(tracer, viewpoint);
        return targetOf(scope, requireStored(scope, path));
      };
      return yield* lastWrite(history, from(moment), findTarget, write);
    }
  }
}
