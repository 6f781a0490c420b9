// What passes between a peer and a relay. A peer sends one JSON object at a time, and a relay a list of them. The cart
// travels as binary messages. Neither end trusts the other.
import { PAD_COUNT } from "../../../sdk/protocol/input.ts";
import { ConsoleError } from "../../base/errors.ts";
import { between, isRecord, wholeBetween } from "../../formats/replay/replay-input.ts";
import { NET, PROTOCOL_VERSION, TICKS_PER_SECOND } from "./limits.ts";
import { isSeatEvent, type SeatEvent } from "./seat-events.ts";

/** A message that breaks the protocol. Its connection is closed. */
export class ProtocolError extends ConsoleError {}

export const REFUSALS = {
  version: "This relay and this player are of different versions. Use the player that the relay serves.",
  noRoom: "This match is over, or the link is wrong. Ask for a new one.",
  full: "This match has no room for anyone else.",
  busy: "The relay is full. Try again later.",
  tooLarge: "This cart is larger than the relay allows.",
  tooLong: "This match has gone on for too long to join.",
  replaced: "You have joined this match again from another page.",
  malformed: "The relay did not understand this player.",
  flooding: "The relay got too many messages from this player.",
  idle: "The relay heard nothing from this player for too long.",
  slow: "The connection is too slow.",
} as const;

export type Refusal = keyof typeof REFUSALS;

/** Hashes of what a cart drew and exported at the end of a tick. */
export interface Check {
  readonly tick: number;
  readonly drawing: number;
  readonly exports: number;
}

export type PeerMessage =
  /** `bytes` of setup follow. */
  | { readonly type: "host"; readonly version: number; readonly name: string; readonly bytes: number }
  /** One who comes back gives their `token`, and how many `bytes` of the setup and how many `entries` they have. */
  | {
      readonly type: "join";
      readonly version: number;
      readonly room: string;
      readonly name: string;
      readonly plays: boolean;
      readonly token?: string;
      readonly bytes: number;
      readonly entries: number;
    }
  /** Asks to give input from about this tick on. */
  | { readonly type: "sit"; readonly tick: number }
  /** From one who has a seat and cannot catch up: asks the players for fewer ticks a second, for a moment. */
  | { readonly type: "ease"; readonly rate: number }
  /** Also says that the ticks since the sender's last input had none. */
  | {
      readonly type: "input";
      readonly tick: number;
      readonly events: readonly SeatEvent[];
      readonly delay: number;
      readonly ping: number;
    }
  | ({ readonly type: "check" } & Check)
  | { readonly type: "ping"; readonly at: number }
  | { readonly type: "leave" };

/** One step of a match's history. "stand" lets go of all that a seat holds, and "leave" also unplugs its pad. */
export type Entry =
  | { readonly type: "input"; readonly seat: number; readonly tick: number; readonly events: readonly SeatEvent[] }
  | { readonly type: "sit" | "stand" | "leave"; readonly seat: number; readonly tick: number };

export interface Occupant {
  /** From a stranger: show it as text. */
  readonly name: string;
  /** "waiting" is connected, but catching up or stalled. */
  readonly state: "playing" | "waiting" | "dropped";
}

export interface Roster {
  readonly seats: readonly (Occupant | null)[];
  readonly watchers: number;
  /** The receiver's own seat. */
  readonly yours: number | null;
}

export interface Progress {
  /** No more entries will come for this tick or an earlier one. */
  readonly settled: number;
  /** For each seat that gives input: the tick that its game has about reached, and its ping in milliseconds. */
  readonly clocks: readonly (readonly [tick: number, ping: number] | null)[];
}

export type RelayMessage =
  | Entry
  | { readonly type: "welcome"; readonly room: string; readonly token: string; readonly bytes: number }
  /** The first of these says that the history so far has all been sent. */
  | ({ readonly type: "progress" } & Progress)
  | ({ readonly type: "roster" } & Roster)
  /** The receiver's input counts from this tick on. */
  | { readonly type: "seated"; readonly tick: number }
  /** It no longer does, and what has not come back as an entry was not taken. */
  | { readonly type: "unseated" }
  | { readonly type: "ease"; readonly rate: number }
  | ({ readonly type: "check"; readonly seat: number } & Check)
  | { readonly type: "pong"; readonly at: number }
  | { readonly type: "refused"; readonly reason: Refusal };

type Accepts = (value: unknown) => boolean;
type FieldsOf<Message, Type> = Message extends { readonly type: infer Own }
  ? Type extends Own
    ? Exclude<keyof Message, "type">
    : never
  : never;
type Shapes<Message extends { readonly type: string }> = {
  readonly [Type in Message["type"]]: Readonly<Record<FieldsOf<Message, Type>, Accepts>>;
};

/** A room's name or a member's token: 128 random bits. */
export const SECRET = /^[0-9a-f]{32}$/;

