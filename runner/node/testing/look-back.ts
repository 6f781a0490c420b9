// `cart.print` and `cart.profile`, which run the test's frames again in a second machine.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { ConsoleError } from "../../base/errors.ts";
import { compileCart } from "../../compile/bundle/compile.ts";
import { copy, describe, IN_FULL } from "../../console/debug/inspect/describe.ts";
import { cpuProfileOf, profileOf } from "../../console/debug/profile/profile.ts";
import { CartFault } from "../../console/fault.ts";
import { LiveEdits } from "../../console/live/live-edits.ts";
import type { Machine } from "../../console/machine.ts";
import { cartFromFiles } from "../../formats/cart/cart.ts";
import { Follower } from "../debug/follower.ts";
import { createSampler } from "../debug/sampler.ts";
import { loadEsbuild } from "../esbuild.ts";
import type { TestRun } from "./test-run.ts";

/** Frames count from 1, and start-up is frame 0. By default, all so far. */
export interface FrameRange {
  readonly from?: number;
  readonly to?: number;
}

/** An expression's value, one time that its line was about to run. */
export interface PrintedValue {
  readonly frame: number;
  /** A copy, as plain data. Undefined if the expression threw. */
  readonly value: unknown;
  /** As `smelt run --print` shows it. */
  readonly text: string;
  /** What it threw. */
  readonly error?: string;
}

export interface ProfileOptions extends FrameRange {
  /** Where to write the profile in Chrome's format. */
  readonly path?: string | URL;
}

export interface CartProfile {
  readonly totalMs: number;
  /** Costliest first, by their own time. The SDK's have no file. */
  readonly functions: readonly {
    readonly name: string;
    readonly file?: string;
    readonly line?: number;
    readonly selfMs: number;
    readonly totalMs: number;
  }[];
}

function checkRange(caller: string, { from = 0, to }: FrameRange, last: number): { from: number; to: number } {
  const end = to ?? last;
  if (Number.isInteger(from) && Number.isInteger(end) && from >= 0 && from <= end && end <= last)
    return { from, to: end };
  throw new ConsoleError(`${caller}: give whole frames from 0 to ${last} in order, not ${from} to ${end}`);
}

/** What the test has done to its cart between frames, by frame. */
async function deedsOf(
  run: TestRun,
  edits: LiveEdits | undefined,
): Promise<Map<number, ((machine: Machine) => void)[]>> {
  const deeds = new Map<number, ((machine: Machine) => void)[]>();
  const add = (frame: number, deed: (machine: Machine) => void): void =>
    void deeds.set(frame, [...(deeds.get(frame) ?? []), deed]);
  const calls = run.calls;
  const revisions = run.edits?.history ?? [];
  for (let count = 1; count <= Math.max(revisions.length, 1); count++) {
    for (const { frame, path, args } of calls.filter(({ revisions: before }) => before === count))
      add(frame, (machine) => {
        try {
          machine.callExport(path, args);
        } catch (error) {
          if (!(error instanceof CartFault) || machine.fault) throw error;
        }
      });
    const revision = revisions[count];
    if (!revision) continue;
    const cart = cartFromFiles(revision.files, run.version.cart.name);
    const version = { cart, program: await compileCart(await loadEsbuild(), cart) };
    add(revision.frame, (machine) => edits?.code.update(machine, version));
  }
  return deeds;
}

async function follow<T>(
  run: TestRun,
  prints: readonly string[],
  last: number,
  work: (follower: Follower) => T,
): Promise<T> {
  const { timeline, first } = run;
  const { fault, options, canRestore, frame } = timeline.machine;
  const edits = (run.edits?.history.length ?? 0) > 1 ? new LiveEdits(first, false) : undefined;
  edits?.returnTo(run.version);
  const [deeds, inputs] = [await deedsOf(run, edits), timeline.inputOf(0, last)];
  const follower = await Follower.create({
    ...first,
    prints,
    edits,
    start: options.start,
    timeLimits: options.timeLimits,
    length: () => Math.min(last, frame - Number(!canRestore)),
    inputOf: (at) => inputs[at - 1],
    timedOutIn: () => (fault?.kind === "timeout" ? fault.frame : undefined),
    afterFrame(machine, at): void {
      for (const deed of deeds.get(at) ?? []) deed(machine);
    },
  });
  try {
    return work(follower);
  } finally {
    follower.dispose();
  }
}

export async function printOver(run: TestRun, spec: string, range: FrameRange): Promise<PrintedValue[]> {
  const { from, to } = checkRange("print", range, run.timeline.frame);
  return follow(run, [String(spec)], to, (follower) => {
    const printed: PrintedValue[] = [];
    while (follower.hasFrames) {
      const { frame } = follower;
      if (frame > 0 && frame < from) {
        follower.watch();
        continue;
      }
      for (const each of follower.print((values, value) => ({
        value: copy(values, value),
        text: describe(values, value, IN_FULL),
      }))) {
        if ("log" in each || frame < from) continue;
        const { answer } = each;
        printed.push(
          "error" in answer
            ? { frame, value: undefined, text: `(${answer.error})`, error: answer.error }
            : { frame, ...answer.value },
        );
      }
    }
    follower.checkLines();
    return printed;
  });
}

export async function profileOver(run: TestRun, { path, ...range }: ProfileOptions): Promise<CartProfile> {
  const { from, to } = checkRange("profile", range, run.timeline.frame);
  return follow(run, [], to, (follower) => {
    const sampler = createSampler(follower.tracer);
    while (follower.hasFrames) follower.watch(...(follower.frame < from ? [] : [sampler]));
    if (path !== undefined) {
      mkdirSync(dirname(typeof path === "string" ? path : fileURLToPath(path)), { recursive: true });
      writeFileSync(path, JSON.stringify(cpuProfileOf(sampler.tree)));
    }
    const { totalMs, functions } = profileOf(sampler.tree, (spot) => follower.tracer.code.placeOf(spot));
    return { totalMs, functions: functions.map(({ isFast, brace, ...cost }) => cost) };
  });
}
