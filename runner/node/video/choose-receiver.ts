import { dirname } from "node:path";
import { DEFAULT_PER_FRAME, startDefaultReceiver } from "./default-receiver.ts";
import {
  mentions,
  numberedFolders,
  outputName,
  type ReceiverCommand,
  type Substitutions,
  substitute,
  type VideoFormat,
} from "./receiver-command.ts";
import type { ReceiverContext } from "./receiver-process.ts";
import { type Receiver, startOneShot, startPerFrame } from "./receivers.ts";
import { makeFolder } from "./scratch-folder.ts";

export const EXECUTION_MODES = ["one-shot", "per-frame"] as const;

export interface ReceiverChoice {
  readonly outputFile: string;
  readonly receiver?: ReceiverCommand;
  readonly receiverExecution: (typeof EXECUTION_MODES)[number];
}

/** Whether the result is one video file of our making, with the sound in it. */
export function isDefaultVideo({ receiver, receiverExecution }: ReceiverChoice): boolean {
  return !receiver && receiverExecution === "one-shot";
}

/** Whether what the receiver writes goes straight to our stdout, where nothing else may then come between. */
export function ownsStdout({ receiver, receiverExecution }: ReceiverChoice): boolean {
  return receiver !== undefined && receiverExecution === "one-shot" && !process.stdout.isTTY;
}

function prepare(command: ReceiverCommand, values: Substitutions): string[] {
  // An output such as rtmp://host/live is no path.
  if (mentions(command, "o") && !/^\w\w+:/.test(values.output)) makeFolder(dirname(outputName(values)));
  return substitute(command, values);
}

/** `wav` is where the sound will be by the time that the receiver finishes, if it is wanted. */
export async function startReceiver(
  choice: ReceiverChoice,
  format: VideoFormat,
  wav: string | undefined,
  around: ReceiverContext,
): Promise<Receiver> {
  const values = { ...format, output: choice.outputFile };
  if (wav !== undefined && isDefaultVideo(choice)) return startDefaultReceiver(values, wav, around);
  const { receiver = DEFAULT_PER_FRAME } = choice;
  if (choice.receiverExecution === "one-shot")
    return startOneShot(prepare(receiver, values), around, { isUsers: true, ownsStdout: ownsStdout(choice) });
  for (const folder of numberedFolders(receiver)) makeFolder(folder);
  return startPerFrame((frame) => prepare(receiver, { ...values, frame }), around);
}