const whole = (least: number, most: number): Accepts => wholeBetween(least, most).accepts;
const isSecret = (value: unknown): value is string => typeof value === "string" && SECRET.test(value);
const isName = (value: unknown): boolean => typeof value === "string" && value === cleanName(value);
const [TICK, SEAT, HASH] = [whole(1, NET.ticks), whole(0, PAD_COUNT - 1), whole(0, 0xffffffff)];
const [PING, TIME] = [whole(0, NET.pingMs), whole(0, Number.MAX_SAFE_INTEGER)];
const CLOCK = between(-NET.ticks, 2 * NET.ticks).accepts;
const CHECK = { tick: TICK, drawing: HASH, exports: HASH };
const EASE = { rate: whole(NET.easedRate, TICKS_PER_SECOND) };
const SEAT_CHANGE = { seat: SEAT, tick: TICK };

function areEvents(value: unknown): boolean {
  return Array.isArray(value) && value.length <= NET.eventsPerTick && value.every(isSeatEvent);
}

function forEachSeat(accepts: Accepts): Accepts {
  return (value) =>
    Array.isArray(value) && value.length === PAD_COUNT && value.every((each) => each === null || accepts(each));
}

function isOccupant(value: unknown): boolean {
  return isRecord(value) && isName(value.name) && ["playing", "waiting", "dropped"].some((it) => it === value.state);
}

const FROM_PEER: Shapes<PeerMessage> = {
  host: { version: whole(1, 1e6), name: isName, bytes: whole(1, Number.MAX_SAFE_INTEGER) },
  join: {
    version: whole(1, 1e6),
    room: isSecret,
    name: isName,
    plays: (value) => typeof value === "boolean",
    token: (value) => value === undefined || isSecret(value),
    bytes: whole(0, NET.setupBytes),
    entries: whole(0, NET.historyLength),
  },
  sit: { tick: TICK },
  ease: EASE,
  input: { tick: TICK, events: areEvents, delay: whole(0, NET.inputDelay), ping: PING },
  check: CHECK,
  ping: { at: TIME },
  leave: {},
};

const FROM_RELAY: Shapes<RelayMessage> = {
  input: { ...SEAT_CHANGE, events: areEvents },
  sit: SEAT_CHANGE,
  stand: SEAT_CHANGE,
  leave: SEAT_CHANGE,
  welcome: { room: isSecret, token: isSecret, bytes: whole(1, NET.setupBytes) },
  progress: {
    settled: whole(0, NET.ticks),
    clocks: forEachSeat((value) => Array.isArray(value) && CLOCK(value[0]) && PING(value[1])),
  },
  roster: {
    seats: forEachSeat(isOccupant),
    watchers: whole(0, 1e6),
    yours: (value) => value === null || SEAT(value),
  },
  seated: { tick: TICK },
  unseated: {},
  ease: EASE,
  check: { ...CHECK, seat: SEAT },
  pong: { at: TIME },
  refused: { reason: (value) => typeof value === "string" && Object.hasOwn(REFUSALS, value) },
};

/** One line of at most `NET.nameLength` characters, with nothing that could hide or reorder the text round it. */
export function cleanName(name: string): string {
  const visible = name.replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029]/gu, "");
  return [...visible.trim()].slice(0, NET.nameLength).join("").trim();
}

function parse(text: string, maxLength: number): unknown {
  if (text.length > maxLength) throw new ProtocolError("a message is too long");
  try {
    return JSON.parse(text);
  } catch {
    throw new ProtocolError("a message is not JSON");
  }
}

function hasShape<Message extends { readonly type: string }>(
  value: unknown,
  shapes: Shapes<Message>,
): value is Message {
  if (!isRecord(value) || typeof value.type !== "string" || !Object.hasOwn(shapes, value.type)) return false;
  const fields: Readonly<Record<string, Accepts>> = Reflect.get(shapes, value.type);
  for (const field in fields) if (!fields[field](value[field])) return false;
  return true;
}

/** Gives "version" for the greeting of another version, whatever else is in it. Throws a ProtocolError. */
export function readPeerMessage(text: string): PeerMessage | "version" {
  const message = parse(text, NET.messageLength);
  if (isRecord(message) && typeof message.version === "number" && message.version !== PROTOCOL_VERSION)
    return "version";
  if (hasShape<PeerMessage>(message, FROM_PEER)) return message;
  throw new ProtocolError("a message is of no known form");
}

/** Throws a ProtocolError. */
export function readRelayMessages(text: string): RelayMessage[] {
  const messages = parse(text, 2 * NET.chunkBytes);
  if (Array.isArray(messages) && messages.every((each) => hasShape<RelayMessage>(each, FROM_RELAY))) return messages;
  throw new ProtocolError("a message is of no known form");
}
