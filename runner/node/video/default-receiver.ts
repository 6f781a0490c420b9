import { constants, existsSync, realpathSync, statSync } from "node:fs";
import { copyFile } from "node:fs/promises";
import { dirname, extname, join } from "node:path";
import { FileError } from "../../base/errors.ts";
import { asFileError } from "../disk/file-errors.ts";
import { renameWhenFree } from "../disk/rename.ts";
import { parseReceiverCommand, type ReceiverCommand, type Substitutions, substitute } from "./receiver-command.ts";
import { type ReceiverContext, ReceiverProcess } from "./receiver-process.ts";
import { type Receiver, startOneShot } from "./receivers.ts";
import { makeScratchFolder } from "./scratch-folder.ts";

/** Left alone, ffmpeg converts with BT.601 and writes no tag, and players then take an HD video for BT.709. */
const AS_BT709 = "scale=out_color_matrix=bt709,setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709";
export const DEFAULT_RECEIVER = `ffmpeg %i -vf vflip,${AS_BT709} -pix_fmt yuv420p -c:v libx264 -preset slow -crf 22 %o`;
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
      "this format cannot hold H.264. Use .mp4 or .mkv, or add --receiver 'ffmpeg %i -vf vflip -colorspace smpte170m %o'",
    );
  if (/\.(png|jpe?g|bmp|webp)$/i.test(output))
    throw new FileError(output, "for pictures, add -e per-frame, and put %f in the name");
  return existsSync(output) ? realpathSync(output) : output;
}

/** A finished video may have taken hours, so if its place stays locked it is kept under another name. */
async function moveIntoPlace(video: string, destination: string, output: string): Promise<void> {
  try {
    await renameWhenFree(video, destination);
  } catch (error) {
    const failure = asFileError(error, output);
    const extension = extname(output);
    const spare = `${output.slice(0, -extension.length)}-${Date.now()}${extension}`;
    await copyFile(video, spare, constants.COPYFILE_EXCL).catch(() => Promise.reject(failure));
    throw new FileError(output, `${failure.reason}. Another program may have it open. The video is in ${spare}`);
  }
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
      await moveIntoPlace(whole, destination, output);
    },
  };
}
