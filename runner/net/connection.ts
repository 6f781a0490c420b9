import { joinBytes } from "../base/bytes.ts";
import { Checks } from "./checks.ts";
import { Ledger } from "./ledger.ts";
import { NET, PROTOCOL_VERSION } from "./protocol/limits.ts";
import {
  cleanName,
  type PeerMessage,
  type Progress,
  ProtocolError,
  REFUSALS,
  type RelayMessage,
  type Roster,
  readRelayMessages,
} from "./protocol/messages.ts";
import type { SeatEvent } from "./protocol/seat-events.ts";

/** A WebSocket, or anything else that delivers whole messages in order. */
export interface Socket {
  send(data: string | Uint8Array): void;
  close(): void;
}

export interface SocketListener {
  onOpen(): void;
  onMessage(data: string | Uint8Array): void;
  onClose(): void;
}

export interface Network {
  /** Must not call the listener before it returns. */
  open(listener: SocketListener): Socket;
  /** Milliseconds. */
  now(): number;
}

/** To open a room with a setup, or to go into one. A `token` from an earlier visit gets that visit's seat back. */
export type Purpose =
  | { readonly name: string; readonly setup: Uint8Array }
  | { readonly name: string; readonly room: string; readonly plays: boolean; readonly token?: string };

const PING_INTERVAL_MS = 500;
const PINGS_KEPT = 8;
/** A connection can die without closing. Pings are counted, as time also passes while this peer is busy or asleep. */
const [SILENT_TURNS, UPLOAD_TURNS] = [16, 600];
const EASE_MS = 1500;
const RETRY_MS = 1000;
/** As long as a relay keeps an empty room. */
const GIVE_UP_MS = 120_000;
const NO_ROSTER: Roster = { seats: [null, null, null, null], watchers: 0, yours: null };
const UNREACHABLE = "The relay cannot be reached. Check its address, and that it is running.";
const LOST = "The connection to the relay was lost, and did not come back.";

/** A peer's end of a room: it gets the cart and everyone's input, and connects again if it is cut off. */
export class Connection {
  readonly ledger = new Ledger();
  readonly checks = new Checks();
  /** Set once the relay has let this peer in. */
  ticket: { readonly room: string; readonly token: string } | undefined;
  /** The cart and its start conditions, for `decodeSetup`, once they are all here. */
  setup: Uint8Array | undefined;
  roster = NO_ROSTER;
  /** Set while the connection is up and has brought all the input so far. */
  progress: Progress | undefined;
  /** The last tick for which this peer has given input, while its input counts. */
  sentThrough: number | undefined;
  /** Why it has ended for good. */
  failure: string | undefined;
  private socket: Socket | undefined;
  private isOpen = false;
  private isClosed = false;
  private hasAskedToSit = false;
  private chunks: Uint8Array[] = [];
  private received = { bytes: 0, of: 0, entries: 0 };
  private pings: number[] = [];
  private pingedAt = 0;
  private silentTurns = 0;
  private lostAt: number | undefined;
  private retryAt = 0;
  private ease = { rate: 0, until: 0 };

  constructor(
    private readonly network: Network,
    private readonly purpose: Purpose,
  ) {
    if ("setup" in purpose) {
      this.setup = purpose.setup;
      this.received.bytes = purpose.setup.length;
    }
    this.connect();
  }

  /** The best recent round trip. The others include time in which this peer was busy. */
  get pingMs(): number {
    return this.pings.length > 0 ? Math.min(...this.pings, NET.pingMs) : 0;
  }

  /** How much of the setup is here, from 0 to 1. */
  get share(): number {
    return this.received.of && this.received.bytes / this.received.of;
  }

  /** The ticks a second that a player who is catching up has asked for, or Infinity. */
  get easedRate(): number {
    return this.now < this.ease.until ? this.ease.rate : Number.POSITIVE_INFINITY;
  }

  get now(): number {
    return this.network.now();
  }

  get isReconnecting(): boolean {
    return this.lostAt !== undefined;
  }

  /** Call this several times a second. */
  keepUp(): void {
    const { now } = this;
    if (this.isClosed) return;
    if (!this.socket) {
      if (now > (this.lostAt ?? now) + GIVE_UP_MS) this.fail(LOST);
      else if (now >= this.retryAt) this.connect();
    } else if (now >= this.pingedAt + PING_INTERVAL_MS) {
      // A host hears nothing until the whole cart has gone up.
      const isUploading = this.isOpen && !this.ticket && this.setup !== undefined;
      if (++this.silentTurns > (isUploading ? UPLOAD_TURNS : SILENT_TURNS)) this.lose();
      this.ping();
    }
  }

  send(message: PeerMessage): void {
    if (this.isOpen) this.socket?.send(JSON.stringify(message));
  }

