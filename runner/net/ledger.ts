import { type Entry, ProtocolError } from "./protocol/messages.ts";

const NONE: readonly Entry[] = [];
/** Twice what four seats can have: each may sit down, and then give input or stand. */
const MOST_IN_A_TICK = 16;

/** A peer may have its own first input before the entry that seats it. */
function placeOf({ seat, type }: Entry): number {
  return 2 * seat + (type === "sit" ? 0 : 1);
}

/** What a peer knows of every seat's input. A tick with no entry is predicted to change nothing. */
export class Ledger {
  /** All entries up to this tick are here. */
  settled = 0;
  private readonly byTick = new Map<number, readonly Entry[]>();
  /** This peer's own, which the relay has yet to send back. */
  private unconfirmed: Entry[] = [];
  private firstChange = Number.POSITIVE_INFINITY;

  /** In the same order for every peer, however they arrived. */
  entriesAt(tick: number): readonly Entry[] {
    return this.byTick.get(tick) ?? NONE;
  }

  /** An entry from the relay. */
  add(entry: Entry): void {
    if (entry.tick <= this.settled) throw new ProtocolError("it sent input for a frame that was settled");
    const [own] = this.unconfirmed;
    if (own?.tick === entry.tick && JSON.stringify(own) === JSON.stringify(entry)) this.unconfirmed.shift();
    else this.insert(entry);
  }

  /** This peer's input counts at once. */
  addOwn(entry: Entry): void {
    this.unconfirmed.push(entry);
    this.insert(entry);
  }

  dropUnconfirmed(): void {
    for (const entry of this.unconfirmed.splice(0)) {
      this.set(
        entry.tick,
        this.entriesAt(entry.tick).filter((other) => other !== entry),
      );
    }
  }

  settle(tick: number): void {
    if (tick < this.settled || (this.unconfirmed[0]?.tick ?? Number.POSITIVE_INFINITY) <= tick)
      throw new ProtocolError("it settled the wrong frames");
    this.settled = tick;
  }

  /** The earliest tick whose entries have changed since the last call, or Infinity. */
  takeFirstChange(): number {
    const { firstChange } = this;
    this.firstChange = Number.POSITIVE_INFINITY;
    return firstChange;
  }

  forget(tick: number): void {
    this.byTick.delete(tick);
  }

  private insert(entry: Entry): void {
    this.set(
      entry.tick,
      [...this.entriesAt(entry.tick), entry].sort((a, b) => placeOf(a) - placeOf(b)),
    );
  }

  private set(tick: number, entries: readonly Entry[]): void {
    if (entries.length > MOST_IN_A_TICK) throw new ProtocolError("it sent too much input for one frame");
    this.byTick.set(tick, entries);
    this.firstChange = Math.min(this.firstChange, tick);
  }
}
