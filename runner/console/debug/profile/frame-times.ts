import type { Device } from "../../devices/device.ts";
import type { Tracer } from "../tracer.ts";

/** For each frame there are these many numbers: the milliseconds of the cart's code, of garbage collection and of drawing. */
export const TIME_PARTS = 3;

/** How long each frame took when it was played. */
export class FrameTimes implements Device {
  readonly services = [];
  private times = new Float32Array(1024 * TIME_PARTS);
  private began: readonly [nowMs: number, collectionMs: number, drawingMs: number] | undefined;
  private unshown: number | undefined;

  /** @param howRun Whether the frame that begins is being played, hurried through unseen, or only looked at. */
  constructor(
    private readonly tracer: Tracer,
    private readonly howRun: () => "played" | "hurried" | "looked at",
  ) {}

  /** Those of the frames from `first` to `last`. */
  between(first: number, last: number): Float32Array {
    this.makeRoom(last);
    return this.times.slice(first * TIME_PARTS, (last + 1) * TIME_PARTS);
  }

  beginFrame(): void {
    const { machine, drawingMs } = this.tracer;
    const how = this.howRun();
    const isWanted = how === "played" || (how === "hurried" && !this.times[machine.frame * TIME_PARTS]);
    this.began = isWanted ? [performance.now(), machine.memoryStats.collectionMs, drawingMs] : undefined;
  }

  endFrame(): void {
    const { began, tracer } = this;
    this.began = undefined;
    if (!began) return;
    const { frame, memoryStats } = tracer.machine;
    const [collectionMs, drawingMs] = [memoryStats.collectionMs - began[1], tracer.drawingMs - began[2]];
    this.makeRoom(frame);
    this.times.set(
      [Math.max(performance.now() - began[0] - collectionMs - drawingMs, 0), collectionMs, drawingMs],
      frame * TIME_PARTS,
    );
    this.unshown = this.howRun() === "played" ? frame : undefined;
  }

  abandonFrame(): void {
    this.endFrame();
  }

  /** Showing a frame counts as drawing it, the first time. */
  addShowing(ms: number): void {
    if (this.unshown !== undefined) this.times[(this.unshown + 1) * TIME_PARTS - 1] += ms;
    this.unshown = undefined;
  }

  private makeRoom(frame: number): void {
    if ((frame + 1) * TIME_PARTS <= this.times.length) return;
    const larger = new Float32Array(2 * (frame + 1) * TIME_PARTS);
    larger.set(this.times);
    this.times = larger;
  }
}
