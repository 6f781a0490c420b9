import type { InputEvent } from "../../../sdk/protocol/input.ts";
import { unpackValue } from "../../../sdk/protocol/values.ts";
import { ConsoleError, messageOf } from "../../base/errors.ts";
import type { FileMap } from "../../base/paths.ts";
import { NO_EXCERPT } from "../../compile/excerpt.ts";
import type { Fault } from "../../console/fault.ts";
import { type EditResult, NOT_COMPILED } from "../../console/live/edit-result.ts";
import type { Cart } from "../../formats/cart/cart.ts";
import { encodeReplay } from "../../formats/replay/replay.ts";
import type { OptionSettings } from "../../formats/replay/replay-input.ts";
import type { DeclaredOption } from "../../formats/storage/option-values.ts";
import { Compiler } from "../compiler/compiler.ts";
import type { Platform } from "../platform.ts";
import type { ConsoleMessage, LoadFailure, Prepared, SharedGame } from "../protocol.ts";
import { SaveStore } from "../storage/save-store.ts";
import type { CartSource, LoadOptions, PlayerStatus, Position, Problem, UpdateResult } from "../types.ts";
import type { ConsoleService } from "../worker/console-service.ts";
import type { RemoteDebugger } from "../worker/debug-service.ts";
import type { ReplayEnd } from "../worker/replays.ts";
import { type CanvasSource, ConsoleLink } from "./console-link.ts";
import { type CoreEvents, createSignals } from "./events.ts";
import { GameStarter } from "./game-starter.ts";
import { LiveUpdater, updateResultOf } from "./live-updater.ts";
import { PlayerSound } from "./player-sound.ts";
import { RunMonitor } from "./run-monitor.ts";

const NO_CART = "No cart is running";
const DEFAULT_NAME = "cart";
const LONG_RUN_MS = 10_000;

function problemsOf(prepared: Prepared): readonly Problem[] {
  if ("game" in prepared) return [];
  const { problems, message } = prepared.failure;
  return problems ?? [{ file: "", line: 0, column: 0, message, ...NO_EXCERPT }];
}

export interface CoreOptions {
  readonly platform: Platform;
  readonly liveEditing: boolean;
  readonly canvases: CanvasSource;
}

/** Loads, runs, rewinds and edits carts. It makes no elements: a view follows its events and calls its methods. */
export class PlayerCore {
  private readonly lifetime = new AbortController();
  private readonly events = createSignals();
  private readonly notify = (text: string): void => this.events.notice.emit(text);
  private readonly sound = new PlayerSound(this.events);
  private readonly speaker = this.sound.speaker;
  private readonly monitor: RunMonitor;
  private readonly saves: SaveStore;
  private readonly updater: LiveUpdater;
  private readonly compiler: Compiler;
  private readonly console: ConsoleLink<ConsoleService>;
  private readonly starter: GameStarter;
  /** Counts loads and updates, so that a slow one can tell that a later one has replaced it. */
  private generation = 0;
  private seeking: { frame: number; readonly done: Promise<void> } | undefined;

  constructor(private readonly options: CoreOptions) {
    const { signal } = this.lifetime;
    const { platform, liveEditing, canvases } = options;
    this.monitor = new RunMonitor(this.events);
    this.saves = new SaveStore(this.notify, signal);
    this.starter = new GameStarter({
      monitor: this.monitor,
      events: this.events,
      saves: this.saves,
      liveEditing,
      stop: () => this.console.stop().then(() => this.speaker.reset()),
      start: (request) => this.console.call((service) => service.start(request)),
      firstEdition: (game) => this.compiler.firstEdition(game),
    });
    this.updater = new LiveUpdater(this.monitor, this.events, {
      edit: (edit) => this.console.call<EditResult>((service) => service.edit(edit)),
      replay: (game, onlyIfSame) =>
        this.console.call<ReplayEnd | undefined>((service) => service.replayBeside(game, onlyIfSame)),
      start: (game, catchUp) => this.starter.start(game, { catchUp }),
      undoReplay: () => this.console.call((service) => service.undoReplay()),
      cancel: () => this.console.tell((service) => service.cancelCatchUp()),
    });
    this.compiler = new Compiler(platform, liveEditing);
    this.console = new ConsoleLink(
      { startWorker: () => platform.startConsole(liveEditing), readFirmware: (name) => platform.readFirmware(name) },
      canvases,
      {
        onMessage: (message) => this.receive(message),
        onLost: (kind, message) => {
          this.speaker.reset();
          this.monitor.lose(kind, message);
        },
      },
      signal,
    );
  }

