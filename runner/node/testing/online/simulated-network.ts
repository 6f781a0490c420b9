import type { Network, Socket, SocketListener } from "../../../net/connection.ts";
import type { RelayLimits } from "../../../net/relay/limits.ts";
import { Relay, SWEEP_MS, type WireListener } from "../../../net/relay/relay.ts";

/** In milliseconds, each way between a peer and the relay. */
export interface Latency {
  readonly delay: number;
  /** The most that is added to the delay, at random. */
  readonly jitter: number;
}

/** One direction of a socket. As with TCP, a late message holds up those behind it. */
class Pipe {
  private readonly queue: { readonly at: number; deliver(): void }[] = [];

  constructor(private readonly arrival: () => number) {}

  push(deliver: () => void): void {
    this.queue.push({ at: this.arrival(), deliver });
  }

  deliverUpTo(now: number): void {
    while (this.queue.length > 0 && this.queue[0].at <= now) this.queue.shift()?.deliver();
  }
}

/** One peer's way to the relay. */
export class Line implements Network {
  /** A frozen page reads nothing until then. */
  frozenUntil = 0;
  isCut = false;
  private closeSocket: (() => void) | undefined;
  private readonly up: Pipe;
  private readonly down: Pipe;

  constructor(
    private readonly relay: Relay,
    readonly now: () => number,
    lateness: () => number,
  ) {
    this.up = new Pipe(() => now() + lateness());
    this.down = new Pipe(() => now() + lateness());
  }

  get isFrozen(): boolean {
    return this.now() < this.frozenUntil;
  }

  /** Cutting it closes its socket and loses what is on the way. New ones fail until it is mended. */
  setCut(isCut: boolean): void {
    this.isCut = isCut;
    if (isCut) this.closeSocket?.();
  }

  open(listener: SocketListener): Socket {
    const { up, down } = this;
    let server: WireListener | undefined;
    let isBroken = this.isCut;
    const close = (): void => {
      up.push(() => server?.onClose());
      down.push(listener.onClose);
    };
    this.closeSocket = (): void => {
      isBroken = true;
      close();
    };
    up.push(() => {
      if (isBroken) return close();
      down.push(listener.onOpen);
      const send = (data: string | Uint8Array): void => down.push(() => isBroken || listener.onMessage(data));
      server = this.relay.accept({ address: undefined, bufferedBytes: 0, send, close });
    });
    return { send: (data) => up.push(() => isBroken || server?.onMessage(data)), close };
  }

  deliver(): void {
    this.up.deliverUpTo(this.now());
    if (!this.isFrozen) this.down.deliverUpTo(this.now());
  }
}

const GRAIN_MS = 1000 / 240;

/** The real relay, on a clock that moves only when it is told to. */
export class SimulatedNetwork {
  now = 0;
  readonly relay: Relay;
  private readonly lines: Line[] = [];
  private sweptAt = 0;

  constructor(
    private seed: number,
    limits?: Partial<RelayLimits>,
  ) {
    this.relay = new Relay(() => this.now, limits);
  }

  addLine({ delay, jitter }: Latency): Line {
    const line = new Line(
      this.relay,
      () => this.now,
      () => delay + jitter * this.random(),
    );
    this.lines.push(line);
    return line;
  }

  pass(ms: number): void {
    for (let grains = Math.round(ms / GRAIN_MS); grains > 0; grains--) {
      this.now += GRAIN_MS;
      for (const line of this.lines) line.deliver();
      if (this.now < this.sweptAt + SWEEP_MS) continue;
      this.sweptAt = this.now;
      this.relay.sweep();
    }
  }

  private random(): number {
    this.seed = (Math.imul(this.seed, 1_664_525) + 1_013_904_223) >>> 0;
    return this.seed / 2 ** 32;
  }
}
