import type { ProxyMarked } from "comlink";
import { transfer } from "comlink";
import type { InputEvent } from "../../../sdk/protocol/input.ts";
import type { CopyOptions } from "../../../sdk/protocol/values.ts";
import { ConsoleError } from "../../base/errors.ts";
import type { FileMap } from "../../base/paths.ts";
import { type EditResult, resultOfLostGame } from "../../console/live/edit-result.ts";
import type { Edit, LiveEdits } from "../../console/live/live-edits.ts";
import { encodePng } from "../../formats/image/encode.ts";
import { decodeReplay, encodeReplay, type Replay } from "../../formats/replay/replay.ts";
import { describeFailure, gameOf, openSource } from "../open-source.ts";
import type { Game, PageServices, Post, Prepared, RunRequest } from "../protocol.ts";
import type { CartSource } from "../types.ts";
import type { DebugService } from "./debug-service.ts";
import { GameLoop } from "./game-loop.ts";
import { HeldPost, hurry, type ReplayEnd } from "./replays.ts";
import { type Editing, Run, untilFault } from "./run.ts";
import { type RunServices, setUpRunServices } from "./run-services.ts";
import { warmUp } from "./warm-up.ts";

const INSPECTOR_LIMITS: CopyOptions = { maxValues: 3000, maxItems: 25, runGetters: false };

/** What the editor's worker has beyond the player's. */
export interface EditorTools {
  /** The name of its QuickJS among the firmware's files. */
  readonly binary: string;
  createEdits(game: Game): LiveEdits;
  createDebugService(loop: GameLoop): DebugService & ProxyMarked;
}

/** What the page can ask of the console's worker. */
export class ConsoleService {
  private readonly loop: GameLoop;
  private readonly debugService: (DebugService & ProxyMarked) | undefined;
  private services: Promise<RunServices> | undefined;
  /** Counts starts and stops, so that a slow start can tell that a later one has replaced it. */
  private generation = 0;
  private catchingUp: AbortController | undefined;
  /** The game as it was before the last replay. */
  private replaced: Run | undefined;

  constructor(
    private readonly post: Post,
    private readonly tools?: EditorTools,
  ) {
    this.loop = new GameLoop(post);
    this.debugService = tools?.createDebugService(this.loop);
  }

  get debug(): DebugService & ProxyMarked {
    if (!this.debugService) throw new ConsoleError("Only a player with liveEditing has a debugger");
    return this.debugService;
  }

  /** Call this first. */
  async connect(page: PageServices): Promise<void> {
    this.services = setUpRunServices(page, this.post, this.tools?.binary).then(async (services) => {
      if (this.generation === 0) await warmUp(services);
      return services;
    });
    await this.services;
  }

  /** "needs compiling" is for a valid cart that carries no fresh code. */
  open(source: CartSource, name: string): Prepared | "needs compiling" {
    try {
      const cart = openSource(source, name);
      return cart.program ? { game: gameOf(cart, cart.program) } : "needs compiling";
    } catch (error) {
      return { failure: describeFailure(error) };
    }
  }

  openReplay(bytes: Uint8Array, name: string): Replay {
    return decodeReplay(bytes, name);
  }

  /** Tells whether the cart got through its start-up. */
  async start(request: RunRequest): Promise<boolean> {
    this.stop();
    const { generation } = this;
    if (!this.services) throw new Error("The worker has not been connected");
    const prepared = await Run.prepare(await this.services, request, this.editingOf(request));
    if (generation !== this.generation) {
      prepared.dispose();
      return false;
    }
    this.post({ kind: "start" });
    const run = prepared.start();
    if (request.catchUp) await this.catchUp(run, request.catchUp.frame);
    if (generation !== this.generation) {
      run.dispose();
      return false;
    }
    // Playing on would drop the frames that a cancel has left unplayed.
    if (request.catchUp?.paused || (run.timeline.hasFuture && !run.isReplaying)) this.loop.setPaused(true);
    this.loop.replaceRun(run);
    return !run.machine.fault;
  }

  /** A start pauses as far as it has got, and a replay beside a game is dropped. */
  cancelCatchUp(): void {
    this.catchingUp?.abort();
  }

  /** An edit is being compiled. */
  expectEdit(): void {
    this.loop.giveWay();
  }

  edit(edit: Edit): EditResult {
    const { run } = this.loop;
    if (!run?.edits) return resultOfLostGame("the game could not be patched");
    const result = run.edit(run.edits, edit, this.loop.isPaused ? "redraw" : "later");
    this.loop.goOn();
    return result;
  }

