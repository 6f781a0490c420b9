import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { unpackValue } from "../../../sdk/protocol/values.ts";
import type { MixedAudio } from "../../audio/offline-mixer.ts";
import { MIX_RATE } from "../../audio/voice.ts";
import { ConsoleError } from "../../base/errors.ts";
import type { FileMap } from "../../base/paths.ts";
import type { DrawStats } from "../../console/devices/drawing/painter.ts";
import type { PlayedSound } from "../../console/devices/sound/play-record.ts";
import type { LogEntry } from "../../console/devices/system/log.ts";
import type { Machine, Status } from "../../console/machine.ts";
import { cropImage, type RgbaImage } from "../../formats/image/rgba-image.ts";
import { encodeReplay } from "../../formats/replay/replay.ts";
import { Controls } from "./controls.ts";
import { type EditReport, editRun, type FileChanges, withChanges } from "./edit.ts";
import {
  type CartProfile,
  type FrameRange,
  type PrintedValue,
  type ProfileOptions,
  printOver,
  profileOver,
} from "./look-back.ts";
import { type Caller, forRunner } from "./report.ts";
import type { TestRun } from "./test-run.ts";

/** An export whose type was not given to `loadCart`: it can be looked into, called and compared. */
export interface Untyped {
  readonly [key: string]: Untyped;
  (...args: unknown[]): Untyped;
}

export type DrawStatistics = Readonly<Omit<DrawStats, "digest">>;

/** The whole cart at one moment, for `restore` on the cart that made it. */
export interface CartSnapshot {
  readonly frame: number;
}

const DEFAULT_MAX_FRAMES = 3600;

function checkCount(caller: string, frames: number): void {
  if (Number.isInteger(frames) && frames >= 0) return;
  throw new ConsoleError(`${caller}: frames must be a whole number of 0 or more, not ${frames}`);
}

/** A running cart. Nothing happens in it until you step it. */
export class TestCart<Exports = Untyped> extends Controls {
  #liveParts: TestRun | undefined;
  /** Where the cart's sources are, or "". */
  readonly #folder: string;
  /** With those that an edit has replaced, which a snapshot may bring back. */
  readonly #runs = new Set<TestRun>();
  #files: FileMap;
  #restorers = new WeakMap<CartSnapshot, () => void>();

  /** Use `loadCart`. */
  constructor(run: TestRun, folder: string) {
    super();
    this.#liveParts = run;
    this.#folder = folder;
    this.#runs.add(run);
    this.#files = run.version.cart.files;
  }

  /** Frames stepped so far. */
  get frame(): number {
    return this.#machine.frame;
  }

  /** Milliseconds on the console's clock. */
  get time(): number {
    return this.#machine.clock.timeMs;
  }

  get status(): Status {
    return this.#machine.status;
  }

  /** What the cart last gave to `smWinTitle`. */
  get title(): string {
    return this.#machine.window.title;
  }

  /** A fresh copy of the entry module's exports. Calling a function in it calls the cart's, as `call` does. */
  get exports(): Exports {
    const copy = this.#enter(this.read, () => this.#unpack(this.#machine.readExports(), []));
    // Only the caller of loadCart can know what the cart exports.
    return copy as Exports;
  }

  /** The lines written with `console.log`. */
  get log(): string[] {
    return this.#linesOf("out");
  }

  /** What the console has warned of, such as a file that did not load. */
  get warnings(): string[] {
    return this.#linesOf("warning");
  }

