import { Command, CommanderError } from "commander";
import { plainText } from "../../base/plain-text.ts";
import { packageVersion } from "../installation.ts";
import { addEditCommand } from "./commands/edit.ts";
import { addExportCommand } from "./commands/export.ts";
import { addLsCommand } from "./commands/ls.ts";
import { addNewCommand } from "./commands/new.ts";
import { addPackCommand } from "./commands/pack.ts";
import { addPlayCommand } from "./commands/play.ts";
import { addRelayCommand } from "./commands/relay.ts";
import { addRenderCommand } from "./commands/render.ts";
import { addRunCommand } from "./commands/run.ts";
import { addUnpackCommand } from "./commands/unpack.ts";
import { printFailure, UsageError, watchStreams } from "./terminal.ts";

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
addRelayCommand(program);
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
