import { NO_EXCERPT } from "../compile/excerpt.ts";
import type { Fault, FaultKind } from "../console/fault.ts";
import { Recording } from "../console/timeline/recording.ts";
import type { Replay } from "../formats/replay/replay.ts";
import type { DeclaredOption } from "../formats/storage/option-values.ts";
import type { Emitter } from "./emitter.ts";
import type { ConsoleMessage, LoadFailure, Report } from "./protocol.ts";
import type { PlayerEvents, PlayerStatus, Position } from "./types.ts";
import type { Commands } from "./view/commands.ts";
import { type Actions, endNotice, failureNotice, faultNotice, pill, savesQuestion } from "./view/notices.ts";
import type { View } from "./view/view.ts";

const AT_THE_START: Position = { frame: 0, first: 0, last: 0, timeMs: 0, replaying: false };
/** What a cart's window is called until smWinTitle. */
const NO_TITLE = "untitled";
const LOADING = "Loading…";
const LAST_LINES = 200;
const LAST_LINE_LENGTH = 400;
const OUTPUTS_OFFERED = 8;

/** What the page knows of the run in the worker. It turns that into the player's events and notices. */
export class RunMonitor {
  status: PlayerStatus = "empty";
  position = AT_THE_START;
  title = "";
  declaredOptions: readonly DeclaredOption[] = [];
  private cartTitle = "";
  /** Kept in step with the worker's, so that it outlives a worker that has to be ended. */
  private recording: Recording | undefined;
  private lastLines: string[] = [];
  private dropQuestion: (() => void) | undefined;
  private outputs: readonly string[] = [];

  constructor(
    private readonly view: View,
    private readonly events: Emitter<PlayerEvents>,
    private readonly commands: Commands,
  ) {}

  /** Until the next run starts, what is still on its way from the last one is ignored. */
  beginLoading(): void {
    this.dropQuestion?.();
    this.recording = undefined;
    this.lastLines = [];
    this.declaredOptions = [];
    this.setOutputs([]);
    this.setPosition(AT_THE_START);
    this.setStatus("loading", () => pill(LOADING));
  }

  /** While loading. Gives undefined if something else is loaded before the user answers. */
  askForSaves(ownerTitle: string): Promise<boolean | undefined> {
    return new Promise((resolve) => {
      const answer = (mayShare?: boolean): void => {
        this.dropQuestion = undefined;
        this.view.showStatus("loading", pill(LOADING));
        resolve(mayShare);
      };
      this.dropQuestion = answer;
      this.view.showStatus("loading", savesQuestion(ownerTitle, answer));
    });
  }

  nameCart(title: string): void {
    this.cartTitle = title;
    this.setTitle(title);
  }

  fail(failure: LoadFailure): void {
    this.view.screen.show(undefined);
    this.nameCart("");
    this.setStatus("failed", () => failureNotice(failure));
  }

  /** The worker is gone, and with it any way back. */
  lose(kind: FaultKind, message: string): void {
    const { replaying, frame: reported } = this.position;
    const frame = replaying ? reported + 1 : (this.recording?.frames.length ?? 0);
    this.setOutputs([]);
    this.setPosition({ ...this.position, frame, first: frame, last: frame });
    this.showFault({ kind, message, frame, stack: [], ...NO_EXCERPT });
  }

  toReplay(): Replay | undefined {
    return this.recording?.toReplay();
  }

  receive(message: ConsoleMessage): void {
    if (message.kind === "start") {
      this.recording = new Recording();
      this.events.emit("start", undefined);
    }
    if (!this.recording) return;
    if (message.kind === "recording") this.recording.apply(message.change);
    else if (message.kind === "report") this.applyReport(message.report);
    else if (message.kind === "notice") this.view.toast(message.text);
    else if (message.kind === "log") {
      this.lastLines = [...this.lastLines, ...message.entries.map(({ text }) => text.slice(0, LAST_LINE_LENGTH))].slice(
        -LAST_LINES,
      );
      this.events.emit("log", message.entries);
    }
  }

  private applyReport({ status, position, window, canvasId, fault, stats, outputs, options }: Report): void {
    if (options) this.declaredOptions = options;
    this.view.screen.show(canvasId);
    this.view.showWindow(window, status === "running" && !position.replaying);
    this.setTitle(window.title === NO_TITLE ? this.cartTitle : window.title);
    this.setPosition(position);
    if (outputs) this.setOutputs(outputs);
    if (stats) this.events.emit("stats", stats);
    if (fault) this.showFault(fault);
    else if (status === "ended") this.setStatus(status, () => endNotice(this.lastLines, this.endActions()));
    else this.setStatus(status, () => (status === "suspended" ? pill("Click to continue") : undefined));
  }

  private endActions(): Actions {
    const { restart, saveOutput } = this.commands;
    const saves = this.outputs.slice(0, OUTPUTS_OFFERED).map((path) => [`Save ${path}`, saveOutput(path).run]);
    return { "Play again": restart.run, ...Object.fromEntries(saves) };
  }

  private showFault(fault: Fault): void {
    if (this.status === "faulted") return;
    const { restart, saveReplay } = this.commands;
    const replay: Actions = this.recording ? { "Save the replay": saveReplay.run } : {};
    const message = this.refusalOfFile(fault);
    this.setStatus("faulted", () =>
      message ? failureNotice({ message }) : faultNotice(fault, { Restart: restart.run, ...replay }),
    );
    this.events.emit("fault", fault);
  }

  /** A cart that refuses a file which it was started with is not itself at fault, and its code is no help. */
  private refusalOfFile({ frame, message }: Fault): string | undefined {
    const start = frame === 0 ? this.toReplay()?.start : undefined;
    const cause = message.replace(/^Error: /, "");
    const names = [...(start?.files?.keys() ?? [])].map((key) => start?.options.get(key));
    return names.some((name) => cause.startsWith(`${name}: `)) ? cause : undefined;
  }

  private setStatus(status: PlayerStatus, notice: () => HTMLElement | undefined): void {
    if (status === this.status) return;
    this.status = status;
    this.view.showStatus(status, notice());
    this.events.emit("status", status);
  }

  private setPosition(position: Position): void {
    this.position = position;
    this.events.emit("position", position);
  }

  private setTitle(title: string): void {
    if (title === this.title) return;
    this.title = title;
    this.events.emit("title", title);
  }

  private setOutputs(paths: readonly string[]): void {
    if (paths.join("\n") === this.outputs.join("\n")) return;
    this.outputs = paths;
    this.events.emit("outputs", paths);
  }
}
