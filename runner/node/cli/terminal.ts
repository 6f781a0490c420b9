import type { LogEntry } from "../../console/devices/log.ts";
import { CartFault, type Fault, placeOf } from "../../console/fault.ts";
import { ConsoleError, messageOf } from "../../formats/errors.ts";
import { plainText } from "../../formats/plain-text.ts";
import { excerptOf, momentOf } from "../fault-excerpt.ts";

/** A mistake in the command line, which exits with 2 where a failing cart or a bad file exits with 1. */
export class UsageError extends ConsoleError {}

export function printLine(text: string): void {
  process.stdout.write(`${plainText(text)}\n`);
}

export function printErrorLine(text: string): void {
  process.stderr.write(`${plainText(text)}\n`);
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
