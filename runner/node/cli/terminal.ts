import type { LogEntry } from "../../console/devices/log.ts";
import { CartFault, type Fault, placeOf } from "../../console/fault.ts";
import { ConsoleError, messageOf } from "../../formats/errors.ts";
import { plainText } from "../../formats/plain-text.ts";

/** A mistake in the command line, which exits with 2 where a failing cart or a bad file exits with 1. */
export class UsageError extends ConsoleError {}

export function printLine(text: string): void {
  process.stdout.write(`${plainText(text)}\n`);
}

export function printErrorLine(text: string): void {
  process.stderr.write(`${plainText(text)}\n`);
}

export function printLogEntry({ stream, text }: LogEntry): void {
  if (stream === "out") printLine(text);
  else printErrorLine(stream === "warning" ? `warning: ${text}` : text);
}

function describePlace({ stack, sourceLine, frame }: Fault): string[] {
  const lines: string[] = [];
  if (sourceLine) lines.push(`  ${sourceLine}`, `  ${sourceLine.slice(0, stack[0].column - 1).replace(/\S/g, " ")}^`);
  lines.push(...stack.map((entry) => `    at ${entry.name} (${placeOf(entry)})`));
  return [...lines, frame > 0 ? `    in frame ${frame}` : "    during start-up"];
}

export function printFailure(error: unknown): void {
  if (error instanceof CartFault) printErrorLine([error.message, ...describePlace(error.fault)].join("\n"));
  else printErrorLine(error instanceof ConsoleError ? error.message : `smelt: ${messageOf(error)}`);
}
