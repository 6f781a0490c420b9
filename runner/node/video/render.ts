import { setImmediate } from "node:timers/promises";
import { clockText } from "../../base/clock-text.ts";
import { ConsoleError } from "../../base/errors.ts";
import type { LogEntry } from "../../console/devices/system/log.ts";
import type { Machine } from "../../console/machine.ts";
import { blankImage, flipImage, type RgbaImage } from "../../formats/image/rgba-image.ts";
import type { RunFlags } from "../cli/run-flags.ts";
import { type RunPlan, type Subject, startSubject } from "../cli/run-plan.ts";
import { printErrorLine, printLine, printLogEntry } from "../cli/terminal.ts";
import { createHeadlessMachine } from "../headless.ts";
import { openBrowser } from "../serve/open-browser.ts";
import type { SiteServer } from "../serve/server.ts";
import { ChromiumBackend } from "../webgl/chromium-backend.ts";
import { isDefaultVideo, ownsStdout, type ReceiverChoice, startReceiver } from "./choose-receiver.ts";
import { film, formatOf } from "./film.ts";
import { findLength } from "./length.ts";
import { servePreview } from "./preview.ts";
import { Progress } from "./progress.ts";
import type { Receiver } from "./receivers.ts";
import { Soundtrack } from "./soundtrack.ts";

export interface RenderFlags extends RunFlags, ReceiverChoice {
  readonly showWindow?: boolean;
}

/** One run of `smelt render`. */
export class Render {
  private readonly progress = new Progress();
  private readonly soundtrack: Soundtrack | undefined;
  private gpu: ChromiumBackend | undefined;
  private machine: Machine | undefined;
  private receiver: Receiver | undefined;
  private preview: SiteServer | undefined;
  private latest: RgbaImage = blankImage(1, 1);
  private sent = 0;

  constructor(
    private readonly flags: RenderFlags,
    private readonly signal: AbortSignal,
  ) {
    this.soundtrack = flags.audio || isDefaultVideo(flags) ? new Soundtrack() : undefined;
  }

  /** Ends everything that it started, and says how it went. Being stopped by the signal is no error. */
  async run(subject: Subject, plan: RunPlan): Promise<void> {
    try {
      await this.renderFrames(await this.startMachine(subject, plan), plan);
    } catch (error) {
      // Ctrl-C reaches the receiver too, whose exit may be reported before our own signal.
      await setImmediate();
      if (!this.signal.aborted) throw error;
      const outcome = isDefaultVideo(this.flags) ? ` ${this.flags.outputFile} was not written.` : "";
      this.aboveProgress(printErrorLine)(`Stopped at frame ${this.sent}.${outcome}`);
    } finally {
      this.progress.erase();
      await Promise.all([this.receiver?.close(), this.preview?.close(), this.gpu?.close()]);
      this.machine?.dispose();
    }
  }

  private aboveProgress<Text>(print: (text: Text) => void): (text: Text) => void {
    return (text) => {
      this.progress.erase();
      print(text);
    };
  }

  private async startMachine(subject: Subject, { start }: RunPlan): Promise<Machine> {
    this.gpu = this.flags.webgl ? await ChromiumBackend.launch() : undefined;
    const printOnStderr = (entry: LogEntry): void =>
      printLogEntry(entry.stream === "out" ? { ...entry, stream: "err" } : entry);
    const onLog = this.aboveProgress(ownsStdout(this.flags) ? printOnStderr : printLogEntry);
    this.machine = await createHeadlessMachine(subject.cart, {
      start,
      onLog,
      audio: this.soundtrack?.mixer,
      backend: this.gpu,
    });
    startSubject(this.machine, subject);
    if (this.machine.status === "running") return this.machine;
    throw new ConsoleError(
      "The cart ended before its first frame, so there is nothing to render. Does it await smMainLoop()?",
    );
  }

  private async showWindow(): Promise<void> {
    this.preview = await servePreview(() => ({ image: this.latest, text: this.progress.text }));
    printErrorLine(`Showing the frames at ${this.preview.url}`);
    openBrowser(this.preview.url);
  }

  private async renderFrames(machine: Machine, plan: RunPlan): Promise<void> {
    const { flags, signal, progress, soundtrack } = this;
    const length = await findLength(machine, plan, signal);
    signal.throwIfAborted();
    if (length.count === 0) throw new ConsoleError("There are no frames to render.");
    const format = formatOf(machine);
    const around = {
      signal,
      printLine: this.aboveProgress(printLine),
      printErrorLine: this.aboveProgress(printErrorLine),
    };
    this.receiver = await startReceiver(flags, format, soundtrack?.path, around);
    if (flags.showWindow) await this.showWindow();
    const flipped = blankImage(format.width, format.height);
    progress.begin();
    const frames = length.of === "cart" ? length.count : Number.POSITIVE_INFINITY;
    for await (const image of film(machine, { ...plan, frames }, signal, this.gpu)) {
      this.latest = image;
      await this.receiver.send(flipImage(image, flipped).data, this.sent);
      soundtrack?.keepUp();
      this.sent++;
      progress.update(length.of === "cart" ? machine.frame : this.sent, length.count);
      if (length.of === "video" && this.sent === length.count) break;
    }
    signal.throwIfAborted();
    progress.announce(isDefaultVideo(flags) ? "Adding the sound" : "Waiting for the receiver");
    soundtrack?.finish();
    await this.receiver.finish();
    if (flags.audio) await soundtrack?.saveAs(flags.audio);
    const what = `${this.sent} ${this.sent === 1 ? "frame" : "frames"} (${format.width}x${format.height}, ${format.rate} a second)`;
    const where = flags.receiver ? "" : ` to ${flags.outputFile}`;
    around.printErrorLine(`Rendered ${what}${where} in ${clockText(progress.elapsedMs)}.`);
  }
}
