import { ConsoleError } from "../../base/errors.ts";
import { CartFault, type Fault } from "../fault.ts";
import type { FrameInput } from "../options.ts";
import type { Tracer, Watch } from "./tracer.ts";
import type { Moment, Search } from "./types.ts";
import { type Waypoint, Waypoints } from "./waypoints.ts";

/** A play so far, which can be run again on the tracer's machine. */
export interface Play {
  /** The number of its last frame. */
  length(): number;
  inputOf(frame: number): FrameInput | undefined;
  /** Runs the cart's start-up. */
  start(): void;
  /** Does again what was done to the cart after a frame, such as a live edit. */
  afterFrame(frame: number): void;
  /** The frame in which it ran out of time, if it did. */
  timedOutIn(): number | undefined;
}

const WAYPOINT_INTERVAL = 120;
/** Stepping back goes on to the frames just before, so more are kept on the last stretch. */
const CLOSE_INTERVAL = 4;
const CLOSE_FRAMES = 32;

export const LOST_MOMENT = "That moment is no longer part of the play";

/** Takes a machine to any frame of its play, and runs it under watch. It leaves the machine wherever it has got to. */
export class History {
  /** While this is set, frames are only being looked at: keep their log and sound back. */
  isRunning = false;
  readonly waypoints: Waypoints;
  /** Those of the frame that is being run. */
  watches: readonly Watch[] = [];

  /** @param patienceMs How long a watched frame may take, if it did not run out of time when it was played. */
  constructor(
    readonly tracer: Tracer,
    readonly play: Play,
    private readonly patienceMs: number,
  ) {
    this.waypoints = new Waypoints(tracer.machine.snapshot());
  }

  /** Runs a frame, from just before it. Gives the fault that ends it, if any. */
  run(frame: number, ...watches: Watch[]): Fault | undefined {
    const { tracer, play, patienceMs } = this;
    const { machine } = tracer;
    const { timeLimits } = machine;
    const mayNeverEnd = frame > play.length() || frame === play.timedOutIn();
    // However slowly such a frame runs this time, it must get as far as it did. Its own limit counts from there.
    const due = mayNeverEnd ? watches.find(({ moment }) => moment)?.moment : undefined;
    const limit = due ? [tracer.at(due, () => machine.insides.sandbox.latch.arm(timeLimits.frameMs))] : [];
    if (due || !mayNeverEnd) machine.timeLimits = { frameMs: patienceMs, startMs: patienceMs };
    this.isRunning = true;
    this.watches = [...limit, ...watches];
    try {
      if (frame === 0) tracer.start(() => play.start());
      else machine.step(play.inputOf(frame));
      play.afterFrame(frame);
      return undefined;
    } catch (error) {
      if (!(error instanceof CartFault)) throw error;
      return error.fault;
    } finally {
      this.isRunning = false;
      this.watches = [];
      machine.timeLimits = timeLimits;
      tracer.rethrow();
    }
  }

  restore({ snapshot }: Waypoint): void {
    this.tracer.machine.restore(snapshot);
  }

  /** Call this after a frame of a long run has gone as it was played. */
  keepIfDue(frame: number): void {
    if (frame - this.waypoints.latestUpTo(frame).frame >= WAYPOINT_INTERVAL) this.keep(frame);
  }

  /** Takes the machine to just before a frame. */
  *goBefore(frame: number): Search<void> {
    const from = this.waypoints.latestUpTo(frame - 1);
    this.restore(from);
    for (let next = from.frame + 1; next < frame; next++) {
      const fault = this.run(next);
      if (fault) throw new ConsoleError(`Frame ${next} fails when it is run again: ${fault.message}`);
      const left = frame - 1 - next;
      if (left < CLOSE_FRAMES && left % CLOSE_INTERVAL === 0) this.keep(next);
      else this.keepIfDue(next);
      yield { done: next - from.frame, total: frame - 1 - from.frame };
    }
  }

  /** Gives what `look` makes of a moment. The other watches hear of all that comes before it in its frame. */
  *lookAt<T>(moment: Moment, look: () => T, ...watches: Watch[]): Search<T> {
    yield* this.goBefore(moment.frame);
    return this.runUpTo(moment, look, ...watches);
  }

  /** The same, from just before the moment's frame. */
  runUpTo<T>(moment: Moment, look: () => T, ...watches: Watch[]): T {
    const { tracer } = this;
    const seen: T[] = [];
    const stop = tracer.at(moment, () => {
      seen.push(look());
      tracer.finish();
    });
    this.run(moment.frame, stop, ...watches);
    if (seen.length === 0) throw new ConsoleError(LOST_MOMENT);
    return seen[0];
  }

  /** Call this after a frame has gone as it was played, to come back to its end quickly. */
  keep(frame: number): void {
    const isNew = this.waypoints.latestUpTo(frame).frame < frame;
    if (isNew && frame <= this.play.length()) this.waypoints.add(this.tracer.machine.snapshot());
  }
}

/** Runs a search to its end, where nothing else needs the machine. */
export function runSearch<T>(search: Search<T>): T {
  for (;;) {
    const next = search.next();
    if (next.done) return next.value;
  }
}
