// Breakpoints, and the moments at which they hit.
import { type Expression, parseExpression } from "../../../compile/debug/expression.ts";
import type { Step } from "../code/cart-script.ts";
import { LineSteps } from "../code/line-steps.ts";
import type { History } from "../history.ts";
import type { Tracer, Watch } from "../tracer.ts";
import type { Breakpoint, Finding, Moment, Search } from "../types.ts";
import { type Ask, runAsking } from "./asking.ts";

/** By script: whether it has a `debugger` statement. */
const hasStatement = new WeakMap<object, boolean>();

/** The user's breakpoints, and the cart's `debugger` statements. */
export class Breakpoints {
  private readonly list: readonly { steps: LineSteps; condition: Expression | undefined }[];

  /** Throws a ConsoleError if a condition is no expression. */
  constructor(
    private readonly tracer: Tracer,
    breakpoints: readonly Breakpoint[],
  ) {
    this.list = breakpoints.map(({ condition: text, ...line }) => {
      const condition = text?.trim() ? parseExpression(text) : undefined;
      return { steps: new LineSteps(line, condition?.names ?? []), condition };
    });
  }

  /** Tells without parsing anything, as it is asked before every frame. */
  get mayHit(): boolean {
    const has = (script: { readonly text: string }): boolean => {
      if (!hasStatement.has(script)) hasStatement.set(script, script.text.includes("debugger;"));
      return hasStatement.get(script) === true;
    };
    return this.list.length > 0 || this.tracer.code.source.scripts().some(has);
  }

  /** A condition that throws counts as met, so that the mistake is seen. */
  watch(ask: Ask<boolean>, onHit: (hit: Finding) => void, isListening = (): boolean => true): Watch {
    const { tracer, list } = this;
    const files = tracer.code.source.files();
    const conditions = new Map<Step, (Expression | undefined)[]>();
    const isWanted = (step: Step): boolean => {
      const own = list.filter(({ steps }) => steps.in(step.script, files) === step).map(({ condition }) => condition);
      if (step.unit.isDebugger && step.kind === "statement" && own.length === 0) own.push(undefined);
      if (own.length > 0) conditions.set(step, own);
      return own.length > 0;
    };
    return tracer.atSteps(isWanted, (moment, step) => {
      const { frame } = moment;
      for (const condition of isListening() ? (conditions.get(step) ?? []) : []) {
        const answer = condition ? ask(condition) : { value: true };
        if (!answer) return;
        if ("error" in answer)
          return onHit({ frame, moment, note: `The breakpoint's condition failed. ${answer.error}` });
        if (answer.value) return onHit({ frame, moment });
      }
    });
  }
}

/** The first hit after a moment, or after the end of `frame` if there is no moment. */
export function* nextHit(
  history: History,
  breakpoints: Breakpoints,
  { frame: from, moment }: Finding,
  last = history.play.length(),
): Search<Finding | undefined> {
  const { tracer } = history;
  const first = moment ? from : from + 1;
  if (first > last) return undefined;
  yield* history.goBefore(first);
  for (let frame = first; frame <= last; frame++) {
    let found: Finding | undefined;
    const fault = yield* runAsking(history, frame, Boolean, (ask) => {
      const start = frame === from ? moment : undefined;
      let isPast = !start;
      const onHit = (hit: Finding): void => {
        found = hit;
        tracer.finish();
      };
      const hits = breakpoints.watch(ask, onHit, () => isPast);
      return start ? [hits, tracer.at(start, () => (isPast = true))] : [hits];
    });
    if (found || fault) return found;
    history.keepIfDue(frame);
    yield { done: frame - first, total: last - first };
  }
  return undefined;
}

/** The last hit in some frames, before any moment in the last of them. */
function* lastHitIn(
  history: History,
  breakpoints: Breakpoints,
  first: number,
  last: number,
  end: Moment | undefined,
): Search<Finding | undefined> {
  const { tracer } = history;
  let found: Finding | undefined;
  yield* history.goBefore(first);
  for (let frame = first; frame <= last; frame++) {
    const stop = end?.frame === frame ? end : undefined;
    const fault = yield* runAsking(history, frame, Boolean, (ask) => [
      ...(stop ? [tracer.at(stop, () => tracer.finish())] : []),
      breakpoints.watch(ask, (hit) => (found = hit)),
    ]);
    if (fault || stop) break;
    history.keepIfDue(frame);
    yield { done: frame - first, total: last - first };
  }
  return found;
}

export function* previousHit(
  history: History,
  breakpoints: Breakpoints,
  { frame: from, moment }: Finding,
): Search<Finding | undefined> {
  // Most often it is in this frame or the one before, which are quick to run by themselves.
  for (let last = from; last >= 0; ) {
    const first = last >= from - 1 ? last : history.waypoints.latestUpTo(last - 1).frame + 1;
    const search = lastHitIn(history, breakpoints, first, last, moment);
    let next = search.next();
    for (; !next.done; next = search.next()) yield { done: from - last + next.value.done, total: from };
    if (next.value) return next.value;
    last = first - 1;
  }
  return undefined;
}
