import { type Command, InvalidArgumentError, Option } from "commander";
import { REPLAY_EXTENSION } from "../../formats/replay/replay.ts";
import { findOnDisk } from "../disk/find-on-disk.ts";
import { wholeNumber } from "./arguments.ts";
import { checkOutputs, type Output } from "./outputs.ts";

/** What decides a run, for every command that runs a cart without a person. */
export interface RunFlags {
  readonly frames?: number;
  readonly seed?: number;
  readonly replay?: string;
  readonly option?: readonly (readonly [key: string, value: string])[];
  readonly config?: string;
  readonly listOptions?: boolean;
  readonly audio?: string;
  readonly webgl?: boolean;
}

function addPair(text: string, earlier: RunFlags["option"] = []): RunFlags["option"] {
  const equals = text.indexOf("=");
  if (equals < 1) throw new InvalidArgumentError("It must be key=value.");
  return [...earlier, [text.slice(0, equals).trim(), text.slice(equals + 1)]];
}

export function checkRunOutputs(
  cart: string,
  { audio, replay, config, option = [] }: RunFlags,
  ...others: Output[]
): void {
  const optionFiles = option.map(([, value]) => findOnDisk(value, () => {}));
  checkOutputs(
    [...others, { flag: "--audio", path: audio, extensions: [".wav"] }],
    [cart, replay, config, ...optionFiles],
  );
}

export function addRunFlags(command: Command): Command {
  const replay = new Option("--replay <file>", `play a ${REPLAY_EXTENSION}, with its seed, saves and options`);
  return command
    .option("-c, --config <qmprc>", "set the cart's options from the [Visualization] section of an INI file")
    .option("-o, --option <key=value>", "set one of the cart's options; may be repeated", addPair)
    .option("--list-options", "list the cart's options, and stop")
    .option("--frames <count>", "stop after this many frames (default: when the cart or replay ends)", wholeNumber(0))
    .option("--seed <number>", "seed Math.random (default: 0)", wholeNumber(0, 0xffffffff))
    .addOption(replay.conflicts(["seed", "option", "config"]))
    .option("--audio <file.wav>", "save the mixed sound")
    .option("--webgl", "draw with WebGL2 in headless Chromium instead of in software");
}
