// A step runs the frame again with a trap at every statement, and picks the one to stop at.
import type { Fault } from "../../fault.ts";
import type { CartFunction } from "../code/cart-function.ts";
import type { Step } from "../code/cart-script.ts";
import type { History } from "../history.ts";
import { callsOf } from "../inspect/scope.ts";
import type { Tracer, Watch } from "../tracer.ts";
import type { Finding, Moment, Search, StepKind } from "../types.ts";
import { type Target, waitingTarget } from "./targets.ts";
import { lastWrite } from "./writes.ts";

/** How far past the end of the play to look for the next statement, with no input. */
const FRAMES_AHEAD = 600;
/** An endless loop is stopped in after this many statements. */
const ENOUGH_STEPS = 300_000;

const isStatement = ({ kind }: Step): boolean => kind === "statement";

/** How many of the cart's functions are under way. */
function depthOf({ frames, loaded }: Tracer): number {
  let depth = 0;
  for (let frame = frames.innermost; frame !== 0; frame = frames.caller(frame))
    if (loaded.has(frames.bytecode(frame))) depth++;
  return depth;
}

/** Whether a step stops at a statement of the same depth. A function's own follow one another, as a frame's timers and hooks do. */
function follows(kind: StepKind, depth: number, isSameFunction: boolean): boolean {
  return isSameFunction ? kind === "over" : depth === 1;
}

function mayWait(code: CartFunction, { unit }: Step): boolean {
  return code.sites.some(({ step }) => step.kind === "resume" && step.unit === unit);
}

/** The result may lie past the end of the play. With no moment, it is the first statement after the frame. */
export function* stepForwards(
  history: History,
  { frame: from, moment: start }: Finding,
  kind: StepKind,
): Search<Moment | undefined> {
  const { tracer, play } = history;
  const { frames } = tracer;
  const first = start ? from : from + 1;
  let origin: { depth: number; code: CartFunction } | undefined;
  /** The call that is followed while it waits, however many frames that takes. */
  let waiting: number | undefined;
  let [next, found]: (Moment | undefined)[] = [];
  const isNext = (code: CartFunction, frame: number): boolean => {
    if (!origin || kind === "into" || frame > from) return true;
    const depth = depthOf(tracer);
    return depth < origin.depth || (depth === origin.depth && follows(kind, depth, code === origin.code));
  };
  const watchesFor = (frame: number): Watch[] => {
    const onStatement = (moment: Moment, _step: Step, { code }: { code: CartFunction }): void => {
      if (start && !origin) return;
      if (!next && isNext(code, frame)) next = moment;
      found = waiting === undefined ? next : waiting === frames.innermost && code === origin?.code ? moment : undefined;
      if (found) tracer.finish();
    };
    const onStart = (): void => {
      const [{ code, step }] = callsOf(tracer);
      origin = { depth: depthOf(tracer), code };
      if (kind === "over" && mayWait(code, step)) waiting = frames.innermost;
    };
    const onReturn = (): void => {
      if (waiting === frames.innermost) [waiting, next] = [undefined, undefined];
    };
    const returns: Watch = {
      arm({ code }, setTrap): void {
        for (const { op, offset } of code.instructions) if (op === "return_async") setTrap(offset, onReturn);
      },
    };
    const statements = tracer.atSteps(isStatement, onStatement);
    return start && frame === from ? [statements, tracer.at(start, onStart), returns] : [statements, returns];
  };
  yield* history.goBefore(first);
  for (let frame = first; frame <= play.length() + FRAMES_AHEAD; frame++) {
    const fault = history.run(frame, ...watchesFor(frame));
    if (found || fault || tracer.machine.status !== "running") break;
    yield { done: frame - first, total: play.length() + FRAMES_AHEAD - first };
  }
  return found ?? next;
}

/** What a frame has run so far. */
class Trail {
  /** The last statement at each depth. */
  private readonly lasts: { moment: Moment; code: CartFunction; order: number }[] = [];
  /** For each call that can wait, by its frame: its last statement, and whether it has waited since. */
  readonly waiters = new Map<number, { moment: Moment | undefined; hasWaited: boolean }>();
  private count = 0;

