import { LOG_CALLS, type LogStream } from "../../../../sdk/protocol/tables/core-calls.ts";
import { cutText } from "../../../base/cut-text.ts";
import { LIMITS } from "../../../base/limits.ts";
import { captureState, type Memento } from "../../../base/memento.ts";
import { encodeText } from "../../../base/text.ts";
import { type Service, serve } from "../../calls.ts";
import type { Clock } from "../../clock.ts";
import type { Device } from "../device.ts";
import type { OutputFiles } from "../files/output-files.ts";

/** One message, without its last line end. Its text comes from the cart: show it as text. */
export interface LogEntry {
  readonly stream: LogStream;
  readonly text: string;
  readonly frame: number;
}

/** What a message costs beyond its text, so that a flood of empty ones is limited too. */
const ENTRY_COST = 16;
const MAX_REMEMBERED_WARNINGS = 200;

interface LogState {
  readonly file: string | null;
  readonly allowance: number;
  readonly warned: ReadonlySet<string>;
}

export class Log implements Device {
  state: LogState = { file: null, allowance: LIMITS.logBurstLength, warned: new Set() };

  readonly services: readonly Service[] = [
    serve(LOG_CALLS, {
      print: ({ text, isError }) => this.print(isError ? "err" : "out", text),
      warn: ({ text }) => this.warn(text),
      smLog: ({ text }) => this.write("err", text),
      smLogFile: ({ path }) => {
        this.state = { ...this.state, file: this.outputs.write(path, new Uint8Array()) };
      },
    }),
  ];

  constructor(
    private readonly clock: Clock,
    private readonly outputs: OutputFiles,
    private readonly listener: (entry: LogEntry) => void,
  ) {}

  /** What the cart's `console` writes, which stays out of the log file. */
  print(stream: LogStream, text: string): void {
    this.emit(stream, text);
  }

  warn(text: string): void {
    this.write("warning", `${text}\n`);
  }

  /** For what would otherwise repeat every frame. */
  readonly warnOnce = (text: string): void => this.warnOncePer(text, text);

  /** Only the first warning on each subject is given. */
  warnOncePer(subject: string, text: string): void {
    const { warned } = this.state;
    if (warned.has(subject) || warned.size >= MAX_REMEMBERED_WARNINGS) return;
    this.state = { ...this.state, warned: new Set(warned).add(subject) };
    this.warn(text);
  }

  closeFile(): void {
    this.state = { ...this.state, file: null };
  }

  beginFrame(): void {
    if (this.state.allowance >= LIMITS.logBurstLength) return;
    this.state = { ...this.state, allowance: this.state.allowance + LIMITS.logLengthPerFrame };
  }

  capture(): Memento {
    return captureState(this);
  }

  private write(stream: LogStream, text: string): void {
    const { file } = this.state;
    const wasSent = this.emit(stream, text.replace(/\n$/, ""));
    if (wasSent && file !== null) this.outputs.append(file, encodeText(text.slice(0, LIMITS.logLineLength)));
  }

  private emit(stream: LogStream, whole: string): boolean {
    if (this.state.allowance <= 0) return false;
    const { frame } = this.clock;
    const text = whole.length > LIMITS.logLineLength ? `${cutText(whole, LIMITS.logLineLength)}… (cut short)` : whole;
    this.state = { ...this.state, allowance: this.state.allowance - text.length - ENTRY_COST };
    this.listener({ stream, text, frame });
    if (this.state.allowance <= 0) {
      this.listener({ stream: "warning", text: "The cart logs too much, so messages are being dropped", frame });
    }
    return true;
  }
}
