// `smelt run --profile`.
import { encodeText } from "../../base/text.ts";
import { plainCode } from "../../console/debug/code/code-sources.ts";
import { cpuProfileOf, type Profile, profileOf } from "../../console/debug/profile/profile.ts";
import { Tracer } from "../../console/debug/tracer.ts";
import type { Machine } from "../../console/machine.ts";
import { createSampler } from "../debug/sampler.ts";
import { writeFileSafely } from "../disk/write-file.ts";
import { printLine } from "./terminal.ts";

export interface Profiler {
  /** Has `start` run the cart's start-up under the profiler. Its frames then are too. */
  start(start: () => void): void;
  /** Writes the file, and prints the costliest functions. */
  report(path: string): Promise<void>;
}

const LISTED = 15;
/** Sampling slows a frame a little, which must not make it run out of time. */
const EXTRA_TIME = 2;

function tableOf({ totalMs, functions }: Profile, frames: number): string[] {
  const time = (ms: number): string => ms.toFixed(1).padStart(10);
  const rows = functions.slice(0, LISTED).map(({ name, file, line, selfMs, totalMs: ms }) => {
    const share = `${((100 * selfMs) / totalMs).toFixed(1)}%`.padStart(7);
    return `${time(selfMs)}${share}${time(ms)}  ${name}${file === undefined ? "" : `  ${file}:${line}`}`;
  });
  return [
    `${totalMs.toFixed(1)} ms in start-up and ${frames} frame${frames === 1 ? "" : "s"}`,
    "   Self ms   Self  Total ms  Function",
    ...rows,
  ];
}

/** The machine must have the debugging binary, and must not have started. */
export function createProfiler(machine: Machine): Profiler {
  const { program, cart } = machine.options;
  const tracer = new Tracer(machine, plainCode(program, cart.files));
  const sampler = createSampler(tracer);
  const { frameMs, startMs } = machine.timeLimits;
  machine.timeLimits = { frameMs: frameMs * EXTRA_TIME, startMs: startMs * EXTRA_TIME };
  tracer.watchesFor = () => [sampler];
  return {
    start: (start) => tracer.start(start),
    async report(path): Promise<void> {
      tracer.rethrow();
      await writeFileSafely(path, encodeText(JSON.stringify(cpuProfileOf(sampler.tree))));
      for (const line of tableOf(
        profileOf(sampler.tree, (spot) => spot),
        machine.frame,
      ))
        printLine(line);
    },
  };
}
