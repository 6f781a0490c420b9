import { ConsoleError } from "../../base/errors.ts";
import { MIB } from "../../base/limits.ts";
import type { Replay, StateCheck } from "../../formats/replay/replay.ts";
import { type FrameInput, isInputEvent, NO_INPUT } from "../../formats/replay/replay-input.ts";
import { MAX_DELTA } from "../clock.ts";
import { CartFault } from "../fault.ts";
import type { Machine, Snapshot } from "../machine.ts";
import { handOverEvents } from "./held-input.ts";
import { Keyframes, type RewindOptions } from "./keyframes.ts";
import { Recording, type RecordingChange } from "./recording.ts";
import { OutOfStep } from "./replay-match.ts";
import { checkState, findDifferences } from "./state-check.ts";

export interface TimelineOptions {
  /** Becomes the recording, to play with `stepRecorded`. The machine must have been made with its `start`. */
  readonly replay?: Replay;
  /** False keeps no keyframes, so that `seek` only goes forwards. */
  readonly rewind?: Partial<RewindOptions> | false;
  /** By default, the first live frame after a jump lets go of all that the recording held down there. */
  readonly keepsHeldInput?: boolean;
  /** For keeping a copy of the recording. A frame's input comes before the frame runs. */
  onChange?(change: RecordingChange): void;
  /** Called before and after the frames that a seek runs, whose log and sound the host should hold back. */
  onSilence?(isSilent: boolean): void;
  /** A recorded frame has been run again. Whatever else was done to the machine after it can be done again now. */
  afterRecordedFrame?(frame: number): void;
  /** For keeping keyframes longer than the timeline does. */
  onKeyframe?(snapshot: Snapshot): void;
  /** What came after the end of this frame no longer holds. */
  onForget?(frame: number): void;
}

/** The machine at one frame, with the recording as it was then, any later frames included. */
export interface SavedState {
  readonly snapshot: Snapshot;
  readonly replay: Replay;
}

const DEFAULT_REWIND: RewindOptions = { seconds: 30, budgetBytes: 128 * MIB, ceilingBytes: 384 * MIB };
const CHECK_INTERVAL = 60;
const FULL_CHECK_INTERVAL = 5 * CHECK_INTERVAL;
const SLICE_MS = 12;

/** Steps a started machine, records its input, and moves it back and forth along that recording. */
export class Timeline {
  /** Set once recorded input has led to another state than the recorded one. Playing may go on. */
  outOfStep: OutOfStep | undefined;
  private readonly recording = new Recording();
  private readonly keyframes: Keyframes | undefined;
  private readonly savedStates = new WeakSet<SavedState>();
  /** False once the code was patched mid-run: no fresh machine would then reach the same states. */
  private makesChecks = true;
  private lastMatch = 0;
  private isLive = true;
  private hasFocus = true;
  private silent = false;

  constructor(
    readonly machine: Machine,
    private readonly options: TimelineOptions = {},
  ) {
    const { replay, rewind } = options;
    const { cart, start } = machine.options;
    const recordedCart = { hash: cart.hash, title: cart.manifest.title };
    this.keyframes = rewind === false ? undefined : new Keyframes({ ...DEFAULT_REWIND, ...rewind });
    this.change({ kind: "replace", replay: { frames: [], checks: [], ...replay, start, cart: recordedCart } });
    this.keepKeyframe();
  }

  get frame(): number {
    return this.machine.frame;
  }

  /** Frames recorded. More than `frame` while a replay plays, and after a seek backwards. */
  get length(): number {
    return this.recording.frames.length;
  }

  /** The furthest back that `seek` can go. */
  get earliestFrame(): number {
    return (this.machine.canRestore ? this.keyframes?.earliestFrame : undefined) ?? this.frame;
  }

  /** Whether `stepRecorded` has a frame to run. */
  get hasFuture(): boolean {
    return this.frame < this.length && this.machine.status === "running";
  }

  /** Whether the frame now running is part of a seek. */
  get isSilent(): boolean {
    return this.silent;
  }

  get rewindBytes(): number {
    return this.keyframes?.bytes ?? 0;
  }

  /** Records and runs one frame of new input, in place of any recorded future. Throws the cart's fault. */
  step(input: FrameInput = NO_INPUT): void {
    if (this.machine.fault) throw new CartFault(this.machine.fault);
    if (this.machine.status === "ended") return;
    if (this.frame < this.length) this.cutFuture();
    const recorded = this.recordable(input);
    this.change({ kind: "frame", input: recorded });
    this.isLive = true;
    this.run(recorded);
  }

