import { KIB, MIB } from "../../base/limits.ts";

/** Peers and relays of different versions refuse each other. Raise it when messages, or what they do to a cart, change. */
export const PROTOCOL_VERSION = 1;

/** A match counts time in ticks, whatever its cart's frame rate. At the usual rate, a tick is a frame. */
export const TICKS_PER_SECOND = 60;
export const TICK_MS = 1000 / TICKS_PER_SECOND;

/** What both ends of a connection hold to. docs/online.md explains each. */
export const NET = {
  /** How far a peer runs past the last tick whose input it has from everyone. */
  predictedTicks: 30,
  inputDelay: 3,
  /** While nothing is pressed or let go, a peer tells the relay so once in this many ticks. */
  idleTicks: 4,
  /** The fewest ticks a second to which a player who is catching up may slow the others. */
  easedRate: 10,
  /** About 23 hours. */
  ticks: 5_000_000,
  checkInterval: 60,
  eventsPerTick: 16,
  nameLength: 24,
  pingMs: 5000,
  /** Of a peer's text message. */
  messageLength: 2 * KIB,
  /** Of a piece of the cart, and roughly of a piece of the input so far. */
  chunkBytes: 64 * KIB,
  setupBytes: 320 * MIB,
  historyLength: 32 * MIB,
} as const;
