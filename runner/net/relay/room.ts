import { bytesToHex } from "@noble/hashes/utils";
import { PAD_COUNT } from "../../../sdk/protocol/input.ts";
import { NET } from "../protocol/limits.ts";
import {
  type Check,
  type Entry,
  type Occupant,
  type PeerMessage,
  ProtocolError,
  type Refusal,
  type RelayMessage,
} from "../protocol/messages.ts";
import type { Archive, Bookmark } from "./archive.ts";
import type { Client } from "./client.ts";
import type { RelayLimits } from "./limits.ts";
import { Seats } from "./seats.ts";

/** What a client says as it comes in. */
export interface Arrival extends Bookmark {
  readonly name: string;
  readonly plays: boolean;
  readonly token?: string;
}

interface Member {
  readonly client: Client;
  readonly name: string;
  readonly token: string;
  readonly plays: boolean;
  /** Until it has the whole archive. From then on it is sent things as they happen. */
  bookmark: Bookmark | undefined;
  lastCheck: number;
}

/** Whose a seat is. It is kept for a while for one who has dropped. */
interface Claim {
  readonly member: Member;
  droppedAt?: number;
  isPlugged: boolean;
  stalls?: number;
}

/** A press goes out at once. That nothing has been pressed is no news, and waits up to this long for company. */
const PROGRESS_INTERVAL_MS = 60;
/** A computer that stalls again and again would do little but catch up, so it is waited for longer, up to this many times. */
const MOST_PATIENCE = 3;

function newSecret(): string {
  return bytesToHex(crypto.getRandomValues(new Uint8Array(16)));
}

/** One match: it puts everyone's input in order and passes it on. It runs no cart, and has no need of its host. */
export class Room {
  readonly name = newSecret();
  private readonly members = new Map<Client, Member>();
  private readonly claims: (Claim | undefined)[] = Array(PAD_COUNT).fill(undefined);
  private readonly seats: Seats;
  private told = { settled: 0, at: 0 };
  private emptySince: number;

  constructor(
    readonly archive: Archive,
    private readonly limits: RelayLimits,
    private readonly now: () => number,
  ) {
    this.seats = new Seats(now());
    this.emptySince = now();
  }

  get isAbandoned(): boolean {
    return this.members.size === 0 && this.now() > this.emptySince + this.limits.keepRoomMs;
  }

  /** Gives the reason if the client cannot come in. */
  admit(client: Client, { name, plays, token, bytes, entries }: Arrival): Refusal | undefined {
    if (!this.archive.hasHistory) return "tooLong";
    if (!this.archive.reaches({ bytes, entries })) return "malformed";
    for (const earlier of this.members.values()) {
      if (earlier.token !== token) continue;
      earlier.client.refusal = "replaced";
      this.remove(earlier.client, true);
    }
    const kept = this.claims.findIndex((claim) => claim !== undefined && claim.member.token === token);
    const dropped = this.claims.filter((claim) => claim?.droppedAt !== undefined).length;
    if (kept < 0 && this.members.size + dropped >= this.limits.members) return "full";
    const member = { client, name, plays, token: token ?? newSecret(), bookmark: { bytes, entries }, lastCheck: 0 };
    this.members.set(client, member);
    if (kept >= 0) this.claims[kept] = plays ? { member, isPlugged: false } : undefined;
    client.tell({ type: "welcome", room: this.name, token: member.token, bytes: this.archive.bytes });
    this.shareSeats();
    this.sendArchive(member);
    return undefined;
  }

  remove(client: Client, keepsSeat: boolean): void {
    const seat = this.seatOf(client);
    const claim = this.claims[seat];
    if (!this.members.delete(client)) return;
    this.emptySince = this.now();
    if (claim) {
      if (claim.isPlugged) this.stand(seat, "leave");
      this.claims[seat] = keepsSeat ? { ...claim, isPlugged: false, droppedAt: this.now() } : undefined;
    }
    this.shareSeats();
  }

  /** Throws a ProtocolError. */
  receive(client: Client, message: Extract<PeerMessage, { type: "sit" | "ease" | "input" | "check" }>): void {
    const seat = this.seatOf(client);
    const claim = this.claims[seat];
    if (!claim || claim.member.bookmark) throw new ProtocolError("it has no seat");
    if (message.type === "sit") this.sit(seat, claim, message.tick);
    else if (message.type === "ease") this.broadcast(JSON.stringify({ type: "ease", rate: message.rate }));
    else if (message.type === "check") this.passCheck(seat, claim.member, message);
    // Input may have been on its way when the seat was stood up.
    else if (this.seats.isActive(seat)) this.takeInput(seat, message);
  }

