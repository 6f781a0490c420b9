import type { InputEvent } from "../../../sdk/protocol/input.ts";
import type { CopyOptions } from "../../../sdk/protocol/values.ts";
import { ConsoleError } from "../../base/errors.ts";
import type { FileMap } from "../../base/paths.ts";
import { CartFault } from "../../console/fault.ts";
import type { EditResult, LiveEdits } from "../../console/live/live-edits.ts";
import { encodePng } from "../../formats/image/encode.ts";
import { decodeReplay, encodeReplay, type Replay } from "../../formats/replay/replay.ts";
import { describeFailure, gameOf, openSource } from "../open-source.ts";
import type { CatchUp, Game, PageServices, Post, Prepared, RunRequest } from "../protocol.ts";
import type { CartSource } from "../types.ts";
import { GameLoop } from "./game-loop.ts";
import { Run, untilFault } from "./run.ts";
import { type RunServices, setUpRunServices } from "./run-services.ts";
import { warmUp } from "./warm-up.ts";

const CATCH_UP_MS = 10_000;
const PROGRESS_INTERVAL_MS = 500;
const INSPECTOR_LIMITS: CopyOptions = { maxValues: 3000, maxItems: 25, runGetters: false };

/** What the page can ask of the console's worker. */
export class ConsoleService {
  private readonly loop: GameLoop;
  private services: Promise<RunServices> | undefined;
  /** Counts starts and stops, so that a slow start can tell that a later one has replaced it. */
  private generation = 0;
  private catchingUp: AbortController | undefined;

  constructor(
    private readonly post: Post,
    private readonly createEdits?: (game: Game) => LiveEdits,
  ) {
    this.loop = new GameLoop(post);
  }

  /** Call this first. */
  async connect(page: PageServices): Promise<void> {
    this.services = setUpRunServices(page, this.post).then(async (services) => {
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
    const prepared = await Run.prepare(await this.services, request, this.createEdits?.(request));
    if (generation !== this.generation) {
      prepared.dispose();
      return false;
    }
    this.post({ kind: "start" });
    const run = prepared.start();
    if (request.catchUp) await this.catchUp(run, request.catchUp);
    if (generation !== this.generation) {
      run.dispose();
      return false;
    }
    if (request.catchUp?.paused) this.loop.setPaused(true);
    this.loop.replaceRun(run);
    return !run.machine.fault;
  }

  /** Plays on from as far as the catch-up has got. */
  cancelCatchUp(): void {
    this.catchingUp?.abort();
  }

  edit(edited: Game): EditResult {
    const { run } = this.loop;
    if (!run?.edits || run.isStale) return { outcome: "needs-replay", reason: "the game could not be patched" };
    const result = run.edits.apply(run.timeline, edited, this.loop.isPaused);
    run.isStale = result.outcome === "needs-replay";
    this.loop.show();
    return result;
  }

  stop(): void {
    this.generation++;
    this.cancelCatchUp();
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

  outputFiles(): FileMap {
    return new Map(this.loop.run?.machine.outputs.entries());
  }

  private async catchUp({ timeline }: Run, { frame, hasNoTimeLimit }: CatchUp): Promise<void> {
    const catchingUp = new AbortController();
    this.catchingUp = catchingUp;
    const timer = hasNoTimeLimit
      ? setInterval(() => {
          this.post({ kind: "notice", text: `Bringing the run back: ${Math.floor((100 * timeline.frame) / frame)}%` });
        }, PROGRESS_INTERVAL_MS)
      : setTimeout(() => catchingUp.abort(), CATCH_UP_MS);
    try {
      await timeline.seekInSlices(frame, catchingUp.signal);
    } catch (error) {
      if (!(error instanceof CartFault)) throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  private requireRun(): Run {
    if (!this.loop.run) throw new ConsoleError("No cart is running");
    return this.loop.run;
  }
}
