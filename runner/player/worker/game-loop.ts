import type { InputEvent } from "../../../sdk/protocol/input.ts";
import type { Timeline } from "../../console/timeline/timeline.ts";
import type { Post, Report } from "../protocol.ts";
import { InputQueue } from "./input-queue.ts";
import { Pacer } from "./pacer.ts";
import { Reporter } from "./reporter.ts";
import type { Run } from "./run.ts";

/** A machine too slow to catch up plays slowly, rather than ever more jerkily. */
const CATCH_UP_BUDGET_MS = 25;
/** Chromium gives no context back once its GPU process has crashed a few times. */
const GRAPHICS_PATIENCE_MS = 4000;
/** The longest that a lagging game waits for the compiler. */
const GIVE_WAY_MS = 400;
const REPLAY_ENDED = "The replay has ended. Resume to play on from here";
const NO_GRAPHICS = "The browser has reset its graphics. The game waits until they are back";

/** Steps the current run in time with the display. */
export class GameLoop {
  private current: Run | undefined;
  private readonly input = new InputQueue();
  private readonly pacer = new Pacer();
  private readonly reporter = new Reporter();
  isPaused = false;
  private isHidden = false;
  private isHeld = false;
  private enlargement = 1;
  private givesWayUntil = 0;
  /** While the game waits for its graphics. */
  private graphicsTimer: ReturnType<typeof setTimeout> | undefined;
  private request: number | undefined;

  constructor(private readonly post: Post) {}

  /** The one place that knows which machine and timeline are being played. */
  get run(): Run | undefined {
    return this.current;
  }

  /** Disposes of the current run, and goes on with another or with none. */
  replaceRun(next: Run | undefined): void {
    this.current?.dispose();
    this.current = undefined;
    this.swapRun(next);
  }

  /** Goes on with another run, and returns the current one, silenced. */
  swapRun(next: Run | undefined): Run | undefined {
    const { current: old } = this;
    old?.audio.setAudible(false);
    this.current = next;
    this.stopWaitingForGraphics();
    this.input.restart();
    this.pacer.reset();
    this.show();
    return old;
  }

  /** Has the game wait, without pausing it. */
  hold(isHeld: boolean): void {
    this.isHeld = isHeld;
    this.publish();
  }

  /** A game that cannot keep up would slow the compiler several times over, so it waits for the edit. Its sound plays on. */
  giveWay(): void {
    if (!this.pacer.isLagging) return;
    this.givesWayUntil = performance.now() + GIVE_WAY_MS;
    this.pacer.reset();
  }

  /** After an edit. A running game is not presented again, which would hold up the frame that has the edit. */
  goOn(): void {
    this.givesWayUntil = 0;
    if (this.shouldStep) this.publish();
    else this.show();
  }

  send(event: InputEvent): void {
    this.input.push(event);
    this.schedule();
  }

  setPaused(isPaused: boolean): void {
    if (this.isPaused && !isPaused) this.input.collapse();
    this.isPaused = isPaused;
    if (!isPaused) this.takeOverAtReplayEnd();
    this.publish();
  }

  setHidden(isHidden: boolean): void {
    this.isHidden = isHidden;
    this.publish();
  }

  setEnlargement(factor: number): void {
    this.enlargement = factor;
    this.show();
  }

  /** Pauses and runs one frame: of the recording if it goes on from here, else of the user's input. */
  stepOnce(): void {
    const { current: run } = this;
    if (!run) return;
    if (this.isPaused) this.input.collapse();
    this.setPaused(true);
    this.takeOverAtReplayEnd();
    if (run.timeline.hasFuture) run.follow((timeline) => timeline.stepRecorded());
    else run.step({ events: this.input.take() });
    this.show();
  }

  /** Moves the run to another point in time, with the sound off. */
  jump(move: (timeline: Timeline) => void): void {
    this.current?.audio.setAudible(false);
    this.current?.edits?.settle();
    this.current?.follow(move);
    this.input.resynchronise();
    this.show();
  }

  /** Presents the screen and tells the page how things stand. */
  show(): void {
    this.current?.display.setEnlargement(this.enlargement);
    this.current?.present();
    this.publish();
  }

  private takeOverAtReplayEnd(): void {
    if (!this.current?.isReplaying || this.current.timeline.hasFuture) return;
    this.current.isReplaying = false;
    this.input.resynchronise();
  }

  private statusOf({ machine, isReplaying }: Run): Report["status"] {
    if (machine.status !== "running") return machine.status;
    if (this.isPaused) return "paused";
    return machine.isSuspended && !isReplaying && !this.input.wakesCart ? "suspended" : "running";
  }

  private get shouldStep(): boolean {
    if (this.current?.debug?.hasHit) return false;
    return this.current !== undefined && !this.isHidden && !this.isHeld && this.statusOf(this.current) === "running";
  }

  private publish(): void {
    const { current: run } = this;
    if (!run) return;
    if (!this.shouldStep) {
      run.audio.setAudible(false);
      this.pacer.reset();
    }
    run.log.flush();
    this.post({ kind: "report", report: this.reporter.report(run, this.statusOf(run)) });
    if (run.hasOutrunStack) this.post({ kind: "stackGone" });
    this.schedule();
  }

  private schedule(): void {
    if (this.shouldStep) this.request ??= requestAnimationFrame((nowMs) => this.refresh(nowMs));
  }

  private refresh(nowMs: number): void {
    this.request = undefined;
    const { current: run } = this;
    if (!run || !this.shouldStep || this.waitForGraphics(run)) return;
    if (performance.now() < this.givesWayUntil) {
      this.schedule();
      return;
    }
    const { clock } = run.machine;
    // A replay's measured deltas came from another display, so they set the pace here.
    const recordedFps = run.isReplaying && clock.delta > 0 ? 1 / clock.delta : 0;
    const { steps, delta } = this.pacer.advance(nowMs, clock.fps || recordedFps);
    const startedAt = performance.now();
    let stepped = 0;
    run.audio.setAudible(true);
    for (; stepped < steps && this.shouldStep; stepped++) {
      if (stepped > 0 && performance.now() > startedAt + CATCH_UP_BUDGET_MS) break;
      if (run.isReplaying) this.stepReplay(run);
      else run.step({ events: this.input.take(), delta });
    }
    if (stepped > 0) {
      this.show();
      this.reporter.countWork(stepped, performance.now() - startedAt);
    } else this.schedule();
  }

  /** Holds the game while WebGL is lost, as what a cart draws only once would be gone. Returns whether it is lost. */
  private waitForGraphics(run: Run): boolean {
    const { cannotDraw } = run;
    if (!cannotDraw) {
      if (this.graphicsTimer !== undefined) this.input.collapse();
      this.stopWaitingForGraphics();
      return false;
    }
    if (this.graphicsTimer === undefined) {
      this.post({ kind: "notice", text: NO_GRAPHICS });
      const giveUp = (): unknown => run.cannotDraw && this.post({ kind: "graphicsGone" });
      this.graphicsTimer = setTimeout(giveUp, GRAPHICS_PATIENCE_MS);
    }
    run.audio.setAudible(false);
    this.pacer.reset();
    this.schedule();
    return true;
  }

  private stopWaitingForGraphics(): void {
    clearTimeout(this.graphicsTimer);
    this.graphicsTimer = undefined;
  }

  private stepReplay(run: Run): void {
    run.follow((timeline) => timeline.stepRecorded());
    if (run.timeline.hasFuture || run.machine.status !== "running") return;
    this.isPaused = true;
    if (!run.timeline.outOfStep) this.post({ kind: "notice", text: REPLAY_ENDED });
  }
}
