import { type Command, InvalidArgumentError, Option } from "commander";
import { DEFAULT_START, type StartConditions } from "../../console/options.ts";
import { REPLAY_EXTENSION, type Replay } from "../../formats/replay.ts";
import { readReplay } from "../replay-file.ts";
import { wholeNumber } from "./arguments.ts";

/** What decides a run, for every command that runs a cart without a person. */
export interface RunFlags {
  readonly frames?: number;
  readonly seed?: number;
  readonly replay?: string;
  readonly option?: ReadonlyMap<string, string>;
}

export interface RunPlan {
  readonly start: StartConditions;
  readonly replay?: Replay;
  /** Infinity when only the cart itself, or the user, can end the run. */
  readonly frames: number;
}

function addPair(text: string, earlier: ReadonlyMap<string, string> | undefined): ReadonlyMap<string, string> {
  const equals = text.indexOf("=");
  if (equals < 1) throw new InvalidArgumentError("It must be key=value.");
  return new Map(earlier).set(text.slice(0, equals), text.slice(equals + 1));
}

export function addRunFlags(command: Command): Command {
  const replay = new Option("--replay <file>", `play a ${REPLAY_EXTENSION}, with its seed, saves and options`);
  return command
    .option("--frames <count>", "stop after this many frames (default: when the cart or replay ends)", wholeNumber(0))
    .option("--seed <number>", "seed Math.random (default: 0)", wholeNumber(0, 0xffffffff))
    .option("-o, --option <key=value>", "set one of the cart's options; may be repeated", addPair)
    .addOption(replay.conflicts(["seed", "option"]));
}

export function planRun({ frames, seed = DEFAULT_START.seed, replay: path, option = new Map() }: RunFlags): RunPlan {
  const replay = path === undefined ? undefined : readReplay(path);
  return {
    start: replay?.start ?? { ...DEFAULT_START, seed, options: option },
    replay,
    frames: frames ?? replay?.frames.length ?? Number.POSITIVE_INFINITY,
  };
}
