import { RemoteOutput } from "../../audio/remote-output.ts";
import { LIMITS } from "../../base/limits.ts";
import type { Debugger } from "../../console/debug/debugger.ts";
import { readsPixels } from "../../console/devices/drawing/reads-pixels.ts";
import type { SaveData } from "../../console/devices/storage/saves.ts";
import type { LogEntry } from "../../console/devices/system/log.ts";
import { CartFault } from "../../console/fault.ts";
import { featuresOfRun } from "../../console/features/cart-features.ts";
import type { EditResult } from "../../console/live/edit-result.ts";
import type { Edit, LiveEdits, Showing } from "../../console/live/live-edits.ts";
import { Machine } from "../../console/machine.ts";
import type { RecordingChange } from "../../console/timeline/recording.ts";
import { findCartMismatch } from "../../console/timeline/replay-match.ts";
import { type SavedState, Timeline } from "../../console/timeline/timeline.ts";
import type { RgbaImage } from "../../formats/image/rgba-image.ts";
import type { FrameInput } from "../../formats/replay/replay-input.ts";
import { changedKeys } from "../../formats/storage/save-data.ts";
import type { Display } from "../../graphics/backend.ts";
import { createDisplay, hasLostContext } from "../../graphics/display.ts";
import { SkippingDisplay } from "../../graphics/skipping-display.ts";
import type { PageCanvas, Post, RunRequest } from "../protocol.ts";
import { LogSender } from "./log-sender.ts";
import type { RunServices } from "./run-services.ts";

/** A fault is the machine's state, which every report carries, so nothing here needs it thrown. */
export function untilFault<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof CartFault) return undefined;
    throw error;
  }
}

/** What an editor adds to a run. */
export interface Editing {
  readonly edits: LiveEdits;
  createDebugger(machine: Machine): Debugger;
}

/** One start of a cart: its machine and timeline, with the picture, sound and log plugged in. */
export class Run {
  readonly timeline: Timeline;
  savedState: SavedState | undefined;
  /** Until the user takes over at the end of a replay. */
  isReplaying: boolean;
  /** A replay brings saves of its own, which must never replace the user's. */
  readonly keepsSaves: boolean;
  private hasToldOfSaves = false;

  /** Makes the machine. `start` then runs the cart's start-up, which may leave it faulted. */
  static async prepare(
    services: RunServices,
    request: RunRequest,
    editing?: Editing,
  ): Promise<{ start(): Run; dispose(): void }> {
    const { firmware, guard, post, loadVorbis } = services;
    const { cart, program, start } = request;
    const features = await services.features.load(featuresOfRun(cart, program, start));
    let run: Run | undefined;
    let debug: Debugger | undefined;
    const log = new LogSender(post);
    const onLog = (entry: LogEntry): void => {
      if (!debug?.hears(entry) && !run?.timeline.isSilent) log.add(entry);
    };
    const warn = (text: string): void => log.add({ stream: "warning", text, frame: run?.machine.frame ?? 0 });
    const lent = await services.canvases.take();
    const display = new SkippingDisplay(createDisplay(lent.canvas, { exactReads: readsPixels(program) }));
    const audio = new RemoteOutput({
      post: (message, transfer) => post({ kind: "audio", message }, transfer),
      loadVorbis,
      warn,
    });
    audio.setAudible(false);
    const machine = await Machine.create({
      firmware,
      guard,
      cart,
      program,
      ...editing?.edits.machineOptions,
      start,
      stackShare: request.stackShare,
      features,
      backend: display,
      audio,
      onLog,
    });
    debug = editing?.createDebugger(machine);
    const dispose = (): void => {
      machine.dispose();
      services.canvases.giveBack(lent);
    };
    return {
      start(): Run {
        for (const warning of cart.warnings ?? []) warn(warning);
        run = new Run(services, request, machine, display, lent, audio, log, editing?.edits, debug, dispose);
        return run;
      },
      dispose,
    };
  }

