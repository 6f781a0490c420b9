import { parse } from "node:path";
import type { Command } from "commander";
import { packFiles, readPack } from "../../../formats/archive/dtp.ts";
import { unfoldPackages } from "../../../formats/cart/cart-pack.ts";
import { isClutter } from "../../../formats/cart/cart-paths.ts";
import { readLimitedFile } from "../../cart-source/folder.ts";
import { extractFiles } from "../../disk/extract-files.ts";
import { printErrorLine, printLine } from "../terminal.ts";

interface UnpackFlags {
  folder?: string;
  force?: boolean;
}

async function unpack(source: string, { folder = parse(source).name, force = false }: UnpackFlags): Promise<void> {
  const stored = unfoldPackages(packFiles(readPack(readLimitedFile(source), source)), source);
  // Hidden files would let a stranger's pack plant .git/config or .vscode/tasks.json, which other programs obey.
  const files = new Map([...stored].filter(([path]) => !isClutter(path)));
  for (const path of stored.keys()) {
    if (!files.has(path) && !path.startsWith(".smelt/")) printErrorLine(`warning: left out the hidden file ${path}`);
  }
  await extractFiles(folder, files, { replaces: force });
  printLine(`Wrote ${files.size} ${files.size === 1 ? "file" : "files"} to ${folder}`);
}

export function addUnpackCommand(program: Command): void {
  program
    .command("unpack")
    .description("extract a pack's files, without the compiled code")
    .argument("<pack>", "a .dtp or .anm")
    .option("-f, --folder <folder>", "where to put them (default: the pack's name)")
    .option("--force", "replace files that differ")
    .action(unpack);
}
