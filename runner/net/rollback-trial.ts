import { crc32 } from "../base/crc32.ts";
import { ConsoleError } from "../base/errors.ts";
import type { LogEntry } from "../console/devices/system/log.ts";
import type { Machine, Snapshot } from "../console/machine.ts";
import { checkState, findDifferences } from "../console/timeline/state-check.ts";
import type { StateCheck } from "../formats/replay/replay.ts";
import type { FrameInput } from "../formats/replay/replay-input.ts";

/** What can be seen of a frame from outside, by the words that name it in a message. */
type Traces = Readonly<Record<string, unknown>>;

interface Frame {
  readonly before: Snapshot;
  readonly input: FrameInput;
  readonly traces: Traces;
}

/** Reading pixels means drawing them, which takes longer than many frames do. */
const PIXELS_INTERVAL = 60;
/** A large export takes longer to copy than a frame takes to run. */
const FULL_CHECK_INTERVAL = 10;

function checkOf(machine: Machine): StateCheck {
  return checkState(machine, () => machine.frame % FULL_CHECK_INTERVAL === 0 || machine.status === "ended");
}

/** A guard for each visit to the sandbox would take more time than the visits. */
function underOneGuard<T>(machine: Machine, frames: number, work: () => T): T | undefined {
  let result: T | undefined;
  machine.stepBatch(() => {
    result = work();
    return false;
  }, frames);
  return result;
}

/** For `smelt run --rollback`: after every frame, goes back and runs the last few again, as online play does. */
export class RollbackTrial {
  private readonly recent: Frame[] = [];
  private log: string[] = [];
  private isRepeating = false;

  constructor(
    private readonly depth: number,
    private readonly comparesPixels: boolean,
  ) {}

  /** Takes what the machine logs. Gives false for a line that it has logged before. */
  hear({ text }: LogEntry): boolean {
    this.log.push(text);
    return !this.isRepeating;
  }

  /**
   * `run` steps the machine with `input` and a digest, or gives false, as this then does. Throws a ConsoleError if
   * running again changes anything.
   */
  step(machine: Machine, input: FrameInput, run: () => boolean): boolean {
    const { recent } = this;
    const before = machine.snapshot();
    this.log = [];
    const check = underOneGuard(machine, 2, () => (run() ? checkOf(machine) : undefined));
    if (!check) return false;
    if (recent.push({ before, input, traces: this.tracesOf(machine) }) > this.depth) recent.shift();
    const whole = this.wholeOf(machine);
    this.isRepeating = true;
    underOneGuard(machine, recent.length + 1, () => {
      machine.restore(recent[0].before);
      for (const frame of recent) {
        this.log = [];
        machine.step(frame.input, true);
        this.requireNone(machine, differing(frame.traces, this.tracesOf(machine)));
      }
      this.requireNone(machine, findDifferences(check, checkOf(machine)));
    });
    this.requireNone(machine, differing(whole, this.wholeOf(machine)));
    this.isRepeating = false;
    return true;
  }

  private tracesOf({ drawStats, window, saves, status, clock }: Machine): Traces {
    return {
      "what is drawn": JSON.stringify(drawStats),
      "the log": JSON.stringify(this.log),
      "the window": JSON.stringify(window),
      "the saves": JSON.stringify([...saves]),
      "the clock": clock.timeMs,
      "whether the cart has ended": status,
    };
  }

  /** What is too slow to read after each frame that is run again. */
  private wholeOf(machine: Machine): Traces {
    const since = this.recent[0].before.frame;
    const isSeldomDue = machine.frame % PIXELS_INTERVAL === 0 || machine.status === "ended";
    const hasPixels = this.comparesPixels && isSeldomDue && machine.window.isOpen;
    return {
      "the sounds": JSON.stringify(machine.playedSounds.filter(({ frame }) => frame > since)),
      "the pixels": hasPixels && crc32(machine.screen().data),
      "the files written":
        isSeldomDue && [...machine.outputs.entries()].map(([path, bytes]) => path + crc32(bytes)).join(),
    };
  }

  private requireNone({ frame }: Machine, differences: readonly string[]): void {
    if (differences.length === 0) return;
    const from = this.recent[0].before.frame;
    throw new ConsoleError(`After going back to frame ${from}, frame ${frame} differs in ${differences.join(", ")}`);
  }
}

function differing(first: Traces, again: Traces): string[] {
  return Object.keys(first).filter((what) => first[what] !== again[what]);
}