  constructor(private readonly tracer: Tracer) {}

  get watch(): Watch {
    const { tracer, waiters } = this;
    const { frames } = tracer;
    return tracer.atSteps(
      ({ kind }) => kind !== "line",
      (moment, { kind }, { code }) => {
        const frame = frames.innermost;
        if (kind === "resume") return void waiters.set(frame, { moment: waiters.get(frame)?.moment, hasWaited: true });
        if (frames.keeperOf(frame)) waiters.set(frame, { moment, hasWaited: false });
        this.lasts[depthOf(tracer)] = { moment, code, order: this.count++ };
      },
    );
  }

  latest(isWanted: (depth: number, code: CartFunction) => boolean): Moment | undefined {
    return this.lasts.filter(({ code }, depth) => isWanted(depth, code)).sort((a, b) => b.order - a.order)[0]?.moment;
  }

  get outermost(): Moment | undefined {
    return this.lasts.find(Boolean)?.moment;
  }
}

/** With no moment, the result is the last statement of the frame. */
export function* stepBackwards(
  history: History,
  { frame: from, moment: start }: Finding,
  kind: StepKind,
): Search<Moment | undefined> {
  const { tracer } = history;
  if (start) {
    const trail = new Trail(tracer);
    const look = (): Moment | "waited" | undefined => {
      const [depth, [call]] = [depthOf(tracer), callsOf(tracer)];
      const waiter = kind === "over" ? trail.waiters.get(call.frame) : undefined;
      if (waiter?.hasWaited) return waiter.moment ?? "waited";
      return trail.latest(
        (at, code) => kind === "into" || at < depth || (at === depth && follows(kind, depth, code === call.code)),
      );
    };
    const found = yield* history.lookAt(start, look, trail.watch);
    const waitedAt = (): Target => {
      const target = waitingTarget(tracer, callsOf(tracer)[0]);
      if (!target) throw new Error("An ordinary call has waited");
      return target;
    };
    const moment =
      found === "waited"
        ? (yield* lastWrite(history, { frame: from, moment: start }, waitedAt, "write"))?.moment
        : found;
    if (moment) return moment;
  }
  for (let frame = start ? from - 1 : from; frame >= 0; frame--) {
    const trail = new Trail(tracer);
    yield* history.goBefore(frame);
    const fault = history.run(frame, trail.watch);
    const found = kind === "into" || fault ? trail.latest(() => true) : trail.outermost;
    if (found) return found;
    yield { done: from - frame, total: from };
  }
  return undefined;
}

/** The statement that a fault came from. Others may have run since, in a `finally` or a `catch`. */
export function* momentOfFault(history: History, { frame, stack: [place], kind }: Fault): Search<Moment | undefined> {
  const { tracer } = history;
  let [last, lastOnLine]: (Moment | undefined)[] = [];
  let count = 0;
  const verdicts = new Map<Step, boolean>();
  const isOnLine = (step: Step, code: CartFunction): boolean => {
    const isThere = ({ step: each }: { step: Step }): boolean =>
      each.unit === step.unit &&
      each.spot.file === place?.file &&
      [each.spot, each.firstSpot].some(
        (spot) => spot.line === place.line || tracer.code.placeOf(spot).line === place.line,
      );
    if (!verdicts.has(step)) verdicts.set(step, code.sites.some(isThere));
    return verdicts.get(step) === true;
  };
  const onStatement = (moment: Moment, step: Step, { code }: { code: CartFunction }): void => {
    last = moment;
    if (isOnLine(step, code)) lastOnLine = moment;
    if (kind === "timeout" && ++count >= ENOUGH_STEPS && (lastOnLine === moment || count >= 10 * ENOUGH_STEPS)) {
      lastOnLine = moment;
      tracer.finish();
    }
  };
  yield* history.goBefore(frame);
  history.run(
    frame,
    tracer.atSteps(({ kind: each }) => each !== "line", onStatement),
  );
  return lastOnLine ?? last;
}
