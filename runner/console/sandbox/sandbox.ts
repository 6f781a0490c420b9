import type { QuickJSContext, QuickJSHandle } from "quickjs-emscripten";
import {
  CART_MODULE,
  EXPOSE_GLOBAL,
  Gate,
  Header,
  LINK_GLOBAL,
  Numbers,
  SHARED_BYTES,
  type SharedMemory,
  viewSharedMemory,
} from "../../../sdk/protocol/shared-memory.ts";
import { CONTROL_CALLS, type Request } from "../../../sdk/protocol/tables/core-calls.ts";
import { ConsoleError } from "../../base/errors.ts";
import { LIMITS, MIB } from "../../base/limits.ts";
import { captureState, combineMementos, type Memento } from "../../base/memento.ts";
import type { FastMachine } from "../../compile/fast/api.ts";
import { Engine, type MemoryStats } from "../../engine/engine.ts";
import type { MemoryPool } from "../../engine/memory-pool.ts";
import { CallRouter, serve } from "../calls.ts";
import { FatalError } from "../fault.ts";
import { type Failure, FailureLatch } from "./failure.ts";
import { Mailbox } from "./mailbox.ts";
import { QuietMemory } from "./quiet-memory.ts";

/** Stops `work` from outside after `ms`, by throwing a timeout FatalError. Built-ins never poll for interrupts. */
export type Guard = (work: () => void, ms: number) => void;

export interface SandboxOptions {
  readonly quickjs: WebAssembly.Module;
  readonly sdk: string;
  /** The code of the modules besides "smelt" that the cart may import, by name. */
  readonly modules?: ReadonlyMap<string, string>;
  readonly code: string;
  readonly memoryMib: number;
  readonly stackShare?: number;
  readonly seed: number;
  readonly guard?: Guard;
  readonly memories?: MemoryPool;
  readonly isLive?: boolean;
  /** Sets "use fast" up, if the cart has it. */
  readonly attachFastCode?: (engine: Engine) => FastMachine;
  /** What `Date.now()` gives. */
  now(): number;
  /** Runs the first `length` words of the command stream. */
  runCommands(length: number): void;
}

/** How a visit to the sandbox went. */
export interface Outcome {
  readonly answer?: unknown;
  readonly failure?: Failure;
}

/** The interrupt can name the cart's line, so it gets this long to act before the guard does. */
const GUARD_GRACE_MS = 1000;
const STOPPED = "The cart has been stopped";
const EXPOSE_MODULE = "smelt:expose";

/** One QuickJS instance running the SDK and a cart, with one host function as its only way out. */
export class Sandbox {
  readonly shared: SharedMemory;
  readonly calls = new CallRouter();
  readonly fastCode: FastMachine | undefined;
  state = { moduleDone: false, wantsFrames: false, suspended: false };
  /** Lets a debugger stand between the cart and the console. With no call's name, `serve` runs drawing commands. */
  tap: ((serve: () => unknown, call: string | undefined) => unknown) | undefined;
  private readonly context: QuickJSContext;
  private readonly mailbox: Mailbox;
  private readonly quiet: QuietMemory;
  /** Handles are addresses in the sandbox, so any that outlives a visit must be made before the first snapshot. */
  private readonly entries: Record<"enter" | "fail", QuickJSHandle>;
  private request: Request = { kind: "settle" };
  private answer: unknown;
  private sharesGuard = false;
  private isDisposed = false;

  static async create(options: SandboxOptions): Promise<Sandbox> {
    const latch = new FailureLatch(options.memoryMib, options.stackShare);
    const engine = await Engine.start(options.quickjs, {
      limitBytes: options.memoryMib * MIB,
      stackShare: options.stackShare,
      seed: options.seed,
      memories: options.memories,
      now: options.now,
      shouldStop: () => latch.shouldStop(),
      onHeapFull: () => latch.heapFull(),
      onBareCall: () => sandbox.onGate(undefined),
    });
    const sandbox: Sandbox = new Sandbox(engine, latch, options);
    return sandbox;
  }