  /** Call this every few ticks. */
  sweep(): void {
    const { limits, claims } = this;
    const now = this.now();
    for (const member of this.members.values()) this.sendArchive(member);
    const stallMsOf = (seat: number): number =>
      limits.stallMs * Math.min(1 + (claims[seat]?.stalls ?? 0), MOST_PATIENCE);
    for (const seat of this.seats.stalled(now, stallMsOf)) this.standAside(seat);
    for (const [seat, claim] of claims.entries()) {
      if (now <= (claim?.droppedAt ?? now) + limits.keepSeatMs) continue;
      claims[seat] = undefined;
      this.shareSeats();
    }
    this.tellProgressIfDue();
  }

  private seatOf(client: Client): number {
    return this.claims.findIndex((claim) => claim?.member.client === client);
  }

  private sit(seat: number, claim: Claim, wanted: number): void {
    if (this.seats.isActive(seat)) throw new ProtocolError("it sat down twice");
    const tick = this.seats.sit(seat, wanted, this.now());
    claim.isPlugged = true;
    claim.member.client.tell({ type: "seated", tick });
    this.publish({ type: "sit", seat, tick });
    this.tellRosters();
  }

  private takeInput(seat: number, { tick, events, delay, ping }: Extract<PeerMessage, { type: "input" }>): void {
    if (tick < this.seats.nextTick(seat)) throw new ProtocolError("it gave input for one frame twice");
    if (!this.seats.advance(seat, tick, { at: this.now(), delay, ping })) this.standAside(seat);
    else if (events.length > 0) this.publish({ type: "input", seat, tick, events });
    else this.tellProgressIfDue();
  }

  private passCheck(seat: number, member: Member, { tick, drawing, exports }: Check): void {
    if (tick <= member.lastCheck || tick > this.seats.settled || tick % NET.checkInterval !== 0)
      throw new ProtocolError("it sent a check of the wrong frame");
    member.lastCheck = tick;
    this.broadcast(JSON.stringify({ type: "check", seat, tick, drawing, exports } satisfies RelayMessage));
  }

  /** The match goes on without this seat, whose peer catches up and sits down again. */
  private standAside(seat: number): void {
    const claim = this.claims[seat];
    if (claim) claim.stalls = (claim.stalls ?? 0) + 1;
    claim?.member.client.tell({ type: "unseated" });
    this.stand(seat, "stand");
    this.tellRosters();
  }

  private stand(seat: number, type: "stand" | "leave"): void {
    this.publish({ type, seat, tick: this.seats.stand(seat, this.now()) });
  }

  private publish(entry: Entry): void {
    const json = JSON.stringify(entry);
    this.archive.addEntry(json);
    this.broadcast(json);
  }

  private tellProgressIfDue(): void {
    if (this.seats.settled > this.told.settled && this.now() >= this.told.at + PROGRESS_INTERVAL_MS) this.broadcast();
  }

  /** Sends a message, if there is one, and then how far the match has got. */
  private broadcast(json?: string): void {
    const now = this.now();
    const progress = JSON.stringify({ type: "progress", ...this.seats.progress(now) } satisfies RelayMessage);
    const text = json ? `[${json},${progress}]` : `[${progress}]`;
    this.told = { settled: this.seats.settled, at: now };
    for (const { client, bookmark } of this.members.values()) if (!bookmark) client.send(text);
  }

  private sendArchive(member: Member): void {
    const { client, bookmark } = member;
    if (!bookmark) return;
    if (!this.archive.hasHistory) client.refusal ??= "tooLong";
    else if (this.now() > client.openedAt + this.limits.transferMs) client.refusal ??= "slow";
    else if (this.archive.sendOn(client, bookmark)) {
      member.bookmark = undefined;
      client.tell({ type: "progress", ...this.seats.progress(this.now()) });
    }
  }

  /** Free seats go to those who want to play, in the order in which they came. */
  private shareSeats(): void {
    for (const member of this.members.values()) {
      const free = this.claims.indexOf(undefined);
      if (free >= 0 && member.plays && this.seatOf(member.client) < 0) this.claims[free] = { member, isPlugged: false };
    }
    this.tellRosters();
  }

  private tellRosters(): void {
    const seats = this.claims.map((claim, seat): Occupant | null => {
      if (!claim) return null;
      const present = this.seats.isActive(seat) ? "playing" : "waiting";
      return { name: claim.member.name, state: claim.droppedAt === undefined ? present : "dropped" };
    });
    const watchers = this.members.size - seats.filter((seat) => seat && seat.state !== "dropped").length;
    for (const client of this.members.keys()) {
      const seat = this.seatOf(client);
      client.tell({ type: "roster", seats, watchers, yours: seat < 0 ? null : seat });
    }
  }
}
