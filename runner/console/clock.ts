import { captureState, type Memento } from "../base/memento.ts";

export const DEFAULT_FPS = 60;
export const MAX_FPS = 1000;
/** The most seconds that one measured step may cover. */
export const MAX_DELTA = 0.2;

interface ClockState {
  readonly frame: number;
  readonly timeMs: number;
  readonly delta: number;
  readonly fps: number;
  readonly nominalFps: number;
  /** Fixed steps are counted from the last change of rate, as summing them would drift. */
  readonly rateSetAtMs: number;
  readonly stepsAtRate: number;
}

/** The console's time, which moves only when a frame is stepped. */
export class Clock {
  /** The rate of a cart that follows the display, in frames that come with no measured delta. */
  standInFps: number = DEFAULT_FPS;
  state: ClockState = {
    frame: 0,
    timeMs: 0,
    delta: 0,
    fps: DEFAULT_FPS,
    nominalFps: DEFAULT_FPS,
    rateSetAtMs: 0,
    stepsAtRate: 0,
  };

  /** Frames stepped so far, the current one included. */
  get frame(): number {
    return this.state.frame;
  }

  get timeMs(): number {
    return this.state.timeMs;
  }

  /** Seconds that the current frame covers. */
  get delta(): number {
    return this.state.delta;
  }

  /** Fixed steps a second, or 0 when the cart wants one measured step per displayed frame. */
  get fps(): number {
    return this.state.fps;
  }

  /** The last fixed rate, which is that of a video of the cart. */
  get nominalFps(): number {
    return this.state.nominalFps;
  }

  setFps(fps: number): void {
    if (fps === this.fps) return;
    this.state = { ...this.state, fps, nominalFps: fps || this.nominalFps, rateSetAtMs: this.timeMs, stepsAtRate: 0 };
  }

  advance(measuredDelta?: number): void {
    const { frame, fps, nominalFps, rateSetAtMs } = this.state;
    const stepsAtRate = this.state.stepsAtRate + 1;
    const delta =
      fps > 0 || measuredDelta === undefined
        ? 1 / (fps || this.standInFps)
        : Math.min(Math.max(measuredDelta, 0), MAX_DELTA);
    const timeMs = fps > 0 ? rateSetAtMs + (stepsAtRate * 1000) / fps : this.timeMs + delta * 1000;
    this.state = { frame: frame + 1, timeMs, delta, fps, nominalFps, rateSetAtMs, stepsAtRate };
  }

  capture(): Memento {
    return captureState(this);
  }
}
