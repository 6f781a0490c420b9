export type WheelTurn = Pick<WheelEvent, "deltaY" | "deltaMode" | "timeStamp">;

/** The pixels of a notch in Chromium and in Firefox, which differ between systems. The first is the default. */
const NOTCH_PIXELS = [100, 120, 114];
const LINES_PER_NOTCH = 3;
/** A Mac's wheel moves by multiples of this, and its trackpad never does. A slow notch is one of them. */
const MAC_STEP = 4.000244140625;
/** What a high-resolution wheel sends for a part of a notch. */
const NOTCH_PARTS = [15, 30];
const SMALLEST_NOTCH = 4;
/** From this size, an event that does not continue a smooth scroll is whole notches. */
const LARGE_NOTCH = 50;
/** A trackpad sends an event in every frame, and a hand turns notches more slowly. */
const NOTCH_GAP_MS = 30;
const GESTURE_GAP_MS = 200;

function isMultiple(size: number, step: number): boolean {
  return Math.abs(size - Math.round(size / step) * step) < 1e-4;
}

function notchesIn(size: number, deltaMode: number): number {
  if (deltaMode !== 0) return deltaMode === 1 ? size / LINES_PER_NOTCH : size;
  return size / (NOTCH_PIXELS.findLast((pixels) => isMultiple(size, pixels)) ?? NOTCH_PIXELS[0]);
}

/** Counts whole notches: at least one for each click of a wheel, and by distance for a trackpad. */
export class WheelNotches {
  private last = { size: 0, timeStamp: Number.NEGATIVE_INFINITY };
  /** Whether the present gesture has shown itself to be a smooth scroll. */
  private isSmooth = false;
  private remainder = 0;

  /** Positive is away from the user. */
  count({ deltaY, deltaMode, timeStamp }: WheelTurn): number {
    if (deltaY === 0) return 0;
    const [size, direction] = [Math.abs(deltaY), -Math.sign(deltaY)];
    const gapMs = timeStamp - this.last.timeStamp;
    const startsGesture = gapMs > GESTURE_GAP_MS;
    const mayBeNotch =
      deltaMode === 0
        ? size >= LARGE_NOTCH ||
          (size >= SMALLEST_NOTCH &&
            !NOTCH_PARTS.includes(size) &&
            (startsGesture || (size === this.last.size && gapMs >= NOTCH_GAP_MS)))
        : Number.isInteger(size);
    this.isSmooth = !isMultiple(size, MAC_STEP) && (!mayBeNotch || (this.isSmooth && !startsGesture));
    this.last = { size, timeStamp };
    const notches = notchesIn(size, deltaMode);
    if (!this.isSmooth) return direction * Math.max(Math.round(notches), 1);
    // What is left over from turning one way must not hold back a turn the other way.
    if (direction * this.remainder < 0) this.remainder = 0;
    this.remainder += direction * notches;
    const whole = Math.trunc(this.remainder);
    this.remainder -= whole;
    return whole;
  }
}
