import { ConsoleError, messageOf } from "../../base/errors.ts";
import { plainText } from "../../base/plain-text.ts";
import type { LogEntry } from "../../console/devices/system/log.ts";
import { CartFault, type Fault, placeOf } from "../../console/fault.ts";
import { excerptOf, momentOf } from "../fault-excerpt.ts";

/** A mistake in the command line, which exits with 2 where a failing cart or a bad file exits with 1. */
export class UsageError extends ConsoleError {}

const broken = new Set<NodeJS.WriteStream>();
let hasFilesToWrite = false;

/** A reader such as `head` may stop listening. That is no failure of ours, and ends a command that only prints. */
export function watchStreams(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (broken.has(stream)) return;
      broken.add(stream);
      if (error.code !== "EPIPE") {
        printErrorLine(`smelt: what it prints cannot be written: ${error.message}`);
        process.exitCode = 1;
      }
      if (stream === process.stdout && !hasFilesToWrite) process.exit();
    });
  }
}

/** Makes the command finish its files even if nobody reads what it prints. */
export function continueIfPipeCloses(): void {
  hasFilesToWrite = true;
}

export function isBackedUp(stream: NodeJS.WriteStream): boolean {
  return stream.writableNeedDrain && !broken.has(stream);
}

function print(stream: NodeJS.WriteStream, text: string): void {
  if (!broken.has(stream)) stream.write(`${plainText(text)}\n`);
}

export function printLine(text: string): void {
  print(process.stdout, text);
}

export function printErrorLine(text: string): void {
  print(process.stderr, text);
}

export function printWarning(text: string): void {
  printErrorLine(`warning: ${text}`);
}

export function printLogEntry({ stream, text }: LogEntry): void {
  if (stream === "out") printLine(text);
  else printErrorLine(stream === "warning" ? `warning: ${text}` : text);
}

function describePlace(fault: Fault): string[] {
  const frames = fault.stack.map((entry) => `    at ${entry.name} (${placeOf(entry)})`);
  return [...excerptOf(fault), ...frames, `    ${momentOf(fault)}`];
}

export function printFailure(error: unknown): void {
  if (error instanceof CartFault) printErrorLine([error.message, ...describePlace(error.fault)].join("\n"));
  else printErrorLine(error instanceof ConsoleError ? error.message : `smelt: ${messageOf(error)}`);
}
