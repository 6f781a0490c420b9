import { type Command, InvalidArgumentError, Option } from "commander";
import { messageOf } from "../../../base/errors.ts";
import { packageVersion } from "../../installation.ts";
import { EXECUTION_MODES, isDefaultVideo } from "../../video/choose-receiver.ts";
import { DEFAULT_RECEIVER } from "../../video/default-receiver.ts";
import { isNumbered, mentions, parseReceiverCommand, type ReceiverCommand } from "../../video/receiver-command.ts";
import { Render, type RenderFlags } from "../../video/render.ts";
import { listOptions } from "../list-options.ts";
import { addRunFlags, checkRunOutputs } from "../run-flags.ts";
import { interruptibly } from "../run-loop.ts";
import { planRun, readSubject, readVisualiser } from "../run-plan.ts";
import { continueIfPipeCloses, printLine, printWarning, UsageError } from "../terminal.ts";

interface Flags extends RenderFlags {
  readonly helpAll?: boolean;
}

const RECEIVER_HELP = `The receiver reads raw RGBA frames, bottom row first, on its standard input. It starts
without a shell, and quotes mean nothing in its command. By default it is
  ${DEFAULT_RECEIVER}
and the cart's sound is added afterwards.

In a receiver's command:
  %w %h   the width and height of a frame, in pixels
  %r      frames a second
  %i      -f rawvideo -pixel_format rgba -video_size %wx%h -framerate %r -i pipe:
  %o      the output file's name
  %f      the frame's number, from 000000, also in the output file's name (per-frame only)
  %% \\%   a percent sign
  "\\ "    a space within an argument

Examples:
  smelt render song.mid -o flat=true -o wwidth=1280 -o wheight=720
  smelt render my-game --replay best.smreplay -f best.mp4
  smelt render my-game --frames 120 -e per-frame -f frames/%f.png`;

/** The kinds of project file that a receiver may write, and so replace. */
const RECEIVERS_KINDS = [".png", ".jpg", ".jpeg", ".gif", ".bmp", ".webp", ".ogg", ".txt", ".json"];

function receiverCommand(text: string): ReceiverCommand {
  try {
    return parseReceiverCommand(text);
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}

function checkFlags({ receiver, receiverExecution, outputFile, frames }: Flags): void {
  if (frames === 0) throw new UsageError("--frames must be 1 or more to make a video.");
  if (outputFile === "") throw new UsageError("--output-file needs a name.");
  if (receiverExecution === "one-shot") {
    const hasMark = isNumbered(outputFile) || (receiver && mentions(receiver, "f"));
    if (hasMark) printWarning("%f stays as it is: it stands for the frame's number only with -e per-frame");
  } else if (!receiver && !isNumbered(outputFile)) {
    throw new UsageError("Each frame needs a file of its own. Put %f in the name, as in -f frames/%f.png.");
  }
}

async function render(path: string | undefined, flags: Flags, command: Command): Promise<void> {
  if (flags.helpAll) return printLine(`${command.helpInformation()}\n${RECEIVER_HELP}`);
  if (flags.listOptions)
    return listOptions(path === undefined ? await readVisualiser() : (await readSubject(path)).cart);
  if (path === undefined) return command.error("error: missing the cart or MIDI file to render");
  checkFlags(flags);
  const extensions = [".mp4", ...(isDefaultVideo(flags) ? [] : RECEIVERS_KINDS)];
  checkRunOutputs(path, flags, { flag: "-f", path: flags.outputFile, extensions });
  continueIfPipeCloses();
  const subject = await readSubject(path);
  const plan = await planRun(subject, flags);
  await interruptibly((signal) => new Render(flags, signal).run(subject, plan));
}

export function addRenderCommand(program: Command): void {
  const execution = new Option("-e, --receiver-execution <mode>", "start the receiver once, or for each frame");
  const command = program
    .command("render")
    .description("make a video of a cart, or of a MIDI file with the visualiser")
    .usage("[options] <cart or .mid>")
    .argument("[cart or .mid]", "a folder, a .dtp, a .ts entry file, or a MIDI file")
    .option("-f, --output-file <filename>", "where the video goes", "output.mp4")
    .option(
      "--receiver <command>",
      "the program that takes the frames, with its arguments (default: ffmpeg)",
      receiverCommand,
    )
    .addOption(execution.choices(EXECUTION_MODES).default("one-shot"))
    .option("-s, --show-window", "show the frames in a browser as they render");
  addRunFlags(command)
    .version(packageVersion(), "-v, --version", "print the version")
    .option("--help-all", "display this help, with a receiver's placeholders and some examples")
    .action(render);
}
