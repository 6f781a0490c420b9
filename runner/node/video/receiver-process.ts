import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import { ConsoleError, messageOf } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { relayLines } from "./receiver-output.ts";

/** What every program that a render starts has in common. */
export interface ReceiverContext {
  /** Aborts when the user stops the render. */
  readonly signal: AbortSignal;
  printLine(text: string): void;
  printErrorLine(text: string): void;
}

interface Exit {
  readonly code: number | null;
  readonly signal: NodeJS.Signals | null;
}

/** How long a program gets to finish its file, or to print its last output. */
const GRACE_MS = 2000;
const INSTALL_FFMPEG =
  "ffmpeg was not found. Install it (apt install ffmpeg, brew install ffmpeg or winget install ffmpeg), " +
  "or name another program with --receiver.";

function cannotStart(program: string, error: unknown): ConsoleError {
  const code: unknown = Reflect.get(Object(error), "code");
  if (code === "ENOENT" && program === "ffmpeg") return new ConsoleError(INSTALL_FFMPEG);
  if (code === "ENOENT") return new ConsoleError(`The receiver ${quoted(program)} was not found. Is it on PATH?`);
  const cause = code === "EACCES" ? "it is not an executable file" : messageOf(error);
  return new ConsoleError(`The receiver ${quoted(program)} could not be started: ${cause}.`);
}

function withinGrace<T>(promise: Promise<T>): Promise<T | undefined> {
  return Promise.race([promise, setTimeout(GRACE_MS, undefined, { ref: false })]);
}

/** A running program that takes bytes on its standard input. */
export class ReceiverProcess {
  private readonly exit: Promise<Exit>;
  private readonly closed: Promise<unknown>;
  private hasExited = false;

  /** There is no shell. With `ownsStdout`, what the program writes there goes straight out, binary or not. */
  static async start(words: readonly string[], around: ReceiverContext, ownsStdout = false): Promise<ReceiverProcess> {
    const [program, ...args] = words;
    try {
      const child = spawn(program, args, { stdio: ["pipe", ownsStdout ? "inherit" : "pipe", "pipe"] });
      const started = new ReceiverProcess(program, child, around);
      await once(child, "spawn");
      return started;
    } catch (error) {
      throw cannotStart(program, error);
    }
  }

  private constructor(
    private readonly program: string,
    private readonly child: ChildProcess,
    private readonly around: ReceiverContext,
  ) {
    this.closed = new Promise((resolve) => child.on("close", resolve));
    this.exit = new Promise((resolve) =>
      child.on("exit", (code, signal) => {
        this.hasExited = true;
        resolve({ code, signal });
      }),
    );
    // Each write's callback gets its own error.
    child.stdin?.on("error", () => {});
    if (child.stdout) relayLines(child.stdout, around.printLine, true);
    if (child.stderr) relayLines(child.stderr, around.printErrorLine, false);
  }

  /** Waits until the program has taken the bytes, so that none pile up. False if it has stopped reading. */
  async write(bytes: Uint8Array): Promise<boolean> {
    const written = new Promise<boolean>((resolve) => this.child.stdin?.write(bytes, (error) => resolve(!error)));
    return (await this.unlessStopped(written)) && !this.hasExited;
  }

  /** Ends the input, and waits for the program to succeed. `moment` is for the message if it does not. */
  async finish(moment: string): Promise<void> {
    this.child.stdin?.end();
    const exit = await this.unlessStopped(this.exit);
    await withinGrace(this.closed);
    if (exit.code !== 0) throw this.failure(exit, moment);
  }

  /** Why a write failed. */
  async explainRefusal(moment: string): Promise<ConsoleError> {
    await withinGrace(this.closed);
    return this.failure(this.hasExited ? await this.exit : undefined, moment);
  }

  /** Leaves nothing running. Until it is killed, the program has a moment to finish with what it has got. */
  async stop(isWorthFinishing: boolean): Promise<void> {
    const { child } = this;
    child.stdin?.destroy();
    if (isWorthFinishing) await withinGrace(this.exit);
    child.kill("SIGKILL");
    await this.exit;
    // A child of its own may still hold these open.
    child.stdout?.destroy();
    child.stderr?.destroy();
  }

  private failure(exit: Exit | undefined, moment: string): ConsoleError {
    const receiver = `The receiver ${quoted(this.program)}`;
    if (exit?.signal) return new ConsoleError(`${receiver} was ended by ${exit.signal} ${moment}.`);
    if (exit?.code) return new ConsoleError(`${receiver} failed with exit code ${exit.code} ${moment}.`);
    return new ConsoleError(
      `${receiver} ${exit ? "quit early" : "closed its input"} ${moment}, with frames still to come.`,
    );
  }

  private unlessStopped<T>(waiting: Promise<T>): Promise<T> {
    const { signal } = this.around;
    signal.throwIfAborted();
    return new Promise((resolve, reject) => {
      const stop = (): void => reject(signal.reason);
      signal.addEventListener("abort", stop);
      waiting.then(resolve, reject).finally(() => signal.removeEventListener("abort", stop));
    });
  }
}