  /** Runs the next recorded frame and returns true, if there is one. Throws the cart's fault. */
  stepRecorded(): boolean {
    if (this.hasFuture) {
      this.isLive = false;
      this.run(this.recording.frames[this.frame], this.options.afterRecordedFrame);
      this.noteEarlyEnd();
      return true;
    }
    this.noteEarlyEnd();
    return false;
  }

  /** Goes to the nearest frame within reach, silently. It undoes a fault, and throws one that lies on the way. */
  seek(frame: number): void {
    this.runSilently(this.jumpTowards(frame), Number.POSITIVE_INFINITY);
  }

  /** As `seek`, letting other work run in between. Resolves to false if `signal` stopped it on the way. */
  async seekInSlices(frame: number, signal?: AbortSignal, onProgress?: (frame: number) => void): Promise<boolean> {
    const target = this.jumpTowards(frame);
    while (!signal?.aborted) {
      if (this.runSilently(target, performance.now() + SLICE_MS)) return true;
      onProgress?.(this.frame);
      await new Promise((resolve) => setTimeout(resolve));
    }
    return false;
  }

  /** The recording up to `lastFrame`, by default all of it. It ends on a full check if the machine is there. */
  toReplay(lastFrame: number = this.length): Replay {
    const replay = this.recording.toReplay(lastFrame);
    if (this.frame !== lastFrame || !this.canCheck()) return replay;
    const [recorded, full] = [this.recording.checkAt(lastFrame), checkState(this.machine)];
    const last = recorded ? { ...recorded, exports: new Map([...full.exports, ...recorded.exports]) } : full;
    return { ...replay, checks: [...replay.checks.filter((check) => check !== recorded), last] };
  }

  saveState(): SavedState {
    const state = { snapshot: this.machine.snapshot(), replay: this.recording.toReplay() };
    this.savedStates.add(state);
    return state;
  }

  /** Also undoes a fault. The recording becomes the one saved with this state. */
  loadState(state: SavedState): void {
    if (!this.savedStates.has(state)) {
      throw new ConsoleError("This state was saved in another run, so it cannot be loaded");
    }
    const { frames } = state.replay;
    const firstChanged = frames.findIndex((input, at) => input !== this.recording.frames[at]);
    this.machine.restore(state.snapshot);
    this.forgetAfter(firstChanged < 0 ? frames.length : firstChanged);
    this.change({ kind: "replace", replay: this.makesChecks ? state.replay : { ...state.replay, checks: [] } });
    this.forgetMatchesAfter(this.frame);
    this.isLive = false;
    this.keepKeyframe();
  }

  /**
   * Call this after patching the running cart's code or files. All input is kept, so later frames can be run again with
   * the edit, and earlier keyframes still show the cart as it was. Checks are dropped, and no more are made.
   */
  cartChanged(): void {
    if (this.makesChecks) this.change({ kind: "replace", replay: { ...this.recording.toReplay(), checks: [] } });
    this.makesChecks = false;
    this.outOfStep = undefined;
    this.forgetAfter(this.frame - 1);
    this.keyframes?.add(this.machine.snapshot(), this.machine.clock.timeMs);
  }

  /** The input of the frames after `from`, up to and including `to`. */
  inputOf(from: number, to: number): FrameInput[] {
    return this.recording.frames.slice(from, to);
  }

  /** Forgets all that has happened since a snapshot but the input, and silently runs that again up to a frame. */
  rerun(snapshot: Snapshot, frame: number, onRestored: () => void): void {
    const { isLive } = this;
    this.silently(() => this.machine.restore(snapshot));
    onRestored();
    this.forgetAfter(this.frame - 1);
    this.keyframes?.add(snapshot, this.machine.clock.timeMs);
    this.runSilently(frame, Number.POSITIVE_INFINITY);
    this.isLive = isLive;
  }

  /** Silently runs the next frame and takes it back, only to throw its fault. */
  tryFrame(): void {
    const before = this.machine.snapshot();
    this.silently(() => {
      this.machine.step(this.recording.frames[this.frame]);
      this.machine.restore(before);
    });
  }

