// A second machine that runs a cart's frames again to look at them. The first one is never touched.
import { encodeText } from "../../base/text.ts";
import { withMarks, withoutMarks } from "../../compile/debug/marked-program.ts";
import { liveCode, plainCode } from "../../console/debug/code/code-sources.ts";
import { nextLineWithStep } from "../../console/debug/code/line-steps.ts";
import { History, type Play, runSearch } from "../../console/debug/history.ts";
import type { Answer } from "../../console/debug/inspect/evaluate.ts";
import { runAsking } from "../../console/debug/search/asking.ts";
import type { PrintPoint } from "../../console/debug/search/prints.ts";
import { Tracer, type Watch } from "../../console/debug/tracer.ts";
import type { LogEntry } from "../../console/devices/system/log.ts";
import type { LiveEdits } from "../../console/live/live-edits.ts";
import type { CartVersion } from "../../console/live/versions.ts";
import type { Machine } from "../../console/machine.ts";
import type { StartConditions } from "../../console/options.ts";
import { shortenSource } from "../../engine/debug/functions.ts";
import type { Value, Values } from "../../engine/debug/values.ts";
import type { Program } from "../../formats/cart/cart.ts";
import { createHeadlessMachine, loadFirmware } from "../headless.ts";
import { PrintError, parsePrint } from "./print-spec.ts";

export interface FollowerOptions extends CartVersion, Pick<Play, "length" | "inputOf" | "timedOutIn"> {
  readonly start: StartConditions;
  /** As "file.ts:line:expression". */
  readonly prints: readonly string[];
  /** For a play that was live-edited: new ones, of its first version. */
  readonly edits?: LiveEdits;
  readonly timeLimits?: Machine["options"]["timeLimits"];
  /** Does again what was done to the cart after a frame. */
  afterFrame?(machine: Machine, frame: number): void;
}

/** What a frame has said. `print` counts the follower's prints. */
export type Said<T> = { readonly log: LogEntry } | { readonly print: number; readonly answer: Answer<T> };

/** Nobody is waiting on a screen, and a print in an inner loop may be slow. */
const PATIENCE_MS = 600_000;

export function compiledFiles({ map }: Program): string[] {
  try {
    const { sources }: { sources: unknown } = JSON.parse(map);
    return Array.isArray(sources) ? sources.filter((each) => typeof each === "string") : [];
  } catch {
    return [];
  }
}

export class Follower {
  readonly history: History;
  /** The next to run. Start-up is frame 0. */
  frame = 0;
  private hasStopped = false;

  /** Throws a PrintError for a print that is written wrongly. */
  static async create(options: FollowerOptions): Promise<Follower> {
    const { cart, start, edits, timeLimits } = options;
    const files = edits ? edits.files : cart.files;
    const points = options.prints.map((spec) => parsePrint(spec, files, compiledFiles(options.program)));
    const wanted = new Set(points.flatMap(({ expression }) => expression.names));
    const program = points.length > 0 && !edits ? withMarks(options.program, wanted) : options.program;
    let tracer: Tracer | undefined;
    const onLog = (entry: LogEntry): void => tracer?.hear(entry);
    const machine = await createHeadlessMachine(cart, {
      program,
      ...edits?.machineOptions,
      start,
      timeLimits,
      onLog,
      firmware: loadFirmware(true),
    });
    tracer = new Tracer(machine, edits ? liveCode(edits) : plainCode(program, files));
    return new Follower(tracer, points, options);
  }

  private constructor(
    readonly tracer: Tracer,
    readonly points: readonly PrintPoint[],
    private readonly options: FollowerOptions,
  ) {
    const { machine } = tracer;
    const start = (): void => (options.edits ? options.edits.code.start(machine) : machine.start());
    this.history = new History(
      tracer,
      { ...options, start, afterFrame: (frame) => options.afterFrame?.(machine, frame) },
      PATIENCE_MS,
    );
    tracer.watchesFor = () => this.history.watches;
  }

  get hasFrames(): boolean {
    return !this.hasStopped && this.frame <= this.options.length();
  }

  /** Runs the next frame under these watches, and evaluates nothing. */
  watch(...watches: Watch[]): void {
    this.hasStopped = this.history.run(this.frame++, ...watches) !== undefined;
  }

  /** Runs the next frame, and gives its log and its prints in their order. */
  print<T>(use: (values: Values, value: Value) => T): Said<T>[] {
    const { tracer, history, points } = this;
    const frame = this.frame++;
    let said: Said<T>[] = [];
    const search = runAsking(
      history,
      frame,
      (value) => use(tracer.values, value),
      (ask) => {
        said = [];
        const prints = points.map((point, print) =>
          point.watch(tracer, ask, (_moment, answer) => said.push({ print, answer })),
        );
        return [...prints, { log: (log) => said.push({ log }) }, ...(frame === 0 ? [this.hidingMarks()] : [])];
      },
    );
    this.hasStopped = runSearch(search) !== undefined;
    if (!this.hasStopped) history.keepIfDue(frame);
    return said;
  }

  /** Throws a PrintError for a line that never runs anything. Call it once the cart's code has been compiled. */
  checkLines(): void {
    const { code, loaded } = this.tracer;
    const [{ scripts }, files] = [code, code.source.files()];
    for (const [index, { print, steps }] of loaded.size > 0 ? this.points.entries() : []) {
      if (scripts.some((script) => steps.in(script, files))) continue;
      const next = nextLineWithStep(scripts, print, files);
      const hint = next === undefined ? "" : `. The next that has is line ${next}`;
      throw new PrintError(
        this.options.prints[index],
        `line ${print.line} of ${print.file} has no code that runs${hint}`,
      );
    }
  }

  dispose(): void {
    this.tracer.machine.dispose();
  }

  /** A cart can read its functions' text, which must be as it is in the first machine. */
  private hidingMarks(): Watch {
    return {
      arm: ({ bytecode }) => {
        const text = encodeText(withoutMarks(new TextDecoder().decode(bytecode.source)));
        if (text.length < bytecode.source.length) shortenSource(this.tracer.probe.memory, bytecode, text);
      },
    };
  }
}
