import { existsSync, realpathSync, statSync } from "node:fs";
import { rename } from "node:fs/promises";
import { dirname, extname, join } from "node:path";
import { FileError } from "../../base/errors.ts";
import { asFileError } from "../disk/file-errors.ts";
import { parseReceiverCommand, type ReceiverCommand, type Substitutions, substitute } from "./receiver-command.ts";
import { type ReceiverContext, ReceiverProcess } from "./receiver-process.ts";
import { type Receiver, startOneShot } from "./receivers.ts";
import { makeScratchFolder } from "./scratch-folder.ts";

export const DEFAULT_RECEIVER = "ffmpeg %i -vf vflip -pix_fmt yuv420p -c:v libx264 -preset slow -crf 22 %o";
const QUIET_FFMPEG = "ffmpeg -hide_banner -loglevel error";
/** yuv420p has no odd sizes. */
const PAD_TO_EVEN = "pad=ceil(iw/2)*2:ceil(ih/2)*2";

/** The output name's extension chooses the kind of picture. Without -update, ffmpeg would expand a %d in that name. */
export const DEFAULT_PER_FRAME: ReceiverCommand = parseReceiverCommand(
  `${QUIET_FFMPEG} -y %i -vf vflip -update 1 file:%o`,
);

/** The file that the video will replace: where a symbolic link leads, and never a folder or a device. */
function destinationOf(output: string): string {
  if (existsSync(output) && !statSync(output).isFile()) throw new FileError(output, "this is not an ordinary file");
  if (extname(output) === "")
    throw new FileError(output, "the name needs an extension, such as .mp4, to choose a format");
  if (/\.(webm|gif|ogv)$/i.test(output))
    throw new FileError(
      output,
      "this format cannot hold H.264. Use .mp4 or .mkv, or add --receiver 'ffmpeg %i -vf vflip %o'",
    );
  if (/\.(png|jpe?g|bmp|webp)$/i.test(output))
    throw new FileError(output, "for pictures, add -e per-frame, and put %f in the name");
  return existsSync(output) ? realpathSync(output) : output;
}

/**
 * Encodes the picture, and then adds the sound without encoding the picture again: ffmpeg can deadlock on two pipes.
 * The output is replaced only by a whole video.
 */
export async function startDefaultReceiver(
  values: Substitutions,
  wav: string,
  around: ReceiverContext,
): Promise<Receiver> {
  const { output, width, height } = values;
  const destination = destinationOf(output);
  const scratch = makeScratchFolder(dirname(destination));
  const [silent, whole] = ["silent", "whole"].map((name) => join(scratch, name + extname(output)));
  const filters = width % 2 || height % 2 ? `vflip,${PAD_TO_EVEN}` : "vflip";
  const command = parseReceiverCommand(DEFAULT_RECEIVER.replace("ffmpeg", QUIET_FFMPEG).replace("vflip", filters));
  const encoder = await startOneShot(substitute(command, { ...values, output: silent }), around);
  return {
    ...encoder,
    async finish(): Promise<void> {
      await encoder.finish();
      const words = [...QUIET_FFMPEG.split(" "), "-nostdin", "-i", silent, "-i", wav, "-c:v", "copy", "-b:a", "192k"];
      const joiner = await ReceiverProcess.start([...words, whole], around);
      await joiner.finish("while adding the sound").finally(() => joiner.stop(false));
      await rename(whole, destination).catch((error: unknown) => {
        throw asFileError(error, output);
      });
    },
  };
}
