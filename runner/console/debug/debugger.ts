import { ConsoleError } from "../../base/errors.ts";
import { parseExpression } from "../../compile/debug/expression.ts";
import type { LogEntry } from "../devices/system/log.ts";
import { CartFault } from "../fault.ts";
import type { LiveEdits } from "../live/live-edits.ts";
import type { Machine } from "../machine.ts";
import type { Timeline, TimelineOptions } from "../timeline/timeline.ts";
import { liveCode } from "./code/code-sources.ts";
import { nextLineWithStep, stepOnLine } from "./code/line-steps.ts";
import { History, runSearch } from "./history.ts";
import { assign, type ConsoleAccess } from "./inspect/evaluate.ts";
import { NO_ROWS, rowsOf } from "./inspect/rows.ts";
import { callsOf, Scope } from "./inspect/scope.ts";
import { borrow, type Errand, returnTo, runInSlices, type Standing, standingOf } from "./lending.ts";
import { FrameTimes } from "./profile/frame-times.ts";
import { answer, type Question, scopeAt } from "./questions.ts";
import { evaluateHere } from "./search/asking.ts";
import { Breakpoints, nextHit } from "./search/hits.ts";
import { Tracer, type Watch } from "./tracer.ts";
import type { Breakpoint, Finding, Line, Row, RowsRequest, Search, StackEntry, ValuePath, Viewpoint } from "./types.ts";

/** Where the debugger has gone, and what is there. */
export interface Stop extends Finding {
  /** Innermost first. Empty between frames. */
  readonly stack: readonly StackEntry[];
  readonly rows: readonly Row[];
}

export interface DebuggerHost {
  /** A breakpoint may have been hit. This is called in the middle of a frame, so it should only see that `takeHit` follows. */
  onHit(): void;
  /** Runs one more frame of the play, with no input. */
  extendPlay(): void;
}

/** How long a frame may take under watch. The page ends a worker that says nothing for longer. */
const PATIENCE_MS = 30_000;
/** Conditions that take longer than this in one frame of play are left for afterwards. */
const CONDITIONS_MS = 250;

function unlessRefused(work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof ConsoleError)) throw error;
  }
}

/**
 * The debugger of a cart that is being played and edited. It asks about the past by running that again on the cart's own
 * machine, which it always puts back. Make it before the machine starts.
 */