  /** Runs the input so far with another version of the cart, out of sight. The game waits, and is kept for `undoReplay`. */
  async replayBeside(game: Game, onlyIfSame: boolean): Promise<ReplayEnd | undefined> {
    const { generation, loop } = this;
    const { run: old, isPaused } = loop;
    if (!old || !this.services) return undefined;
    this.catchingUp = new AbortController();
    const { signal } = this.catchingUp;
    loop.hold(true);
    const { frame } = old.timeline;
    const input = { ...old.timeline.toReplay(), checks: [] };
    const request = {
      ...game,
      start: input.start,
      catchUp: { input, frame, paused: isPaused },
      replay: old.keepsSaves ? undefined : input,
    };
    const held = new HeldPost(this.post);
    let run: Run | undefined;
    try {
      run = (await Run.prepare({ ...(await this.services), post: held.post }, request, this.editingOf(game))).start();
      await hurry(run.timeline, frame, signal, this.post);
      const { fault, status } = run.machine;
      if (signal.aborted || generation !== this.generation) return { end: "cancelled", frame };
      if (status !== "running") return { end: "stopped", frame: run.timeline.frame, fault };
      if (onlyIfSame && !old.edits?.isSameSituation(old.timeline, run.timeline)) return { end: "differs", frame };
      run.isReplaying = old.isReplaying;
      [run, this.replaced] = [this.replaced, this.show(run)];
      held.release();
      return { end: "replayed", frame };
    } finally {
      run?.dispose();
      loop.hold(false);
    }
  }

  /** Goes back to the game as it was before the last replay. Returns whether there is one. */
  undoReplay(): boolean {
    if (!this.replaced) return false;
    this.show(this.replaced)?.dispose();
    this.replaced = undefined;
    return true;
  }

  stop(): void {
    this.generation++;
    this.cancelCatchUp();
    this.replaced?.dispose();
    this.replaced = undefined;
    this.loop.replaceRun(undefined);
    this.loop.setPaused(false);
  }

  send(event: InputEvent): void {
    this.loop.send(event);
  }

  setPaused(isPaused: boolean): void {
    this.loop.setPaused(isPaused);
  }

  setHidden(isHidden: boolean): void {
    this.loop.setHidden(isHidden);
  }

  setEnlargement(factor: number): void {
    this.loop.setEnlargement(factor);
  }

  stepFrame(): void {
    this.loop.stepOnce();
  }

  seek(frame: number): void {
    this.loop.setPaused(true);
    this.loop.jump((timeline) => timeline.seek(frame));
  }

  saveState(): void {
    const run = this.requireRun();
    if (run.machine.fault) throw new ConsoleError("A cart that has stopped cannot be saved. Rewind it first");
    run.savedState = run.timeline.saveState();
  }

  loadState(): boolean {
    const { run } = this.loop;
    const state = run?.savedState;
    if (!state) return false;
    if (!run.machine.canRestore) throw new ConsoleError("The saved state was lost with the cart. Restart it");
    this.loop.jump((timeline) => timeline.loadState(state));
    return true;
  }

  replay(): Uint8Array | undefined {
    const timeline = this.loop.run?.timeline;
    return timeline && encodeReplay(timeline.toReplay(timeline.frame));
  }

  /** Packed for `unpackValue`. */
  readExports(): unknown {
    return untilFault(() => this.loop.run?.machine.readExports(undefined, INSPECTOR_LIMITS));
  }

  screenshot(): Uint8Array {
    return encodePng(this.requireRun().readScreen());
  }

  /** The page must not read the canvas itself: Firefox would block it until this worker is idle. */
  async picture(): Promise<ImageBitmap> {
    const run = this.requireRun();
    // A WebGL canvas keeps its picture only until it has been shown.
    run.present();
    const picture = await createImageBitmap(run.canvas.canvas);
    return transfer(picture, [picture]);
  }

  outputFiles(): FileMap {
    return new Map(this.loop.run?.machine.outputs.entries());
  }

  private catchUp({ timeline }: Run, frame: number): Promise<void> {
    this.catchingUp = new AbortController();
    return hurry(timeline, frame, this.catchingUp.signal, this.post);
  }

  /** Returns the run that was on show. */
  private show(run: Run): Run | undefined {
    run.announce(this.post);
    return this.loop.swapRun(run);
  }

  private editingOf(game: Game): Editing | undefined {
    const edits = this.tools?.createEdits(game);
    return edits && { edits, createDebugger: (machine) => this.debug.createDebugger(machine, edits) };
  }

  private requireRun(): Run {
    if (!this.loop.run) throw new ConsoleError("No cart is running");
    return this.loop.run;
  }
}
