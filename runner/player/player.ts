import type { InputEvent } from "../../sdk/protocol/input.ts";
import { unpackValue } from "../../sdk/protocol/values.ts";
import { Speaker } from "../audio/speaker.ts";
import { ConsoleError, messageOf } from "../base/errors.ts";
import type { FileMap } from "../base/paths.ts";
import { NO_EXCERPT } from "../compile/excerpt.ts";
import type { SaveData } from "../console/devices/storage/saves.ts";
import type { EditResult } from "../console/live/live-edits.ts";
import type { Cart } from "../formats/cart/cart.ts";
import { encodeReplay } from "../formats/replay/replay.ts";
import type { OptionSettings, StartConditions } from "../formats/replay/replay-input.ts";
import type { DeclaredOption } from "../formats/storage/option-values.ts";
import { Compiler } from "./compiler/compiler.ts";
import { ConsoleLink } from "./console-link.ts";
import { Emitter } from "./emitter.ts";
import { LiveUpdater } from "./live-updater.ts";
import { sitePlatform } from "./platform.ts";
import type { ConsoleMessage, Game, Prepared, RunRequest } from "./protocol.ts";
import { RunMonitor } from "./run-monitor.ts";
import { SaveStore } from "./save-store.ts";
import { OptionStore } from "./settings/option-store.ts";
import type {
  CartSource,
  LoadOptions,
  PlayerEvents,
  PlayerOptions,
  PlayerStatus,
  Position,
  Problem,
  UpdateResult,
} from "./types.ts";
import { createCommands } from "./view/commands.ts";
import { Controls } from "./view/controls.ts";
import { View } from "./view/view.ts";

const NO_CART = "No cart is running";
const DEFAULT_NAME = "cart";

function problemsOf(prepared: Prepared): readonly Problem[] {
  if ("game" in prepared) return [];
  const { problems, message } = prepared.failure;
  return problems ?? [{ file: "", line: 0, column: 0, message, ...NO_EXCERPT }];
}

/**
 * Plays carts in an element, which it fills. Its styles are in a shadow root; theme it with the custom properties
 * --smelt-background, --smelt-surface, --smelt-text, --smelt-muted, --smelt-accent and --smelt-danger.
 */
export class Player {
  private readonly lifetime = new AbortController();
  private readonly events = new Emitter<PlayerEvents>();
  private readonly speaker = new Speaker(
    (isBlocked) =>
      isBlocked &&
      this.view.toast(`${matchMedia("(pointer: coarse)").matches ? "Tap" : "Click or press a key"} for sound`),
    (text) => this.view.toast(text),
  );
  private readonly view: View;
  private readonly monitor: RunMonitor;
  private readonly saves: SaveStore;
  private readonly optionStore = new OptionStore((text) => this.view.toast(text));
  private readonly updater: LiveUpdater;
  private readonly compiler: Compiler;
  private readonly console: ConsoleLink;
  /** The last cart that opened and compiled. */
  private game: Game | undefined;
  private loadOptions: LoadOptions = {};
  /** Counts loads and updates, so that a slow one can tell that it has been overtaken. */
  private turn = 0;
  private seeking: { frame: number; readonly done: Promise<void> } | undefined;

  constructor(
    parent: HTMLElement,
    private readonly options: PlayerOptions,
  ) {
    const { signal } = this.lifetime;
    const { site } = options;
    const platform = typeof site === "string" || site instanceof URL ? sitePlatform(site) : site;
    this.view = new View(parent, { signal, send: (event) => this.send(event) }, options.keepRunning ?? false);
    const commands = createCommands(this, this.view, {
      signal,
      startGifWorker: () => platform.startGifWorker(),
      captureSound: () => this.speaker.captureStream(),
    });
    this.monitor = new RunMonitor(this.view, this.events, commands);
    this.saves = new SaveStore((text) => this.view.toast(text), signal);
    this.updater = new LiveUpdater(this.monitor, this.events, {
      edit: (game) => this.console.call<EditResult>((service) => service.edit(game)),
      start: (game, catchUp) => this.start(game, { catchUp }),
      cancel: () => this.console.tell((service) => service.cancelCatchUp()),
    });
    this.compiler = new Compiler(platform);
    this.console = new ConsoleLink(
      platform,
      options.liveEditing ?? false,
      this.view.screen,
      {
        onMessage: (message) => this.receive(message),
        onLost: (kind, message) => {
          this.speaker.reset();
          this.monitor.lose(kind, message);
        },
      },
      signal,
    );
    if (options.controls ?? true) new Controls(this, this.view, commands, options.menu ?? []);
  }

  get status(): PlayerStatus {
    return this.monitor.status;
  }

  get position(): Position {
    return this.monitor.position;
  }

  /** The last one that opened and compiled. */
  get cart(): Cart | undefined {
    return this.game?.cart;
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
    return this.game ? this.optionStore.read(this.game.cart, this.loadOptions) : { options: new Map() };
  }

  /** From 0 to 1. */
  get volume(): number {
    return this.speaker.volume;
  }

  set volume(volume: number) {
    this.speaker.volume = volume;
    this.events.emit("volume", undefined);
  }

  get muted(): boolean {
    return this.speaker.muted;
  }

  set muted(muted: boolean) {
    this.speaker.muted = muted;
    this.events.emit("volume", undefined);
  }

  /** Returns a function that stops listening. */
  on<Name extends keyof PlayerEvents>(name: Name, listener: (value: PlayerEvents[Name]) => void): () => void {
    return this.events.on(name, listener);
  }