  /** Every message with its frame, `smLog` and `console.error` included. */
  get messages(): LogEntry[] {
    return [...this.#parts.log];
  }

  /** What the last frame drew. */
  get stats(): DrawStatistics {
    const { drawCalls, vertices, quads, triangles, lines } = this.#machine.drawStats;
    return { drawCalls, vertices, quads, triangles, lines };
  }

  /** The sounds started so far, oldest first. */
  get sounds(): PlayedSound[] {
    return [...this.#machine.playedSounds];
  }

  /** The cart's save data, as `loadCart` takes it. */
  get saves(): Record<string, unknown> {
    return Object.fromEntries([...this.#machine.saves].map(([key, json]) => [key, JSON.parse(json)]));
  }

  /** The files that the cart has written, by path. */
  get outputs(): Record<string, Uint8Array> {
    return Object.fromEntries(this.#machine.outputs.entries());
  }

  /**
   * Runs frames, or fewer if the cart ends. While a loaded replay lasts they get its input, until you give your own.
   * @param delta The seconds that each frame covers, for a cart under `FPS_VSYNC` or `FPS_FREE`.
   * By default, 1/60.
   */
  step(frames = 1, delta?: number): void {
    checkCount("step", frames);
    const last = this.frame + frames;
    this.#repeat(this.step, () => {
      if (this.frame === last || this.status === "ended") return false;
      this.#stepOnce(delta);
      return true;
    });
  }

  /** Steps until `condition` holds, and returns the frames that took. Throws after `maxFrames`, or if the cart ends. */
  stepUntil(condition: (cart: this) => unknown, maxFrames: number = DEFAULT_MAX_FRAMES): number {
    checkCount("stepUntil", maxFrames);
    let done = 0;
    const holds = (): unknown => {
      const answer = condition(this);
      if (answer instanceof Promise) throw new ConsoleError("stepUntil: the condition must not be async");
      return answer;
    };
    for (; !holds(); done++) {
      if (this.status === "ended")
        throw new ConsoleError(`stepUntil: the cart ended in frame ${this.frame}, before ${condition}`);
      if (done === maxFrames) throw new ConsoleError(`stepUntil: still false after ${maxFrames} frames: ${condition}`);
      this.#enter(this.stepUntil, () => this.#stepOnce());
    }
    return done;
  }

  /** Plays the rest of the replay given to `loadCart`. Throws an `OutOfStep` where it no longer matches. */
  playReplay(): void {
    const { timeline } = this.#parts;
    if (timeline.length === 0) throw new ConsoleError("playReplay: there is nothing to play. Give loadCart a replay");
    this.#repeat(this.playReplay, () => this.#stepRecorded());
  }

  /** The run so far as a replay, also written to `path` if one is given. It holds input only, not `call`s. */
  saveReplay(path?: string | URL): Uint8Array {
    const bytes = encodeReplay(this.#parts.timeline.toReplay(this.frame));
    if (path === undefined) return bytes;
    mkdirSync(dirname(typeof path === "string" ? path : fileURLToPath(path)), { recursive: true });
    writeFileSync(path, bytes);
    return bytes;
  }

  /** A fresh copy of one export, which is quicker than `exports` when others are large. */
  read<Name extends keyof Exports & string>(name: Name): Exports[Name] {
    return this.#enter(this.read, () => this.#unpack(this.#machine.readExports(name), [name])) as Exports[Name];
  }

  /** Calls an exported function, or a method such as "player.jump". Arguments and the result are copied. */
  call(name: string, ...args: unknown[]): unknown {
    return this.#enter(this.call, () => unpackValue(this.#parts.call(name.split("."), args)));
  }

  /**
   * Changes files while the cart runs, as the editor does, and says how that went. Give the files that change, by path:
   * their new contents, a function from their old text to the new, or null to delete one.
   */
  async edit(changes: FileChanges): Promise<EditReport> {
    this.#files = withChanges(this.#files, changes);
    const { run, report } = await editRun(this.#parts, this.#files);
    this.#runs.add(run);
    this.#liveParts = run;
    return report;
  }

  /**
   * An expression's value each time that a line was about to run, in the frames so far. They are run again for this, in
   * a second cart, so nothing here changes.
   * @param spec As for `smelt run --print`: "file.ts:line:expression".
   */
  print(spec: string, frames: FrameRange = {}): Promise<PrintedValue[]> {
    return printOver(this.#parts, spec, frames);
  }

  /** Where the time of the frames so far goes. They too are run again in a second cart. */
  profile(options: ProfileOptions = {}): Promise<CartProfile> {
    return profileOver(this.#parts, options);
  }

  /** The screen as RGBA, top row first. Nothing is rasterised until this is asked for. */
  screen(): RgbaImage {
    return this.#machine.screen();
  }

  /** The colour of one pixel of the screen, as 0xAARRGGBB. */
  pixel(x: number, y: number): number {
    const screen = this.screen();
    if (!(x >= 0 && x < screen.width && y >= 0 && y < screen.height)) {
      throw new ConsoleError(`pixel: ${x}, ${y} is outside the screen of ${screen.width} x ${screen.height}`);
    }
    const [red, green, blue, alpha] = cropImage(screen, Math.floor(x), Math.floor(y), 1, 1).data;
    return ((alpha << 24) | (red << 16) | (green << 8) | blue) >>> 0;
  }

  /** The mixed sound between two moments of `time`; by default, all so far. */
  audio(fromMs = 0, toMs: number = Number.POSITIVE_INFINITY): MixedAudio {
    return this.#parts.mixer.read(Math.round((fromMs * MIX_RATE) / 1000), Math.round((toMs * MIX_RATE) / 1000));
  }

  /** Saves everything: memory, clock, input, textures, targets, sound, the log and the edits. */
  snapshot(): CartSnapshot {
    const [run, files, pending] = [this.#parts, this.#files, this.pending];
    const restore = this.#enter(this.snapshot, () => run.save());
    const snapshot = { frame: this.frame };
    this.#restorers.set(snapshot, () => {
      restore();
      [this.#liveParts, this.#files, this.pending] = [run, files, pending];
    });
    return snapshot;
  }

  /** Goes back, or forward, to a snapshot, any number of times. It also undoes an exception in the cart. */
  restore(snapshot: CartSnapshot): void {
    const restore = this.#restorers.get(snapshot);
    if (!restore) throw new ConsoleError("restore: this is not a snapshot of this cart");
    this.#enter(this.restore, restore);
  }

  /** Lets go of the cart's memory. Calling it again does nothing. */
  dispose(): void {
    for (const run of this.#runs) run.dispose();
    this.#runs.clear();
    this.#liveParts = undefined;
    this.#restorers = new WeakMap();
  }

  get #parts(): TestRun {
    if (!this.#liveParts) throw new ConsoleError("This cart has been disposed of");
    return this.#liveParts;
  }

  get #machine(): Machine {
    return this.#parts.timeline.machine;
  }

  #linesOf(stream: LogEntry["stream"]): string[] {
    return this.#parts.log.filter((entry) => entry.stream === stream).map((entry) => entry.text);
  }

  #enter<T>(caller: Caller, work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw forRunner(error, this.#folder, caller);
    }
  }

  #repeat(caller: Caller, stepOnce: () => boolean): void {
    this.#enter(caller, () => {
      while (this.#machine.stepBatch(stepOnce));
    });
  }

  #unpack(packed: unknown, prefix: readonly string[]): unknown {
    return unpackValue(packed, (_, path) => {
      const call = (...args: unknown[]): unknown =>
        this.#enter(call, () => unpackValue(this.#parts.call([...prefix, ...path], args)));
      return call;
    });
  }

  #stepOnce(delta?: number): void {
    const events = this.pending;
    if (events.length === 0 && this.#parts.timeline.hasFuture) this.#stepRecorded();
    else {
      this.pending = [];
      this.#parts.step({ events, delta });
    }
  }

  #stepRecorded(): boolean {
    const { timeline } = this.#parts;
    const stepped = timeline.stepRecorded();
    if (timeline.outOfStep) throw timeline.outOfStep;
    return stepped;
  }
}
