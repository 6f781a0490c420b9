import type { Command } from "commander";
import { readPack } from "../../../formats/archive/dtp.ts";
import { readLimitedFile } from "../../cart-source/folder.ts";
import { printLine } from "../terminal.ts";

function row(size: string, crc: string, path: string): string {
  return `${size.padStart(9)}  ${crc.padEnd(8)}  ${path}`;
}

function list(path: string): void {
  const pack = readPack(readLimitedFile(path), path);
  printLine(row("Size", "CRC-32", "Path"));
  for (const entry of pack.entries) {
    // A line end in a name would pass for another row.
    printLine(row(String(entry.size), entry.crc.toString(16).padStart(8, "0"), entry.path.replaceAll("\n", "\\n")));
  }
  for (const entry of pack.entries) pack.read(entry.path);
}

export function addLsCommand(program: Command): void {
  program
    .command("ls")
    .description("list a pack's files with their sizes and CRCs, and check them")
    .argument("<pack>", "a .dtp or .anm")
    .action(list);
}