  /** Replaces the cart, and tells whether it started. What is wrong with a bad one is shown, not thrown. */
  async load(source: CartSource, options: LoadOptions = {}): Promise<boolean> {
    const turn = ++this.turn;
    this.game = undefined;
    this.loadOptions = options;
    await this.stop();
    const prepared = await this.prepare(source, options);
    if (turn !== this.turn || !prepared) return false;
    this.events.emit("problems", problemsOf(prepared));
    if ("game" in prepared) return this.start(prepared.game, { replay: options.replay });
    this.monitor.fail(prepared.failure);
    return false;
  }

  /** Brings the running game up to date with edited files. If they don't compile, it goes on as it was. */
  async update(files: FileMap, { signal }: { readonly signal?: AbortSignal } = {}): Promise<UpdateResult> {
    const turn = ++this.turn;
    const prepared = await this.compiler.build(files, this.loadOptions.name ?? DEFAULT_NAME);
    const problems = problemsOf(prepared);
    if (turn !== this.turn || signal?.aborted) return { outcome: "unchanged", detail: "Cancelled.", problems: [] };
    this.events.emit("problems", problems);
    if ("game" in prepared) return { ...(await this.adopt(prepared.game, signal)), problems };
    if (!this.game) this.monitor.fail(prepared.failure);
    const detail = this.game
      ? "The edit does not compile, so the game goes on as it was."
      : "The cart does not compile.";
    return { outcome: "failed", detail, problems };
  }

  /** Restarts the cart as it is now, and hurries through the input so far. `reason` completes "because ...". */
  async replayEdits({
    signal,
    reason = "you asked",
  }: {
    readonly signal?: AbortSignal;
    readonly reason?: string;
  } = {}): Promise<UpdateResult> {
    if (!this.game) return { outcome: "failed", detail: `${NO_CART}.`, problems: [] };
    return { ...(await this.updater.update(this.game, signal, reason)), problems: [] };
  }

  async restart(): Promise<boolean> {
    return this.game !== undefined && this.start(this.game);
  }

  /** Opens the settings panel, whose code is fetched only now. */
  async showSettings(): Promise<void> {
    (await import("./settings/panel.ts")).showSettings(this, this.view);
  }

  /** Remembers these in place of the cart's earlier settings, and restarts it. */
  async applySettings(settings: OptionSettings): Promise<boolean> {
    if (this.game) this.optionStore.write(this.game.cart, this.loadOptions, settings);
    this.loadOptions = { ...this.loadOptions, options: undefined, files: undefined };
    return this.restart();
  }

  /** Restarts the cart without what it has saved. */
  async deleteSaves(): Promise<void> {
    await this.stop();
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
    return (await this.console.call((service) => service.loadState())) ?? false;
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
    if (!this.game) throw new ConsoleError(`${name} needs its cart. Open that first`);
    if (replay) await this.start(this.game, { replay });
  }

  /** A bounded copy of the cart's exports (see sdk/protocol/values.ts), or undefined if there is none to read. */
  async readExports(): Promise<unknown> {
    return unpackValue(await this.console.call((service) => service.readExports()));
  }

  /** Compiles files and packs them as a .dtp. Rejects with a ConsoleError if they don't compile or fit. */
  pack(files: FileMap, name = this.loadOptions.name ?? DEFAULT_NAME): Promise<Uint8Array> {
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

  focus(): void {
    this.view.focus();
  }

  dispose(): void {
    this.turn++;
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
    return opened === "needs compiling" ? this.compiler.build(source, name) : opened;
  }

  /** Makes an edited game the running one. */
  private async adopt(edited: Game, signal?: AbortSignal): Promise<Omit<UpdateResult, "problems">> {
    if (edited.cart.hash === this.game?.cart.hash) return { outcome: "unchanged", detail: "Nothing has changed." };
    this.game = edited;
    return this.updater.update(edited, signal);
  }

  private async replayStaleRun(reason: string): Promise<void> {
    this.events.emit("replayed", await this.replayEdits({ reason }));
  }

  private async stop(): Promise<void> {
    this.monitor.beginLoading();
    await this.console.stop();
    this.speaker.reset();
  }

  private async start(game: Game, how: Pick<RunRequest, "replay" | "catchUp"> = {}): Promise<boolean> {
    this.game = game;
    await this.stop();
    if (game !== this.game) return false;
    this.monitor.nameCart(game.cart.manifest.title);
    if (!this.options.keepRunning) this.focus();
    const saves = how.replay?.start.saves ?? (await this.openSaves(game));
    if (!saves || game !== this.game) return false;
    const start = (how.replay ?? how.catchUp?.input)?.start ?? this.startConditions(saves);
    try {
      return (await this.console.call((service) => service.start({ ...game, ...how, start }))) ?? false;
    } catch (error) {
      this.monitor.fail({ message: messageOf(error) });
      return false;
    }
  }

  private openSaves({ cart, edition }: Game): Promise<SaveData | undefined> {
    const { id, title } = cart.manifest;
    const claim = { id, title, edition, home: this.loadOptions.home, ownsHome: this.options.liveEditing ?? false };
    return this.saves.open(claim, (ownerTitle) => this.monitor.askForSaves(ownerTitle));
  }

  private startConditions(saves: SaveData): StartConditions {
    const { seed = crypto.getRandomValues(new Uint32Array(1))[0] } = this.loadOptions;
    return { ...this.settings, seed, date: Date.now(), saves };
  }

  /** A dragged scrub bar asks faster than the worker can answer, so only the last wish counts. */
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

  private send(event: InputEvent): void {
    this.console.tell((service) => service.send(event));
  }

  private receive(message: ConsoleMessage): void {
    if (message.kind === "audio") this.speaker.receive(message.message);
    else if (message.kind === "saves") this.saves.write(message.saves, message.changed);
    else if (message.kind === "stale") void this.replayStaleRun(message.reason);
    else this.monitor.receive(message);
  }
}