  /** Asks once, until the answer comes. */
  askToSit(tick: number): void {
    if (!this.hasAskedToSit) this.send({ type: "sit", tick });
    this.hasAskedToSit = true;
  }

  sendInput(seat: number, tick: number, events: readonly SeatEvent[], delay: number): void {
    if (events.length > 0) this.ledger.addOwn({ type: "input", seat, tick, events });
    this.sentThrough = tick;
    this.send({ type: "input", tick, events, delay, ping: this.pingMs });
  }

  /** Gives the seat up at once. */
  leave(): void {
    this.send({ type: "leave" });
    this.isClosed = true;
    this.hangUp();
  }

  private connect(): void {
    const socket: Socket = this.network.open({
      onOpen: () => socket === this.socket && this.greet(),
      onMessage: (data) => socket === this.socket && this.receive(data),
      onClose: () => socket === this.socket && this.lose(),
    });
    this.socket = socket;
    this.silentTurns = 0;
  }

  private greet(): void {
    const { purpose, ticket } = this;
    const greeting = { version: PROTOCOL_VERSION, name: cleanName(purpose.name) };
    const { bytes, entries } = this.received;
    this.isOpen = true;
    if ("room" in purpose) {
      const { room, plays, token } = purpose;
      this.send({ type: "join", ...greeting, room, plays, token, ...ticket, bytes, entries });
    } else if (ticket) this.send({ type: "join", ...greeting, plays: true, ...ticket, bytes, entries });
    else {
      this.send({ type: "host", ...greeting, bytes });
      for (let at = 0; at < bytes; at += NET.chunkBytes)
        this.socket?.send(purpose.setup.subarray(at, at + NET.chunkBytes));
    }
  }

  private ping(): void {
    this.pingedAt = this.now;
    if (this.ticket) this.send({ type: "ping", at: Math.round(this.pingedAt) });
  }

  private receive(data: string | Uint8Array): void {
    this.silentTurns = 0;
    try {
      if (typeof data !== "string") this.takeChunk(data);
      else for (const message of readRelayMessages(data)) if (this.socket) this.handle(message);
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      this.fail(`The relay is not working as it should: ${error.message}.`);
    }
  }

  private takeChunk(chunk: Uint8Array): void {
    const { received } = this;
    received.bytes += chunk.length;
    const isWhole = received.bytes === received.of;
    if (this.setup || received.bytes > received.of || (!isWhole && chunk.length !== NET.chunkBytes))
      throw new ProtocolError("it sent the cart in the wrong pieces");
    this.chunks.push(chunk);
    if (isWhole) this.setup = joinBytes(this.chunks.splice(0));
  }

  private handle(message: RelayMessage): void {
    switch (message.type) {
      case "welcome":
        this.ticket = { room: message.room, token: message.token };
        this.received.of = message.bytes;
        this.ping();
        break;
      case "progress":
        this.ledger.settle(message.settled);
        this.progress = message;
        this.lostAt = undefined;
        break;
      case "roster":
        this.roster = message;
        break;
      case "seated":
        if (!this.hasAskedToSit || message.tick <= this.ledger.settled)
          throw new ProtocolError("it gave a seat wrongly");
        this.sentThrough = message.tick - 1;
        break;
      case "unseated":
        this.stand();
        break;
      case "ease":
        this.ease = { rate: message.rate, until: this.now + EASE_MS };
        break;
      case "check":
        this.checks.addTheirs(message);
        break;
      case "pong":
        this.pings = [...this.pings, Math.max(Math.round(this.now - message.at), 0)].slice(-PINGS_KEPT);
        break;
      case "refused":
        if (this.ticket && (message.reason === "idle" || message.reason === "slow")) this.lose();
        else this.fail(REFUSALS[message.reason]);
        break;
      default:
        if (++this.received.entries > NET.ticks) throw new ProtocolError("it sent more input than a match can have");
        if (message.type === "sit") this.ease.until = 0;
        this.ledger.add(message);
    }
  }

  private stand(): void {
    this.sentThrough = undefined;
    this.hasAskedToSit = false;
    this.ledger.dropUnconfirmed();
  }

  private lose(): void {
    if (!this.ticket) {
      this.fail(UNREACHABLE);
      return;
    }
    const { now } = this;
    this.hangUp();
    this.retryAt = this.lostAt === undefined ? now : now + RETRY_MS;
    this.lostAt ??= now;
  }

  private fail(reason: string): void {
    this.failure = reason;
    this.isClosed = true;
    this.hangUp();
  }

  private hangUp(): void {
    const { socket } = this;
    this.socket = this.progress = undefined;
    this.isOpen = false;
    this.stand();
    socket?.close();
  }
}
