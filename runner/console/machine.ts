import type { LivePatch } from "../../sdk/protocol/live.ts";
import { CART_MODULE, Numbers, type SharedMemory } from "../../sdk/protocol/shared-memory.ts";
import { type CopyOptions, packValue } from "../../sdk/protocol/values.ts";
import { ConsoleError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { combineMementos, type Memento } from "../base/memento.ts";
import type { FileMap } from "../base/paths.ts";
import { FAST, type FastCodeOptions, type FastMachine } from "../compile/fast/api.ts";
import { ProgramMap } from "../compile/source-map.ts";
import type { MemoryStats } from "../engine/engine.ts";
import type { RgbaImage } from "../formats/image/rgba-image.ts";
import type { Surface } from "../graphics/backend.ts";
import { SlowDrawingError } from "../graphics/deferred/deferred-backend.ts";
import { findAssetChanges } from "./asset-changes.ts";
import { Clock } from "./clock.ts";
import { createDevices, type Devices } from "./devices/create-devices.ts";
import type { Device } from "./devices/device.ts";
import { CommandReader } from "./devices/drawing/command-reader.ts";
import type { DrawStats, Painter } from "./devices/drawing/painter.ts";
import type { Files } from "./devices/files/files.ts";
import { JsonImports } from "./devices/files/json-imports.ts";
import type { WrittenFiles } from "./devices/files/output-files.ts";
import type { PlayedSound } from "./devices/sound/play-record.ts";
import type { SaveData } from "./devices/storage/saves.ts";
import type { Declarations } from "./devices/storage/settings.ts";
import { Traces } from "./devices/system/traces.ts";
import type { WindowState } from "./devices/system/window.ts";
import { CartFault, FatalError, type Fault } from "./fault.ts";
import { type FrameInput, type MachineOptions, NO_INPUT } from "./options.ts";
import { tryLoad } from "./resources.ts";
import type { Failure } from "./sandbox/failure.ts";
import { type Outcome, Sandbox } from "./sandbox/sandbox.ts";
import { excerptIn, missingImportFrames, StackMapper } from "./stack-trace.ts";

export type Status = "running" | "ended" | "faulted";

/** The whole machine between two frames. Only the machine that made it can restore it. */
export interface Snapshot {
  readonly frame: number;
  /** The large objects that this keeps alive. Snapshots share what has not changed, so count each object once. */
  readonly holds: Memento["holds"];
}

const WHOLE_VALUE: CopyOptions = { maxValues: 10_000_000, runGetters: true };
const BATCH_MS = 50;
/** Drawing is quick to ask for, and the back end may have to do it all when the batch ends. */
const BATCH_PIXELS = 25_000_000;
const STUCK = "The cart awaits a promise that nothing will resolve. Only smMainLoop() and timers wait for frames";

/** One cart running: a pure function of its files, its start conditions and each frame's input. */
export class Machine {
  fault: Fault | undefined;
  timeLimits: { readonly frameMs: number; readonly startMs: number };
  /** For the debugger alone, which works on a machine in the middle of its frames. */
  readonly insides: { readonly sandbox: Sandbox; readonly commands: CommandReader; readonly painter: Painter };
  private devices: Devices;
  private readonly jsonImports: JsonImports;
  private readonly traces: Traces;
  private readonly commands: CommandReader;
  readonly stacks = new StackMapper();
  private readonly mementos = new WeakMap<Snapshot, Memento>();

  /** Makes the machine without running any of the cart: call `start` next. */
  static async create(options: MachineOptions): Promise<Machine> {
    const { firmware, start } = options;
    const clock = new Clock();
    const { fast: pace } = options;
    const attach = options.features?.find(FAST);
    // The SDK and the features' modules are fast along with the cart.
    const isFast: FastCodeOptions["isFast"] = (script, position) => {
      if (script === "smelt" || options.features?.modules.has(script)) return true;
      const { line, column } = position();
      return machine.stacks.isFast(script, line, column);
    };
    const sandbox: Sandbox = await Sandbox.create({
      quickjs: firmware.quickjs,
      sdk: firmware.sdk,
      modules: options.features?.modules,
      code: options.program.code,
      memoryMib: options.cart.manifest.memory,
      stackShare: options.stackShare,
      seed: start.seed,
      guard: options.guard,
      memories: options.memories,
      attachFastCode: attach && pace !== "off" ? (engine) => attach(engine, { isFast, pace }) : undefined,
      isLive: options.isLive,
      // The SDK sets this back for each timer, to the moment when that fell due.
      now: () => Math.floor(start.date + sandbox.shared.numbers[Numbers.timeMs]),
      runCommands: (length) => machine.commands.run(length),
    });
    const devices = createDevices(clock, options);
    const machine: Machine = new Machine(options, sandbox, devices);
    return machine;
  }

  private constructor(
    readonly options: MachineOptions,
    private readonly sandbox: Sandbox,
    devices: Devices,
  ) {
    this.jsonImports = new JsonImports(devices.files);
    this.traces = new Traces(this.stacks, devices.log);
    this.devices = {
      ...devices,
      all: [...devices.all, this.jsonImports, this.traces, ...(options.extraDevices ?? [])],
    };
    this.commands = new CommandReader(sandbox.shared, devices.painter, devices.textures);
    this.insides = { sandbox, commands: this.commands, painter: devices.painter };
    const { frameMs = LIMITS.frameMs, startMs = LIMITS.startMs } = options.timeLimits ?? {};
    this.timeLimits = { frameMs, startMs };
    this.stacks.add(CART_MODULE, new ProgramMap(options.program));
    for (const service of this.devices.all.flatMap((device) => device.services)) sandbox.calls.add(service);
  }

  get status(): Status {
    if (this.fault) return "faulted";
    return this.sandbox.state.moduleDone && !this.sandbox.state.wantsFrames ? "ended" : "running";
  }

  /** Frames stepped so far. */
  get frame(): number {
    return this.devices.clock.frame;
  }

  /** The console's time. */
  get clock(): Readonly<Pick<Clock, "timeMs" | "delta" | "fps" | "nominalFps">> {
    return this.devices.clock;
  }

  /** The title, the screen's size and the mouse grab that the cart has asked for. */
  get window(): WindowState {
    return this.devices.window.state;
  }

  /** What the last frame drew. */
  get drawStats(): Readonly<DrawStats> {
    return this.devices.painter.stats;
  }

  /** The surface that holds the screen, to read or present it on the back end. */
  get screenSurface(): Surface {
    return this.devices.scenes.screen;
  }

  /** Oldest first. */
  get playedSounds(): readonly PlayedSound[] {
    return this.devices.sounds.played;
  }

  /** A new map after each change. */
  get saves(): SaveData {
    return this.devices.saves.data;
  }

  /** The options and the video length that the cart has declared. A new object after each change. */
  get declarations(): Declarations {
    return this.devices.settings.state;
  }

  /** The files that the cart has written. */
  get outputs(): WrittenFiles {
    return this.devices.outputs;
  }

  /** The cart's own files as the machine now has them, and which of them the cart has tried to read. */
  get files(): Readonly<Pick<Files, "cartFiles" | "wasAskedFor">> {
    return this.devices.files;
  }

  /** Whether the cart is waiting for focus. Frames then pass without an update, and a host may as well not step them. */
  get isSuspended(): boolean {
    return this.sandbox.state.suspended;
  }

  /** Which keys and pads the cart has asked about. The arrays follow the machine from then on. */
  get inputReads(): Pick<SharedMemory, "keysRead" | "padsRead"> {
    return this.sandbox.shared;
  }

  /** The sandbox memory in use now, which is what the cart's limit counts. */
  get sandboxBytes(): number {
    return this.memoryStats.usedBytes;
  }

  /** Reading this runs nothing in the sandbox. */
  get memoryStats(): MemoryStats {
    return this.sandbox.memoryStats;
  }

  /** What "use fast" has compiled so far. Undefined for a cart without the directive. */
  get fastCode(): FastMachine | undefined {
    return this.sandbox.fastCode;
  }

  /** False after a fault that left the sandbox unusable, such as a hang in a built-in. Then only a new machine can go on. */
  get canRestore(): boolean {
    return this.sandbox.isSound;
  }

  /** For a device that needs the machine, and serves no calls. Add it before any snapshot. */
  addDevice(device: Device): void {
    this.devices = { ...this.devices, all: [...this.devices.all, device] };
  }

  /** Sets the rate at which a cart that follows the display steps, in frames that come with no measured delta. */
  setDisplayFps(fps: number): void {
    this.devices.clock.standInFps = fps;
  }

  /** Runs the cart's module up to its main loop. Like all that runs cart code, throws a CartFault if that fails. */
  start(): void {
    const webGlobals = this.options.start.noWebGlobalsFor !== this.options.cart.hash;
    this.run(() => this.sandbox.enter({ kind: "start", webGlobals }, this.timeLimits.startMs));
  }

  /** Runs one frame; nothing, once the cart has ended. With `wantsDigest`, the frame's statistics include one. */
  step({ events, delta }: FrameInput = NO_INPUT, wantsDigest = false): void {
    if (this.status === "ended") return;
    this.run(() => {
      const { clock, painter, all } = this.devices;
      clock.advance(delta);
      this.sandbox.shared.numbers[Numbers.timeMs] = clock.timeMs;
      this.sandbox.shared.numbers[Numbers.delta] = clock.delta;
      painter.resetStats(wantsDigest);
      for (const device of all) device.beginFrame?.();
      return this.sandbox.enter({ kind: "frame", events }, this.timeLimits.frameMs);
    });
  }

  /**
   * Calls `stepOnce` for up to BATCH_MS, or until it returns false, and returns its last answer. The frames share
   * one guard, which costs more than a light frame does. A hang ends `stepOnce` from outside, so it should only step.
   * @param frames How many frames' time one call of `stepOnce` may take.
   */
  stepBatch(stepOnce: () => boolean, frames = 1): boolean {
    const deadline = performance.now() + BATCH_MS;
    let hasMore = true;
    const failure = this.sandbox.batch(frames * this.timeLimits.frameMs + BATCH_MS, () => {
      let pixels = 0;
      do {
        hasMore = stepOnce();
        pixels += this.devices.painter.pixelsCovered;
      } while (hasMore && pixels < BATCH_PIXELS && performance.now() < deadline);
    });
    if (failure) throw this.fail(failure);
    this.catchUpDrawing();
    return hasMore;
  }

  /** The entry module's exports, or the one named, packed for `unpackValue`. Still works after an ordinary error. */
  readExports(name?: string, options: CopyOptions = WHOLE_VALUE): unknown {
    this.requireUsableSandbox();
    const { answer, failure } = this.sandbox.enter({ kind: "exports", name, options }, this.timeLimits.frameMs);
    if (failure) throw this.fail(failure);
    return answer;
  }

  /** Calls an exported function, or a method at a path of keys. Its result is packed; its exception leaves the cart running. */
  callExport(path: readonly string[], args: readonly unknown[]): unknown {
    return this.run(() =>
      this.sandbox.enter({ kind: "call", path, args: packValue(args, WHOLE_VALUE) }, this.timeLimits.frameMs),
    );
  }

  /** Evaluates a live edit. The cart must have been compiled with hooks, by `LiveProgram`. */
  patch(patch: LivePatch): void {
    this.run(() => this.sandbox.enter({ kind: "patch", patch }, this.timeLimits.frameMs));
  }

  /** How many of the cart's variables and fields hold NaN. Reading this runs nothing in the sandbox. */
  countNaNs(): number {
    return this.sandbox.countNaNs();
  }

  /**
   * Swaps in edited files. Returns the names of changed ones that no device could swap, which need a restart to show.
   * One that does not load leaves what was loaded before as it is.
   */
  replaceFiles(edited: FileMap, onRefusal?: (cause: string) => void): string[] {
    const { files, log, all } = this.devices;
    const warn = (cause: string): void => {
      log.warn(cause);
      onRefusal?.(cause);
    };
    const changes = findAssetChanges(files.cartFiles, edited);
    files.cartFiles = edited;
    const unswapped = changes.filter((change) => {
      const swaps = all.map((device) => tryLoad({ warn }, true, () => device.replaceAsset?.(change)));
      return swaps.includes("restart") || !swaps.includes(true);
    });
    return unswapped.map((change) => change.name);
  }

  /** The screen's pixels, opaque. */
  screen(): RgbaImage {
    const { scenes } = this.devices;
    return scenes.read(scenes.screen);
  }

  snapshot(): Snapshot {
    if (this.fault) throw new CartFault(this.fault);
    const { clock, budget, all } = this.devices;
    const memento = combineMementos([this.sandbox, clock, budget, ...all].flatMap((part) => part.capture?.() ?? []));
    const snapshot: Snapshot = { frame: this.frame, holds: memento.holds };
    this.mementos.set(snapshot, memento);
    return snapshot;
  }

  /** Also undoes a fault, while `canRestore`. */
  restore(snapshot: Snapshot): void {
    const memento = this.mementos.get(snapshot);
    if (!memento) throw new ConsoleError("This snapshot belongs to another run. Restore it on the cart that made it.");
    this.requireUsableSandbox();
    memento.restore();
    this.fault = undefined;
  }

  dispose(): void {
    for (const device of this.devices.all) device.dispose?.();
    this.options.backend.dispose();
    this.sandbox.dispose();
  }

  private requireUsableSandbox(): void {
    this.sandbox.requireMemory();
    if (this.fault && !this.canRestore) throw new CartFault(this.fault);
  }

  private run(visit: () => Outcome): unknown {
    this.sandbox.requireMemory();
    if (this.fault) throw new CartFault(this.fault);
    const { answer, failure } = visit();
    if (failure?.fatal) throw this.fail(failure);
    try {
      for (const device of this.devices.all) device.endFrame?.();
    } catch (error) {
      if (!(error instanceof FatalError)) throw error;
      throw this.fail({ kind: error.kind, message: error.message, stack: "", fatal: true });
    }
    // The back end may take long to catch up, which a batch's guard would take for a hang.
    if (!this.sandbox.isInBatch) this.catchUpDrawing();
    const { moduleDone, wantsFrames } = this.sandbox.state;
    if (!moduleDone && !wantsFrames) throw this.fail({ kind: "error", message: STUCK, stack: "", fatal: true });
    if (failure) throw this.fail(failure);
    return answer;
  }

  private catchUpDrawing(): void {
    try {
      this.options.backend.endFrame?.();
    } catch (error) {
      if (!(error instanceof SlowDrawingError)) throw error;
      throw this.fail({ kind: "limit", message: error.message, stack: "", fatal: true });
    }
  }

  private fail({ kind, message, stack: trace, fatal }: Failure): CartFault {
    const stack = missingImportFrames(message, new ProgramMap(this.options.program)) ?? this.stacks.framesOf(trace);
    const excerpt = excerptIn(this.devices.files.cartFiles, stack[0]);
    const explained = this.jsonImports.explain(this.traces.explain(message));
    const fault: Fault = { kind, message: explained, frame: this.frame, stack, ...excerpt };
    if (fatal) {
      this.fault ??= fault;
      this.devices.painter.abandonScene();
      for (const device of this.devices.all) device.abandonFrame?.();
    }
    return new CartFault(fault);
  }
}
