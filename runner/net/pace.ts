import { NET, TICK_MS, TICKS_PER_SECOND } from "./protocol/limits.ts";
import type { Progress } from "./protocol/messages.ts";

// All in ticks.
const IGNORED_GAP = 0.75;
/** A peer that is further behind than this runs the missing ticks at once. */
const JUMP_GAP = 8;
/** A watcher stays this far behind what is settled, so that jitter does not show. */
const WATCHING_GAP = 10;
/** The change of speed for each tick of a gap. More would overshoot, as the relay's answer takes a while. */
const GAIN = 0.02;
const [SLOWEST, FASTEST] = [0.7, 1.1];
const SMOOTHING = 0.1;
/** Input delay hides this share of the time that input takes from one player to another. */
const HIDDEN_SHARE = 0.5;
const DELAY_SLACK = 0.2;

/** Keeps a peer's clock with the others', and chooses its input delay. */
export class Pace {
  /** Ticks from a press to its effect. */
  delay = 0;
  private ahead = 0;

  /** Ticks a second. */
  get rate(): number {
    const gap = Math.sign(this.ahead) * Math.max(Math.abs(this.ahead) - IGNORED_GAP, 0);
    return TICKS_PER_SECOND * Math.min(Math.max(1 - GAIN * gap, SLOWEST), FASTEST);
  }

  /**
   * For a player. Gives the tick to hurry to, or 0. All clocks are compared as the relay sees them, so two peers never
   * both take themselves to be behind.
   */
  followPlayers({ clocks }: Progress, seat: number, pingMs: number): number {
    const others = clocks.filter((clock) => clock !== null).filter((clock) => clock !== clocks[seat]);
    if (others.length === 0) {
      this.ahead = this.delay = 0;
      return 0;
    }
    const ideal = (HIDDEN_SHARE * (pingMs + Math.max(...others.map(([, ping]) => ping)))) / 2 / TICK_MS;
    if (ideal < this.delay - DELAY_SLACK || ideal > this.delay + 1 + DELAY_SLACK)
      this.delay = Math.min(Math.floor(ideal), NET.inputDelay);
    const slowest = Math.min(...others.map(([tick]) => tick));
    const ahead = (clocks[seat]?.[0] ?? Number.NEGATIVE_INFINITY) - slowest;
    return this.follow(ahead) ? 0 : Math.floor(slowest + pingMs / 2 / TICK_MS);
  }

  /** The same for one who only runs what is settled. */
  followSettled(settled: number, tick: number): number {
    return this.follow(tick - settled + WATCHING_GAP) ? 0 : settled - WATCHING_GAP;
  }

  private follow(ahead: number): boolean {
    const isNear = ahead > -JUMP_GAP;
    this.ahead = isNear ? this.ahead + (ahead - this.ahead) * SMOOTHING : 0;
    return isNear;
  }
}
