import type { FileMap } from "../../base/paths.ts";
import { NeedsReplay } from "../../compile/live/plan/state.ts";
import { neededFeatures } from "../../formats/cart/needed-features.ts";
import type { FrameInput } from "../../formats/replay/replay-input.ts";
import { changesTextSources } from "../../formats/typesetting/text-needs.ts";
import { CartFault } from "../fault.ts";
import type { Machine, Snapshot } from "../machine.ts";
import type { MachineOptions } from "../options.ts";
import type { Timeline } from "../timeline/timeline.ts";
import {
  type EditResult,
  NOT_COMPILED,
  resultOfFault,
  resultOfLostGame,
  resultOfPatch,
  resultOfRefusal,
} from "./edit-result.ts";
import { LiveProgram, type ProgramState } from "./live-program.ts";
import { type Revision, Revisions } from "./revisions.ts";
import { hasPlay, isSameSituation } from "./situation.ts";
import { isKeystroke, type Stroke, strokeBetween, Typing } from "./typing.ts";
import { sharingBytes } from "./version-files.ts";
import { type CartVersion, changedPaths } from "./versions.ts";

export interface Edit {
  /** All of them, as they are now. */
  readonly files: FileMap;
  /** Absent if they do not compile. */
  readonly compiled?: CartVersion;
  /** True for a change that cannot be half typed, such as a step of a dragged number. */
  readonly isWhole?: boolean;
}

/** "redraw" runs the current frame again, for a paused game. "try" runs the next one unseen, to learn if it fails. */
export type Showing = "redraw" | "try" | "later";

/** The game just before an edit that may turn out to be half typed. */
interface Draft {
  readonly snapshot: Snapshot;
  readonly version: CartVersion;
  readonly state: ProgramState;
  readonly nans: number;
  readonly wasFaulted: boolean;
  /** Whether the version that runs looked finished when it came. */
  looksFinished: boolean;
}

/** After this many frames, a finished statement or one that has been played with is there to stay. */
const SETTLING_FRAMES = 120;
/** A fault this soon after an edit is taken to be its doing. */
const TRIAL_FRAMES = 600;
const QUICK_MS = 1000;
const QUICK_FRAMES = 600;

/**
 * Keeps one run of a cart up to date with its author's edits. While an edit is being typed, each keystroke takes the
 * game back to before the last one and runs the frames since without it. So it ends as if the edit had been pasted.
 */
export class LiveEdits {
  readonly code: LiveProgram;
  private readonly revisions: Revisions;
  private readonly typing = new Typing();
  /** The text as it was last seen, which may not compile. */
  private text: FileMap;
  private textFrame = 0;
  /** Whether the game has not taken that text. */
  private isBehindText = false;
  private draft: Draft | undefined;
  private lastResult: EditResult | undefined;
  /** An older revision that the latest version could not be patched into. */
  private unfit: Revision | undefined;
  private frameMs = 0;

  /** @param keepsTime False where the wall clock must decide nothing, as in a test. */
  constructor(
    private latest: CartVersion,
    private readonly keepsTime = true,
  ) {
    this.code = new LiveProgram(latest);
    this.text = latest.cart.files;
    this.revisions = new Revisions(this.text);
  }

  /** Make the machine with these, and start it with `code.start`. Give its timeline `afterRecordedFrame`. */
  get machineOptions(): Pick<MachineOptions, "program" | "extraDevices" | "isLive"> {
    return { program: this.code.program, extraDevices: [this.code, this.revisions], isLive: true };
  }

  /** Which files were in force from the end of which frame, oldest first. Half-typed versions are not among them. */
  get history(): Pick<Revision, "frame" | "files">[] {
    return this.revisions.all.map(({ frame, files }) => ({ frame, files }));
  }

  /** The newest version that the game has taken. */
  get version(): CartVersion {
    return this.latest;
  }

  /** The text as it was last seen, which may not compile. */
  get files(): FileMap {
    return this.text;
  }

  readonly afterRecordedFrame = (frame: number): void => this.revisions.follow(frame);

  readonly isSameSituation = isSameSituation;

  apply(timeline: Timeline, edit: Edit, showing: Showing): EditResult {
    const files = sharingBytes(edit.files, this.text);
    const stroke = edit.isWhole ? undefined : strokeBetween(this.text, files);
    const isAtCaret = stroke !== undefined && this.typing.isAtCaret(stroke);
    const goesOn = this.goesOn(timeline, stroke);
    this.typing.add(stroke, !goesOn && !(isAtCaret && !this.draft && this.typing.isContinuedBy(stroke)));
    [this.text, this.textFrame] = [files, timeline.frame];
    const earlier = this.mayGoBack(timeline) ? this.draft : undefined;
    if (!goesOn) this.draft = undefined;
    this.isBehindText = true;
    if (!edit.compiled) {
      if (this.draft && !this.draft.looksFinished) this.withdraw(timeline, this.draft, showing);
      this.lastResult = undefined;
      return NOT_COMPILED;
    }
    const { cart, program } = edit.compiled;
    const edited = { cart: { ...cart, files: sharingBytes(cart.files, files) }, program };
    const result = this.take(timeline, edited, earlier, showing);
    this.isBehindText = this.latest !== edited;
    // A closing semicolon changes nothing, and the edit that it closes is still the news.
    if (result.outcome !== "unchanged" || !isAtCaret || !this.lastResult) this.lastResult = result;
    return this.lastResult;
  }

