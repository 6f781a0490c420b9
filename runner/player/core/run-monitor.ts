import { NO_EXCERPT } from "../../compile/excerpt.ts";
import type { Fault, FaultKind } from "../../console/fault.ts";
import { Recording } from "../../console/timeline/recording.ts";
import type { Replay } from "../../formats/replay/replay.ts";
import type { DeclaredOption } from "../../formats/storage/option-values.ts";
import type { ConsoleMessage, LoadFailure, Report } from "../protocol.ts";
import type { PlayerStatus, Position } from "../types.ts";
import type { CoreSignals } from "./events.ts";

const AT_THE_START: Position = { frame: 0, first: 0, last: 0, timeMs: 0, replaying: false };
/** What a cart's window is called until smWinTitle. */
const NO_TITLE = "untitled";

/** What the page knows of the run in the worker. It turns that into the player's events. */
export class RunMonitor {
  status: PlayerStatus = "empty";
  position = AT_THE_START;
  title = "";
  declaredOptions: readonly DeclaredOption[] = [];
  outputs: readonly string[] = [];
  fault: Fault | undefined;
  failure: LoadFailure | undefined;
  private cartTitle = "";
  /** Kept in step with the worker's, so that it outlives a worker that has to be ended. */
  private recording: Recording | undefined;
  private dropQuestion: (() => void) | undefined;

  constructor(private readonly events: CoreSignals) {}

  get hasRecording(): boolean {
    return this.recording !== undefined;
  }

  /** Until the next run starts, what is still on its way from the last one is ignored. */
  beginLoading(): void {
    this.dropQuestion?.();
    this.recording = undefined;
    this.fault = this.failure = undefined;
    this.declaredOptions = [];
    this.setOutputs([]);
    this.setPosition(AT_THE_START);
    this.setStatus("loading");
  }

  /** While loading. Gives undefined if something else is loaded before the user answers. */
  askForSaves(ownerTitle: string): Promise<boolean | undefined> {
    return new Promise((resolve) => {
      const answer = (mayShare?: boolean): void => {
        this.dropQuestion = undefined;
        this.events.savesQuestion.emit(undefined);
        resolve(mayShare);
      };
      this.dropQuestion = answer;
      this.events.savesQuestion.emit({ ownerTitle, answer });
    });
  }

  nameCart(title: string): void {
    this.cartTitle = title;
    this.setTitle(title);
  }

  fail(failure: LoadFailure): void {
    this.failure = failure;
    this.events.picture.emit(undefined);
    this.nameCart("");
    this.setStatus("failed");
  }

  /** The worker has been ended, so the run cannot be rewound. */
  lose(kind: FaultKind, message: string): void {
    const { replaying, frame: reported } = this.position;
    const frame = replaying ? reported + 1 : (this.recording?.frames.length ?? 0);
    this.setOutputs([]);
    this.setPosition({ ...this.position, frame, first: frame, last: frame });
    this.setFault({ kind, message, frame, stack: [], ...NO_EXCERPT });
  }

  toReplay(): Replay | undefined {
    return this.recording?.toReplay();
  }

  receive(message: ConsoleMessage): void {
    if (message.kind === "start") {
      this.recording = new Recording();
      this.events.start.emit(undefined);
    }
    if (!this.recording) return;
    if (message.kind === "recording") this.recording.apply(message.change);
    else if (message.kind === "report") this.applyReport(message.report);
    else if (message.kind === "notice") this.events.notice.emit(message.text);
    else if (message.kind === "log") this.events.log.emit(message.entries);
  }

  private applyReport({ status, position, window, canvasId, fault, stats, outputs, options }: Report): void {
    if (options) this.declaredOptions = options;
    this.events.picture.emit({ canvasId, window, takesInput: status === "running" && !position.replaying });
    this.setTitle(window.title === NO_TITLE ? this.cartTitle : window.title);
    this.setPosition(position);
    if (outputs) this.setOutputs(outputs);
    if (stats) this.events.stats.emit(stats);
    if (fault) this.setFault(fault);
    else {
      this.fault = this.failure = undefined;
      this.setStatus(status);
    }
  }

  private setFault(fault: Fault): void {
    if (this.status === "faulted") return;
    const message = this.refusalOfFile(fault);
    this.fault = fault;
    this.failure = message ? { message } : undefined;
    this.setStatus("faulted");
    this.events.fault.emit(fault);
  }

  /** A cart that refuses a file which it was started with is not itself at fault, and its code is no help. */
  private refusalOfFile({ frame, message }: Fault): string | undefined {
    const start = frame === 0 ? this.toReplay()?.start : undefined;
    const cause = message.replace(/^Error: /, "");
    const names = [...(start?.files?.keys() ?? [])].map((key) => start?.options.get(key));
    return names.some((name) => cause.startsWith(`${name}: `)) ? cause : undefined;
  }

  private setStatus(status: PlayerStatus): void {
    if (status === this.status) return;
    this.status = status;
    this.events.status.emit(status);
  }

  private setPosition(position: Position): void {
    this.position = position;
    this.events.position.emit(position);
  }

  private setTitle(title: string): void {
    if (title === this.title) return;
    this.title = title;
    this.events.title.emit(title);
  }

  private setOutputs(paths: readonly string[]): void {
    if (paths.join("\n") === this.outputs.join("\n")) return;
    this.outputs = paths;
    this.events.outputs.emit(paths);
  }
}