  /** Aborts when the player is disposed of. */
  get signal(): AbortSignal {
    return this.lifetime.signal;
  }

  get status(): PlayerStatus {
    return this.monitor.status;
  }

  /** Why the cart stopped, while the status is "faulted". */
  get fault(): Fault | undefined {
    return this.monitor.fault;
  }

  /** Why the cart could not be opened, or why it refused a file that it was started with. */
  get failure(): LoadFailure | undefined {
    return this.monitor.failure;
  }

  /** Whether `replay` has anything to give. */
  get hasRecording(): boolean {
    return this.monitor.hasRecording;
  }

  /** Whether a game is under way that has lasted long enough to ask before it is thrown away. */
  get hasLongRun(): boolean {
    return this.status !== "ended" && this.status !== "faulted" && this.position.timeMs >= LONG_RUN_MS;
  }

  get canUndo(): boolean {
    return this.starter.earlierRuns.canUndo;
  }

  /** The paths of the files that the cart has written. */
  get outputs(): readonly string[] {
    return this.monitor.outputs;
  }

  get position(): Position {
    return this.monitor.position;
  }

  /** The last one that opened and compiled. */
  get cart(): Cart | undefined {
    return this.starter.game?.cart;
  }

  get hasSaves(): boolean {
    return this.saves.hasSaves;
  }

  /** From the cart: show it as text. */
  get title(): string {
    return this.monitor.title;
  }

  /** The options that the running cart has declared. */
  get declaredOptions(): readonly DeclaredOption[] {
    return this.monitor.declaredOptions;
  }

  /** What the cart's options are set to when it starts. */
  get settings(): OptionSettings {
    return this.starter.settings;
  }

  /** From 0 to 1. */
  get volume(): number {
    return this.sound.volume;
  }

  set volume(volume: number) {
    this.sound.volume = volume;
  }

  get muted(): boolean {
    return this.sound.muted;
  }

  set muted(muted: boolean) {
    this.sound.muted = muted;
  }

  /** Returns a function that stops listening. */
  on<Name extends keyof CoreEvents>(name: Name, listener: (value: CoreEvents[Name]) => void): () => void {
    return this.events[name].listen(listener);
  }

  /** Replaces the cart, and tells whether it started. What is wrong with a bad one is shown, not thrown. */
  async load(source: CartSource, options: LoadOptions = {}): Promise<boolean> {
    const generation = ++this.generation;
    this.starter.reset(options);
    await this.starter.stop();
    const prepared = await this.prepare(source, options);
    if (generation !== this.generation || !prepared) return false;
    this.events.problems.emit(problemsOf(prepared));
    if ("game" in prepared) this.events.hints.emit(prepared.game.hints ?? []);
    if ("game" in prepared) return this.starter.start(prepared.game, { replay: options.replay });
    this.monitor.fail(prepared.failure);
    return false;
  }

  /**
   * Brings the running game up to date with edited files. If they don't compile, it goes on as it was.
   * `isWhole` says that the change cannot be half typed, as a step of a dragged number cannot.
   */
  async update(
    files: FileMap,
    { signal, isWhole }: { readonly signal?: AbortSignal; readonly isWhole?: boolean } = {},
  ): Promise<UpdateResult> {
    const generation = ++this.generation;
    this.console.tell((service) => service.expectEdit());
    const prepared = await this.compiler.build(files, this.starter.loadOptions.name ?? DEFAULT_NAME);
    const problems = problemsOf(prepared);
    if (generation !== this.generation || signal?.aborted)
      return { outcome: "unchanged", detail: "Cancelled.", problems: [] };
    this.events.problems.emit(problems);
    if ("game" in prepared) {
      const { game } = prepared;
      this.events.hints.emit(game.hints ?? []);
      const isPatchable = this.options.liveEditing && this.status !== "faulted" && this.status !== "ended";
      if (game.cart.hash === this.starter.game?.cart.hash && !isPatchable)
        return { outcome: "unchanged", detail: "Nothing has changed.", problems };
      this.starter.game = game;
      return this.report(await this.updater.update({ files, compiled: game, isWhole }, signal));
    }
    if (this.starter.game) await this.updater.noteText({ files });
    else this.monitor.fail(prepared.failure);
    return {
      outcome: "failed",
      detail: this.starter.game ? NOT_COMPILED.detail : "The cart does not compile.",
      problems,
    };
  }

