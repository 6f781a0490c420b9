import { ConsoleError } from "../../../base/errors.ts";
import { CartFault } from "../../../console/fault.ts";
import type { MachineOptions } from "../../../console/options.ts";
import { Connection, type Purpose } from "../../../net/connection.ts";
import { NET, TICK_MS, TICKS_PER_SECOND } from "../../../net/protocol/limits.ts";
import { type Caller, forRunner } from "../report.ts";
import type { Untyped } from "../test-cart.ts";
import type { Latency, SimulatedNetwork } from "./simulated-network.ts";
import { SimulatedPeer } from "./simulated-peer.ts";
import { TestPeer } from "./test-peer.ts";

/** The delay and the jitter are the match's unless they are given. */
export interface JoinOptions extends Partial<Latency> {
  /** Takes no seat, even if one is free. */
  readonly watch?: boolean;
}

export interface MatchParts extends Pick<MachineOptions, "timeLimits"> {
  readonly network: SimulatedNetwork;
  readonly latency: Latency;
  readonly setup: Uint8Array;
  /** Where the cart's sources are, or "". */
  readonly folder: string;
}

const PATIENCE_SECONDS = 60;

/** Several peers that play one cart through a relay. Time passes only when you step it. */
export class TestMatch<Exports = Untyped> {
  readonly #parts: MatchParts;
  readonly #running: SimulatedPeer[] = [];
  readonly #peers: TestPeer<Exports>[] = [];
  #room: string | undefined;

  /** Use `loadMatch`. */
  constructor(parts: MatchParts) {
    this.#parts = parts;
  }

  /** In the order in which they came, the host first. Those who have left stay in the list. */
  get peers(): TestPeer<Exports>[] {
    return [...this.#peers];
  }

  /** Lets some sixtieths of a second pass. Throws if the peers' checks differ, or the cart fails in a confirmed frame. */
  step(frames = 1): void {
    if (!Number.isInteger(frames) || frames < 0)
      throw new ConsoleError(`step: frames must be a whole number of 0 or more, not ${frames}`);
    for (let done = 0; done < frames; done++) this.#stepOnce(this.step);
  }

  /** Steps until all who are connected stand at one frame, with nothing predicted. Compare them after this. */
  settle(): void {
    const present = this.#running.filter(({ isPresent }) => isPresent);
    // Input that has been given but not yet run counts too.
    const last = Math.max(...present.map(({ peer }) => peer.rollback.tick)) + NET.inputDelay + 1;
    const isThere = ({ peer, connection }: SimulatedPeer): boolean =>
      peer.outcome.status !== "running" ||
      peer.rollback.confirmed >= (hasPlayers ? last : Math.min(last, connection.ledger.settled));
    const hasPlayers = present.some(({ connection }) => connection.roster.yours !== null);
    for (const { peer } of present) peer.lastTick = last;
    try {
      this.#stepUntil(this.settle, "settle: the peers did not meet", () => present.every(isThere));
    } finally {
      for (const { peer } of present) peer.lastTick = NET.ticks - NET.inputDelay;
    }
  }

  /** Adds a peer, and steps until it has caught up and, if a seat is free, sat down. The others play on meanwhile. */
  async join({ watch = false, ...latency }: JoinOptions = {}): Promise<TestPeer<Exports>> {
    const { network, timeLimits, folder } = this.#parts;
    const { delay = this.#parts.latency.delay, jitter = this.#parts.latency.jitter } = latency;
    if (!(delay >= 0 && jitter >= 0)) throw new ConsoleError("delay and jitter must be milliseconds, of 0 or more");
    const name = `Peer ${this.#peers.length}`;
    const purpose: Purpose = this.#room
      ? { name, room: this.#room, plays: !watch }
      : { name, setup: this.#parts.setup };
    const line = network.addLine({ delay, jitter });
    const connection = new Connection(line, purpose);
    this.#stepUntil(this.join, "join: the relay did not answer", () => {
      connection.keepUp();
      return (connection.progress ?? connection.failure) !== undefined;
    });
    if (!connection.setup || connection.failure) throw new ConsoleError(`join: ${connection.failure}`);
    this.#room = connection.ticket?.room;
    const parts = await SimulatedPeer.start(line, connection, connection.setup, timeLimits).catch((error: unknown) => {
      throw forRunner(error, folder, this.join);
    });
    const peer = new TestPeer<Exports>(parts);
    this.#running.push(parts);
    this.#peers.push(peer);
    const isIn = (): boolean =>
      peer.seat === undefined
        ? !parts.peer.isCatchingUp
        : parts.peer.rollback.tick > 0 && connection.progress?.clocks[peer.seat] != null;
    this.#stepUntil(this.join, "join: the peer did not catch up", () => isIn() || peer.status !== "running");
    return peer;
  }

  /** Lets go of every peer's memory. */
  dispose(): void {
    for (const { machine } of this.#running.splice(0)) machine.dispose();
  }

  #stepUntil(caller: Caller, complaint: string, isDone: () => boolean): void {
    for (let done = 0; !isDone(); done++) {
      if (done === PATIENCE_SECONDS * TICKS_PER_SECOND) throw new ConsoleError(`${complaint} in ${PATIENCE_SECONDS} s`);
      this.#stepOnce(caller);
    }
  }

  #stepOnce(caller: Caller): void {
    this.#parts.network.pass(TICK_MS);
    for (const [index, running] of this.#running.entries()) {
      running.refresh();
      const { fault } = running.peer.outcome;
      const { failure, checks } = running.connection;
      if (fault) throw forRunner(new CartFault(fault), this.#parts.folder, caller);
      if (failure) throw new ConsoleError(`Peer ${index} is out of the match: ${failure}`);
      if (!checks.difference) continue;
      const { seat, frame, what } = checks.difference;
      throw new ConsoleError(
        `Peer ${index} is out of step with seat ${seat} at frame ${frame}: they differ in ${what}`,
      );
    }
  }
}
