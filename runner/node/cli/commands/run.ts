import type { Command } from "commander";
import type { OfflineMixer } from "../../../audio/offline-mixer.ts";
import { MIX_RATE } from "../../../audio/voice.ts";
import type { WrittenFiles } from "../../../console/devices/files/output-files.ts";
import type { Machine } from "../../../console/machine.ts";
import { encodePng } from "../../../formats/image/encode.ts";
import { wavHeader, wavSamples } from "../../../formats/sound/wav-encode.ts";
import { extractFiles } from "../../disk/extract-files.ts";
import { writeFileSafely } from "../../disk/write-file.ts";
import { createHeadlessMachine } from "../../headless.ts";
import { createMixer } from "../../mixer.ts";
import { ChromiumBackend } from "../../webgl/chromium-backend.ts";
import { listOptions } from "../list-options.ts";
import { addRunFlags, checkRunOutputs, type RunFlags } from "../run-flags.ts";
import { interruptibly, runFrames } from "../run-loop.ts";
import { planRun, type RunPlan, readSubject, type Subject, startSubject } from "../run-plan.ts";
import { continueIfPipeCloses, printErrorLine, printFailure, printLogEntry } from "../terminal.ts";

interface Flags extends RunFlags {
  readonly screenshot?: string;
  readonly out?: string;
}

const MIX_PIECE = 10 * MIX_RATE;
const HINT_AFTER_MS = 3000;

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
): Promise<void> {
  startSubject(machine, subject);
  const hint = (): void => printErrorLine("Running until the cart ends. Press Ctrl-C to stop, or add --frames.");
  const timer =
    process.stderr.isTTY && plan.frames === Number.POSITIVE_INFINITY ? setTimeout(hint, HINT_AFTER_MS) : undefined;
  await interruptibly(async (signal) => {
    for await (const _frame of runFrames(machine, plan, signal, false)) await gpu?.keepUp();
  }).finally(() => clearTimeout(timer));
}

async function runCart(subject: Subject, plan: RunPlan, flags: Flags, gpu: ChromiumBackend | undefined): Promise<void> {
  const mixer = flags.audio ? createMixer() : undefined;
  const machine = await createHeadlessMachine(subject.cart, {
    start: plan.start,
    audio: mixer,
    backend: gpu,
    onLog: printLogEntry,
  });
  try {
    const save = (): Promise<void> => saveOutputs(machine.outputs, flags.out);
    await play(machine, subject, plan, gpu).then(save, async (error: unknown) => {
      // A cart that fails still has its files saved, as its log is needed most then.
      await save().catch(printFailure);
      throw error;
    });
    if (flags.screenshot)
      await writeFileSafely(flags.screenshot, encodePng(gpu ? await gpu.screenOf(machine) : machine.screen()));
    if (flags.audio && mixer) await writeFileSafely(flags.audio, wavPieces(mixer));
  } finally {
    machine.dispose();
  }
}

async function run(path: string, flags: Flags): Promise<void> {
  const { screenshot, audio, out } = flags;
  checkRunOutputs(path, flags, { flag: "--screenshot", path: screenshot, extensions: [".png"] });
  if ((screenshot ?? audio ?? out) !== undefined) continueIfPipeCloses();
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
    .action(run);
}
