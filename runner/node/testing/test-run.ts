import type { OfflineMixer } from "../../audio/offline-mixer.ts";
import type { LogEntry } from "../../console/devices/system/log.ts";
import { CartFault } from "../../console/fault.ts";
import type { LiveEdits } from "../../console/live/live-edits.ts";
import type { CartVersion } from "../../console/live/versions.ts";
import type { FrameInput, MachineOptions, StartConditions } from "../../console/options.ts";
import { Timeline } from "../../console/timeline/timeline.ts";
import type { Replay } from "../../formats/replay/replay.ts";
import { createHeadlessMachine } from "../headless.ts";
import { createMixer } from "../mixer.ts";

export interface RunOptions extends Pick<MachineOptions, "timeLimits"> {
  readonly start: StartConditions;
  /** The run adds to it. */
  readonly log: LogEntry[];
  readonly replay?: Replay;
  /** Without them, the cart runs its plain code and cannot be edited. */
  readonly edits?: LiveEdits;
}

/** A call from the test, which a recording does not hold. */
export interface Call {
  readonly frame: number;
  /** How many versions of its files the cart had had by then. */
  readonly revisions: number;
  readonly path: readonly string[];
  readonly args: readonly unknown[];
  readonly previous: Call | undefined;
}

/** Enough to step back from a fault. */
const SHORT_REWIND = { seconds: 1 };

function unlessFault(work: () => unknown): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof CartFault)) throw error;
  }
}

/** Arguments are kept as they were at the call. One that cannot be copied, such as a function, is kept as it is. */
function copyOf(value: unknown): unknown {
  try {
    return structuredClone(value);
  } catch {
    return value;
  }
}

/** One start of a test's cart. */
export class TestRun {
  private lastCall: Call | undefined;

  /** Throws the fault of a cart that fails while starting. */
  static async start(version: CartVersion, options: RunOptions): Promise<TestRun> {
    const { start, timeLimits, log, replay, edits } = options;
    const mixer = createMixer();
    let timeline: Timeline | undefined;
    const onLog = (entry: LogEntry): void => void (timeline?.isSilent || log.push(entry));
    const machine = await createHeadlessMachine(version.cart, {
      program: version.program,
      ...edits?.machineOptions,
      start,
      timeLimits,
      audio: mixer,
      onLog,
    });
    try {
      if (edits) edits.code.start(machine);
      else machine.start();
    } catch (error) {
      machine.dispose();
      throw error;
    }
    timeline = new Timeline(machine, { replay, rewind: edits ? SHORT_REWIND : false, keepsHeldInput: true });
    return new TestRun(version, options, timeline, mixer);
  }

  private constructor(
    readonly first: CartVersion,
    private readonly options: RunOptions,
    readonly timeline: Timeline,
    readonly mixer: OfflineMixer,
  ) {}

  get log(): LogEntry[] {
    return this.options.log;
  }

  get edits(): LiveEdits | undefined {
    return this.options.edits;
  }

  get version(): CartVersion {
    return this.edits?.version ?? this.first;
  }

  /** Oldest first. */
  get calls(): Call[] {
    const calls: Call[] = [];
    for (let call = this.lastCall; call; call = call.previous) calls.push(call);
    return calls.reverse();
  }

  step(input: FrameInput): void {
    const { timeline, edits } = this;
    const result = edits ? edits.step(timeline, input) : timeline.step(input);
    if (result) this.log.push({ stream: "warning", text: result.detail, frame: timeline.frame });
  }

  call(path: readonly string[], args: readonly unknown[]): unknown {
    const { timeline, edits } = this;
    this.lastCall = {
      frame: timeline.frame,
      revisions: edits?.history.length ?? 1,
      path,
      args: args.map(copyOf),
      previous: this.lastCall,
    };
    edits?.settle();
    try {
      return timeline.machine.callExport(path, args);
    } finally {
      // Stepping back from a later fault must not go back past this.
      if (edits && !timeline.machine.fault) timeline.cartChanged();
    }
  }

  /** Returns what brings this moment back. */
  save(): () => void {
    const { timeline, log, version, lastCall } = this;
    const [state, messages] = [timeline.saveState(), [...log]];
    return () => {
      timeline.loadState(state);
      log.length = 0;
      for (const entry of messages) log.push(entry);
      this.lastCall = lastCall;
      this.edits?.returnTo(version);
      if (this.edits) timeline.cartChanged();
    };
  }

  /** Starts a version of the cart, and gives it this run's input and calls so far. It may stop short of this frame. */
  async again(version: CartVersion, edits: LiveEdits): Promise<TestRun> {
    const { frame, machine } = this.timeline;
    const replay = { ...this.timeline.toReplay(), checks: [] };
    const run = await TestRun.start(version, { ...this.options, log: [], replay, edits });
    const { timeline } = run;
    const runTo = (last: number): void => {
      while (
        timeline.frame < last &&
        timeline.machine.stepBatch(() => timeline.frame < last && timeline.stepRecorded())
      );
    };
    unlessFault(() => {
      for (const call of this.calls) {
        runTo(call.frame);
        unlessFault(() => run.call(call.path, call.args));
      }
      // A frame that has failed is left for the edit to run.
      runTo(machine.fault && version === this.version ? frame - 1 : frame);
    });
    if (version === this.version) run.log.splice(0, run.log.length, ...this.log);
    return run;
  }

  dispose(): void {
    this.timeline.machine.dispose();
  }
}
