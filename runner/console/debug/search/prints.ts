// An expression's values, each time that its line was about to run.
import { type Expression, parseExpression } from "../../../compile/debug/expression.ts";
import type { Value, Values } from "../../../engine/debug/values.ts";
import type { Step } from "../code/cart-script.ts";
import { LineSteps } from "../code/line-steps.ts";
import type { History } from "../history.ts";
import { describe, type Extent, IN_BRIEF } from "../inspect/describe.ts";
import type { Answer } from "../inspect/evaluate.ts";
import type { Tracer, Watch } from "../tracer.ts";
import type { Moment, Print, Printed, PrintedFrame, Search } from "../types.ts";
import { type Ask, runAsking } from "./asking.ts";

const SHOWN: Extent = { ...IN_BRIEF, depth: 2, members: 8, rounds: false };
/** A line in an inner loop could otherwise keep one frame running for minutes. */
export const MAX_VALUES_IN_FRAME = 20_000;

export class PrintPoint {
  readonly expression: Expression;
  readonly steps: LineSteps;

  /** Throws a ConsoleError if the expression is none. */
  constructor(readonly print: Print) {
    this.expression = parseExpression(print.expression);
    this.steps = new LineSteps(print, this.expression.names);
  }

  watch<T>(
    tracer: Tracer,
    ask: Ask<T>,
    onAnswer: (moment: Moment, answer: Answer<T>) => void,
    most = Number.POSITIVE_INFINITY,
  ): Watch {
    const files = tracer.code.source.files();
    const isWanted = (step: Step): boolean => this.steps.in(step.script, files) === step;
    return tracer.atSteps(isWanted, (moment) => {
      const answer = moment.pass < most && ask(this.expression);
      if (answer) onAnswer(moment, answer);
    });
  }
}

function show(values: Values, value: Value): Pick<Printed, "text" | "number"> {
  const isNumber = typeof value === "number" || typeof value === "boolean";
  return { text: describe(values, value, SHOWN), number: isNumber ? Number(value) : undefined };
}

function summarise(frame: number, all: readonly Printed[], kept: number): PrintedFrame {
  let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const { number = Number.NaN } of all)
    if (Number.isFinite(number)) [least, most] = [Math.min(least, number), Math.max(most, number)];
  const odd = all.findIndex(({ number, isError }) => isError || Number.isNaN(number));
  const some = all.filter((_, index) => index < kept || index === odd);
  return { frame, count: all.length, some, least, most, hasNaN: all.some(({ number }) => Number.isNaN(number)) };
}

/** Reports each frame from `first` to `last`, with up to `kept` of its values, until the report returns false. */
export function* printFrames(
  history: History,
  point: PrintPoint,
  first: number,
  last: number,
  kept: number,
  report: (frame: number, printed?: PrintedFrame) => boolean,
): Search<void> {
  const { tracer } = history;
  if (first > last) return;
  yield* history.goBefore(first);
  for (let frame = first; frame <= last; frame++) {
    let all: Printed[] = [];
    const add = (moment: Moment, answer: Answer<Pick<Printed, "text" | "number">>): void =>
      void all.push(
        "error" in answer ? { moment, text: answer.error, isError: true } : { moment, ...answer.value, isError: false },
      );
    const fault = yield* runAsking(
      history,
      frame,
      (value) => show(tracer.values, value),
      (ask) => {
        all = [];
        return [point.watch(tracer, ask, add, MAX_VALUES_IN_FRAME)];
      },
    );
    const goesOn = report(frame, all.length > 0 ? summarise(frame, all, kept) : undefined);
    if (fault) return;
    if (!goesOn) return history.keep(frame);
    history.keepIfDue(frame);
    yield { done: frame - first, total: last - first };
  }
}
