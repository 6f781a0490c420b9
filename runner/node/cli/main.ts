import { Command, CommanderError } from "commander";
import { plainText } from "../../formats/plain-text.ts";
import { packageVersion } from "../installation.ts";
import { addEditCommand } from "./edit.ts";
import { addExportCommand } from "./export.ts";
import { addLsCommand } from "./ls.ts";
import { addNewCommand } from "./new.ts";
import { addPackCommand } from "./pack.ts";
import { addPlayCommand } from "./play.ts";
import { addRenderCommand } from "./render.ts";
import { addRunCommand } from "./run.ts";
import { printFailure, UsageError, watchStreams } from "./terminal.ts";
import { addUnpackCommand } from "./unpack.ts";

const BAD_USAGE = 2;
const FAILURE = 1;

const program = new Command("smelt")
  .description("Write, play, test and ship games for SMELT Console.")
  .version(packageVersion(), "-v, --version", "print the version")
  .configureOutput({ outputError: (text, write) => write(plainText(text)) })
  .showHelpAfterError("Add --help to see the usage.")
  .exitOverride();

addEditCommand(program);
addNewCommand(program);
addPlayCommand(program);
addRunCommand(program);
addRenderCommand(program);
addPackCommand(program);
addLsCommand(program);
addUnpackCommand(program);
addExportCommand(program);

watchStreams();

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_USAGE;
  else {
    printFailure(error);
    process.exitCode = error instanceof UsageError ? BAD_USAGE : FAILURE;
  }
}