  /** Runs a frame of new input. If an edit makes it fail, that is taken out again, and the result says so. */
  step(timeline: Timeline, input: FrameInput): EditResult | undefined {
    const caughtUp = this.catchUp(timeline);
    this.revisions.cutFuture();
    const startMs = performance.now();
    try {
      timeline.step(input);
    } catch (error) {
      const { draft, latest } = this;
      const isOnTrial =
        draft && !draft.wasFaulted && draft.version !== latest && timeline.frame - this.textFrame <= TRIAL_FRAMES;
      if (!(error instanceof CartFault) || !isOnTrial || !this.mayGoBack(timeline)) throw error;
      this.lastResult = undefined;
      if (this.withdraw(timeline, draft, "later")) return resultOfFault(error.fault);
      // The old code fails too.
      [this.latest, this.draft] = [latest, undefined];
    }
    this.frameMs += (performance.now() - startMs - this.frameMs) / Math.min(timeline.frame || 1, 30);
    return caughtUp;
  }

  /** Call this when the game is moved or changed from outside. The edits so far then stay, however typing goes on. */
  settle(): void {
    this.draft = undefined;
  }

  /** Changes the game in another way than by an edit. Like one, that is done again whenever this frame is. */
  alter(timeline: Timeline, change: () => void): void {
    this.settle();
    change();
    this.revisions.add({ frame: timeline.frame, files: this.revisions.state.files, redo: change });
    timeline.cartChanged();
  }

  /** For a host that has restored a snapshot, and wants the code of that moment too. */
  returnTo(version: CartVersion): void {
    [this.latest, this.text, this.draft, this.lastResult] = [version, version.cart.files, undefined, undefined];
    this.revisions.cutFuture();
  }

  private goesOn(timeline: Timeline, stroke: Stroke | undefined): boolean {
    const { draft, typing } = this;
    const { machine, frame } = timeline;
    if (!draft || !this.mayGoBack(timeline)) return false;
    if (draft.version === this.latest || (machine.status !== "running" && !draft.wasFaulted)) return true;
    if (stroke && frame === draft.snapshot.frame && (isKeystroke(stroke) || typing.isAtCaret(stroke))) return true;
    const isSettled = typing.isTerminated && frame - this.textFrame > SETTLING_FRAMES;
    if (stroke && !isSettled && (typing.isContinuedBy(stroke) || this.isBehindText)) return true;
    // Such as a field that is used before it is declared.
    return stroke !== undefined && machine.countNaNs() > draft.nans;
  }

  private mayGoBack(timeline: Timeline): boolean {
    const from = this.draft?.snapshot.frame ?? Number.POSITIVE_INFINITY;
    if (from > timeline.frame || !timeline.machine.canRestore) return false;
    return timeline.frame - from <= SETTLING_FRAMES || !hasPlay(timeline.inputOf(from, timeline.frame));
  }

  private take(timeline: Timeline, edited: CartVersion, earlier: Draft | undefined, showing: Showing): EditResult {
    const { machine, frame } = timeline;
    const obstacle = this.obstacleTo(machine, edited);
    const isOpen = this.draft !== undefined && !this.draft.looksFinished && this.draft.version !== this.latest;
    const isSameCode = edited.program.code === this.latest.program.code && machine.status === "running" && !isOpen;
    if (
      !obstacle &&
      isSameCode &&
      changedPaths(machine.files.cartFiles, edited.cart.files).every((path) => !machine.files.wasAskedFor(path))
    ) {
      const isWithdrawn = this.draft?.version === this.latest;
      if (this.draft) this.draft.looksFinished = this.typing.looksFinished;
      const result = this.patch(timeline, edited, "later");
      if (isWithdrawn) this.draft = undefined;
      return result;
    }
    const wasFaulted = this.draft?.wasFaulted ?? machine.fault !== undefined;
    const stepsBack = machine.fault !== undefined || (showing === "redraw" && timeline.earliestFrame < frame);
    const at = stepsBack ? frame - 1 : frame;
    const inForce = this.draft?.version === this.latest ? undefined : this.draft;
    if (inForce) this.goBack(timeline, inForce, at);
    else if (stepsBack) this.seek(timeline, at);
    if (machine.status !== "running")
      return resultOfLostGame(machine.status === "ended" ? "the cart had ended" : "the cart had stopped");

    const attempt = (): EditResult => {
      const { latest: version, code } = this;
      this.draft = {
        snapshot: machine.snapshot(),
        version,
        state: code.state,
        nans: machine.countNaNs(),
        wasFaulted,
        looksFinished: this.typing.looksFinished,
      };
      return obstacle
        ? resultOfRefusal(obstacle)
        : this.patch(timeline, edited, wasFaulted ? "later" : showing, this.draft.snapshot);
    };
    let result = attempt();
    // A statement that has just been added cannot be changed or taken back, except by going back to before it.
    if (
      result.outcome === "needs-replay" &&
      !obstacle &&
      !inForce &&
      earlier &&
      this.code.wouldPatch(earlier.state, edited)
    ) {
      this.goBack(timeline, earlier, at);
      result = attempt();
    }
    if (!machine.canRestore) return resultOfLostGame("the cart had stopped");
    const runsOn = showing === "redraw" || (wasFaulted && result.outcome === "failed");
    if (runsOn && timeline.frame < frame) this.seek(timeline, Math.min(frame, timeline.length));
    if (result.outcome !== "needs-replay") return result;
    if (wasFaulted && this.latest !== edited) return resultOfLostGame(result.replayReason ?? "the cart had stopped");
    return this.mayReplayUnasked(timeline) ? { ...result, replay: "may" } : result;
  }

