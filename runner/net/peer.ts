import type { LogEntry } from "../console/devices/system/log.ts";
import type { Fault } from "../console/fault.ts";
import type { Machine, Status } from "../console/machine.ts";
import { Recording } from "../console/timeline/recording.ts";
import { CatchUp } from "./catch-up.ts";
import type { Connection } from "./connection.ts";
import type { LocalInput } from "./local-input.ts";
import { Pace } from "./pace.ts";
import { NET, TICK_MS, TICKS_PER_SECOND } from "./protocol/limits.ts";
import { Rollback, type TickResult } from "./rollback.ts";

export interface PeerParts {
  /** Started. Its log must go to the peer's `hear` from now on. */
  readonly machine: Machine;
  readonly connection: Connection;
  readonly input: LocalInput;
  /** A tick has been run with its final input, so its log and saves may be acted on. */
  onConfirmed?(result: TickResult): void;
}

/** With fewer settled ticks than this left to run, a peer has caught up. */
const CAUGHT_UP = 24;

/** One person's game in a match: it gives their input, and runs the cart in step with the others. */
export class Peer {
  readonly rollback: Rollback;
  readonly pace = new Pace();
  /** The confirmed frames, as an ordinary replay. */
  readonly recording = new Recording();
  /** How the cart stands for certain. The machine itself may be ahead of this, and wrong. */
  outcome: { readonly status: Status; readonly fault: Fault | undefined };
  /** It runs no further. A test lowers this, to have all peers stop at one tick. */
  lastTick: number = NET.ticks - NET.inputDelay;
  private readonly catchUp = new CatchUp();

  constructor(private readonly parts: PeerParts) {
    const { machine, connection } = parts;
    const { cart, start } = machine.options;
    this.outcome = { status: machine.status, fault: machine.fault };
    this.rollback = new Rollback(machine, connection.ledger, (result) => this.confirm(result));
    const header = { cart: { hash: cart.hash, title: cart.manifest.title }, start };
    this.recording.apply({ kind: "replace", replay: { ...header, frames: [], checks: [] } });
  }

  /** Ticks a second. */
  get rate(): number {
    const { sentThrough, easedRate } = this.parts.connection;
    return sentThrough === undefined ? this.pace.rate : Math.min(this.pace.rate, easedRate);
  }

  get isCatchingUp(): boolean {
    return this.parts.connection.ledger.settled - this.rollback.tick >= CAUGHT_UP;
  }

  /** Whether it has run as far ahead as it may, and waits for someone's input. */
  get isWaiting(): boolean {
    return this.rollback.tick >= this.parts.connection.ledger.settled + NET.predictedTicks;
  }

  hear(entry: LogEntry): void {
    this.rollback.hear(entry);
  }

  /**
   * Corrects the past, and runs the ticks that are `due` at `rate`. It runs more if it is far behind, and fewer if
   * it must wait or has no time.
   */
  advance(due: number, hasTime: () => boolean = () => true): void {
    const { rollback, pace } = this;
    const { progress, roster, ledger, sentThrough, pingMs } = this.parts.connection;
    if (!progress || this.outcome.status !== "running") return;
    rollback.correct();
    const seat = sentThrough === undefined ? null : roster.yours;
    const goal =
      seat === null ? pace.followSettled(ledger.settled, rollback.tick) : pace.followPlayers(progress, seat, pingMs);
    const limit = Math.min(ledger.settled + (seat === null ? 0 : NET.predictedTicks), this.lastTick);
    const [first, last] = [rollback.tick, Math.min(Math.max(rollback.tick + due, goal), limit)];
    while (rollback.tick < last && this.outcome.status === "running" && (rollback.tick === first || hasTime())) {
      if (seat !== null) this.giveInput(seat, rollback.tick + 1 + pace.delay);
      rollback.step();
    }
    if (seat === null) this.askForSeat();
    else if (rollback.tick === this.lastTick && (this.parts.connection.sentThrough ?? 0) < this.lastTick)
      this.parts.connection.sendInput(seat, this.lastTick, [], 0);
  }

  private giveInput(seat: number, tick: number): void {
    const { connection, input } = this.parts;
    const { sentThrough = tick } = connection;
    if (tick <= sentThrough) return;
    const events = input.take();
    if (events.length === 0 && tick < sentThrough + NET.idleTicks) return;
    connection.sendInput(seat, tick, events, this.pace.delay);
    // This input is for a tick that has yet to run, so there is nothing to correct.
    connection.ledger.takeFirstChange();
  }

  /** The tick is far enough ahead that nobody has to wait for the first input. */
  private askForSeat(): void {
    const { connection, input } = this.parts;
    const { roster, progress, pingMs } = connection;
    input.restart();
    if (roster.yours === null || !progress) return;
    if (this.isCatchingUp) {
      const rate = this.catchUp.note(connection.now, this.rollback.tick, progress.settled) ?? TICKS_PER_SECOND;
      if (rate < TICKS_PER_SECOND) connection.send({ type: "ease", rate: Math.max(Math.round(rate), NET.easedRate) });
      return;
    }
    this.catchUp.reset();
    const others = progress.clocks.flatMap((clock) =>
      clock ? clock[0] + (1.5 * pingMs) / TICK_MS + NET.inputDelay : [],
    );
    connection.askToSit(Math.min(Math.ceil(Math.max(this.rollback.tick, ...others)) + 1, NET.ticks));
  }

  private confirm(result: TickResult): void {
    const { connection, onConfirmed } = this.parts;
    const { tick, frames, check, status, fault } = result;
    this.outcome = { status, fault };
    for (const input of frames) this.recording.apply({ kind: "frame", input });
    if (check) {
      if (check.frame > this.recording.lastCheckedFrame) this.recording.apply({ kind: "check", check });
      const hashes = connection.checks.addOwn(tick, check);
      const isPlaying = connection.sentThrough !== undefined && tick <= connection.ledger.settled;
      if (isPlaying) connection.send({ type: "check", ...hashes });
    }
    onConfirmed?.(result);
  }
}
