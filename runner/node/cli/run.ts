import type { Command } from "commander";
import { DEFAULT_START } from "../../console/options.ts";
import { encodePng } from "../../formats/image-encode.ts";
import { readCart } from "../cart-source.ts";
import { createHeadlessMachine } from "../headless.ts";
import { writeFileSafely } from "../write-file.ts";
import { wholeNumber } from "./arguments.ts";
import { printLogEntry } from "./terminal.ts";

interface RunFlags {
  frames?: number;
  screenshot?: string;
  seed?: number;
}

async function run(path: string, flags: RunFlags): Promise<void> {
  const start = { ...DEFAULT_START, seed: flags.seed ?? DEFAULT_START.seed };
  const machine = await createHeadlessMachine(await readCart(path), { start, onLog: printLogEntry });
  machine.start();
  while (machine.status === "running" && machine.frame < (flags.frames ?? Number.POSITIVE_INFINITY)) machine.step();
  if (flags.screenshot) await writeFileSafely(flags.screenshot, encodePng(machine.screen()));
}

export function addRunCommand(program: Command): void {
  program
    .command("run")
    .description("run a cart without a browser")
    .argument("<cart>", "a folder, a .dtp, or a .ts entry file")
    .option("--frames <count>", "stop after this many frames", wholeNumber(0))
    .option("--screenshot <file.png>", "save the last frame")
    .option("--seed <number>", "seed Math.random (default: 0)", wholeNumber(0, 0xffffffff))
    .action(run);
}