  /**
   * Runs the input so far again at full speed, with the cart as it is now. The game stays as it is if that fails or is
   * cancelled. `reason` completes "because ...".
   */
  async replayEdits({
    signal,
    reason = "you asked",
  }: {
    readonly signal?: AbortSignal;
    readonly reason?: string;
  } = {}): Promise<UpdateResult> {
    if (!this.starter.game) return { outcome: "failed", detail: `${NO_CART}.`, problems: [] };
    return this.report(await this.updater.replay(this.starter.game, reason, signal));
  }

  /** Goes back to the game that the last replay replaced, and patches the edits into that. */
  undoReplay(): Promise<UpdateResult> {
    return this.updater.undoReplay(this.starter.game);
  }

  async restart(): Promise<boolean> {
    this.starter.earlierRuns.addCurrent();
    return this.starter.game !== undefined && this.starter.start(this.starter.game);
  }

  /**
   * Brings back, paused, the run that a restart, a loaded state or a replay replaced, by running its input again.
   * The run that this replaces is kept too. False if there is none, or something else was started meanwhile.
   */
  async undo(): Promise<boolean> {
    const { game } = this.starter;
    return game !== undefined && this.starter.earlierRuns.undo((input) => this.starter.start(game, input));
  }

  /** Remembers these in place of the cart's earlier settings, and restarts it. */
  async applySettings(settings: OptionSettings): Promise<boolean> {
    this.starter.settings = settings;
    return this.restart();
  }

  /** Restarts the cart without what it has saved. */
  async deleteSaves(): Promise<void> {
    this.starter.earlierRuns.clear();
    await this.starter.stop();
    this.saves.clear();
    await this.restart();
  }

  pause(): void {
    this.console.tell((service) => service.setPaused(true));
  }

  resume(): void {
    const resume = (): void => this.console.tell((service) => service.setPaused(false));
    if (this.seeking) this.seeking.done.then(resume, resume);
    else resume();
  }

  /** Asks the cart to end, as closing its window would. Its smQuitFunc may refuse. */
  quit(): void {
    this.resume();
    this.send({ type: "quit" });
  }

  /** Pauses, and runs one frame. */
  async stepFrame(): Promise<void> {
    await this.console.call((service) => service.stepFrame());
  }

  /** Pauses at a frame from `position.first` to `position.last`. Resuming there drops the later frames. */
  seek(frame: number): Promise<void> {
    this.seeking ??= { frame, done: Promise.resolve().then(() => this.seekToLatest()) };
    this.seeking.frame = frame;
    return this.seeking.done;
  }

  async saveState(): Promise<void> {
    await this.console.call((service) => service.saveState());
  }

  /** False if no state has been saved since the cart started. */
  async loadState(): Promise<boolean> {
    const run = this.starter.earlierRuns.current();
    const isLoaded = (await this.console.call((service) => service.loadState())) ?? false;
    if (isLoaded) this.starter.earlierRuns.add(run);
    return isLoaded;
  }

  /** The replay file of the play up to the current frame, even after a hang. */
  async replay(): Promise<Uint8Array> {
    const bytes = await this.console.call((service) => service.replay());
    if (bytes) return bytes;
    const mirrored = this.monitor.toReplay();
    if (!mirrored) throw new ConsoleError(NO_CART);
    return encodeReplay(mirrored);
  }

  /** Restarts the cart with a replay's input. Rejects with a ConsoleError if the file is bad. */
  async playReplay(bytes: Uint8Array, name = "The replay"): Promise<void> {
    this.console.prepare();
    const replay = await this.console.call((service) => service.openReplay(bytes, name));
    if (!this.starter.game) throw new ConsoleError(`${name} needs its cart. Open that first`);
    if (!replay) return;
    this.starter.earlierRuns.addCurrent();
    await this.starter.start(this.starter.game, { replay });
  }

