import { type Command, Option } from "commander";
import type { OfflineMixer } from "../../../audio/offline-mixer.ts";
import { MIX_RATE } from "../../../audio/voice.ts";
import type { WrittenFiles } from "../../../console/devices/files/output-files.ts";
import type { Machine } from "../../../console/machine.ts";
import { encodePng } from "../../../formats/image/encode.ts";
import { wavHeader, wavSamples } from "../../../formats/sound/wav-encode.ts";
import { RollbackTrial } from "../../../net/rollback-trial.ts";
import { extractFiles } from "../../disk/extract-files.ts";
import { writeFileSafely } from "../../disk/write-file.ts";
import { createHeadlessMachine, loadFirmware } from "../../headless.ts";
import { createMixer } from "../../mixer.ts";
import { ChromiumBackend } from "../../webgl/chromium-backend.ts";
import { wholeNumber } from "../arguments.ts";
import { listOptions } from "../list-options.ts";
import { addRunFlags, checkRunOutputs, type RunFlags } from "../run-flags.ts";
import { interruptibly, runFrames } from "../run-loop.ts";
import { planRun, type RunPlan, readSubject, type Subject, startSubject } from "../run-plan.ts";
import type { Printer } from "../run-prints.ts";
import type { Profiler } from "../run-profile.ts";
import { continueIfPipeCloses, printErrorLine, printFailure, printLogEntry, UsageError } from "../terminal.ts";

interface Flags extends RunFlags {
  readonly screenshot?: string;
  readonly out?: string;
  readonly print?: readonly string[];
  readonly profile?: string;
  readonly rollback?: number;
}

/** What looks on while the cart runs. */
interface Onlookers {
  readonly printer: Printer | undefined;
  readonly profiler: Profiler | undefined;
  readonly trial: RollbackTrial | undefined;
}

const MIX_PIECE = 10 * MIX_RATE;
const HINT_AFTER_MS = 3000;
const MAX_ROLLBACK = 600;

function* wavPieces(mixer: OfflineMixer): Generator<Uint8Array> {
  yield wavHeader(MIX_RATE, mixer.length);
  for (let at = 0; at < mixer.length; at += MIX_PIECE) yield wavSamples(mixer.read(at, at + MIX_PIECE));
}

async function saveOutputs(outputs: WrittenFiles, folder: string | undefined): Promise<void> {
  const paths = outputs.paths();
  if (folder !== undefined) await extractFiles(folder, new Map(outputs.entries()), { replaces: true });
  else if (paths.length > 0) {
    const more = paths.length > 1 ? ` and ${paths.length - 1} more` : "";
    printErrorLine(`The cart wrote ${paths[0]}${more}. Add --out <folder> to keep what it writes.`);
  }
}

async function play(
  machine: Machine,
  subject: Subject,
  plan: RunPlan,
  gpu: ChromiumBackend | undefined,
  { printer, profiler, trial }: Onlookers,
): Promise<void> {
  const start = (): void => startSubject(machine, subject);
  if (profiler) profiler.start(start);
  else start();
  printer?.catchUp();
  const hint = (): void => printErrorLine("Running until the cart ends. Press Ctrl-C to stop, or add --frames.");
  const timer =
    process.stderr.isTTY && plan.frames === Number.POSITIVE_INFINITY ? setTimeout(hint, HINT_AFTER_MS) : undefined;
  await interruptibly(async (signal) => {
    for await (const _frame of runFrames(machine, plan, signal, false, trial)) {
      printer?.catchUp();
      await gpu?.keepUp();
    }
  }).finally(() => clearTimeout(timer));
}

async function runCart(subject: Subject, plan: RunPlan, flags: Flags, gpu: ChromiumBackend | undefined): Promise<void> {
  const mixer = flags.audio ? createMixer() : undefined;
  const trial = flags.rollback ? new RollbackTrial(flags.rollback, !gpu) : undefined;
  const machine = await createHeadlessMachine(subject.cart, {
    start: plan.start,
    audio: mixer,
    backend: gpu,
    // The printer shows the log too, to keep the two in order.
    onLog: (entry) => (trial?.hear(entry) ?? true) && !flags.print && printLogEntry(entry),
    firmware: loadFirmware(flags.profile !== undefined),
  });
  let printer: Printer | undefined;
  try {
    // Most runs need neither, nor the parser that comes with them.
    printer = flags.print && (await (await import("../run-prints.ts")).createPrinter(machine, plan, flags.print));
    const profiler =
      flags.profile === undefined ? undefined : (await import("../run-profile.ts")).createProfiler(machine);
    const save = async (): Promise<void> => {
      printer?.catchUp();
      await saveOutputs(machine.outputs, flags.out);
      if (flags.profile !== undefined) await profiler?.report(flags.profile);
    };
    await play(machine, subject, plan, gpu, { printer, profiler, trial }).then(save, async (error: unknown) => {
      if (error instanceof UsageError) throw error;
      // A cart that fails still has its files saved, as its log is needed most then.
      await save().catch(printFailure);
      throw error;
    });
    if (flags.screenshot)
      await writeFileSafely(flags.screenshot, encodePng(gpu ? await gpu.screenOf(machine) : machine.screen()));
    if (flags.audio && mixer) await writeFileSafely(flags.audio, wavPieces(mixer));
  } finally {
    printer?.dispose();
    machine.dispose();
  }
}

async function run(path: string, flags: Flags): Promise<void> {
  const { screenshot, audio, out, profile } = flags;
  checkRunOutputs(
    path,
    flags,
    { flag: "--screenshot", path: screenshot, extensions: [".png"] },
    { flag: "--profile", path: profile, extensions: [".cpuprofile"] },
  );
  if ((screenshot ?? audio ?? out ?? profile) !== undefined) continueIfPipeCloses();
  const subject = await readSubject(path);
  if (flags.listOptions) return listOptions(subject.cart);
  const plan = await planRun(subject, flags);
  const gpu = flags.webgl ? await ChromiumBackend.launch() : undefined;
  await runCart(subject, plan, flags, gpu).finally(() => gpu?.close());
}

export function addRunCommand(program: Command): void {
  const command = program
    .command("run")
    .description("run a cart without a browser")
    .argument("<cart>", "a folder, a .dtp, a .ts entry file, or a MIDI file for the visualiser");
  addRunFlags(command)
    .option("--screenshot <file.png>", "save the last frame")
    .option("--out <folder>", "save the files that the cart writes")
    .option(
      "--print <file.ts:line:expression>",
      "print the value each time that line is about to run; may be repeated",
      (spec: string, earlier: string[] = []) => [...earlier, spec],
    )
    .option("--profile <out.cpuprofile>", "write a profile in Chrome's format, and print the costliest functions")
    .addOption(
      new Option("--rollback <frames>", "in every frame, go back this far and run again; fail if anything changes")
        .argParser(wholeNumber(0, MAX_ROLLBACK))
        .conflicts("profile"),
    )
    .action(run);
}
