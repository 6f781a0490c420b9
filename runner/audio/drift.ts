import { MIX_RATE } from "./voice.ts";

// All in seconds.
const WINDOW = 1;
const STEADY_WITHIN = 0.04;
const MAX_IGNORED_GAP = 0.025;
const MAX_BEHIND = 0.1;
const MAX_AHEAD = 0.25;
/** A twelfth of a semitone. */
const SPEED_CORRECTION = 0.005;

/** How the console's clock ran against the audio clock over the last second. */
export interface Pace {
  /** Audio time less console time, for the frame that came most promptly. A slow frame does not change it. */
  readonly lag: number;
  /** Whether the cart kept up with real time. */
  readonly isSteady: boolean;
}

export class PaceMeter {
  private windowStart: number | undefined;
  private lag = Number.POSITIVE_INFINITY;
  private previousLag = Number.POSITIVE_INFINITY;

  /** Notes that a frame has arrived. About once a second, returns the pace. */
  observe(tick: number, time: number): Pace | undefined {
    this.windowStart ??= time;
    this.lag = Math.min(this.lag, time - tick / MIX_RATE);
    if (time - this.windowStart < WINDOW) return undefined;
    const pace = { lag: this.lag, isSteady: Math.abs(this.lag - this.previousLag) < STEADY_WITHIN };
    this.windowStart = time;
    this.previousLag = this.lag;
    this.lag = Number.POSITIVE_INFINITY;
    return pace;
  }
}

/**
 * What to do with a sound that is `ahead` of the picture by some seconds: jump to it, or play at a speed. While a cart
 * cannot keep up, its sound runs on, as pulling it back again and again would be a stutter.
 */
export function correctionFor(ahead: number, isSteady: boolean): "jump" | number {
  if (ahead < -MAX_BEHIND) return "jump";
  if (!isSteady || Math.abs(ahead) < MAX_IGNORED_GAP) return 1;
  return ahead > MAX_AHEAD ? "jump" : 1 - Math.sign(ahead) * SPEED_CORRECTION;
}