  private constructor(
    readonly engine: Engine,
    readonly latch: FailureLatch,
    private readonly options: SandboxOptions,
  ) {
    const { context } = engine;
    this.context = context;
    const link = context.newObject();
    const block = engine.newSharedBlock(SHARED_BYTES);
    context.setProp(link, "memory", block.handle);
    this.shared = viewSharedMemory(block.buffer, block.start);
    this.quiet = new QuietMemory(this.shared);
    this.mailbox = new Mailbox(this.shared, options.memoryMib * MIB);
    context.setProp(
      link,
      "gate",
      context.newFunction("gate", (json) => this.onGate(json)),
    );
    if (options.isLive) context.setProp(link, "heap", engine.objects.expose(context));
    context.setProp(context.global, LINK_GLOBAL, link);
    engine.runFirstModule(options.sdk, "smelt", options.isLive ? "live" : "plain");
    this.fastCode = options.attachFastCode?.(engine);
    this.fastCode?.markLoaded("smelt");
    latch.allowance = this.fastCode?.allowance;
    this.entries = { enter: context.getProp(link, "enter"), fail: context.getProp(link, "fail") };
    context.runtime.setModuleLoader((name) => this.loadModule(name));
    this.serveControlCalls();
  }

  get memoryStats(): MemoryStats {
    return this.engine.memoryStats;
  }

  countNaNs(): number {
    return this.engine.objects.countNaNs();
  }

  /** False once the instance was stopped in a way that no snapshot can undo. */
  get isSound(): boolean {
    return !this.latch.wrecked;
  }

  /** Has the SDK serve a request, then runs the promise jobs that this leaves. */
  enter(request: Request, limitMs: number): Outcome {
    this.answer = undefined;
    this.fastCode?.allowance.beginVisit(limitMs);
    if (request.kind === "frame") this.fastCode?.beginFrame();
    this.latch.arm(limitMs);
    const run = (): void => {
      for (let next: Request | undefined = request; next; next = this.takeRestOfFrame()) {
        this.ask(next);
        this.runJobs();
      }
      this.engine.rejections.drain((reason) => this.fail(reason));
    };
    try {
      if (this.options.guard && !this.sharesGuard) this.options.guard(run, this.guardMsFor(limitMs));
      else run();
    } catch (error) {
      this.latch.wreck(error);
    }
    return { answer: this.answer, failure: this.latch.failure() };
  }

  get isInBatch(): boolean {
    return this.sharesGuard;
  }

  /** Has the visits that `work` makes share one guard. Returns the failure if that guard had to stop them. */
  batch(limitMs: number, work: () => void): Failure | undefined {
    const { guard = (run): void => run() } = this.options;
    this.sharesGuard = true;
    try {
      guard(work, this.guardMsFor(limitMs));
      return undefined;
    } catch (error) {
      if (!(error instanceof FatalError)) throw error;
      this.latch.wreck(error);
      return this.latch.failure();
    } finally {
      this.sharesGuard = false;
    }
  }

  capture(): Memento {
    this.requireMemory();
    return combineMementos([
      this.engine.capture(this.quiet),
      captureState(this),
      ...(this.fastCode ? [this.fastCode.capture()] : []),
    ]);
  }