  /** Leaves the machine as it was, unless the edit is taken. */
  private patch(
    timeline: Timeline,
    edited: CartVersion,
    showing: Showing,
    before: Snapshot = timeline.machine.snapshot(),
  ): EditResult {
    const { machine } = timeline;
    try {
      const patched = this.code.update(machine, edited);
      if (showing !== "later" && patched.ranCode) timeline.tryFrame();
      this.revisions.add({ frame: machine.frame, files: edited.cart.files, redo: patched.redo });
      this.latest = edited;
      timeline.cartChanged();
      return resultOfPatch(patched, this.code.state.reasons);
    } catch (error) {
      if (machine.canRestore) machine.restore(before);
      if (error instanceof NeedsReplay) return resultOfRefusal(error.message);
      if (error instanceof CartFault) return resultOfFault(error.fault);
      throw error;
    }
  }

  /** Going back in time also goes back to older code and files. Returns a result only if there is something to say. */
  private catchUp(timeline: Timeline): EditResult | undefined {
    const { machine } = timeline;
    if (
      machine.files.cartFiles === this.latest.cart.files ||
      machine.status !== "running" ||
      this.unfit === this.revisions.state
    )
      return undefined;
    const result = this.patch(timeline, this.latest, "later");
    this.unfit = this.revisions.state.files === this.latest.cart.files ? undefined : this.revisions.state;
    return result.outcome === "needs-replay" || result.outcome === "failed" ? result : undefined;
  }

  /** Returns whether the game got as far without the edit. */
  private withdraw(timeline: Timeline, draft: Draft, showing: Showing): boolean {
    if (draft.version === this.latest) return true;
    const { frame, machine } = timeline;
    const isBack = this.goBack(
      timeline,
      draft,
      showing === "redraw" || !draft.wasFaulted ? frame : frame - Number(machine.fault !== undefined),
    );
    this.draft = machine.status === "running" ? { ...draft, snapshot: machine.snapshot() } : undefined;
    return isBack;
  }

  /** Runs the frames since a draft began again, without it. Returns false if the old code fails on the way. */
  private goBack(timeline: Timeline, { snapshot, version }: Draft, frame: number): boolean {
    const isSlow = this.keepsTime && (frame - snapshot.frame) * this.frameMs > QUICK_MS;
    // Nobody has played in those frames, so the game may as well have waited.
    const drops = isSlow && timeline.length <= frame + 1 && !hasPlay(timeline.inputOf(snapshot.frame, frame));
    const rerun = (to: number): void => timeline.rerun(snapshot, to, () => this.revisions.cutFuture());
    this.latest = version;
    try {
      rerun(drops ? snapshot.frame : frame);
      if (drops) timeline.cutFuture();
      return true;
    } catch (error) {
      if (!(error instanceof CartFault)) throw error;
      if (timeline.machine.canRestore) rerun(error.fault.frame - 1);
      return false;
    }
  }

  private obstacleTo({ options }: Machine, { cart, program }: CartVersion): string | undefined {
    const [before, after] = [options.cart.manifest, cart.manifest];
    if (before.memory !== after.memory || before.id !== after.id || before.cleanEdges !== after.cleanEdges)
      return "cart.json has changed";
    // A run's features are settled at its start, so one more takes another start.
    const changed = changedPaths(this.latest.cart.files, cart.files);
    const searchesAll = changesTextSources(this.latest.program.code, program.code);
    const files = new Map([...cart.files].filter(([path]) => searchesAll || changed.includes(path)));
    const needed = neededFeatures({ files, code: program.code, listed: after.features });
    const feature = needed.find(({ name }) => !options.features?.loaded.has(name));
    return feature && `the cart now needs the feature "${feature.name}"`;
  }

  private mayReplayUnasked({ frame }: Timeline): boolean {
    const isQuick = this.keepsTime ? frame * this.frameMs <= QUICK_MS : frame <= QUICK_FRAMES;
    return isQuick && this.typing.looksFinished;
  }

  /** A fault on the way is the machine's state, for the host to show. */
  private seek(timeline: Timeline, frame: number): void {
    try {
      timeline.seek(frame);
    } catch (error) {
      if (!(error instanceof CartFault)) throw error;
    }
  }
}
