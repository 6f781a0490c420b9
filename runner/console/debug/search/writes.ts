// Who changed this? Searches backwards, from one waypoint to the one before, for the last write to a value.
import { ConsoleError } from "../../../base/errors.ts";
import type { History } from "../history.ts";
import type { Tracer, Watch } from "../tracer.ts";
import type { Finding, Moment, Search } from "../types.ts";
import type { Waypoint } from "../waypoints.ts";
import { Actors } from "./actors.ts";
import type { Target } from "./targets.ts";

/** Any write, or one that turns a value that was not NaN into NaN. */
export type WriteKind = "write" | "NaN";

const BETWEEN_FRAMES = "It was changed after this frame, by an edit or from the inspector.";
const BY_THE_CONSOLE = "The console changed it in this frame, outside the cart's own code.";
const MAX_RUNS = 3;

/** Follows a target's value in one run. */
class Follower {
  private seen: unknown;

  constructor(
    private readonly tracer: Tracer,
    private readonly target: Target,
    private readonly owner: number,
    private readonly kind: WriteKind,
  ) {
    this.hasChanged();
  }

  get isNaN(): boolean {
    return Number.isNaN(this.seen);
  }

  /** Since this was last asked. */
  hasChanged(): boolean {
    const before = this.seen;
    this.seen = this.read();
    return !Object.is(before, this.seen) && (this.kind === "write" || this.isNaN);
  }

  stores(onStore: () => void): Watch {
    return {
      arm: ({ code }, setTrap) => {
        for (const instruction of code.instructions) {
          const isStart = instruction.offset === 0;
          const test = (this.kind === "write" || isStart) && this.target.testFor(code, instruction);
          if (test)
            setTrap(instruction.offset, () => test(this.owner) && (this.kind === "write" || this.isNaN) && onStore());
        }
      },
      // Addresses must come out the same in each run.
      begin: () => this.tracer.probe.turnFastCodeOff(),
    };
  }

  private read(): unknown {
    try {
      const cell = this.target.cellOf(this.owner);
      return cell && this.tracer.values.fingerprint(cell);
    } catch (error) {
      // The owner is not made yet, and its address held something else.
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  }
}

/** Watches a frame closely enough to name the statement. */
function closeWatch(
  tracer: Tracer,
  target: Target,
  owner: number,
  kind: WriteKind,
): { watches: Watch[]; result(): Finding | undefined; isNaNAtStart: boolean } {
  const follower = new Follower(tracer, target, owner, kind);
  let found: Finding | undefined;
  let isOver = false;
  const note = (moment: Moment | undefined): void => {
    if (!isOver) found = { frame: tracer.machine.frame, moment, note: moment ? undefined : BY_THE_CONSOLE };
  };
  const actors = new Actors(tracer, (actor) => follower.hasChanged() && note(actor));
  const entries: Watch = {
    arm: ({ code }, setTrap) => code === target.code && setTrap(0, () => follower.hasChanged() && note(actors.current)),
  };
  return {
    watches: [
      entries,
      actors.watch((code, op) => code === target.code && op.includes("_loc") && !op.startsWith("get")),
      follower.stores(() => note(actors.current)),
    ],
    isNaNAtStart: follower.isNaN,
    result(): Finding | undefined {
      if (follower.hasChanged()) note(actors.current);
      isOver = true;
      return found;
    },
  };
}

/** Runs the frames after a waypoint up to `last`, and gives the last in which the target was written. */
function* lastFrameWritten(
  history: History,
  from: Waypoint,
  last: number,
  follow: () => Follower,
  origin: number,
): Search<Finding | undefined> {
  history.restore(from);
  const follower = follow();
  let found: Finding | undefined;
  for (let frame = from.frame + 1; frame <= last; frame++) {
    const note = (): void => {
      found = { frame };
    };
    const fault = history.run(frame, follower.stores(note), { end: () => follower.hasChanged() && note() });
    if (fault) throw new ConsoleError(`Frame ${frame} fails when it is run again: ${fault.message}`);
    if (follower.hasChanged()) found = { frame, note: BETWEEN_FRAMES };
    yield { done: origin - last + frame - from.frame, total: origin + 1 };
  }
  return found;
}

/** Call this with the machine at the end of a frame, and the owner's address there. */
function* searchBack(
  history: History,
  target: Target,
  address: number,
  origin: number,
  kind: WriteKind,
): Search<Finding | undefined> {
  const { tracer, waypoints } = history;
  const { heapPaths } = tracer;
  let owner = address;
  for (let last = origin; last >= 0; ) {
    const path = heapPaths.pathTo(owner);
    if (!path) return undefined;
    const from = waypoints.latestUpTo(last - 1);
    const follow = (): Follower => new Follower(tracer, target, owner, kind);
    let found: Finding | undefined;
    // An owner that is older than the waypoint has the same address in this run. A younger one's is known only at the end.
    for (let runs = 1; ; runs++) {
      found = yield* lastFrameWritten(history, from, last, follow, origin);
      const actual = heapPaths.follow(path);
      if (actual === owner) break;
      if (actual === undefined || runs === MAX_RUNS)
        throw new ConsoleError(`The debugger lost track of the value at frame ${last}`);
      owner = actual;
    }
    if (found?.note) return found;
    if (found) {
      yield* lastFrameWritten(history, from, found.frame - 1, follow, origin);
      const { watches, result } = closeWatch(tracer, target, owner, kind);
      history.run(found.frame, ...watches, { end: result });
      return result() ?? found;
    }
    history.restore(from);
    last = from.frame;
  }
  return undefined;
}

/** @param findTarget Is called at the moment, or at the end of the frame if there is none. */
export function* lastWrite(
  history: History,
  { frame, moment }: Finding,
  findTarget: () => Target,
  kind: WriteKind,
): Search<Finding | undefined> {
  const { tracer } = history;
  if (!moment) {
    yield* history.goBefore(frame + 1);
    const target = findTarget();
    return yield* searchBack(history, target, target.owner, frame, kind);
  }
  yield* history.goBefore(frame);
  const start = { frame: frame - 1, snapshot: tracer.machine.snapshot() };
  const target = history.runUpTo(moment, findTarget);
  history.restore(start);
  const { watches, result, isNaNAtStart } = closeWatch(tracer, target, target.owner, kind);
  const found = history.runUpTo(moment, result, ...watches);
  // A value that is cleared and spoilt again in every frame first became NaN before this one.
  if (target.isOnStack || (found && !(kind === "NaN" && isNaNAtStart))) return found;
  history.restore(start);
  return (yield* searchBack(history, target, target.owner, frame - 1, kind)) ?? found;
}
