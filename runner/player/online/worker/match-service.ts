import type { InputEvent } from "../../../../sdk/protocol/input.ts";
import { ConsoleError, messageOf } from "../../../base/errors.ts";
import { encodePng } from "../../../formats/image/encode.ts";
import { encodeReplay } from "../../../formats/replay/replay.ts";
import { Connection } from "../../../net/connection.ts";
import { LocalInput } from "../../../net/local-input.ts";
import { TICK_MS } from "../../../net/protocol/limits.ts";
import { decodeSetup, encodeSetup } from "../../../net/protocol/setup.ts";
import type { PageServices, Post, WorkerBasics } from "../../protocol.ts";
import { type RunServices, setUpRunServices } from "../../worker/run-services.ts";
import type { MatchRequest, MatchState, Phase } from "../match-state.ts";
import { MatchRun } from "./match-run.ts";
import { networkTo } from "./sockets.ts";

/** With a slow GPU, or in a window that is covered, animation frames come late or never. The game must not wait for them. */
const MISSED_FRAMES_MS = 50;
const STATE_INTERVAL_MS = 100;

/** What the page can ask of a match's worker. A worker plays one match. */
export class MatchService implements WorkerBasics {
  private services: Promise<RunServices> | undefined;
  private readonly input = new LocalInput();
  private connection: Connection | undefined;
  private run: MatchRun | undefined;
  private isHost = false;
  private isStarting = false;
  private failure: string | undefined;
  private isHidden = false;
  private enlargement = 1;
  private shownAt = 0;
  private told = { text: "", at: 0 };

  constructor(private readonly post: Post) {}

  async connect(page: PageServices): Promise<void> {
    this.services = setUpRunServices(page, this.post);
    await this.services;
  }

  /** Nothing is sent anywhere before this. */
  begin(request: MatchRequest): void {
    this.stop();
    this.isHost = "setup" in request;
    const purpose = "setup" in request ? { name: request.name, setup: encodeSetup(request.setup) } : request;
    const connection = new Connection(networkTo(request.relay), purpose);
    this.connection = connection;
    this.told = { text: "", at: 0 };
    // A worker's timers keep their pace in a hidden tab, where animation frames stop.
    const timer = setInterval(
      () => (connection === this.connection ? this.onTimer(connection) : clearInterval(timer)),
      TICK_MS,
    );
  }

  stop(): void {
    this.connection?.leave();
    this.connection = undefined;
  }

  send(event: InputEvent): void {
    this.input.push(event);
  }

  setHidden(isHidden: boolean): void {
    this.isHidden = isHidden;
    if (isHidden) this.input.letGoOfAll();
  }

  setEnlargement(factor: number): void {
    this.enlargement = factor;
    this.run?.setEnlargement(factor);
  }

  /** The match so far, up to the last frame that is certain. */
  replay(): Uint8Array {
    return encodeReplay(this.requireRun().peer.recording.toReplay());
  }

  screenshot(): Uint8Array {
    return encodePng(this.requireRun().machine.screen());
  }

  private onTimer(connection: Connection): void {
    const now = performance.now();
    connection.keepUp();
    if (connection.ticket && connection.setup && !this.isStarting) void this.start(connection, connection.setup);
    const isDue = this.isHidden || this.run?.peer.isCatchingUp || now > this.shownAt + MISSED_FRAMES_MS;
    if (isDue) this.run?.refresh(now, !this.isHidden);
    if (now > this.told.at + STATE_INTERVAL_MS) this.tell(connection);
  }

  private onAnimationFrame(run: MatchRun, nowMs: number): void {
    if (!this.connection) return;
    requestAnimationFrame((next) => this.onAnimationFrame(run, next));
    if (this.isHidden) return;
    run.refresh(nowMs, true);
    run.presentIfNew();
    this.shownAt = performance.now();
  }

  /** The host too runs what it has sent, so that all start from the same bytes. */
  private async start(connection: Connection, setup: Uint8Array): Promise<void> {
    this.isStarting = true;
    this.tell(connection);
    try {
      if (!this.services) throw new Error("The worker has not been connected");
      const parts = { services: await this.services, connection, input: this.input, keepsSaves: this.isHost };
      const run = await MatchRun.start(parts, decodeSetup(setup));
      this.run = run;
      run.setEnlargement(this.enlargement);
      this.onAnimationFrame(run, performance.now());
    } catch (error) {
      this.failure = messageOf(error);
      connection.leave();
    }
  }

  private phaseOf({ failure, isReconnecting, ticket, setup, progress }: Connection): Phase {
    const peer = this.run?.peer;
    if (peer && peer.outcome.status !== "running") return peer.outcome.status;
    if (this.failure ?? failure) return "failed";
    if (isReconnecting) return "reconnecting";
    if (!ticket) return "connecting";
    if (!peer) return setup ? "starting" : "downloading";
    return progress && !peer.isCatchingUp ? "playing" : "catchingUp";
  }

  private tell(connection: Connection): void {
    const { roster, ticket, pingMs, checks, ledger } = connection;
    const peer = this.run?.peer;
    const manifest = this.run?.machine.options.cart.manifest;
    const phase = this.phaseOf(connection);
    const caughtUp = ledger.settled && (peer?.rollback.tick ?? 0) / ledger.settled;
    const state: MatchState = {
      phase,
      percent: Math.floor(100 * (phase === "catchingUp" ? caughtUp : connection.share)),
      roster,
      ticket,
      pingMs,
      inputDelay: peer?.pace.delay ?? 0,
      isWaiting: peer?.isWaiting ?? false,
      difference: checks.difference,
      fault: peer?.outcome.fault,
      failure: this.failure ?? connection.failure,
      manifest: manifest && { title: manifest.title, touchControls: manifest.touchControls },
    };
    const text = JSON.stringify(state);
    if (text !== this.told.text) this.post({ kind: "match", state });
    this.told = { text, at: performance.now() };
  }

  private requireRun(): MatchRun {
    if (!this.run) throw new ConsoleError("The match has not begun");
    return this.run;
  }
}