  /** The instance is not freed, which can abort after a fault. */
  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    if (this.isSound) this.engine.giveMemoryBack();
  }

  /** Its memory may be another cart's by now. */
  requireMemory(): void {
    if (this.isDisposed && this.options.memories) throw new ConsoleError("The cart has been disposed of");
  }

  private guardMsFor(limitMs: number): number {
    return limitMs + (this.fastCode?.allowance.mostFor(limitMs) ?? 0) + GUARD_GRACE_MS;
  }

  private loadModule(name: string): string | { error: Error } {
    const { code, modules } = this.options;
    // The cycle makes the second module run first, with the cart's namespace in hand.
    if (name === EXPOSE_MODULE) return `import * as cart from "${CART_MODULE}"; ${EXPOSE_GLOBAL}(cart);`;
    const source = name === CART_MODULE ? `${code}\n;import "${EXPOSE_MODULE}";` : modules?.get(name);
    if (source === undefined)
      return { error: new Error(`A cart can import only "smelt" and its own files, not "${name}"`) };
    if (this.engine.hasRoomForText(source)) return source;
    this.latch.heapFull();
    return "";
  }

  private ask(request: Request): void {
    if (this.latch.tripped) return;
    this.request = request;
    this.shared.header[Header.hasRequest] = request.kind === "frame" && request.events.length === 0 ? 0 : 1;
    this.check(this.context.callFunction(this.entries.enter, this.context.undefined));
  }

  /** The SDK breaks a frame off after each timer, for its promise jobs to run. */
  private takeRestOfFrame(): Request | undefined {
    const { header } = this.shared;
    if (header[Header.frameUnfinished] === 0) return undefined;
    header[Header.frameUnfinished] = 0;
    return this.latch.shouldStop() ? undefined : { kind: "frame", events: [] };
  }

  private runJobs(): void {
    const { runtime } = this.context;
    if (!runtime.hasPendingJob()) return;
    // After an interrupt, the jobs that carry its stack out of an async function still get a short turn.
    for (let jobs = 0; runtime.hasPendingJob() && this.latch.mayRunJob(); jobs++) {
      if (jobs === LIMITS.jobsPerFrame)
        this.latch.stop(
          new FatalError(
            "limit",
            `The cart ran over ${jobs} promise jobs in one frame. Is there an endless chain of promises?`,
          ),
        );
      runtime.executePendingJobs(1).dispose();
    }
    this.ask({ kind: "settle" });
  }

  private check(result: ReturnType<QuickJSContext["callFunction"]>): void {
    if (result.error) this.fail(result.error);
    result.dispose();
  }

  private fail(thrown: QuickJSHandle): void {
    this.context.callFunction(this.entries.fail, this.context.undefined, thrown).dispose();
    this.latch.thrown({ message: "The cart failed in a way that cannot be shown", stack: "", fatal: true });
  }

  private onGate(json: QuickJSHandle | undefined): void {
    const { mailbox, shared } = this;
    try {
      const operation = shared.header[Header.operation];
      if (operation === Gate.upload) mailbox.upload();
      else if (operation === Gate.download) mailbox.download();
      else if (operation === Gate.beginUpload) mailbox.beginUpload(shared.numbers[Numbers.uploadLength]);
      else mailbox.send(this.serveCall(operation === Gate.call, json && this.context.getString(json)));
    } catch (error) {
      if (error instanceof FatalError) this.latch.stop(error);
      else if (!(error instanceof ConsoleError)) this.latch.wreck(error);
      mailbox.sendError(error instanceof ConsoleError ? error.message : STOPPED);
    }
  }

  private serveCall(isCall: boolean, json: string | undefined): unknown {
    const { header, callNumbers } = this.shared;
    const id = header[Header.call];
    const uploads = this.mailbox.takeUploads();
    // A loop of slow calls polls for interrupts too seldom, so time is checked here too. Only its report gets through.
    if (!this.latch.shouldStop()) this.runCommands(header[Header.commandLength]);
    else if (!isCall || this.calls.nameOf(id) !== "reportError") throw new ConsoleError(STOPPED);
    if (!isCall) return undefined;
    const message = { id, numbers: callNumbers, json, uploads };
    return this.tap ? this.tap(() => this.calls.run(message), this.calls.nameOf(id) ?? "") : this.calls.run(message);
  }

  private runCommands(length: number): void {
    if (this.tap && length !== 0) this.tap(() => this.options.runCommands(length), undefined);
    else this.options.runCommands(length);
  }

  private serveControlCalls(): void {
    const service = serve(CONTROL_CALLS, {
      takeRequest: () => this.request,
      answer: ({ value }) => {
        this.answer = value;
      },
      reportState: (state) => {
        this.state = state;
      },
      reportError: (report) => this.latch.thrown(report),
    });
    this.calls.add(service);
  }
}