export class Debugger {
  readonly history: History;
  readonly times: FrameTimes;
  /** For each time that the play has changed, the last frame that stayed as it was. */
  readonly changes: number[] = [];
  private readonly tracer: Tracer;
  private timeline: Timeline | undefined;
  private breakpoints: Breakpoints;
  private hit: { readonly frame: number; readonly found?: Finding } | undefined;
  private isDeaf = false;
  private isBorrowed = false;
  /** The game where it has failed, which may be slow to reach again. */
  private failed: Standing | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly edits: LiveEdits,
    private readonly host: DebuggerHost,
  ) {
    const tracer = new Tracer(machine, liveCode(edits));
    this.tracer = tracer;
    this.breakpoints = new Breakpoints(tracer, []);
    const howRun = (): "played" | "hurried" | "looked at" =>
      this.history.isRunning ? "looked at" : this.timeline?.isSilent ? "hurried" : "played";
    this.times = new FrameTimes(tracer, howRun);
    machine.addDevice(this.times);
    const play = {
      length: () => this.timeline?.length ?? 0,
      inputOf: (frame: number) => this.timeline?.inputOf(frame - 1, frame)[0],
      start: () => edits.code.start(machine),
      afterFrame: edits.afterRecordedFrame,
      timedOutIn: () => (this.failed?.fault?.kind === "timeout" ? this.failed.fault.frame : undefined),
    };
    this.history = new History(tracer, play, PATIENCE_MS);
    tracer.watchesFor = () => {
      if (this.history.isRunning) return this.history.watches;
      return howRun() === "played" && !this.isDeaf && this.breakpoints.mayHit ? [this.watchPlay()] : [];
    };
  }

  /** Make the machine's timeline with these, and then hand it to `follow`. */
  get timelineOptions(): Pick<TimelineOptions, "onKeyframe" | "onForget"> {
    const { waypoints } = this.history;
    return {
      onKeyframe: (snapshot) => waypoints.add(snapshot),
      onForget: (frame) => {
        waypoints.forgetAfter(frame);
        this.changes.push(frame);
        this.failed = undefined;
      },
    };
  }

  /** Whether the game should wait for `takeHit`. */
  get hasHit(): boolean {
    return this.hit !== undefined;
  }

  follow(timeline: Timeline): void {
    this.timeline = timeline;
  }

  /** Runs the cart's start-up. */
  start(stopsAtBreakpoints: boolean): void {
    this.isDeaf = !stopsAtBreakpoints;
    try {
      this.tracer.start(() => this.edits.code.start(this.machine));
    } finally {
      this.isDeaf = false;
    }
  }

  /** Give it every log entry. Returns whether that is from a frame which is only being looked at. */
  hears(entry: LogEntry): boolean {
    this.tracer.hear(entry);
    return this.history.isRunning || this.isBorrowed;
  }

  /** Throws a ConsoleError if a condition is no expression. */
  setBreakpoints(breakpoints: readonly Breakpoint[]): void {
    this.breakpoints = new Breakpoints(this.tracer, breakpoints);
  }

  /** That line if it has code, or else the next that has. */
  lineWithCode(line: Line): number | undefined {
    const { code } = this.tracer;
    code.load();
    const [{ scripts }, files] = [code, code.source.files()];
    return scripts.some((script) => stepOnLine(script, line, files, []))
      ? line.line
      : nextLineWithStep(scripts, line, files);
  }

  /** The first hit since this was last called. */
  takeHit(): Finding | undefined {
    const { hit, history, breakpoints } = this;
    this.hit = undefined;
    this.tracer.rethrow();
    if (!hit || hit.found) return hit?.found;
    return this.borrow(() => runSearch(nextHit(history, breakpoints, { frame: hit.frame - 1 }, hit.frame)));
  }

  /** Runs a search, which is cancelled if the play changes meanwhile. */
  run<T>(search: Search<T>, errand: Errand): Promise<T> {
    const { length } = this.changes;
    const isCancelled = (): boolean => errand.isCancelled() || this.changes.length > length;
    return runInSlices(this.machine, search, { ...errand, isCancelled }, (home) => this.note(home));
  }

  /** Takes the game to the end of the frame that answers a question. Undefined if nothing does. */
  async go(question: Question, request: RowsRequest, errand: Errand): Promise<Stop | undefined> {
    const { machine } = this;
    let found = await this.run(this.arrive(question, request), errand);
    if (found && "lacks" in found) {
      await this.go({ kind: "frame", frame: Number.POSITIVE_INFINITY }, request, errand);
      const end = machine.frame;
      this.isDeaf = true;
      for (let count = 0; count < found.lacks && machine.status === "running"; count++) this.host.extendPlay();
      this.isDeaf = false;
      found = await this.run(this.arrive(question, request, end - found.behind), errand);
    }
    if (!found || "lacks" in found) return undefined;
    if (found.standing) {
      this.edits.settle();
      this.timeline?.jump(() => found.standing && returnTo(machine, found.standing));
    }
    return found.stop;
  }

  /** Gives what `look` makes of the variables at a viewpoint. Whatever it changes is undone. */
  async look<T>(viewpoint: Viewpoint, look: (scope: Scope, access: ConsoleAccess) => T, errand: Errand): Promise<T> {
    const { tracer, history } = this;
    const see = (): T => look(scopeAt(tracer, viewpoint), { isAllowed: true });
    return viewpoint.moment
      ? this.run(history.lookAt(viewpoint.moment, see), errand)
      : this.borrow(() => this.tidily(see));
  }

  /** The exports of a game that is running, or that cannot be put back. Getters are left alone. */
  glance(request: RowsRequest): Row[] {
    const watches = this.machine.canRestore ? request.watches : [];
    return this.tidily(() => rowsOf(new Scope(this.tracer), { ...request, watches }, undefined));
  }

  /** Changes a value, and the play from there on. Throws a ConsoleError, and changes nothing, if that cannot be done. */
  async change(viewpoint: Viewpoint, path: ValuePath, text: string, errand: Errand): Promise<void> {
    const { tracer, timeline, edits, machine } = this;
    const { moment } = viewpoint;
    const expression = parseExpression(text);
    if (moment?.frame === 0)
      throw new ConsoleError("A value cannot be changed during start-up. Edit the code, or step on to a frame");
    if (!timeline || (machine.fault && !moment)) throw new ConsoleError("The cart has stopped. Step back first");
    await this.look(viewpoint, (scope) => assign(scope, path, expression), errand);
    // After an edit, the value may not be there when this is done again.
    const store = (): void => unlessRefused(() => assign(scopeAt(tracer, viewpoint), path, expression));
    if (!moment) return edits.alter(timeline, () => this.tidily(store));
    await this.go({ kind: "frame", frame: moment.frame - 1 }, NO_ROWS, errand);
    edits.alter(timeline, () => {
      tracer.state = [...tracer.state, () => tracer.at(moment, store)];
    });
    try {
      timeline.seek(moment.frame);
    } catch (error) {
      if (!(error instanceof CartFault)) throw error;
    }
  }

  private borrow<T>(work: () => T): T {
    this.isBorrowed = true;
    try {
      return borrow(this.machine, (home) => {
        this.note(home);
        return work();
      });
    } finally {
      this.isBorrowed = false;
    }
  }

  private note(home: Standing): void {
    if (home.fault) this.failed = home;
    else this.history.waypoints.add(home.snapshot);
  }

  private tidily<T>(work: () => T): T {
    try {
      return work();
    } finally {
      this.tracer.tidy();
      this.tracer.rethrow();
    }
  }

  /** Gives no standing if the game is in that frame already. An answer may lie some frames past the end of the play. */
  private *arrive(
    question: Question,
    request: RowsRequest,
    from = this.machine.frame,
  ): Search<{ stop: Stop; standing?: Standing } | { lacks: number; behind: number } | undefined> {
    const { history, tracer, breakpoints, machine } = this;
    const { frame: home, fault } = machine;
    const found = yield* answer(question, {
      history,
      breakpoints,
      frame: from,
      fault: from === home ? fault : undefined,
    });
    if (!found) return undefined;
    const { frame, moment } = found;
    const length = history.play.length();
    if (frame > length) return { lacks: frame - length, behind: length - from };
    const look = (): Pick<Stop, "stack" | "rows"> => {
      const calls = callsOf(tracer);
      const own = moment && tracer.code.steps[moment.step];
      const stack = calls.map(({ code, spot }, level) => ({
        ...tracer.code.placeOf(level === 0 && own ? own.spot : spot),
        name: code.label,
      }));
      return { stack, rows: rowsOf(new Scope(tracer, calls), request, { isAllowed: true }) };
    };
    const stop = { ...found, ...(moment ? yield* history.lookAt(moment, look) : { stack: [], rows: [] }) };
    if (frame === home) return { stop };
    if (frame === this.failed?.fault?.frame) return { stop, standing: this.failed };
    const known = history.waypoints.latestUpTo(frame);
    if (known.frame === frame) return { stop, standing: { snapshot: known.snapshot, fault: undefined } };
    yield* history.goBefore(frame);
    history.run(frame);
    return { stop, standing: standingOf(machine) };
  }

  /** This frame counts, so it must go on as it would have. What cannot be settled without changing it is left for `takeHit`. */
  private watchPlay(): Watch {
    const { tracer } = this;
    let spentMs = 0;
    const note = (found?: Finding): void => {
      this.hit = { frame: this.machine.frame, found };
      this.host.onHit();
    };
    return this.breakpoints.watch(
      (condition) => {
        const [startMs, access]: [number, ConsoleAccess] = [performance.now(), { isAllowed: false }];
        const result = evaluateHere(tracer, condition, access, Boolean);
        spentMs += performance.now() - startMs;
        if (!access.wasNeeded && spentMs < CONDITIONS_MS) return result;
        note();
        return undefined;
      },
      note,
      () => !this.hit,
    );
  }
}
