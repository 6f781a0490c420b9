import type { Command } from "commander";
import { wholeNumber } from "../cli/arguments.ts";
import { USUAL_PORT } from "./server.ts";

export interface ServerFlags {
  readonly port?: number;
  readonly open: boolean;
}

/** Adds the flags that every serving command has. */
export function addPortOption(command: Command): Command {
  return command
    .option(
      "--port <number>",
      `the port, or 0 for any (default: the first free from ${USUAL_PORT})`,
      wholeNumber(0, 65_535),
    )
    .option("--no-open", "print the address without opening a browser");
}
