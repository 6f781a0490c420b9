import type { InputEvent } from "../../../sdk/protocol/input.ts";
import { ConsoleError, messageOf } from "../../base/errors.ts";
import { NO_EXCERPT } from "../../compile/excerpt.ts";
import { Signal } from "../../web/signal.ts";
import { type CanvasSource, ConsoleLink, type WorkerSource } from "../core/console-link.ts";
import { type CoreEvents, createSignals } from "../core/events.ts";
import { PlayerSound } from "../core/player-sound.ts";
import type { ConsoleMessage, Report, SharedGame } from "../protocol.ts";
import type { PlayerStatus } from "../types.ts";
import type { MatchRequest, MatchState, Phase } from "./match-state.ts";
import type { MatchService } from "./worker/match-service.ts";

const AT_THE_START: MatchState = {
  phase: "connecting",
  percent: 0,
  roster: { seats: [], watchers: 0, yours: null },
  pingMs: 0,
  inputDelay: 0,
  isWaiting: false,
};
const STATUSES: Partial<Record<Phase, PlayerStatus>> = {
  playing: "running",
  ended: "ended",
  faulted: "faulted",
  failed: "failed",
};
/** What a cart's window is called until smWinTitle. */
const NO_TITLE = "untitled";
/** For the worker to tell the relay that the seat is free. */
const GOODBYE_MS = 500;

/** The page's side of a match. Like PlayerCore, it makes no elements. */
export class MatchCore {
  state = AT_THE_START;
  /** Carries the state before. */
  readonly changed = new Signal<MatchState>();
  /** From the cart: show it as text. */
  title = "";
  /** False once the worker has had to be ended. */
  canSave = true;
  private readonly lifetime = new AbortController();
  private readonly workerLifetime = new AbortController();
  private readonly events = createSignals();
  readonly sound = new PlayerSound(this.events);
  private readonly link: ConsoleLink<MatchService>;
  private frame = 0;

  /** A guest has no `writeSaves`. */
  constructor(
    source: WorkerSource,
    canvases: CanvasSource,
    private readonly writeSaves?: SharedGame["writeSaves"],
  ) {
    const listener = {
      onMessage: (message: ConsoleMessage) => this.signal.aborted || this.receive(message),
      onLost: (kind: "timeout" | "error", message: string): void => {
        this.canSave = false;
        this.sound.speaker.reset();
        this.setState({
          ...this.state,
          phase: "faulted",
          fault: { kind, message, frame: this.frame + 1, stack: [], ...NO_EXCERPT },
        });
      },
    };
    this.link = new ConsoleLink(source, canvases, listener, this.workerLifetime.signal);
  }

  /** Aborts when the match is left. */
  get signal(): AbortSignal {
    return this.lifetime.signal;
  }

  get status(): PlayerStatus {
    return STATUSES[this.state.phase] ?? "loading";
  }

  get hasLongRun(): boolean {
    return this.status === "running";
  }

  get cart(): { readonly manifest: NonNullable<MatchState["manifest"]> } | undefined {
    const { manifest } = this.state;
    return manifest && { manifest };
  }

  on<Name extends keyof CoreEvents>(name: Name, listener: (value: CoreEvents[Name]) => void): () => void {
    return this.events[name].listen(listener);
  }

  /** Contacts the relay. It may be called again after a failure to get in. */
  async begin(request: MatchRequest): Promise<void> {
    this.setState(AT_THE_START);
    await this.link
      .call((service) => service.begin(request))
      .catch((error: unknown) => this.setState({ ...AT_THE_START, phase: "failed", failure: messageOf(error) }));
  }

  send(event: InputEvent): void {
    this.link.tell((service) => service.send(event));
  }

  async save(what: "replay" | "screenshot"): Promise<Uint8Array> {
    const bytes = await this.link.call((service) => service[what]());
    if (!bytes) throw new ConsoleError("The match is over");
    return bytes;
  }

  leave(): void {
    this.lifetime.abort();
    this.sound.speaker.dispose();
    const end = (): unknown => setTimeout(() => this.workerLifetime.abort(), GOODBYE_MS);
    this.link.call((service) => service.stop()).then(end, end);
  }

  private receive(message: ConsoleMessage): void {
    if (message.kind === "audio") this.sound.speaker.receive(message.message);
    else if (message.kind === "saves") this.writeSaves?.(message.saves, message.changed);
    else if (message.kind === "log") this.events.log.emit(message.entries);
    else if (message.kind === "report") this.show(message.report);
    else if (message.kind === "match") this.setState(message.state);
  }

  private show({ canvasId, window, position }: Report): void {
    this.frame = position.frame;
    this.events.picture.emit({ canvasId, window, takesInput: this.status === "running" });
    const title = window.title === NO_TITLE ? (this.state.manifest?.title ?? "") : window.title;
    if (title === this.title) return;
    this.title = title;
    this.events.title.emit(title);
  }

  private setState(state: MatchState): void {
    const before = this.state;
    this.state = state;
    if (state.manifest && !before.manifest) this.events.starting.emit(undefined);
    this.changed.emit(before);
  }
}
