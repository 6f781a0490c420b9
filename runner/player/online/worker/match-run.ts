import { RemoteOutput } from "../../../audio/remote-output.ts";
import { LIMITS } from "../../../base/limits.ts";
import { readsPixels } from "../../../console/devices/drawing/reads-pixels.ts";
import type { SaveData } from "../../../console/devices/storage/saves.ts";
import type { LogEntry } from "../../../console/devices/system/log.ts";
import { CartFault } from "../../../console/fault.ts";
import { featuresOfRun } from "../../../console/features/cart-features.ts";
import { Machine } from "../../../console/machine.ts";
import { changedKeys } from "../../../formats/storage/save-data.ts";
import type { Display } from "../../../graphics/backend.ts";
import { createDisplay } from "../../../graphics/display.ts";
import { SkippingDisplay } from "../../../graphics/skipping-display.ts";
import type { Connection } from "../../../net/connection.ts";
import type { LocalInput } from "../../../net/local-input.ts";
import { Peer } from "../../../net/peer.ts";
import type { Setup } from "../../../net/protocol/setup.ts";
import { SteadySound } from "../../../net/steady-sound.ts";
import { LogSender } from "../../worker/log-sender.ts";
import { Pacer } from "../../worker/pacer.ts";
import type { RunServices } from "../../worker/run-services.ts";
import { GpuSavingBackend } from "./gpu-saves.ts";

export interface RunParts {
  readonly services: RunServices;
  readonly connection: Connection;
  readonly input: LocalInput;
  /** Only the host's saves are the match's. */
  readonly keepsSaves: boolean;
}

interface Outputs {
  readonly canvasId: number;
  readonly display: Display;
  /** Undefined where the software rasteriser draws. */
  readonly gpu: GpuSavingBackend | undefined;
  readonly speaker: RemoteOutput;
  readonly sound: SteadySound;
  readonly log: LogSender;
}

/** A frame that runs out of time does so on one computer only, which puts that player out. So it gets longer than usual. */
const TIME_LIMITS = { frameMs: LIMITS.startMs };
/** How long one refresh may go on running ticks. */
const [PLAYING_MS, CATCHING_UP_MS] = [25, 50];
/** Refreshes from one freeing of old saved surfaces to the next. */
const TIDY_INTERVAL = 4;

/** A match's machine and peer, with the picture, sound and log plugged in. */
export class MatchRun {
  readonly peer: Peer;
  private readonly pacer = new Pacer();
  private storedSaves: SaveData;
  private refreshes = 0;
  private nowMs = 0;
  private hasNewPicture = false;

  /** The cart's start-up may leave it faulted. */
  static async start(parts: RunParts, { cart, program, start }: Setup): Promise<MatchRun> {
    const { firmware, guard, post, loadVorbis, canvases } = parts.services;
    const features = await parts.services.features.load(featuresOfRun(cart, program, start));
    const { id: canvasId, canvas } = await canvases.take();
    let gpu: GpuSavingBackend | undefined;
    let run: MatchRun | undefined;
    const createWebGl = (gl: WebGL2RenderingContext): Display => {
      gpu = new GpuSavingBackend(gl);
      return gpu;
    };
    const display = new SkippingDisplay(createDisplay(canvas, { exactReads: readsPixels(program), createWebGl }));
    const log = new LogSender(post);
    const speaker = new RemoteOutput({
      post: (message, transfer) => post({ kind: "audio", message }, transfer),
      loadVorbis,
      warn: (text) => log.add({ stream: "warning", text, frame: 0 }),
    });
    const sound = new SteadySound(speaker);
    const onLog = (entry: LogEntry): void => (run ? run.peer.hear(entry) : log.add(entry));
    const machine = await Machine.create({
      firmware,
      guard,
      cart,
      program,
      start,
      features,
      backend: display,
      audio: sound,
      timeLimits: TIME_LIMITS,
      onLog,
    });
    try {
      machine.start();
    } catch (error) {
      if (!(error instanceof CartFault)) throw error;
    }
    run = new MatchRun(parts, machine, { canvasId, display, gpu, speaker, sound, log });
    return run;
  }

  private constructor(
    private readonly parts: RunParts,
    readonly machine: Machine,
    private readonly outputs: Outputs,
  ) {
    const { connection, input } = parts;
    this.storedSaves = machine.options.start.saves;
    this.storeSaves(machine.saves);
    this.peer = new Peer({
      machine,
      connection,
      input,
      onConfirmed: ({ log, saves }): void => {
        for (const entry of log) outputs.log.add(entry);
        this.storeSaves(saves);
      },
    });
  }

  /** Runs what is due. A page that is not on show plays on, unseen and unheard, so that nobody waits for it. */
  refresh(nowMs: number, isShown: boolean): void {
    const { peer } = this;
    const { speaker, sound, gpu } = this.outputs;
    const { isCatchingUp, rollback } = peer;
    const [tick, { rollbacks }] = [rollback.tick, rollback.stats];
    // An animation frame's time may lie before that of a timer which came first.
    this.nowMs = Math.max(this.nowMs, nowMs);
    const deadline = performance.now() + (isCatchingUp ? CATCHING_UP_MS : PLAYING_MS);
    peer.advance(this.pacer.advance(this.nowMs, peer.rate).steps, () => performance.now() < deadline);
    const isLive = this.parts.connection.progress !== undefined && peer.outcome.status === "running";
    const isHeard = isShown && isLive && !isCatchingUp;
    if (!isHeard) speaker.setAudible(false);
    if (rollback.tick === tick && rollback.stats.rollbacks === rollbacks) return;
    if (isHeard) sound.flush();
    else sound.skip();
    speaker.setAudible(isHeard);
    if (++this.refreshes % TIDY_INTERVAL === 0) gpu?.keepOnly(rollback.snapshots.flatMap(({ holds }) => holds));
    this.hasNewPicture = !(peer.isCatchingUp && isLive);
  }

  presentIfNew(): void {
    if (this.hasNewPicture) this.present();
  }

  setEnlargement(factor: number): void {
    this.outputs.display.setEnlargement(factor);
    this.present();
  }

  private present(): void {
    this.hasNewPicture = false;
    const { frame, window, clock } = this.machine;
    const { display, canvasId } = this.outputs;
    const { guard, post } = this.parts.services;
    guard(() => display.present(window.screen), LIMITS.startMs);
    const position = { frame, first: frame, last: frame, timeMs: clock.timeMs, replaying: false };
    post({ kind: "report", report: { status: this.peer.outcome.status, position, window, canvasId } });
  }

  private storeSaves(saves: SaveData): void {
    if (!this.parts.keepsSaves || saves === this.storedSaves) return;
    const changed = changedKeys(this.storedSaves, saves);
    this.storedSaves = saves;
    if (changed.length > 0) this.parts.services.post({ kind: "saves", saves, changed });
  }
}
