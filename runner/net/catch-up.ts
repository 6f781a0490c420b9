/** A peer that needs longer than the first asks the players to ease off, if that gets it there within the second. */
const [SOON_SECONDS, WORTHWHILE_SECONDS] = [4, 30];
const MEASURED_MS = 1000;
/** The share of its own speed that it asks them to keep to. */
const SHARE = 0.5;

/** Watches a player catch up. A computer that is hardly faster than the game would otherwise never get to its seat. */
export class CatchUp {
  private last: { readonly at: number; readonly tick: number; readonly settled: number } | undefined;
  private hasAsked = false;

  /** About once a second, may give the ticks a second to ask the players for. */
  note(now: number, tick: number, settled: number): number | undefined {
    const { last } = this;
    if (last && now < last.at + MEASURED_MS) return undefined;
    this.last = { at: now, tick, settled };
    if (!last) return undefined;
    const seconds = (now - last.at) / 1000;
    const [own, theirs] = [(tick - last.tick) / seconds, (settled - last.settled) / seconds];
    const isSoon = !this.hasAsked && settled - tick < (own - theirs) * SOON_SECONDS;
    this.hasAsked = !isSoon && settled - tick < own * (1 - SHARE) * WORTHWHILE_SECONDS;
    return this.hasAsked ? own * SHARE : undefined;
  }

  reset(): void {
    this.last = undefined;
    this.hasAsked = false;
  }
}
