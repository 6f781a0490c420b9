import { KIB, MIB } from "../../base/limits.ts";

/** What a relay allows. docs/online.md explains each. */
export const RELAY_LIMITS = {
  rooms: 500,
  /** In one room, players included. */
  members: 16,
  /** These two do not hold for a client with no address of its own, such as one behind a proxy. */
  roomsPerAddress: 8,
  clientsPerAddress: 64,
  cartBytes: 64 * MIB,
  /** The carts and the input of all rooms together. */
  storedBytes: 1024 * MIB,
  /** From one client, which may save up BURST_SECONDS of each. */
  messagesPerSecond: 150,
  bytesPerSecond: 48 * KIB,
  /** Waiting to go to one client. */
  bufferedBytes: 1 * MIB,
  greetingMs: 10_000,
  idleMs: 20_000,
  /** For the cart to go up, or for it and the input so far to come down. */
  transferMs: 300_000,
  /** How long a seat may keep the others waiting. */
  stallMs: 500,
  keepSeatMs: 60_000,
  keepRoomMs: 120_000,
};

export type RelayLimits = Readonly<typeof RELAY_LIMITS>;

export const BURST_SECONDS = 4;