  /** A bounded copy of the cart's exports (see sdk/protocol/values.ts), or undefined if there is none to read. */
  async readExports(): Promise<unknown> {
    return unpackValue(await this.console.call((service) => service.readExports()));
  }

  /** Asks the debugger, which a player has with `liveEditing`. Undefined if the console is restarted meanwhile. */
  debug<T>(ask: (service: RemoteDebugger) => Promise<T>): Promise<T | undefined> {
    return this.console.call((service) => ask(service.debug));
  }

  /** Compiles files and packs them as a .dtp. Rejects with a ConsoleError if they don't compile or fit. */
  pack(files: FileMap, name = this.starter.loadOptions.name ?? DEFAULT_NAME): Promise<Uint8Array> {
    return this.compiler.pack(files, name);
  }

  /** The screen as a PNG file. */
  async screenshot(): Promise<Uint8Array> {
    const png = await this.console.call((service) => service.screenshot());
    if (!png) throw new ConsoleError(NO_CART);
    return png;
  }

  /** The files that the cart has written. */
  async outputFiles(): Promise<FileMap> {
    return (await this.console.call((service) => service.outputFiles())) ?? new Map();
  }

  /** Hands the cart one thing that the user did. */
  send(event: InputEvent): void {
    this.console.tell((service) => service.send(event));
  }

  /** The picture on show, for a recording. Close it when done. */
  capturePicture(): Promise<ImageBitmap | undefined> {
    return this.console.call((service) => service.picture());
  }

  /** The sound as it is played, for a recording. Undefined where there is none to be had. */
  captureSound(): MediaStream | undefined {
    return this.speaker.captureStream();
  }

  /** The cart as a restart would start it, for a match. */
  async gameToShare(): Promise<SharedGame> {
    const shared = await this.starter.gameToShare();
    if (!shared) throw new ConsoleError(NO_CART);
    return shared;
  }

  dispose(): void {
    this.generation++;
    this.lifetime.abort();
    this.compiler.dispose();
    this.speaker.dispose();
  }

  private async prepare(source: CartSource, options: LoadOptions): Promise<Prepared | undefined> {
    const { name = DEFAULT_NAME, fromSource = false } = options;
    if (fromSource) return this.compiler.build(source, name);
    const opened = await this.console
      .call<Prepared | "needs compiling">((service) => service.open(source, name))
      .catch((error: unknown) => ({ failure: { message: messageOf(error) } }));
    if (opened === "needs compiling") return this.compiler.build(source, name);
    return opened && "game" in opened ? { game: await this.compiler.withChecks(opened.game) } : opened;
  }

  private report(result: UpdateResult): UpdateResult {
    if (result.problems.length > 0) this.events.problems.emit(result.problems);
    if (result.outcome === "replayed") this.events.replayed.emit(result);
    return result;
  }

  /** A dragged scrub bar asks faster than the worker can answer, so only the latest frame counts. */
  private async seekToLatest(): Promise<void> {
    try {
      for (let reached: number | undefined; this.seeking && this.seeking.frame !== reached; ) {
        const { frame } = this.seeking;
        await this.console.call((service) => service.seek(frame));
        reached = frame;
      }
    } finally {
      this.seeking = undefined;
    }
  }

  private showProgress({ frame, of }: CoreEvents["replayProgress"]): void {
    this.events.replayProgress.emit({ frame, of });
    if (this.status === "loading") this.notify(`Bringing the run back: ${Math.floor((100 * frame) / of)}%`);
  }

  private receive(message: ConsoleMessage): void {
    if (message.kind === "audio") this.speaker.receive(message.message);
    else if (message.kind === "saves") this.saves.write(message.saves, message.changed);
    else if (message.kind === "edit") this.events.editRevised.emit(this.report(updateResultOf(message.result)));
    else if (message.kind === "graphicsGone") void this.starter.startAnew();
    else if (message.kind === "stackGone") void this.starter.goOnWithLessStack();
    else if (message.kind === "progress") this.showProgress(message);
    else this.monitor.receive(message);
  }
}
