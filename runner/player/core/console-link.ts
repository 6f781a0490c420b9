import { proxy, type Remote, transfer } from "comlink";
import { LIMITS } from "../../base/limits.ts";
import { timeoutMessage } from "../../console/sandbox/failure.ts";
import type { Signal } from "../../web/signal.ts";
import type { ConsoleMessage, PageCanvas, PageServices, WorkerBasics } from "../protocol.ts";
import { Watchdog } from "../watchdog.ts";
import { WorkerLink } from "../worker-link.ts";

/** Where the worker's canvases come from. */
export interface CanvasSource {
  /** How many times, across and down, a canvas should repeat each of the cart's pixels. */
  readonly enlargement: number;
  readonly enlargementChanged: Signal;
  addCanvas(): PageCanvas;
  /** Their worker has ended. */
  dropCanvases(): void;
}

export interface WorkerSource extends Pick<PageServices, "readFirmware"> {
  startWorker(): Worker;
}

export interface ConsoleListener {
  onMessage(message: ConsoleMessage): void;
  /** The worker has been ended, and its run is lost. */
  onLost(kind: "timeout" | "error", message: string): void;
}

/** Added to the sandbox's own time limit, to allow for drawing and for an overloaded computer. */
const GRACE_MS = 1500;
/** How long `stop` waits for a busy cart before it ends the worker. */
const STOP_TIMEOUT_MS = 500;

/** The page's side of the console's worker. It keeps one started, and replaces one that hangs. */
export class ConsoleLink<Service> {
  /** Two views of one worker. */
  private link: WorkerLink<WorkerBasics> | undefined;
  private service: WorkerLink<Service> | undefined;
  private readonly watchdog = new Watchdog(() => this.lose("timeout", timeoutMessage(this.cartLimitMs)));
  private readonly firmware = new Map<string, Promise<Uint8Array<ArrayBuffer>>>();
  private cartLimitMs: number = LIMITS.frameMs;

  constructor(
    private readonly source: WorkerSource,
    private readonly canvases: CanvasSource,
    private readonly listener: ConsoleListener,
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener("abort", () => this.end());
    canvases.enlargementChanged.listen(() => this.tellEnlargement());
    document.addEventListener("visibilitychange", () => this.tellVisibility(), { signal });
    this.prepare();
  }

  /** Gives undefined if the worker is ended before it answers. */
  async call<T>(request: (service: Remote<Service>) => Promise<T>): Promise<T | undefined> {
    return this.service?.call(request);
  }

  /** For calls with no result. If the worker has failed, the next load says why. */
  tell(request: (service: Remote<Service>) => Promise<void>): void {
    this.call(request).catch(() => {});
  }

  /** Ends the current run, and with it the worker if that is too busy to answer. A worker is ready afterwards. */
  async stop(): Promise<void> {
    this.prepare();
    const timeout = setInterval(() => this.watchdog.isArmed && this.end(), STOP_TIMEOUT_MS);
    await this.tellBasics((service) => service.stop());
    clearInterval(timeout);
    this.prepare();
  }

  /** Starts a worker if there is none. */
  prepare(): void {
    if (this.signal.aborted || this.link?.isEnded === false) return;
    const worker = this.source.startWorker();
    const [link, own] = [new WorkerLink<WorkerBasics>(worker), new WorkerLink<Service>(worker)];
    [this.link, this.service] = [link, own];
    worker.addEventListener("message", ({ data }: MessageEvent<ConsoleMessage>) => link.isEnded || this.receive(data));
    worker.addEventListener("error", ({ message }) => {
      if (message && !link.isEnded) this.lose("error", `The console could not go on running the cart: ${message}`);
    });
    link
      .call((service) => service.connect(proxy(this.pageServices())))
      .catch((error: Error) => {
        link.end(error);
        own.end(error);
      });
    this.tellVisibility();
    this.tellEnlargement();
  }

  private pageServices(): PageServices {
    return {
      readFirmware: (name) => {
        const reading = this.firmware.get(name) ?? this.source.readFirmware(name);
        this.firmware.set(name, reading);
        reading.catch(() => this.firmware.delete(name));
        return reading;
      },
      addCanvas: async () => {
        const added = this.canvases.addCanvas();
        return transfer(added, [added.canvas]);
      },
    };
  }

  private async tellBasics(request: (service: Remote<WorkerBasics>) => Promise<void>): Promise<void> {
    await this.link?.call(request).catch(() => {});
  }

  private tellVisibility(): void {
    void this.tellBasics((service) => service.setHidden(document.hidden));
  }

  private tellEnlargement(): void {
    void this.tellBasics((service) => service.setEnlargement(this.canvases.enlargement));
  }

  private receive(message: ConsoleMessage): void {
    if (message.kind === "busy") {
      this.cartLimitMs = message.limitMs >= LIMITS.startMs ? LIMITS.startMs : LIMITS.frameMs;
      this.watchdog.arm(message.limitMs + GRACE_MS);
    } else if (message.kind === "idle") this.watchdog.disarm();
    // Answers to calls come this way too, and have no kind.
    else if (message.kind) this.listener.onMessage(message);
  }

  private lose(kind: "timeout" | "error", message: string): void {
    this.end();
    this.listener.onLost(kind, message);
    // A script that fails as it starts would only fail again.
    if (kind === "timeout") this.prepare();
  }

  private end(): void {
    this.watchdog.disarm();
    this.link?.end();
    this.service?.end();
    this.canvases.dropCanvases();
  }
}
