import { clockText } from "../../base/clock-text.ts";
import { ConsoleError, messageOf } from "../../base/errors.ts";
import { el } from "../../web/dom.ts";
import { download, fileNameOf } from "../../web/download.ts";
import type { PlayerCore } from "../core/player-core.ts";
import type { PlayerStatus, ScreenSize } from "../types.ts";
import type { CaptureKind, Encoder } from "./encoder.ts";
import { GifEncoder } from "./gif-encoder.ts";
import { VideoEncoder } from "./video-encoder.ts";

const STOPPED: readonly PlayerStatus[] = ["empty", "ended", "faulted", "failed"];
const STYLES = `
.capture { position: absolute; z-index: 1; top: 10px; right: 10px; display: flex; align-items: center; gap: 8px; padding: 6px 12px;
  border: 1px solid var(--line); border-radius: 99px; font-size: 13px; font-variant-numeric: tabular-nums; }
.capture, .capture:hover:enabled { background: var(--surface); }
.capture:hover { border-color: var(--danger); }
.capture::before { content: ""; width: 10px; height: 10px; border-radius: 2px; background: var(--danger); }
.capture:disabled { opacity: 1; }
.capture:is(.paused, :disabled)::before { background: var(--muted); }
`;

/** What a recording needs of the page: the picture, a place for its badge, and a way to tell the user. */
export interface CaptureView {
  readonly screen: { readonly hasPicture: boolean; readonly size: ScreenSize };
  readonly frame: HTMLElement;
  focus(): void;
  toast(text: string): void;
}

/** One recording of the game as it is played. It waits while the game does, and is saved when it ends for any reason. */
export class Capture {
  isOver = false;
  private readonly encoder: Encoder;
  private readonly badge = el("button", { className: "capture", title: "Stop and save", onclick: () => this.stop() });
  private readonly styles = el("style", {}, STYLES);
  private readonly name: string;
  private readonly listening = new AbortController();
  private recordedMs = 0;
  /** Undefined during a pause. */
  private runningSince: number | undefined;
  /** While a picture is on its way from the worker. */
  private taking: Promise<void> | undefined;

  constructor(
    kind: CaptureKind,
    private readonly player: Pick<PlayerCore, "on" | "status" | "title" | "signal" | "captureSound" | "capturePicture">,
    private readonly view: CaptureView,
    startGifWorker: () => Worker,
  ) {
    if (!view.screen.hasPicture || STOPPED.includes(player.status))
      throw new ConsoleError("There is no running game to record");
    this.encoder =
      kind === "gif" ? new GifEncoder(startGifWorker()) : new VideoEncoder(view.screen.size, player.captureSound());
    this.name = fileNameOf(player.title, this.encoder.extension);
    this.badge.addEventListener("mousedown", (event) => event.preventDefault());
    view.frame.append(this.styles, this.badge);
    this.listen();
    this.takeFrame();
    this.followStatus();
  }

  /** `why` is told to a user who did not ask for this. */
  async stop(why?: string): Promise<void> {
    if (this.isOver) return;
    this.isOver = true;
    this.listening.abort();
    if (this.badge.matches(":focus")) this.view.focus();
    Object.assign(this.badge, { disabled: true, textContent: "Saving…" });
    try {
      await this.taking;
      const file = await this.encoder.finish(this.timeMs);
      if (file.size === 0) throw new ConsoleError("The recording was too short to save");
      if (!this.player.signal.aborted) download(this.name, file);
      this.view.toast(`${why ? `${why}. ` : ""}Saved ${this.name}`);
    } catch (error) {
      this.view.toast(messageOf(error));
    }
    this.badge.remove();
    this.styles.remove();
  }

  private get timeMs(): number {
    return this.recordedMs + (this.runningSince === undefined ? 0 : performance.now() - this.runningSince);
  }

  private listen(): void {
    const { signal } = this.listening;
    const subscriptions = [
      this.player.on("status", () => this.followStatus()),
      this.player.on("position", () => this.runningSince !== undefined && this.takeFrame()),
    ];
    for (const unsubscribe of subscriptions) signal.addEventListener("abort", unsubscribe);
    document.addEventListener("visibilitychange", () => this.followStatus(), { signal });
    this.player.signal.addEventListener("abort", () => this.stop(), { signal });
  }

  private followStatus(): void {
    const { status } = this.player;
    const isPaused = status !== "running" || document.hidden;
    this.recordedMs = this.timeMs;
    this.runningSince = isPaused ? undefined : performance.now();
    this.badge.classList.toggle("paused", isPaused);
    if (STOPPED.includes(status)) this.stop("The game has stopped");
    else this.encoder.setPaused?.(isPaused);
  }

  /** One at a time, and one for each refresh at most: on a slow machine, the page would fall ever further behind. */
  private async addFrame(timeMs: number): Promise<void> {
    // A canvas that is being replaced has no picture, which costs only that frame.
    const picture = await this.player.capturePicture().catch(() => undefined);
    if (picture) this.encoder.addFrame(picture, this.view.screen.size, timeMs);
    requestAnimationFrame(() => {
      this.taking = undefined;
    });
  }

  private takeFrame(): void {
    const { encoder, timeMs } = this;
    if (encoder.wantsFrame?.(timeMs) ?? true) this.taking ??= this.addFrame(timeMs);
    const text = `${encoder.label} ${clockText(timeMs)} / ${clockText(encoder.limitMs)}`;
    if (this.badge.textContent !== text) Object.assign(this.badge, { textContent: text, ariaLabel: `Stop: ${text}` });
    if (encoder.isFull || timeMs >= encoder.limitMs) this.stop("The recording is full");
  }
}