  /** Drops the recorded frames after this one. */
  cutFuture(): void {
    this.change({ kind: "cut", frame: this.frame });
    this.forgetAfter(this.frame);
    this.forgetMatchesAfter(this.frame);
  }

  /** For a host that moves the machine itself, to a frame of this recording that a seek cannot reach. */
  jump(move: () => void): void {
    this.isLive = false;
    this.silently(move);
  }

  private forgetAfter(frame: number): void {
    this.keyframes?.dropAfter(frame);
    this.options.onForget?.(frame);
  }

  private change(change: RecordingChange): void {
    this.recording.apply(change);
    this.options.onChange?.(change);
  }

  private forgetMatchesAfter(frame: number): void {
    if (this.lastMatch > frame) this.lastMatch = this.recording.lastCheckedFrame;
    if (this.outOfStep && this.outOfStep.frame > frame) this.outOfStep = undefined;
  }

  /** Only what a replay can hold is fed to the machine, so that the two never differ. */
  private recordable({ events: given, delta }: FrameInput): FrameInput {
    const handsOver = !this.isLive && !this.options.keepsHeldInput;
    const handOver = handsOver ? handOverEvents(this.recording.frames, this.hasFocus) : [];
    const events = [...handOver, ...given.filter(isInputEvent)];
    for (const event of events) if (event.type === "focus") this.hasFocus = event.active;
    const usesDelta = delta !== undefined && !Number.isNaN(delta) && this.machine.clock.fps === 0;
    if (usesDelta) return { events, delta: Math.min(Math.max(delta, 0), MAX_DELTA) };
    return events.length > 0 ? { events } : NO_INPUT;
  }

  private run(input: FrameInput, after?: (frame: number) => void): void {
    // Any frame may turn out to be the last, whose check needs the digest.
    this.machine.step(input, true);
    after?.(this.frame);
    const recorded = this.recording.checkAt(this.frame);
    if (recorded) this.verify(recorded);
    else if (this.frame % CHECK_INTERVAL === 0) this.addCheck(this.frame % FULL_CHECK_INTERVAL === 0);
    this.keepKeyframe();
  }

  private canCheck(): boolean {
    return this.makesChecks && this.frame > 0 && !this.machine.fault;
  }

  private addCheck(isFull = true): void {
    if (!this.canCheck() || this.frame <= this.recording.lastCheckedFrame) return;
    this.change({ kind: "check", check: checkState(this.machine, () => isFull) });
  }

  private verify(recorded: StateCheck): void {
    if (this.outOfStep || this.frame <= this.lastMatch) return;
    const differences = findDifferences(
      recorded,
      checkState(this.machine, (name) => recorded.exports.has(name)),
    );
    if (differences.length === 0) this.lastMatch = this.frame;
    else this.outOfStep = new OutOfStep(this.frame, this.lastMatch, `it differs in ${differences.join(", ")}`);
  }

  private noteEarlyEnd(): void {
    if (this.machine.status !== "ended" || this.frame >= this.length) return;
    this.outOfStep ??= new OutOfStep(
      this.frame,
      this.lastMatch,
      `the cart ended, but ${this.length} frames were recorded`,
    );
  }

  private keepKeyframe(): void {
    const { timeMs } = this.machine.clock;
    if (this.machine.fault || !this.keyframes?.isDue(timeMs)) return;
    const snapshot = this.machine.snapshot();
    this.keyframes.add(snapshot, timeMs);
    this.options.onKeyframe?.(snapshot);
  }

  /** Restores the keyframe nearest before the wanted frame, if that helps. Returns the frame to run on to. */
  private jumpTowards(wanted: number): number {
    const target = Math.min(Math.max(Math.round(wanted), this.earliestFrame), this.length);
    const keyframe = this.keyframes?.latestUpTo(target);
    if (keyframe && (target < this.frame || keyframe.frame > this.frame)) {
      if (this.frame === this.length) this.addCheck();
      this.isLive = false;
      this.silently(() => this.machine.restore(keyframe));
    }
    return target;
  }

  /** Returns false if the deadline came first. */
  private runSilently(target: number, deadline: number): boolean {
    return this.silently(() => {
      while (this.frame < target && this.stepRecorded()) if (performance.now() > deadline) return false;
      return true;
    });
  }

  private silently<T>(work: () => T): T {
    this.silent = true;
    this.options.onSilence?.(true);
    try {
      return work();
    } finally {
      this.silent = false;
      this.options.onSilence?.(false);
    }
  }
}
