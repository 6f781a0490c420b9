import type { Expression } from "../../../compile/debug/expression.ts";
import type { Value } from "../../../engine/debug/values.ts";
import type { Fault } from "../../fault.ts";
import type { History } from "../history.ts";
import { type Answer, type ConsoleAccess, evaluate } from "../inspect/evaluate.ts";
import { callsOf, Scope } from "../inspect/scope.ts";
import type { Tracer, Watch } from "../tracer.ts";
import type { Search } from "../types.ts";

/** Evaluates an expression at the step that is about to run. Undefined means that this run of the frame is given up. */
export type Ask<T> = (expression: Expression) => Answer<T> | undefined;

export function evaluateHere<T>(
  tracer: Tracer,
  expression: Expression,
  access: ConsoleAccess,
  use: (value: Value) => T,
): Answer<T> {
  return evaluate(new Scope(tracer, callsOf(tracer)), expression, access, use);
}

/**
 * Runs a frame, from just before it, with watches that evaluate expressions. One that calls the console changes what only
 * a snapshot can undo. So the frame is then begun again, with new watches, which get the answers so far from memory.
 */
export function* runAsking<T>(
  history: History,
  frame: number,
  use: (value: Value) => T,
  makeWatches: (ask: Ask<T>) => Watch[],
): Search<Fault | undefined> {
  const { tracer } = history;
  const answers: Answer<T>[] = [];
  for (;;) {
    let asked = 0;
    const access: ConsoleAccess = { isAllowed: false };
    const ask: Ask<T> = (expression) => {
      if (asked < answers.length) return answers[asked++];
      const answer = evaluateHere(tracer, expression, access, use);
      asked = answers.push(access.wasNeeded ? evaluateHere(tracer, expression, { isAllowed: true }, use) : answer);
      if (access.wasNeeded) tracer.finish();
      return access.wasNeeded ? undefined : answer;
    };
    const fault = history.run(frame, ...makeWatches(ask));
    if (!access.wasNeeded) return fault;
    yield* history.goBefore(frame);
    if (frame > 0) yield { done: frame, total: history.play.length() };
  }
}
