import type { ProxyMarked, Remote } from "comlink";
import { ConsoleError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { parseExpression } from "../../compile/debug/expression.ts";
import { Debugger, type Stop } from "../../console/debug/debugger.ts";
import { layersAt } from "../../console/debug/drawing/layers.ts";
import { hoverRowsOf, rowsOf } from "../../console/debug/inspect/rows.ts";
import type { Errand } from "../../console/debug/lending.ts";
import { type FrameProfile, profileFrame } from "../../console/debug/profile/profile-frame.ts";
import type { Question } from "../../console/debug/questions.ts";
import { PrintPoint, printFrames } from "../../console/debug/search/prints.ts";
import type {
  Breakpoint,
  Finding,
  Layer,
  Line,
  Print,
  PrintedFrame,
  Progress,
  Row,
  RowsRequest,
  Search,
  ValuePath,
  Viewpoint,
} from "../../console/debug/types.ts";
import type { LiveEdits } from "../../console/live/live-edits.ts";
import type { Machine } from "../../console/machine.ts";
import type { GameLoop } from "./game-loop.ts";

/** How long `print` works before it hands over what it has. */
const PRINT_MS = 250;
/** After a step, the frames before it are made ready, unless another question comes first. */
const PREPARE_AFTER_MS = 30;
const PREPARING_SLICE_MS = 25;

/** What the editor's debugger and profiler can ask of the console's worker. A question that is cancelled rejects. */
export class DebugService {
  private breakpoints: readonly Breakpoint[] = [];
  private hit: Finding | undefined;
  private reached: Progress | undefined;
  /** Counts questions, so that a slow one can tell that a later one has replaced it. */
  private questions = 0;

  constructor(private readonly loop: GameLoop) {}

  /** For the worker itself. */
  createDebugger(machine: Machine, edits: LiveEdits): Debugger {
    const onHit = (): void =>
      queueMicrotask(() => {
        this.hit = made.takeHit();
        if (this.loop.run?.debug === made) this.loop.setPaused(this.loop.isPaused || this.hit !== undefined);
      });
    const made: Debugger = new Debugger(machine, edits, {
      onHit,
      extendPlay: () => this.loop.run?.step({ events: [] }),
    });
    made.setBreakpoints(this.breakpoints);
    return made;
  }

  /** Why a text is no expression, if it is none. */
  checkExpression(text: string): string | undefined {
    try {
      parseExpression(text);
      return undefined;
    } catch (error) {
      if (error instanceof ConsoleError) return error.message;
      throw error;
    }
  }

  setBreakpoints(breakpoints: readonly Breakpoint[]): void {
    this.breakpoints = breakpoints.filter(({ condition }) => !condition || !this.checkExpression(condition));
    this.loop.run?.debug?.setBreakpoints(this.breakpoints);
  }

  /** The line that a breakpoint or a print there would be on: that one, or the next with code. Undefined if there is none. */
  lineWithCode(line: Line): number | undefined {
    const { run } = this.loop;
    return run?.debug && run.machine.canRestore ? run.debug.lineWithCode(line) : line.line;
  }

  /** The breakpoint that has paused the game, once. */
  takeHit(): Finding | undefined {
    const { hit } = this;
    this.hit = undefined;
    return hit;
  }

  progress(): Progress | undefined {
    return this.reached;
  }

  cancel(): void {
    this.questions++;
  }

  async go(question: Question, request: RowsRequest): Promise<Stop | undefined> {
    if (question.kind === "fault" && !this.loop.run?.machine.canRestore) return undefined;
    const { debugger: current } = this;
    const errand = this.begin();
    const stop = await current.go(question, request, errand);
    // A game that had failed must not play on from an earlier frame. One that is still failed goes on once it is mended.
    if (this.loop.run?.machine.status === "running") this.loop.isPaused = true;
    this.loop.jump(() => {});
    const prepare = (): unknown =>
      current
        .run(current.history.goBefore(Math.max((stop?.frame ?? 0) - 1, 0)), {
          isCancelled: errand.isCancelled,
          firstSliceMs: PREPARING_SLICE_MS,
        })
        .catch(() => {});
    if (stop?.moment) setTimeout(prepare, PREPARE_AFTER_MS);
    return stop;
  }

  async rows(viewpoint: Viewpoint, request: RowsRequest): Promise<Row[]> {
    const { run, isPaused } = this.loop;
    if (!run?.debug) return [];
    const isStill = run.machine.canRestore && (isPaused || run.machine.status !== "running");
    if (request.watches.length > 0) this.guard();
    if (!viewpoint.moment && !isStill) return run.debug.glance(request);
    return run.debug.look(viewpoint, (scope, access) => rowsOf(scope, request, access), this.aside());
  }

  hover(viewpoint: Viewpoint, text: string): Promise<Row[]> {
    return this.debugger.look(viewpoint, (scope, access) => hoverRowsOf(scope, text, access), this.aside());
  }

  async change(viewpoint: Viewpoint, path: ValuePath, text: string): Promise<void> {
    const { isPaused } = this.loop;
    try {
      await this.debugger.change(viewpoint, path, text, this.begin());
    } finally {
      this.loop.jump(() => {});
      this.loop.setPaused(isPaused || viewpoint.moment !== undefined);
    }
  }

  /** The earliest frame that stayed as it was through the changes to the play since the first `seen`, and their count. */
  changesSince(seen: number): { readonly count: number; readonly lastKept: number } {
    const changes = this.loop.run?.debug?.changes ?? [];
    return {
      count: changes.length,
      lastKept: changes.slice(seen).reduce((least, frame) => Math.min(least, frame), Number.POSITIVE_INFINITY),
    };
  }

  /** The values from frame `first` on, as far as a moment's work gets. `next` is the first frame that is still to do. */
  async print(
    print: Print,
    first: number,
    last: number,
    kept: number,
  ): Promise<{ frames: PrintedFrame[]; next: number }> {
    const { history } = this.debugger;
    const frames: PrintedFrame[] = [];
    let [next, deadline] = [first, Number.POSITIVE_INFINITY];
    const report = (frame: number, printed: PrintedFrame | undefined): boolean => {
      if (printed) frames.push(printed);
      next = frame + 1;
      deadline = Math.min(deadline, performance.now() + PRINT_MS);
      return performance.now() < deadline;
    };
    await this.debugger.run(
      printFrames(history, new PrintPoint(print), first, Math.min(last, history.play.length()), kept, report),
      this.aside(),
    );
    return { frames, next };
  }

  /** `x` and `y` are shares of the picture's width and height. */
  layersAt(x: number, y: number): Promise<Layer[]> {
    const { history } = this.debugger;
    const { frame, screenSurface } = history.tracer.machine;
    return this.ask(
      layersAt(history, frame, Math.floor(x * screenSurface.width), Math.floor(y * screenSurface.height)),
    );
  }

  profile(frame: number): Promise<FrameProfile> {
    return this.ask(profileFrame(this.debugger.history, frame));
  }

  /** Three numbers for each frame from `first` on: the milliseconds of code, of garbage collection and of drawing. */
  frameTimes(first: number): Float32Array {
    const { run } = this.loop;
    return run?.debug?.times.between(first, run.timeline.length) ?? new Float32Array();
  }

  private get debugger(): Debugger {
    const found = this.loop.run?.debug;
    if (!found) throw new ConsoleError("No cart is running");
    return found;
  }

  /** Has the page end the worker if an expression hangs in a built-in. */
  private guard(): void {
    this.loop.run?.machine.options.guard?.(() => {}, LIMITS.startMs);
  }

  private ask<T>(search: Search<T>): Promise<T> {
    return this.debugger.run(search, this.begin());
  }

  /** For a question that pauses the game and replaces the last one. */
  private begin(): Errand {
    const question = ++this.questions;
    const { isCancelled } = this.aside();
    this.reached = undefined;
    return {
      isCancelled: () => question !== this.questions || isCancelled(),
      onProgress: (progress) => {
        this.reached = progress;
      },
    };
  }

  /** For one that goes on beside others, until the game does. */
  private aside(): Errand {
    const { loop } = this;
    const { run } = loop;
    if (!loop.isPaused && run?.machine.status === "running") loop.setPaused(true);
    this.guard();
    return { isCancelled: () => loop.run !== run || (!loop.isPaused && run?.machine.status === "running") };
  }
}

export type RemoteDebugger = Remote<DebugService & ProxyMarked>;