  private constructor(
    private readonly services: RunServices,
    { cart, start, replay, catchUp }: RunRequest,
    readonly machine: Machine,
    readonly display: Display,
    readonly canvas: PageCanvas,
    readonly audio: RemoteOutput,
    readonly log: LogSender,
    readonly edits: LiveEdits | undefined,
    readonly debug: Debugger | undefined,
    readonly dispose: () => void,
  ) {
    this.isReplaying = replay !== undefined;
    this.keepsSaves = replay === undefined;
    const onChange = (change: RecordingChange): void => services.post({ kind: "recording", change });
    // The page needs a replay to offer even if the start-up hangs.
    const recordedCart = { hash: cart.hash, title: cart.manifest.title };
    onChange({ kind: "replace", replay: { cart: recordedCart, start, frames: [], checks: [] } });
    const mismatch = replay && findCartMismatch(replay, cart);
    if (mismatch) services.post({ kind: "notice", text: mismatch });
    this.storingSaves(() => (debug ? debug.start(!catchUp) : machine.start()));
    this.timeline = new Timeline(machine, {
      replay: replay ?? catchUp?.input,
      onChange,
      onSilence: () => audio.setAudible(false),
      afterRecordedFrame: edits?.afterRecordedFrame,
      ...debug?.timelineOptions,
    });
    debug?.follow(this.timeline);
  }

  get cannotDraw(): boolean {
    return hasLostContext(this.canvas.canvas);
  }

  get hasOutrunStack(): boolean {
    return this.machine.fault?.kind === "stack" && !this.machine.canRestore;
  }

  /** Runs a frame of the user's input. */
  step(input: FrameInput): void {
    this.storingSaves(() => {
      const result = this.edits ? this.edits.step(this.timeline, input) : this.timeline.step(input);
      if (result) this.services.post({ kind: "edit", result });
    });
  }

  /** An edit may take back the frames that half-typed code has run, and with them what those have saved. */
  edit(edits: LiveEdits, edit: Edit, showing: Showing): EditResult {
    const before = this.machine.saves;
    const result = edits.apply(this.timeline, edit, showing);
    this.storeSavesSince(before);
    return result;
  }

  /** Tells the page that this run is the one on show now. */
  announce(post: Post): void {
    post({ kind: "start" });
    post({ kind: "recording", change: { kind: "replace", replay: this.timeline.toReplay() } });
  }

  /** Runs frames of the recording, and says where it goes out of step. */
  follow(move: (timeline: Timeline) => void): void {
    const before = this.timeline.outOfStep;
    untilFault(() => move(this.timeline));
    const { outOfStep, frame } = this.timeline;
    if (!outOfStep || outOfStep === before) return;
    this.log.add({ stream: "warning", text: outOfStep.message, frame });
    this.services.post({ kind: "notice", text: outOfStep.message });
  }

  /** This may wait for a slow GPU or run the software rasteriser, so it has longer than a frame of the cart's. */
  present(): void {
    const startMs = performance.now();
    this.services.guard(() => this.display.present(this.machine.window.screen), LIMITS.startMs);
    this.debug?.times.addShowing(performance.now() - startMs);
  }

  /** The guard lasts until the worker is idle again, and so covers what the caller does with the pixels. */
  readScreen(): RgbaImage {
    this.services.guard(() => {}, LIMITS.startMs);
    return this.machine.screen();
  }

  /** Only what the cart writes in live play is stored: going back in time does not take a high score away. */
  private storingSaves(work: () => void): void {
    const before = this.machine.saves;
    untilFault(work);
    this.storeSavesSince(before);
  }

  private storeSavesSince(before: SaveData): void {
    const { saves } = this.machine;
    if (saves === before) return;
    if (this.keepsSaves) this.services.post({ kind: "saves", saves, changed: changedKeys(before, saves) });
    else if (!this.isReplaying && !this.hasToldOfSaves) {
      this.hasToldOfSaves = true;
      this.services.post({ kind: "notice", text: "This game began as a replay, so what it saves is not kept" });
    }
  }
}
