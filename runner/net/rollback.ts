import type { InputEvent } from "../../sdk/protocol/input.ts";
import { DEFAULT_FPS } from "../console/clock.ts";
import type { SaveData } from "../console/devices/storage/saves.ts";
import type { LogEntry } from "../console/devices/system/log.ts";
import { CartFault, type Fault } from "../console/fault.ts";
import type { Machine, Snapshot, Status } from "../console/machine.ts";
import { checkState } from "../console/timeline/state-check.ts";
import type { StateCheck } from "../formats/replay/replay.ts";
import { type FrameInput, NO_INPUT } from "../formats/replay/replay-input.ts";
import type { Ledger } from "./ledger.ts";
import { NET, TICKS_PER_SECOND } from "./protocol/limits.ts";
import { SeatControls } from "./seat-controls.ts";

/** All that a tick did which must not be acted on before its input is certain. */
export interface TickResult {
  readonly tick: number;
  readonly frames: readonly FrameInput[];
  readonly log: readonly LogEntry[];
  readonly check: StateCheck | undefined;
  readonly saves: SaveData;
  readonly status: Status;
  readonly fault: Fault | undefined;
}

/** What lies between two frames of a cart that does not run at the rate of the ticks. */
interface Carry {
  readonly events: readonly InputEvent[];
  /** A frame is due for every TICKS_PER_SECOND of this. */
  readonly credit: number;
}

interface Moment {
  readonly tick: number;
  readonly snapshot: Snapshot;
  readonly controls: SeatControls["state"];
  readonly carry: Carry;
}

/** A snapshot costs as much as a few light frames, and makes the GPU draw one, so it pays to run a few more instead. */
const SNAPSHOT_INTERVAL = 8;
const FULL_CHECK_INTERVAL = 5 * NET.checkInterval;

/** Runs a started machine on the ledger's input, ahead of what is settled, and runs it again when that input changes. */
export class Rollback {
  /** Ticks run so far. */
  tick = 0;
  /** The last tick that has been run with its final input. */
  confirmed = 0;
  /** How many times it has gone back, and how many ticks it has run again. */
  readonly stats = { rollbacks: 0, ticksRunAgain: 0 };
  private readonly controls: SeatControls;
  private carry: Carry = { events: [], credit: 0 };
  private moments: Moment[] = [];
  /** Of the ticks after `confirmed`. */
  private results: TickResult[] = [];
  private log: LogEntry[] = [];
  private forgotten = 0;

  constructor(
    private readonly machine: Machine,
    private readonly ledger: Ledger,
    private readonly onConfirmed: (result: TickResult) => void,
  ) {
    this.controls = new SeatControls(machine.inputReads);
  }

  /** The only ones that may still be restored. */
  get snapshots(): Snapshot[] {
    return this.moments.map(({ snapshot }) => snapshot);
  }

  /** Takes what the machine logs, to hand it on once its tick is confirmed. */
  hear(entry: LogEntry): void {
    this.log.push(entry);
  }

  /** Brings the ticks run so far into line with the ledger. Call it before `step` whenever that may have changed. */
  correct(): void {
    const { tick, machine } = this;
    const firstChange = this.ledger.takeFirstChange();
    const moment = firstChange <= tick && this.moments.findLast((each) => each.tick < firstChange);
    if (moment && machine.canRestore) {
      machine.restore(moment.snapshot);
      [this.tick, this.controls.state, this.carry] = [moment.tick, moment.controls, moment.carry];
      this.moments = this.moments.filter((each) => each.tick <= moment.tick);
      this.results = this.results.filter((result) => result.tick <= moment.tick);
      this.stats.rollbacks++;
      this.stats.ticksRunAgain += tick - moment.tick;
      while (this.tick < tick) this.step();
    }
    this.confirm();
  }

  step(): void {
    const { machine } = this;
    this.keepMoment();
    const tick = ++this.tick;
    const frames: FrameInput[] = [];
    let check: StateCheck | undefined;
    try {
      this.runFrames(frames);
      const isDue = tick % NET.checkInterval === 0 && tick > this.confirmed && machine.status === "running";
      if (isDue) check = checkState(machine, () => tick % FULL_CHECK_INTERVAL === 0);
    } catch (error) {
      // The fault may come of a wrong prediction, so it waits to be confirmed like all else.
      if (!(error instanceof CartFault)) throw error;
    }
    const { saves, status, fault } = machine;
    const log = this.log.splice(0);
    if (tick > this.confirmed) this.results.push({ tick, frames, log, check, saves, status, fault });
    this.confirm();
  }

  private runFrames(frames: FrameInput[]): void {
    const { machine, controls } = this;
    if (machine.status !== "running") return;
    let events = [...this.carry.events, ...this.ledger.entriesAt(this.tick).flatMap((entry) => controls.apply(entry))];
    let credit = this.carry.credit + (machine.clock.fps || DEFAULT_FPS);
    for (; credit >= TICKS_PER_SECOND && machine.status === "running"; credit -= TICKS_PER_SECOND) {
      const input = events.length > 0 ? { events } : NO_INPUT;
      events = [];
      frames.push(input);
      machine.step(input, true);
    }
    this.carry = { events, credit };
  }

  /** Before a tick that is only predicted, there must be a moment to go back to. */
  private keepMoment(): void {
    const { tick, machine, carry } = this;
    if (tick < this.ledger.settled) this.moments = [];
    else if (!machine.fault && tick >= (this.moments.at(-1)?.tick ?? Number.NEGATIVE_INFINITY) + SNAPSHOT_INTERVAL) {
      this.moments.push({ tick, snapshot: machine.snapshot(), controls: this.controls.state, carry });
    }
  }

  private confirm(): void {
    const { ledger, machine } = this;
    // A machine that cannot go back has nothing to wait for.
    const last = machine.canRestore ? Math.min(this.tick, ledger.settled) : this.tick;
    for (const result of this.results.splice(0, last - this.confirmed)) {
      this.confirmed = result.tick;
      this.onConfirmed(result);
    }
    while (this.moments.length > 1 && this.moments[1].tick <= last) this.moments.shift();
    while (this.forgotten < (this.moments[0]?.tick ?? last)) ledger.forget(++this.forgotten);
  }
}
