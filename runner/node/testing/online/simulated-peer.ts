import type { Voice } from "../../../audio/voice.ts";
import type { LogEntry } from "../../../console/devices/system/log.ts";
import type { Machine } from "../../../console/machine.ts";
import type { MachineOptions } from "../../../console/options.ts";
import type { Connection } from "../../../net/connection.ts";
import { LocalInput } from "../../../net/local-input.ts";
import { Peer } from "../../../net/peer.ts";
import { TICKS_PER_SECOND } from "../../../net/protocol/limits.ts";
import { decodeSetup } from "../../../net/protocol/setup.ts";
import { SteadySound } from "../../../net/steady-sound.ts";
import { createHeadlessMachine } from "../../headless.ts";
import type { Line } from "./simulated-network.ts";

/** In one refresh, while catching up. Together with those that are run again, they get the time limit of so many frames. */
const [MOST_TICKS, GUARDED_FRAMES] = [30, 10];

/** A peer as the player runs one, with lists in place of a speaker and a log. */
export class SimulatedPeer {
  readonly input = new LocalInput();
  readonly peer: Peer;
  hasLeft = false;
  private owed = 0;

  /** The connection must have its setup. Throws the fault of a cart that fails while starting. */
  static async start(
    line: Line,
    connection: Connection,
    setup: Uint8Array,
    timeLimits: MachineOptions["timeLimits"],
  ): Promise<SimulatedPeer> {
    const { cart, program, start } = decodeSetup(setup);
    const [log, heard]: [LogEntry[], string[]] = [[], []];
    let sounding: readonly Voice[] = [];
    const audio = new SteadySound({
      update({ voices }): void {
        for (const { channel, sound } of voices)
          if (!sounding.some((it) => it.channel === channel)) heard.push(sound.name);
        sounding = voices;
      },
      dispose(): void {},
    });
    let started: SimulatedPeer | undefined;
    const onLog = (entry: LogEntry): void => (started ? started.peer.hear(entry) : void log.push(entry));
    const machine = await createHeadlessMachine(cart, { program, start, timeLimits, audio, onLog });
    machine.start();
    started = new SimulatedPeer(line, connection, machine, audio, log, heard);
    return started;
  }

  private constructor(
    readonly line: Line,
    readonly connection: Connection,
    readonly machine: Machine,
    private readonly sound: SteadySound,
    readonly log: LogEntry[],
    readonly heard: readonly string[],
  ) {
    this.peer = new Peer({ machine, connection, input: this.input, onConfirmed: (result) => log.push(...result.log) });
  }

  /** Whether it is in the match now, and can run. */
  get isPresent(): boolean {
    return !this.hasLeft && !this.line.isCut && !this.connection.failure;
  }

  /** One sixtieth of a second. */
  refresh(): void {
    const { peer } = this;
    if (this.hasLeft || this.line.isFrozen) return;
    this.connection.keepUp();
    this.owed += peer.rate / TICKS_PER_SECOND;
    const due = Math.round(this.owed);
    this.owed -= due;
    const { isCatchingUp } = peer;
    const last = peer.rollback.tick + MOST_TICKS;
    this.machine.stepBatch(() => {
      peer.advance(due, () => peer.rollback.tick < last);
      return false;
    }, GUARDED_FRAMES);
    if (isCatchingUp) this.sound.skip();
    else this.sound.flush();
  }
}
